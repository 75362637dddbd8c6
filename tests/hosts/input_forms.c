/* A matrix or a factor, in either layout, is the same state. Only the ensemble and the
 * witness of a complex state can tell the layouts apart. */
#include "host.h"

enum { N = 6, RANK = 3 };

static number rho[N * N];

static void check_form(const number *row_major, int factor_columns, int layout, double value) {
    int columns = factor_columns ? factor_columns : N;
    number input[2][N * columns], witness[N * N], expectation = 0;
    for (int i = 0; i < N * columns; i++) input[0][layout ? i % columns * N + i / columns : i] = row_major[i];
    eof_options options = {.size = sizeof options, .layout = layout, .factor_columns = factor_columns};
    eof_workspace *ws = create(2, 3, NULL);
    OK(eof_workspace_configure(ws, &options));
    eof_result result = solve(ws, input[0]), batch[2] = {LIBEOF_RESULT_INIT};
    CHECK(result.rank == RANK && fabs(result.value - value) < 2e-6);
    check_ensemble(ws, result.cardinality, rho, N);

    OK(eof_get_witness(ws, DOUBLES(witness)));
    for (int i = 0; i < N * N; i++) expectation += witness[i] * (layout ? rho[i] : conj(rho[i]));
    CHECK(cabs(expectation - result.value) < 1e-9);

    memcpy(input[1], input[0], sizeof input[0]);
    OK(eof_compute_batch(2, 3, &options, 2, DOUBLES(input), 1, batch));
    CHECK(same_bits(batch[1], result));
    eof_workspace_destroy(ws);
}

static void large_ket(void) {
    static number ket[64 * 64];
    for (int i = 0; i < 64; i++) ket[65 * i] = cexp(I * i) / 8;
    eof_options options = {.size = sizeof options, .factor_columns = 1, .max_rank = 1};
    CHECK(fabs(solve_once(64, 64, &options, ket).value - 6) < 1e-10);
}

int main(void) {
    number v[N * RANK];
    random_factor(v, N, RANK, 1);
    random_state(rho, N, RANK, 1);
    double value = solve_once(2, 3, NULL, rho).value;
    for (int layout = LIBEOF_ROW_MAJOR; layout <= LIBEOF_COLUMN_MAJOR; layout++) {
        check_form(rho, 0, layout, value);
        check_form(v, RANK, layout, value);
    }
    large_ket();
}
