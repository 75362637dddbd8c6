/* Calls that succeed allocate nothing. With Go's collector off, 8 bytes a round would show. */
#include "host.h"

PROGRESS(go_on) { return 0; }

int main(void) {
    number rho[16], out[16];
    double weights[4];
    sep_result test = LIBEOF_SEP_RESULT_INIT;
    eof_options options = with_progress(go_on, NULL);
    options.method = LIBEOF_METHOD_CG;
    options.cardinality = 4;
    options.max_evaluations = 1;
    eof_workspace *ws = create(2, 2, &options);
    noisy_bell(rho, 0.8);
    CHECK(getenv("GOGC") && strcmp(getenv("GOGC"), "off") == 0);

    long before = 0;
    for (int round = -1000; round < 50000; round++) {
        if (round == 0) before = process_status("RssAnon:");
        solve(ws, rho);
        OK(eof_get_ensemble(ws, 4, weights, DOUBLES(out)));
        OK(eof_get_witness(ws, DOUBLES(out)));
        OK(sep_test(ws, DOUBLES(rho), &test));
        OK(concurrence_2x2(DOUBLES(rho), weights));
    }
    CHECK(process_status("RssAnon:") - before < 300);
}
