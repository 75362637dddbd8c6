/* Along a path, warm starts reach the same values with less work. Cold ones forget the past. */
#include "host.h"

int main(void) {
    number from[81], to[81], rho[81];
    random_state(from, 9, 2, 1);
    random_state(to, 9, 3, 2);
    eof_options options = {.size = sizeof options, .warm_start = 1};
    eof_workspace *warm = create(3, 3, &options), *cold = create(3, 3, NULL);
    int64_t saved = 0;
    for (int step = 0; step < 20; step++) {
        double share = 0.3 + 0.001 * step;
        for (int i = 0; i < 81; i++) rho[i] = (1 - share) * from[i] + share * to[i];
        eof_result continued = solve(warm, rho), fresh = solve(cold, rho);
        CHECK(fabs(continued.value - fresh.value) < 2e-6);
        check_ensemble(warm, continued.cardinality, rho, 9);
        saved += fresh.evaluations - continued.evaluations;
    }
    CHECK(saved > 0);

    /* A jump to another rank and support is allowed. */
    CHECK(fabs(solve(warm, from).value - solve(cold, from).value) < 2e-6);
    OK(eof_workspace_configure(warm, NULL));
    CHECK(same_bits(solve(warm, rho), solve_once(3, 3, NULL, rho)));
}
