// Two qutrits start maximally entangled, and each decays down its ladder 2 -> 1 -> 0.
#pragma once

#include <eof.h>

#include <array>
#include <cmath>
#include <complex>
#include <memory>
#include <stdexcept>
#include <vector>

using State = std::array<std::complex<double>, 9 * 9>; // row-major

constexpr int steps = 50;
constexpr double time_step = 0.02;

// The exact damping channel over one step, on the qutrit whose index has the given stride.
inline State damp(const State &rho, int stride, double rate) {
    const double p = 1 - std::exp(-rate * time_step), q = 1 - p;
    const double chance[3][3] = {{1, 0, 0}, {q, p, 0}, {q * q, 2 * p * q, p * p}}; // [level][quanta lost]
    State next{};
    for (int i = 0; i < 9; i++)
        for (int j = 0; j < 9; j++) {
            const int m = i / stride % 3, n = j / stride % 3;
            for (int lost = 0; lost <= m && lost <= n; lost++)
                next[(i - lost * stride) * 9 + j - lost * stride] +=
                    std::sqrt(chance[m][lost] * chance[n][lost]) * rho[i * 9 + j];
        }
    return next;
}

// The states at steps 0 to `steps`. The first qutrit decays at rate 1.
inline std::vector<State> trajectory(double second_rate) {
    State rho{};
    for (int m = 0; m < 3; m++)
        for (int n = 0; n < 3; n++) rho[4 * m * 9 + 4 * n] = std::polar(1.0 / 3, 0.7 * (m - n));
    std::vector<State> states{rho};
    for (int step = 0; step < steps; step++) states.push_back(damp(damp(states.back(), 3, 1), 1, second_rate));
    return states;
}

inline void check(int code) {
    if (code != LIBEOF_OK) throw std::runtime_error(eof_last_error());
}

using Workspace = std::unique_ptr<eof_workspace, decltype(&eof_workspace_destroy)>;

inline Workspace make_workspace(int dim_a, int dim_b, const eof_options *options) {
    eof_workspace *ws;
    check(eof_workspace_create(dim_a, dim_b, options, &ws));
    return {ws, eof_workspace_destroy};
}

// Solves the states in order. With `warm`, each search begins from the last one's ensemble.
inline std::vector<eof_result> follow(const std::vector<State> &states, bool warm) {
    eof_options options = LIBEOF_OPTIONS_INIT;
    options.warm_start = warm;
    const Workspace ws = make_workspace(3, 3, &options);
    std::vector<eof_result> results;
    for (const State &rho : states) {
        eof_result result = LIBEOF_RESULT_INIT;
        check(eof_compute(ws.get(), reinterpret_cast<const double *>(rho.data()), &result));
        results.push_back(result);
    }
    return results;
}
