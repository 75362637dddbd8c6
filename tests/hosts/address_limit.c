/* Under `ulimit -v`, a workspace that does not fit gives an error. Go itself would abort. */
#include "host.h"

int main(void) {
    number rho[16];
    noisy_bell(rho, 1);
    exercise_runtime();
    eof_workspace *ws = create(2, 2, NULL), *large;

    rlim_t bytes = (process_status("VmSize:") << 10) + (400 << 20);
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0);
    eof_options options = {.size = sizeof options, .cardinality = 65536, .max_memory = INT64_MAX};
    FAILS(eof_workspace_create(32, 32, &options, &large), MEMORY, "system");
    int code; /* small workspaces add up, too */
    while ((code = eof_workspace_create(3, 3, NULL, &large)) == LIBEOF_OK) continue;
    FAILS(code, MEMORY, "system");
    CHECK(fabs(solve(ws, rho).value - 1) < 1e-12);
}
