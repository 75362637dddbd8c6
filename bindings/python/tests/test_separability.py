"""Verdicts, thresholds and the generalised concurrence."""

import numpy as np
import pytest
from pyeof import (
    ConvergenceWarning,
    InputError,
    generalized_concurrence,
    noise_threshold,
    sep_test,
    states,
    verify,
)
from pyeof_helpers import cases, projector, random_ket


@pytest.mark.parametrize(("rho", "dims", "case"), cases("separability"))
def test_known_verdicts(rho, dims, case):
    r = sep_test(rho, dims)
    assert r.verdict == case["verdict"] and verify(rho, r)
    if r.verdict == "separable":
        assert r.distance <= 1e-8 and r.witness is None and r.x is None
    else:
        assert r.margin > 0 and (r.witness is None) != (r.x is None)


def test_a_verdict_has_no_truth_value():
    with pytest.raises(TypeError, match="undecided"):
        bool(sep_test(states.bell()))


def test_a_spent_budget_is_undecided():
    rho = states.with_noise(states.tiles(), 0.86)
    r = sep_test(rho, max_evaluations=2)
    assert (r.verdict, r.criterion, r.status) == ("undecided", "none", "max_evaluations")
    assert not verify(rho, r)


def test_uncertainty_hides_faint_entanglement():
    rho = states.isotropic(3, 1 / 3 + 1e-4)
    r = sep_test(rho, uncertainty=1e-2)
    assert (sep_test(rho).verdict, r.verdict, r.delta, r.proven) == ("entangled", "separable", 1e-2, False)
    assert verify(rho, r)


@pytest.mark.parametrize("rounded", [lambda rho: rho.round(8), lambda rho: rho.astype(np.complex64)])
def test_round_off_is_not_entanglement(rounded):
    rho = rounded(projector(np.kron(random_ket(3, 0), random_ket(3, 1))))
    r = sep_test(rho)
    assert r.verdict == "separable" and verify(rho, r)


@pytest.mark.parametrize(
    ("rho", "least", "most"),
    [
        (states.horodecki_3x3(0.225), 0.9360, 0.9361),
        (states.tiles(), 0.8648, 0.8650),
        (states.bell(), 1 / 3, 1 / 3),
        (states.isotropic(3, 1), 1 / 4, 1 / 4),
    ],
    ids=["horodecki", "tiles", "bell", "qutrits"],
)
def test_thresholds(rho, least, most):
    r = noise_threshold(rho)
    assert r.p_low <= most and least <= r.p_high <= r.p_low + 5e-4
    assert verify(rho, r)


def test_threshold_of_a_separable_state():
    rho = states.werner(3, 0.2)
    r = noise_threshold(rho)
    assert (r.p_low, r.p_high) == (1, np.inf) and verify(rho, r)


def test_a_wide_bracket_warns_and_holds():
    with pytest.warns(ConvergenceWarning, match="both ends still hold") as caught:
        r = noise_threshold(states.tiles(), max_evaluations=5)
    assert caught[0].filename == __file__ and verify(states.tiles(), r)


@pytest.mark.parametrize("width", [0, 1e-7, 2, "1"])
def test_bad_width(width):
    with pytest.raises(InputError, match="width"):
        noise_threshold(states.bell(), width=width)


def test_generalized_concurrence_of_two_qubits_is_wootters():
    r = generalized_concurrence(states.with_noise(states.bell(), 0.6))
    assert [r.margin, *r.minors] == pytest.approx([0.4, 0.4], abs=1e-9)
    assert r.ratio == pytest.approx(0.7 / 0.3)


def test_a_combination_of_minors_finds_what_no_single_one_does():
    rho = states.with_noise(states.horodecki_3x3(0.225), 0.95)
    r = generalized_concurrence(rho)
    assert r.ratio > 1 and r.minors.max() < 0 and r.x.shape == r.minors.shape == (9,)
    assert verify(rho, r)


def test_generalized_concurrence_states_its_limit():
    with pytest.raises(InputError, match="36"):
        generalized_concurrence(random_ket(49, 0))
