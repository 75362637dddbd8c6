/* The linker's --wrap sends three of the Go runtime's calls to libc through here. */
#define _GNU_SOURCE
#include <pthread.h>

#include "host.h"

int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __real_pthread_getattr_np(pthread_t, pthread_attr_t *);
int __real_sigaction(int, const struct sigaction *, struct sigaction *);

/* A thread inherits its creator's floating-point state and signal mask. Go's collector
 * would die of a host's traps, and its threads would take the signals that a host
 * blocks in order to wait for them. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attr, void *(*run)(void *), void *data) {
    fenv_t environment;
    sigset_t blocked, mask;
    sigfillset(&blocked);
    host_allow_faults(&blocked);
    pthread_sigmask(SIG_BLOCK, &blocked, &mask);
    fegetenv(&environment);
    fesetenv(FE_DFL_ENV);
    int code = __real_pthread_create(thread, attr, run, data);
    fesetenv(&environment);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return code;
}

/* Go would take over SIGPIPE and SIGURG. It needs neither here, since the library
 * writes to no pipe and is built without asynchronous preemption. */
int __wrap_sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    return __real_sigaction(number, number == SIGPIPE || number == SIGURG ? NULL : action, old);
}

/* Go asks for the thread's stack on each call from another stack, such as a fiber
 * or a Julia task. On the main thread glibc answers by reading /proc. */
int __wrap_pthread_getattr_np(pthread_t thread, pthread_attr_t *attr) {
    static __thread void *base;
    static __thread size_t size;
    int own = pthread_equal(thread, pthread_self());
    if (own && size && pthread_attr_init(attr) == 0 && pthread_attr_setstack(attr, base, size) == 0) return 0;
    int code = __real_pthread_getattr_np(thread, attr);
    if (own && code == 0) pthread_attr_getstack(attr, &base, &size);
    return code;
}
