"""pyeof.states against the stored states and the families' defining properties."""

import numpy as np
import pytest
import qutip
from numpy.testing import assert_allclose, assert_array_equal
from pyeof import InputError, states
from pyeof_helpers import cases, projector, random_ket

STORED = {case.id: case.values[0] for case in cases("eof")}
BUILT = {
    "isotropic-4-0.76": states.isotropic(4, 0.76),
    "werner-3-0.1": states.werner(3, -0.1),
    "horodecki-0.225": states.horodecki_3x3(0.225),
    "horodecki-0.225-noise-0.97": states.with_noise(states.horodecki_3x3(0.225), 0.97),
    "horodecki-2x4-0.5": states.horodecki_2x4(0.5),
    "tiles": states.tiles(),
}


@pytest.mark.parametrize("name", BUILT)
def test_stored_states(name):
    assert BUILT[name].dtype == complex
    assert_allclose(BUILT[name], STORED[name], rtol=0, atol=1e-15)


@pytest.mark.parametrize(("kind", "code"), [("phi+", "00"), ("phi-", "01"), ("psi+", "10"), ("psi-", "11")])
def test_bell(kind, code):
    assert_allclose(states.bell(kind), qutip.bell_state(code).proj().full(), atol=1e-15)


def test_random():
    rho = states.random((2, 3), 4, seed=1)
    assert np.linalg.matrix_rank(rho) == 4 and np.trace(rho) == pytest.approx(1)
    assert np.linalg.eigvalsh(rho)[0] > -1e-15 and np.abs(rho.imag).max() > 0.01
    assert_array_equal(rho, states.random((2, 3), 4, seed=np.random.default_rng(1)))
    assert np.linalg.matrix_rank(states.random((2, 2, 2), seed=2)) == 8


def test_noise_takes_kets_and_objects():
    ket = random_ket(6, 0)
    for state in (ket, ket[:, None], qutip.Qobj(ket), qutip.Qobj(ket).proj()):
        assert_allclose(states.with_noise(state, 0.7), 0.7 * projector(ket) + 0.05 * np.eye(6), atol=1e-15)


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (states.bell, ["phi"], "one of"),
        (states.werner, [1, 0], "dim is 1"),
        (states.werner, [3, -2], "from -1 to 1"),
        (states.isotropic, [65, 1], "4096"),
        (states.isotropic, [3, np.nan], "fidelity"),
        (states.horodecki_3x3, [1.1], "a is 1.1"),
        (states.horodecki_2x4, [-1], "b is -1"),
        (states.random, [3], "dims"),
        (states.random, [(2, 2), 5], "at most"),
        (states.with_noise, [np.eye(4) / 4, 2], "p is 2"),
        (states.with_noise, [np.ones((2, 3)), 1], "shape"),
    ],
)
def test_refusals(function, arguments, words):
    with pytest.raises(InputError, match=words):
        function(*arguments)
