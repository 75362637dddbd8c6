/* The other results and getters cross the interface intact, on states with known answers. */
#include "host.h"

static eof_workspace *ws;
static number rho[16];

static void entangled(void) {
    sep_result test = LIBEOF_SEP_RESULT_INIT;
    number witness[16], x[LIBEOF_MINORS(2, 2)], expectation = 0;
    double minor;
    noisy_bell(rho, 0.8);
    OK(sep_test(ws, DOUBLES(rho), &test));
    CHECK(test.verdict == LIBEOF_ENTANGLED && test.criterion == LIBEOF_CRITERION_PARTIAL_TRANSPOSE);
    CHECK(fabs(test.transpose + 0.35) < 1e-9 && test.rank == 4);
    OK(sep_get_witness(ws, DOUBLES(witness)));
    for (int i = 0; i < 16; i++) expectation += witness[i] * conj(rho[i]);
    CHECK(cabs(expectation + test.margin) < 1e-9);
    FAILS(sep_get_coefficients(ws, DOUBLES(x)), NO_RESULT, "coefficients");

    OK(sep_generalized_concurrence(ws, DOUBLES(rho), &test, DOUBLES(x), &minor));
    CHECK(fabs(test.ratio - 0.85 / 0.15) < 1e-6 && fabs(minor - 0.7) < 1e-9 && fabs(cabs(x[0]) - 1) < 1e-12);

    eof_result roof = LIBEOF_RESULT_INIT;
    OK(eof_convex_roof(ws, DOUBLES(rho), LIBEOF_MEASURE_TANGLE, 0, &roof));
    CHECK(fabs(roof.value - 0.49) < 1e-6);
}

static void separable(void) {
    sep_result test = LIBEOF_SEP_RESULT_INIT;
    noisy_bell(rho, 0.2);
    OK(sep_test(ws, DOUBLES(rho), &test));
    CHECK(test.verdict == LIBEOF_SEPARABLE && test.proven == 1 && test.distance < 1e-8);
    double weights[test.terms];
    number a[test.terms][2], b[test.terms][2];
    FAILS(sep_get_mixture(ws, test.terms - 1, weights, DOUBLES(a), DOUBLES(b)), SIZE, "room");
    OK(sep_get_mixture(ws, test.terms, weights, DOUBLES(a), DOUBLES(b)));
    for (int i = 0; i < 16; i++) {
        for (int k = 0; k < test.terms; k++)
            rho[i] -= weights[k] * a[k][i / 8] * b[k][i / 4 % 2] * conj(a[k][i / 2 % 2] * b[k][i % 2]);
        CHECK(cabs(rho[i]) < 1e-8);
    }
}

static void threshold(void) {
    sep_threshold bracket = LIBEOF_SEP_THRESHOLD_INIT;
    noisy_bell(rho, 1);
    OK(sep_noise_threshold(ws, DOUBLES(rho), 1e-3, &bracket));
    CHECK(bracket.p_low < 1.0 / 3 + 1e-8 && bracket.p_high > 1.0 / 3 && bracket.p_high - bracket.p_low <= 1e-3);
}

int main(void) {
    ws = create(2, 2, NULL);
    entangled();
    separable();
    threshold();
}
