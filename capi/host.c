#define _GNU_SOURCE
#include "host.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

static int forked;
static __thread host_frame *current;

static void mark_forked(void) { forked = 1; }

/* Go's threads do not survive a fork, so in the child a call could wait forever. */
__attribute__((constructor)) static void watch_for_fork(void) { pthread_atfork(NULL, NULL, mark_forked); }

void host_reset_floating_point(void) { fesetenv(FE_DFL_ENV); }

int host_enter(host_frame *frame) {
    if (forked)
        return host_fail(LIBEOF_ERROR_FORKED, "libeof cannot run in a process that was forked after it was "
                                              "loaded; spawn or exec the worker, or load libeof after the fork");
    fegetenv(&frame->environment);
    host_reset_floating_point();
    frame->outer = current;
    current = frame;
    return LIBEOF_OK;
}

void host_leave(host_frame *frame) {
    current = frame->outer;
    fesetenv(&frame->environment);
}

int host_progress(eof_progress_fn progress, double value, int64_t evaluations, double seconds, uintptr_t data) {
    host_frame *frame = current;
    fesetenv(&frame->environment);
    int cancel = progress(value, evaluations, seconds, (void *)data);
    fegetenv(&frame->environment);
    host_reset_floating_point();
    return cancel;
}

int host_cpu_count(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int)online : 1;
}
