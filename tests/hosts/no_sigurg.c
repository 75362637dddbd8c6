/* Go does not interrupt the host's threads with SIGURG, which it would every 10 ms. */
#include "host.h"

static atomic_int received;

static void count(UNUSED int number) { received++; }

int main(void) {
    number rho[81];
    random_state(rho, 9, 9, 1);
    CHECK(sigaction(SIGURG, &(struct sigaction){.sa_handler = count, .sa_flags = SA_ONSTACK}, NULL) == 0);
    eof_options options = endless(NULL, NULL);
    options.max_seconds = 0.3;
    CHECK(solve_once(3, 3, &options, rho).status == LIBEOF_STATUS_MAX_SECONDS);
    exercise_runtime();
    CHECK(received == 0);
    raise(SIGURG);
    CHECK(received == 1);
}
