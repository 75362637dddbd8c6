/* The linker's --wrap sends two of the Go runtime's calls to libc through here. */
#define _GNU_SOURCE
#include <pthread.h>

#include "host.h"

int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __real_pthread_getattr_np(pthread_t, pthread_attr_t *);

/* A thread inherits its creator's floating-point state, and Go's collector would
 * die of a host's traps. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attr, void *(*run)(void *), void *data) {
    fenv_t host;
    fegetenv(&host);
    host_reset_floating_point();
    int code = __real_pthread_create(thread, attr, run, data);
    fesetenv(&host);
    return code;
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
