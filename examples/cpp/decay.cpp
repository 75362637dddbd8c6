// The entanglement of a decaying qutrit pair over time. Each OpenMP thread follows
// one decay rate, with its own workspace and warm starts.
//
//     cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build && build/decay
#include <cstdio>

#include "trajectory.hpp"

int main() {
    constexpr int runs = 4;
    const double rates[runs] = {0, 0.25, 0.5, 1};
    std::vector<eof_result> results[runs];
    int failures = 0;

#pragma omp parallel for schedule(dynamic) reduction(+ : failures)
    for (int run = 0; run < runs; run++) {
        try {
            results[run] = follow(trajectory(rates[run]), true);
        } catch (const std::exception &error) { // none may leave a parallel region
            std::fprintf(stderr, "libeof: %s\n", error.what());
            failures++;
        }
    }
    if (failures) return 1;

    std::puts("rate  time  lower_bound  value");
    for (int run = 0; run < runs; run++)
        for (int step = 0; step <= steps; step += 10) {
            const eof_result &result = results[run][step];
            std::printf("%.2f  %.2f  %.9f  %.9f\n", rates[run], step * time_step, result.lower_bound, result.value);
        }
}
