/* In a forked child every call returns at once, and the parent goes on. */
#include "host.h"

static void child(eof_workspace *ws, double *rho) {
    eof_result result = LIBEOF_RESULT_INIT;
    sep_result test = LIBEOF_SEP_RESULT_INIT;
    eof_workspace *other;
    double out[32];
    alarm(20);
    FAILS(eof_compute(ws, rho, &result), FORKED, "spawn");
    FAILS(eof_get_witness(ws, out), FORKED, "spawn");
    FAILS(eof_workspace_create(2, 2, NULL, &other), FORKED, "spawn");
    FAILS(eof_compute_batch(2, 2, NULL, 1, rho, 2, &result), FORKED, "spawn");
    FAILS(sep_test(ws, rho, &test), FORKED, "spawn");
    FAILS(concurrence_2x2(rho, out), FORKED, "spawn");
    CHECK(strcmp(eof_kernel_path(), "") == 0 && strcmp(eof_version(), LIBEOF_VERSION) == 0);
    eof_workspace_destroy(ws);
    exit(0);
}

int main(void) {
    number rho[16];
    noisy_bell(rho, 0.8);
    eof_workspace *ws = create(2, 2, NULL);
    eof_result before = solve(ws, rho);
    int status;
    pid_t pid = fork();
    if (pid == 0) child(ws, DOUBLES(rho));
    CHECK(waitpid(pid, &status, 0) == pid && status == 0);
    CHECK(same_bits(solve(ws, rho), before));
}
