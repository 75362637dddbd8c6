/* A batch asks for the threads that it may use, and does without those that are refused.
 * While it waits for one, it keeps calling the progress callback. */
#include "host.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>

enum { COUNT = 6 };

static int requests, granted;
static atomic_int holding;
static void *(*_Atomic held)(void *);

static void *run_when_released(void *data) {
    AWAIT(!holding);
    return held(data);
}

PROGRESS(release) {
    if (seconds > 0.03 && value == INFINITY) holding = 0;
    return 0;
}

/* The library's calls find this definition first. Go's own threads come with attributes. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attr, void *(*run)(void *), void *data) {
    int (*real)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) = dlsym(RTLD_NEXT, "pthread_create");
    if (attr) return real(thread, attr, run, data);
    held = run;
    return ++requests > granted ? EAGAIN : real(thread, attr, run_when_released, data);
}

static int requests_of(int threads, int grant, int64_t max_memory) {
    number rhos[COUNT][16];
    eof_result results[COUNT] = {LIBEOF_RESULT_INIT};
    eof_options options = {.size = sizeof options, .max_memory = max_memory, .progress = release};
    for (int i = 0; i < COUNT; i++) noisy_bell(rhos[i], 1);
    requests = 0;
    granted = grant;
    if (eof_compute_batch(2, 2, &options, COUNT, DOUBLES(rhos), threads, results) == LIBEOF_ERROR_MEMORY) return -1;
    for (int i = 0; i < COUNT; i++) CHECK(fabs(results[i].value - 1) < 1e-12);
    return requests;
}

int main(void) {
    CHECK(requests_of(4, COUNT, 0) == 3);
    CHECK(requests_of(100, COUNT, 0) == COUNT - 1);
    CHECK(requests_of(4, 0, 0) == 1);
    CHECK(requests_of(4, 1, 0) == 2);

    holding = 1;
    CHECK(requests_of(2, COUNT, 0) == 1 && !holding);

    int64_t bytes = 1; /* doubled until it holds one workspace, and so not two */
    while (requests_of(4, COUNT, bytes) < 0) bytes *= 2;
    CHECK(requests == 0 && requests_of(4, COUNT, 2 * bytes) > 0);

    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET(sched_getcpu(), &cpus);
    CHECK(sched_setaffinity(0, sizeof cpus, &cpus) == 0 && requests_of(0, COUNT, 0) == 0);
}
