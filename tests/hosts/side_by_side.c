/* Bound OpenMP threads are all inside the solver at one moment. Each one's state lies on a
 * protected page, and the fault handler holds the thread, in the middle of Go code, until the
 * others have come too. A progress callback could not show this: there Go lends the
 * thread's turn to another. */
#include "host.h"

#include <omp.h>

enum { THREADS = 4 };

static atomic_int in_callback, in_solver;

PROGRESS(meet) {
    in_callback++;
    AWAIT(in_callback >= THREADS);
    return 1;
}

static void hold(UNUSED int number, siginfo_t *fault, UNUSED void *context) {
    in_solver++;
    AWAIT(in_solver == THREADS);
    mprotect((void *)((uintptr_t)fault->si_addr & -(uintptr_t)getpagesize()), getpagesize(), PROT_READ);
}

int main(void) {
    CHECK(omp_get_proc_bind() != omp_proc_bind_false);
    CHECK(sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = hold, .sa_flags = SA_SIGINFO | SA_ONSTACK}, NULL) == 0);
#pragma omp parallel num_threads(THREADS)
    {
        number *rho = forbidden_page();
        CHECK(mprotect(rho, getpagesize(), PROT_READ | PROT_WRITE) == 0);
        random_state(rho, 9, 4, omp_get_thread_num());

        /* Making room for more callers pauses those in Go, so that must come first. */
        eof_options options = with_progress(meet, NULL);
        eof_workspace *ws = create(3, 3, &options);
        solve(ws, rho);
        OK(eof_workspace_configure(ws, NULL));
#pragma omp barrier
        CHECK(mprotect(rho, getpagesize(), PROT_NONE) == 0);
        CHECK(solve(ws, rho).value > 0);
    }
    CHECK(in_solver == THREADS);
}
