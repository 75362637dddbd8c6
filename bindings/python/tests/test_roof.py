"""eof_compute and convex_roof: values, results and options."""

import numpy as np
import pyeof
import pytest
from numpy.testing import assert_allclose
from pyeof import ConvergenceWarning, InputError, convex_roof, eof_compute, states
from pyeof_helpers import ENDLESS, bits, cases, mixture, random_ket

RHO = states.random((3, 3), 4, seed=1)


@pytest.mark.parametrize(("rho", "dims", "case"), cases("eof"))
def test_known_values(rho, dims, case):
    r = eof_compute(rho, dims)
    assert r.value <= case["eof"] + (1e-9 if case["exact"] else 1e-6)
    assert r.lower_bound <= case["eof"] + 1e-12
    assert_allclose(mixture(r.weights, r.states), rho, rtol=0, atol=1e-11)
    assert pyeof.verify(rho, r)


def test_result():
    r = eof_compute(RHO)
    assert (r.dims, r.rank, r.measure, r.alpha, r.status, r.repair) == (
        (3, 3),
        4,
        "entropy",
        None,
        "converged",
        None,
    )
    assert r.states.shape == (r.cardinality, 9)
    assert 0 < r.lower_bound < r.value and 0 <= r.gap <= 1e-6 and r.moved < 1e-14
    assert min(r.evaluations, r.iterations, r.rounds, r.seconds) > 0
    assert np.trace(r.witness @ RHO) == pytest.approx(r.value, abs=1e-10)
    assert repr(r).startswith(f"Result(measure='entropy', value={r.value:.10g}, lower_bound=")
    assert eof_compute(RHO, witness=False).witness is None


def test_method_cg_skips_the_closed_form():
    rho = states.with_noise(random_ket(4, 0), 0.9)
    closed, searched = eof_compute(rho), eof_compute(rho, method="cg")
    assert (closed.status, searched.status) == ("closed_form", "converged")
    assert searched.value == pytest.approx(closed.value, abs=1e-9)


def test_fixed_cardinality():
    r = eof_compute(RHO, cardinality=16, starts=3, tol=1)
    assert r.rounds == 3 and r.cardinality <= 16


def test_bits_depend_on_the_seed_alone():
    first = eof_compute(RHO, seed=2**64 - 1)
    assert bits(eof_compute(RHO, seed=1)) != bits(first)
    pyeof.sep_test(states.tiles())
    assert bits(eof_compute(RHO, seed=np.uint64(2**64 - 1))) == bits(first)


def test_warm_start_begins_at_the_last_ensemble():
    cold = eof_compute(RHO)
    warm = eof_compute(RHO, warm_start=True)
    assert warm.value == pytest.approx(cold.value, abs=1e-6)
    assert warm.iterations < cold.iterations


@pytest.mark.parametrize("budget", [{"max_evaluations": 3}, {"max_seconds": 1e-9}])
def test_a_search_that_stops_short_warns_its_caller(budget):
    with pytest.warns(ConvergenceWarning, match="still an upper bound") as caught:
        r = eof_compute(RHO, **budget)
    assert caught[0].filename == __file__
    assert r.status in budget and pyeof.verify(RHO, r)


@pytest.mark.filterwarnings("error")
def test_progress_can_cancel():
    seen = []
    r = eof_compute(RHO, progress=lambda *report: seen.append(report) or len(seen) == 3, **ENDLESS)
    assert r.status == "cancelled" and pyeof.verify(RHO, r)
    assert seen[0][1] < seen[1][1] < seen[2][1] and seen[2][0] < np.inf


def test_progress_may_call_pyeof():
    inner = []
    outer = eof_compute(RHO, progress=lambda *_: inner.append(eof_compute(states.tiles())))
    assert bits(outer) == bits(eof_compute(RHO)) and bits(inner[0]) == bits(eof_compute(states.tiles()))


C, F = 0.4, 0.7
TWO_QUBITS = states.with_noise(np.array([1, 0, 0, 1j]) / np.sqrt(2), 0.6)
INSIDE = np.kron(np.eye(3, 2), np.eye(3, 2))


@pytest.mark.parametrize(
    ("rho", "measure", "alpha", "value"),
    [
        (INSIDE @ TWO_QUBITS @ INSIDE.T, "concurrence", None, C),
        (INSIDE @ TWO_QUBITS @ INSIDE.T, "tangle", None, C**2),
        (INSIDE @ TWO_QUBITS @ INSIDE.T, "geometric", None, (1 - np.sqrt(1 - C**2)) / 2),
        (INSIDE @ TWO_QUBITS @ INSIDE.T, "negativity", None, C / 2),
        (TWO_QUBITS, "renyi", 2, -np.log2(1 - C**2 / 2)),
        (states.isotropic(3, F), "concurrence", None, np.sqrt(3) * (F - 1 / 3)),
        (states.isotropic(3, F), "negativity", None, (3 * F - 1) / 2),
        (states.isotropic(3, F), "geometric", None, 1 - (np.sqrt(F) + np.sqrt(2 * (1 - F))) ** 2 / 3),
    ],
)
def test_measures(rho, measure, alpha, value):
    r = convex_roof(rho, measure=measure, alpha=alpha)
    assert r.value == pytest.approx(value, abs=1e-7) and r.lower_bound <= value + 1e-12
    assert (r.measure, r.alpha) == (measure, alpha) and pyeof.verify(rho, r)


def test_linear_entropy_is_in_the_published_interval():
    """The interval is from the data of arXiv:2406.19683."""
    assert (
        0.001725
        <= convex_roof(states.horodecki_3x3(11 / 49), measure="tangle", tol=1e-8).value / 2
        <= 0.001798
    )


def test_renyi_of_order_one_is_the_entropy():
    assert convex_roof(RHO, measure="renyi", alpha=1).value == eof_compute(RHO).value


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"measure": "discord"}, "one of 'entropy'"),
        ({"measure": "renyi"}, "needs alpha"),
        ({"measure": "renyi", "alpha": -1}, "positive"),
        ({"measure": "renyi", "alpha": np.inf}, "finite"),
        ({"measure": "renyi", "alpha": "2"}, "real number"),
        ({"measure": "tangle", "alpha": 2}, "only the renyi"),
    ],
)
def test_bad_measures(options, words):
    with pytest.raises(InputError, match=words):
        convex_roof(RHO, **options)
