/* A second call on a workspace gets an error, and does not disturb the first. */
#include "host.h"

static eof_workspace *ws;
static number rho[81];
static int intrusions;

static void *intrude(UNUSED void *data) {
    eof_result result = LIBEOF_RESULT_INIT;
    number witness[81];
    FAILS(eof_compute(ws, DOUBLES(rho), &result), BUSY, "in use");
    FAILS(eof_get_witness(ws, DOUBLES(witness)), BUSY, "in use");
    FAILS(eof_workspace_configure(ws, NULL), BUSY, "in use");
    intrusions++;
    return NULL;
}

PROGRESS(hold_workspace) {
    pthread_t thread;
    intrude(NULL);
    CHECK(pthread_create(&thread, NULL, intrude, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}

int main(void) {
    random_state(rho, 9, 4, 1);
    eof_options options = with_progress(hold_workspace, NULL);
    ws = create(3, 3, &options);
    CHECK(same_bits(solve(ws, rho), solve_once(3, 3, NULL, rho)));
    CHECK(intrusions >= 2);
}
