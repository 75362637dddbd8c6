/* A pointer that is no live workspace is refused, and is never read or freed. */
#include "host.h"

static number rho[81];

PROGRESS(destroy_own_workspace) {
    eof_workspace_destroy(*(eof_workspace **)data);
    return 0;
}

static void check_refused(eof_workspace *ws) {
    eof_result result = LIBEOF_RESULT_INIT;
    FAILS(eof_compute(ws, DOUBLES(rho), &result), HANDLE, "not a live workspace");
    eof_workspace_destroy(ws);
}

int main(void) {
    random_state(rho, 9, 3, 1);
    eof_workspace *kept = create(3, 3, NULL), *ws = create(3, 3, NULL);
    eof_result expected = solve(kept, rho);
    eof_workspace_destroy(ws);
    check_refused(ws);
    check_refused((eof_workspace *)rho);
    check_refused((eof_workspace *)1);
    check_refused(forbidden_page());

    /* A call outlives the destruction of its workspace. */
    eof_options options = with_progress(destroy_own_workspace, &ws);
    ws = create(3, 3, &options);
    CHECK(same_bits(solve(ws, rho), expected));
    check_refused(ws);
    CHECK(same_bits(solve(kept, rho), expected));
}
