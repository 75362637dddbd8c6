"""verify accepts each kind of evidence, and rejects each way of forging it."""

from dataclasses import fields, replace
from functools import cache, partial

import numpy as np
import pyeof
import pytest
from pyeof import convex_roof, eof_compute, generalized_concurrence, noise_threshold, sep_test, states, verify
from pyeof_helpers import cases, linear_inversion, projector, random_ket

STORED = {case.id: case.values[0] for case in cases("separability")}
RHO = states.random((3, 3), 3, seed=0)
KINDS = {
    "entropy": (RHO, eof_compute),
    "renyi": (RHO, partial(convex_roof, measure="renyi", alpha=3)),
    "repaired": (linear_inversion(), partial(eof_compute, repair="clip")),
    "partial_transpose": (RHO, sep_test),
    "realignment": (states.tiles(), sep_test),
    "generalized_concurrence": (STORED["horodecki-0.225-noise-0.94"], sep_test),
    "takagi": (STORED["products-2x2-3"], sep_test),
    "direct": (STORED["products-3x3-4"], sep_test),
    "variational": (STORED["products-3x3-20"], sep_test),
    "threshold": (RHO, partial(noise_threshold, width=0.01)),
    "minors": (states.with_noise(RHO, 0.9), generalized_concurrence),
}
ROOFS, MIXTURES = ["entropy", "renyi", "repaired"], ["takagi", "direct", "variational", "threshold"]
WITNESSES = ["partial_transpose", "realignment", "threshold"]
CERTIFICATES = [*WITNESSES, "generalized_concurrence"]


@cache
def honest(kind):
    rho, function = KINDS[kind]
    return rho, function(rho)


def nudged(array):
    out = array.copy()
    out.flat[0] += 1e-2
    return out


FORGERIES = [
    (ROOFS, "value", lambda value: value - 1e-8),
    (ROOFS, "value", lambda value: value + 1e-8),
    (ROOFS, "lower_bound", lambda _: 2.0),
    (ROOFS, "measure", lambda _: "tangle"),
    (ROOFS, "measure", lambda _: "unknown"),
    (ROOFS, "states", nudged),
    (ROOFS, "states", lambda kets: kets[1:]),
    (["entropy"], "states", np.conj),
    (["renyi"], "alpha", lambda _: 2.9),
    (["renyi"], "alpha", lambda _: None),
    (["repaired"], "repair", lambda _: None),
    (["repaired"], "repair", lambda _: "nearest"),
    (["repaired"], "moved", lambda _: 0.0),
    (ROOFS + MIXTURES, "weights", nudged),
    (ROOFS + MIXTURES, "weights", np.negative),
    (ROOFS + MIXTURES, "weights", lambda _: None),
    (MIXTURES, "states_a", np.conj),
    (MIXTURES, "states_b", lambda kets: 2 * kets),
    (MIXTURES, "distance", lambda distance: distance + 5e-9),
    (ROOFS + WITNESSES, "witness", nudged),
    (WITNESSES, "witness", np.negative),
    (WITNESSES, "witness", lambda _: None),
    (WITNESSES, "witness", lambda witness: -np.eye(len(witness))),
    ([*CERTIFICATES, "minors"], "margin", lambda margin: margin + 1e-5),
    ([*CERTIFICATES, "minors"], "delta", lambda _: 0.1),
    ([*CERTIFICATES, "minors"], "delta", lambda _: 0.0),
    (CERTIFICATES, "criterion", lambda _: "none"),
    (["realignment"], "criterion", lambda _: "partial_transpose"),
    (["generalized_concurrence", "minors"], "x", np.ones_like),
    (["generalized_concurrence", "minors"], "x", np.zeros_like),
    (["generalized_concurrence", "minors"], "x", lambda x: x[1:]),
    (["minors"], "ratio", lambda ratio: 1.01 * ratio),
    (["minors"], "minors", nudged),
    (["partial_transpose", "realignment"], "verdict", lambda _: "separable"),
    (["takagi", "variational"], "verdict", lambda _: "entangled"),
    (["realignment", "variational"], "verdict", lambda _: "undecided"),
    (["direct"], "proven", lambda _: True),
    (["threshold"], "p_low", lambda p: p + 1e-4),
    (["threshold"], "p_high", lambda p: p - 1e-4),
    (["threshold"], "p_high", np.negative),
]


@pytest.mark.parametrize("kind", KINDS)
def test_honest_result(kind):
    rho, r = honest(kind)
    assert verify(rho, r) is True
    assert kind not in pyeof._abi.CRITERIA or r.criterion == kind
    assert verify(states.with_noise(rho, 0.99), r) is False


@pytest.mark.parametrize(("kind", "field", "change"), [(k, f, c) for kinds, f, c in FORGERIES for k in kinds])
def test_forged_field(kind, field, change):
    rho, r = honest(kind)
    assert verify(rho, replace(r, **{field: change(getattr(r, field))})) is False


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KINDS)
def test_nan_in_the_evidence(kind):
    rho, r = honest(kind)
    arrays = [field.name for field in fields(r) if isinstance(getattr(r, field.name), np.ndarray)]
    assert arrays and not any(verify(rho, replace(r, **{name: getattr(r, name) * np.nan})) for name in arrays)


@pytest.mark.parametrize("alpha", [0.01, 0.5, 1, 1 + 1e-9, 2, 1e4])
def test_renyi_at_extreme_orders(alpha):
    ket = random_ket(9, 0)
    r = convex_roof(ket, measure="renyi", alpha=alpha)
    assert verify(ket, r) and not verify(ket, replace(r, value=r.value + 1e-8, witness=None))


def test_alpha_does_not_excuse_a_wrong_value():
    rho, r = honest("entropy")
    assert not verify(rho, replace(r, alpha=1e-9, value=r.value + 0.1, witness=None))


def claim(witness, rho):
    """An entangled verdict whose margin agrees with its witness."""
    r = honest("partial_transpose")[1]
    return replace(r, witness=witness, margin=-np.vdot(witness, rho + r.delta * np.eye(9)).real)


@pytest.mark.parametrize("scale", [1, 1e-11])
def test_a_witness_must_be_one_at_any_scale(scale):
    rho = projector(np.ones(9) / 3)
    for witness in (-np.triu(np.ones((9, 9)), 1), -rho, np.eye(9) - 1.001 * rho):
        assert not verify(rho, claim(scale * witness, rho))


def test_a_faintly_entangled_state_is_not_proven_separable():
    r = sep_test(states.with_noise(states.bell(), 1 / 3))
    rho = states.with_noise(states.bell(), 1 / 3 + 2e-11)
    assert verify(rho, replace(r, proven=False)) and not verify(rho, replace(r, proven=True))


def test_a_mixture_must_be_within_its_tolerance():
    r = sep_test(states.with_noise(states.bell(), 0.3))
    rho = states.with_noise(states.bell(), 0.4)
    assert not verify(rho, replace(r, proven=False, distance=0.1 * np.sqrt(3) / 2))


def test_a_result_for_other_dims():
    rho = states.random((2, 3), 2, seed=0)
    r = sep_test(rho, (1, 6))
    assert verify(rho, r) and not verify(rho, r, dims=(2, 3))


def test_factor():
    v = 2 * random_ket(18, 0).reshape(9, 2)
    assert verify(v, eof_compute(v, factor=True, repair="nearest"), factor=True)


def test_only_results_are_taken():
    with pytest.raises(pyeof.InputError, match="not a float"):
        verify(RHO, 0.5)
