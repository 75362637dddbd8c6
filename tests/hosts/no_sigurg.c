/* Go does not interrupt the host's threads with SIGURG, which it would every 10 ms. */
#include "host.h"

static atomic_int received;

static void count(UNUSED int number) { received++; }

int main(void) {
    number rho[256];
    random_state(rho, 16, 16, 1);
    CHECK(sigaction(SIGURG, &(struct sigaction){.sa_handler = count, .sa_flags = SA_ONSTACK}, NULL) == 0);
    eof_options options = {.size = sizeof options, .cardinality = 64, .starts = INT32_MAX, .max_seconds = 0.3};
    CHECK(solve_once(4, 4, &options, rho).status == LIBEOF_STATUS_MAX_SECONDS);
    exercise_runtime();
    CHECK(received == 0);
    raise(SIGURG);
    CHECK(received == 1);
}
