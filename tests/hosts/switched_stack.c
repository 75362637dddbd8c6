/* Calls from a fiber work, and do not each ask libc where the thread's stack is. */
#include "host.h"

#include <dlfcn.h>
#include <ucontext.h>

static __thread int lookups;
static number rho[81];
static eof_result on_fiber;

/* The library's calls find this definition first. */
int pthread_getattr_np(pthread_t thread, pthread_attr_t *attr) {
    int (*real)(pthread_t, pthread_attr_t *) = dlsym(RTLD_NEXT, "pthread_getattr_np");
    lookups++;
    return real(thread, attr);
}

PROGRESS(call_again) { return *eof_kernel_path() == 0; }

static void fiber_main(void) {
    eof_options options = with_progress(call_again, NULL);
    for (int i = 0; i < 1000; i++) CHECK(*eof_kernel_path());
    on_fiber = solve_once(3, 3, &options, rho);
}

int main(void) {
    static char stack[64 << 10];
    ucontext_t home, fiber;
    random_state(rho, 9, 4, 1);
    CHECK(getcontext(&fiber) == 0);
    fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    fiber.uc_link = &home;
    makecontext(&fiber, fiber_main, 0);
    CHECK(swapcontext(&home, &fiber) == 0);
    CHECK(same_bits(on_fiber, solve_once(3, 3, NULL, rho)));
    CHECK(lookups == 1);
}
