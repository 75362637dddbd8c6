/* Ctrl-C reaches the host's handler during a solve, and the progress callback ends the solve. */
#include "host.h"

static atomic_int started, interrupted;

static void note(UNUSED int number) { interrupted = 1; }

PROGRESS(poll_flag) {
    started = 1;
    return interrupted;
}

static void *press_ctrl_c(UNUSED void *data) {
    AWAIT(started);
    kill(getpid(), SIGINT);
    return NULL;
}

int main(void) {
    number rho[81];
    pthread_t thread;
    random_state(rho, 9, 9, 1);
    CHECK(sigaction(SIGINT, &(struct sigaction){.sa_handler = note, .sa_flags = SA_ONSTACK}, NULL) == 0);
    CHECK(pthread_create(&thread, NULL, press_ctrl_c, NULL) == 0);
    eof_options options = endless(poll_flag, NULL);
    CHECK(solve_once(3, 3, &options, rho).status == LIBEOF_STATUS_CANCELLED);
}
