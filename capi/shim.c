/* The public functions. Each checks its pointers, widens the caller's structs to
 * this release's, and calls a hidden Go export between host_enter and host_leave. */
#include <math.h>
#include <string.h>

#include "_cgo_export.h"
#include "host.h"
#include "shim.h"

#define TRY(call) \
    do { \
        int failure = (call); \
        if (failure != LIBEOF_OK) return failure; \
    } while (0)

#define REQUIRE(pointer) \
    if (!(pointer)) return host_fail(LIBEOF_ERROR_NULL, "the argument `%s` is NULL", #pointer)

#define RETURN_FROM_GO(call) \
    do { \
        host_frame frame; \
        TRY(host_enter(&frame)); \
        int code = (call); \
        host_leave(&frame); \
        return code; \
    } while (0)

/* Each struct's size in the first release. No program has a smaller one. */
#define THROUGH(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))
#define FIRST_OPTIONS THROUGH(eof_options, progress_data)
#define FIRST_RESULT THROUGH(eof_result, rounds)
#define FIRST_SEP_RESULT THROUGH(sep_result, evaluations)
#define FIRST_THRESHOLD THROUGH(sep_threshold, evaluations)

static int check_size(size_t size, size_t first, const char *macro) {
    if (size >= first && size <= 4096 && size % sizeof(size_t) == 0) return LIBEOF_OK;
    return host_fail(LIBEOF_ERROR_SIZE, "a struct has size %zu; start it from %s", size, macro);
}

static int read_options(eof_options *full, const eof_options *given) {
    memset(full, 0, sizeof *full);
    if (!given) return LIBEOF_OK;
    TRY(check_size(given->size, FIRST_OPTIONS, "LIBEOF_OPTIONS_INIT"));
    memcpy(full, given, given->size < sizeof *full ? given->size : sizeof *full);
    for (size_t i = sizeof *full; i < given->size; i++)
        if (((const char *)given)[i])
            return host_fail(LIBEOF_ERROR_OPTION, "an option is set that libeof %s does not have", LIBEOF_VERSION);
    return LIBEOF_OK;
}

/* Fills a caller's struct of the given size. Fields that this release lacks become zero. */
static void write_struct(void *to, size_t size, const void *full, size_t full_size) {
    memset(to, 0, size);
    memcpy(to, full, size < full_size ? size : full_size);
    memcpy(to, &size, sizeof size);
}

/* What a result holds if the call fails, so that it cannot pass for an answer. */
static eof_result failed_result(int code) {
    eof_result result = LIBEOF_RESULT_INIT;
    result.value = result.lower_bound = result.gap = NAN;
    result.status = LIBEOF_STATUS_STALLED;
    result.error = code;
    return result;
}

void shim_write_result(void *to, size_t size, const eof_result *full, int code) {
    eof_result result = code == LIBEOF_OK ? *full : failed_result(code);
    write_struct(to, size, &result, sizeof result);
}

const char *eof_version(void) { return LIBEOF_VERSION; }

const char *eof_kernel_path(void) {
    host_frame frame;
    if (host_enter(&frame) != LIBEOF_OK) return "";
    const char *name = goKernelPath();
    host_leave(&frame);
    return name;
}

int eof_workspace_create(int dim_a, int dim_b, const eof_options *options, eof_workspace **ws) {
    eof_options full;
    REQUIRE(ws);
    *ws = NULL;
    TRY(read_options(&full, options));
    RETURN_FROM_GO(goCreate(dim_a, dim_b, &full, (void **)ws));
}

int eof_workspace_configure(eof_workspace *ws, const eof_options *options) {
    eof_options full;
    REQUIRE(ws);
    TRY(read_options(&full, options));
    RETURN_FROM_GO(goConfigure((uintptr_t)ws, &full));
}

void eof_workspace_destroy(eof_workspace *ws) {
    host_frame frame;
    if (!ws || host_enter(&frame) != LIBEOF_OK) return;
    goDestroy((uintptr_t)ws);
    host_leave(&frame);
}

static int convex_roof(eof_workspace *ws, const double *rho, int measure, double alpha, eof_result *full) {
    REQUIRE(ws);
    REQUIRE(rho);
    RETURN_FROM_GO(goConvexRoof((uintptr_t)ws, (double *)rho, measure, alpha, full));
}

int eof_convex_roof(eof_workspace *ws, const double *rho, int measure, double alpha, eof_result *result) {
    eof_result full = LIBEOF_RESULT_INIT;
    REQUIRE(result);
    TRY(check_size(result->size, FIRST_RESULT, "LIBEOF_RESULT_INIT"));
    int code = convex_roof(ws, rho, measure, alpha, &full);
    shim_write_result(result, result->size, &full, code);
    return code;
}

int eof_compute(eof_workspace *ws, const double *rho, eof_result *result) {
    return eof_convex_roof(ws, rho, LIBEOF_MEASURE_ENTROPY, 0, result);
}

int eof_get_ensemble(eof_workspace *ws, int capacity, double *weights, double *states) {
    REQUIRE(ws);
    REQUIRE(weights);
    REQUIRE(states);
    RETURN_FROM_GO(goEnsemble((uintptr_t)ws, capacity, weights, states));
}

int eof_get_witness(eof_workspace *ws, double *witness) {
    REQUIRE(ws);
    REQUIRE(witness);
    RETURN_FROM_GO(goWitness((uintptr_t)ws, witness));
}

int eof_compute_batch(int dim_a, int dim_b, const eof_options *options, int64_t count, const double *rhos,
                      int threads, eof_result *results) {
    eof_options full;
    size_t size = 0;
    TRY(read_options(&full, options));
    if (count > 0) {
        REQUIRE(rhos);
        REQUIRE(results);
        TRY(check_size(size = results->size, FIRST_RESULT, "LIBEOF_RESULT_INIT"));
    }
    RETURN_FROM_GO(goBatch(dim_a, dim_b, &full, count, (double *)rhos, threads, results, size));
}

/* Runs sep_test, or with x and minors the generalised concurrence. */
static int test(eof_workspace *ws, const double *rho, sep_result *full, double *x, double *minors) {
    REQUIRE(ws);
    REQUIRE(rho);
    RETURN_FROM_GO(x ? goMinors((uintptr_t)ws, (double *)rho, full, x, minors)
                     : goSepTest((uintptr_t)ws, (double *)rho, full));
}

static int test_into(eof_workspace *ws, const double *rho, sep_result *result, double *x, double *minors) {
    sep_result full = LIBEOF_SEP_RESULT_INIT;
    full.distance = INFINITY;
    full.status = LIBEOF_STATUS_STALLED;
    TRY(check_size(result->size, FIRST_SEP_RESULT, "LIBEOF_SEP_RESULT_INIT"));
    int code = test(ws, rho, &full, x, minors);
    write_struct(result, result->size, &full, sizeof full);
    return code;
}

int sep_test(eof_workspace *ws, const double *rho, sep_result *result) {
    REQUIRE(result);
    return test_into(ws, rho, result, NULL, NULL);
}

int sep_generalized_concurrence(eof_workspace *ws, const double *rho, sep_result *result, double *x,
                                double *minors) {
    REQUIRE(result);
    REQUIRE(x);
    REQUIRE(minors);
    return test_into(ws, rho, result, x, minors);
}

static int threshold(eof_workspace *ws, const double *rho, double width, sep_threshold *full) {
    REQUIRE(ws);
    REQUIRE(rho);
    RETURN_FROM_GO(goThreshold((uintptr_t)ws, (double *)rho, width, full));
}

int sep_noise_threshold(eof_workspace *ws, const double *rho, double width, sep_threshold *result) {
    sep_threshold full = LIBEOF_SEP_THRESHOLD_INIT;
    full.p_low = full.p_high = NAN;
    full.status = LIBEOF_STATUS_STALLED;
    REQUIRE(result);
    TRY(check_size(result->size, FIRST_THRESHOLD, "LIBEOF_SEP_THRESHOLD_INIT"));
    int code = threshold(ws, rho, width, &full);
    write_struct(result, result->size, &full, sizeof full);
    return code;
}

int sep_get_mixture(eof_workspace *ws, int capacity, double *weights, double *states_a, double *states_b) {
    REQUIRE(ws);
    REQUIRE(weights);
    REQUIRE(states_a);
    REQUIRE(states_b);
    RETURN_FROM_GO(goMixture((uintptr_t)ws, capacity, weights, states_a, states_b));
}

int sep_get_witness(eof_workspace *ws, double *witness) {
    REQUIRE(ws);
    REQUIRE(witness);
    RETURN_FROM_GO(goSepWitness((uintptr_t)ws, witness));
}

int sep_get_coefficients(eof_workspace *ws, double *x) {
    REQUIRE(ws);
    REQUIRE(x);
    RETURN_FROM_GO(goCoefficients((uintptr_t)ws, x));
}

int concurrence_2x2(const double *rho, double *concurrence) {
    REQUIRE(concurrence);
    *concurrence = NAN;
    REQUIRE(rho);
    return concurrence_2x2_batch(NULL, 1, rho, concurrence, NULL);
}

int concurrence_2x2_batch(const eof_options *options, int64_t count, const double *rhos, double *concurrences,
                          double *moved) {
    eof_options full;
    TRY(read_options(&full, options));
    if (count > 0) {
        REQUIRE(rhos);
        REQUIRE(concurrences);
    }
    RETURN_FROM_GO(goConcurrence(&full, count, (double *)rhos, concurrences, moved));
}
