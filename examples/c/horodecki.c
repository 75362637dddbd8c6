/* The entanglement of Horodecki's two-qutrit state, which the partial transpose misses.
 *
 *     cc horodecki.c $(pkg-config --cflags --libs libeof) -lm
 */
#include <complex.h>
#include <eof.h>
#include <math.h>
#include <stdio.h>

int main(void) {
    const double a = 0.225, scale = 1 / (8 * a + 1);
    double complex rho[9][9] = {{0}};
    for (int i = 0; i < 9; i++) rho[i][i] = a * scale;
    for (int i = 0; i < 9; i += 4)
        for (int j = 0; j < 9; j += 4) rho[i][j] = a * scale;
    rho[6][6] = rho[8][8] = (1 + a) / 2 * scale;
    rho[6][8] = rho[8][6] = sqrt(1 - a * a) / 2 * scale;

    eof_workspace *ws;
    eof_result roof = LIBEOF_RESULT_INIT;
    sep_result test = LIBEOF_SEP_RESULT_INIT;
    int error = eof_workspace_create(3, 3, NULL, &ws);
    if (!error) error = eof_compute(ws, (const double *)rho, &roof);
    if (!error) error = sep_test(ws, (const double *)rho, &test);
    eof_workspace_destroy(ws);
    if (error) {
        fprintf(stderr, "libeof: %s\n", eof_last_error());
        return 1;
    }

    const char *verdicts[] = {"undecided", "separable", "entangled"};
    printf("Horodecki's 3x3 state at a = %g (libeof %s, %s kernels)\n", a, eof_version(), eof_kernel_path());
    printf("entanglement of formation: %.7f bits\n", roof.value);
    printf("lower bound: %.7f bits\n", roof.lower_bound);
    printf("estimated gap: %.1e bits\n", roof.gap);
    printf("ensemble: %d members, found in %.1f ms\n", roof.cardinality, 1e3 * roof.seconds);
    printf("verdict: %s\n", verdicts[test.verdict]);
    return 0;
}
