// What a host program pays, as one JSON object a line.
//
//     bench-host                     warm starts, batches, OpenMP and switched stacks
//     bench-host FILE DIM_A DIM_B    one call on the row-major complex doubles in FILE
#ifdef __APPLE__
#define _XOPEN_SOURCE 700 // for ucontext.h
#define _DARWIN_C_SOURCE
#endif
#include <omp.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>

#include "trajectory.hpp"

namespace {

template <class Work> double seconds(Work work) {
    const double start = omp_get_wtime();
    work();
    return omp_get_wtime() - start;
}

double median(std::vector<double> times) {
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

// The median times of work(false) and work(true). They alternate, so that drift touches both.
template <class Work> std::pair<double, double> compare(Work work) {
    std::vector<double> without, with;
    for (int repeat = 0; repeat < 25; repeat++) {
        without.push_back(seconds([&] { work(false); }));
        with.push_back(seconds([&] { work(true); }));
    }
    return {median(without), median(with)};
}

void warm_start(const std::vector<State> &states) {
    std::vector<eof_result> results[2];
    const auto [cold, warm] = compare([&](bool on) { results[on] = follow(states, on); });
    double difference = 0;
    for (size_t i = 0; i < states.size(); i++)
        difference = std::max(difference, std::abs(results[1][i].value - results[0][i].value));
    std::printf("{\"benchmark\": \"warm_start\", \"states\": %zu, \"cold_seconds\": %.6g, \"warm_seconds\": %.6g, "
                "\"ratio\": %.3f, \"largest_difference\": %.3g}\n",
                states.size(), cold, warm, cold / warm, difference);
}

template <class Work> void scaling(const char *name, Work work) {
    const auto [one, two] = compare([&](bool both) { work(both ? 2 : 1); });
    std::printf("{\"benchmark\": \"%s\", \"one_thread_seconds\": %.6g, \"two_threads_seconds\": %.6g, \"ratio\": %.3f}\n",
                name, one, two, one / two);
}

void batch(const std::vector<State> &states) {
    std::vector<eof_result> results(states.size(), LIBEOF_RESULT_INIT);
    const double *rhos = reinterpret_cast<const double *>(states.data());
    scaling("batch", [&](int threads) {
        check(eof_compute_batch(3, 3, nullptr, states.size(), rhos, threads, results.data()));
    });
}

void bound_openmp(const std::vector<State> &states) {
    scaling("bound_openmp", [&](int threads) {
#pragma omp parallel for num_threads(threads)
        for (int run = 0; run < 2; run++) follow(states, false);
    });
}

double call_nanoseconds;

// Times the cheapest call that enters Go.
void time_calls() {
    constexpr int calls = 100000;
    call_nanoseconds = 1e9 / calls * seconds([] {
        for (int i = 0; i < calls; i++) eof_kernel_path();
    });
}

void switched_stack() {
    std::vector<char> stack(1 << 20);
    ucontext_t home, fiber;
    getcontext(&fiber);
    fiber.uc_stack.ss_sp = stack.data();
    fiber.uc_stack.ss_size = stack.size();
    fiber.uc_link = &home;
    makecontext(&fiber, time_calls, 0);
    swapcontext(&home, &fiber);
    const double switched = call_nanoseconds;
    time_calls();
    std::printf("{\"benchmark\": \"switched_stack\", \"own_stack_ns\": %.0f, \"switched_stack_ns\": %.0f}\n",
                call_nanoseconds, switched);
}

void one_call(const std::string &path, int dim_a, int dim_b) {
    const Workspace ws = make_workspace(dim_a, dim_b, nullptr);
    const size_t n = dim_a * dim_b;
    std::vector<double> rho(2 * n * n), witness(rho.size());
    std::ifstream file(path, std::ios::binary);
    if (!file.read(reinterpret_cast<char *>(rho.data()), rho.size() * sizeof(double)) || file.peek() != EOF)
        throw std::runtime_error(path + " does not hold " + std::to_string(n * n) + " complex doubles");

    eof_result result = LIBEOF_RESULT_INIT;
    check(eof_compute(ws.get(), rho.data(), &result));
    std::vector<double> weights(result.cardinality), members(2 * n * weights.size()), times;
    for (const double start = omp_get_wtime(); times.size() < 5 || omp_get_wtime() - start < 0.5;)
        times.push_back(seconds([&] {
            check(eof_compute(ws.get(), rho.data(), &result));
            check(eof_get_ensemble(ws.get(), weights.size(), weights.data(), members.data()));
            check(eof_get_witness(ws.get(), witness.data()));
        }));
    std::printf("{\"benchmark\": \"call\", \"calls\": %zu, \"median_seconds\": %.6g, \"value\": %.17g}\n", times.size(),
                median(times), result.value);
}

// OpenMP reads its binding at start-up, and a bound thread's batch would have one core.
// So the program starts again, bound, for that benchmark alone.
void restart_bound(char *program) {
    char flag[] = "--bound", *arguments[] = {program, flag, nullptr};
    std::fflush(stdout);
    setenv("OMP_PROC_BIND", "true", 1);
    execvp(program, arguments);
    throw std::runtime_error(std::string("cannot start ") + program + " again");
}

} // namespace

int main(int argc, char **argv) try {
    const std::vector<State> states = trajectory(1);
    if (argc == 4) {
        one_call(argv[1], std::atoi(argv[2]), std::atoi(argv[3]));
    } else if (argc == 2 && argv[1] == std::string("--bound")) {
        bound_openmp(states);
    } else if (argc == 1) {
        if (omp_get_proc_bind() != omp_proc_bind_false) throw std::runtime_error("unset OMP_PROC_BIND and OMP_PLACES");
        warm_start(states);
        batch(states);
        switched_stack();
        restart_bound(argv[0]);
    } else {
        throw std::runtime_error("usage: bench-host [FILE DIM_A DIM_B]");
    }
} catch (const std::exception &error) {
    std::fprintf(stderr, "bench-host: %s\n", error.what());
    return 1;
}
