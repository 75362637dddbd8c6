/* Eight threads make 100,000 good and bad calls. They get the bits of one thread,
 * and resident memory stays flat. */
#include "host.h"

enum { THREADS = 8, CASES = 125, ROUNDS = 100, WARM_UP = 25 };

static number rhos[CASES][36];
static eof_result expected[CASES];
static pthread_barrier_t barrier;

/* Most cases are kets, which have a closed form. */
static void make_cases(void) {
    for (int i = 0; i < CASES; i++) {
        random_state(rhos[i], 6, i % 25 == 0 ? 2 : 1, i);
        if (i % 5 == 1) rhos[i][i % 36] = NAN;
        if (i % 5 == 2) rhos[i][i % 36] += 0.5;
    }
}

static eof_result call(eof_workspace *ws, int i) {
    eof_result result = LIBEOF_RESULT_INIT;
    int code = eof_compute(i % 25 == 3 ? NULL : ws, DOUBLES(rhos[i]), &result);
    CHECK(code == result.error && (code != LIBEOF_OK) == (i % 5 == 1 || i % 5 == 2 || i % 25 == 3));
    return result;
}

static void *caller(void *offset) {
    for (int round = 1; round <= ROUNDS; round++) {
        eof_workspace *ws = create(2, 3, NULL);
        for (int step = 0; step < CASES; step++) {
            int i = (step + (intptr_t)offset) % CASES;
            CHECK(same_bits(call(ws, i), expected[i]));
        }
        eof_workspace_destroy(ws);
        if (round == WARM_UP || round == ROUNDS) {
            pthread_barrier_wait(&barrier);
            pthread_barrier_wait(&barrier); /* while memory is read */
        }
    }
    return NULL;
}

/* Resident kB while the callers wait, less Go's garbage, which comes and goes by 15 MB.
 * Destroying a large workspace gives it back to the system, though not always all at once. */
static long memory_held(void) {
    pthread_barrier_wait(&barrier);
    long least = process_status("RssAnon:");
    CHECK(least < 80 << 10); /* with no collector, it would reach twice that */
    for (int i = 0; i < 4; i++) {
        eof_workspace_destroy(create(12, 12, NULL));
        least = fmin(least, process_status("RssAnon:"));
    }
    pthread_barrier_wait(&barrier);
    return least;
}

int main(void) {
    make_cases();
    eof_workspace *ws = create(2, 3, NULL);
    for (int i = 0; i < CASES; i++) expected[i] = call(ws, i);

    pthread_t threads[THREADS];
    pthread_barrier_init(&barrier, NULL, THREADS + 1);
    for (intptr_t t = 0; t < THREADS; t++) CHECK(pthread_create(&threads[t], NULL, caller, (void *)(t * 17)) == 0);
    long early = memory_held(), late = memory_held();
    for (int t = 0; t < THREADS; t++) pthread_join(threads[t], NULL);
    CHECK(late - early < 3 << 10);
}
