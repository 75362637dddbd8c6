"""States as people hold them: arrays, objects, more parties, and laboratory data."""

import sys
import tracemalloc
from fractions import Fraction

import numpy as np
import pyeof
import pytest
import qutip
import scipy.sparse
from numpy.testing import assert_allclose
from pyeof import InputError, eof_compute, states
from pyeof_helpers import bits, linear_inversion, mixture, projector, random_ket, run
from qiskit import QuantumCircuit
from qiskit.quantum_info import DensityMatrix, Statevector, entropy, partial_trace

RHO = states.random((2, 3), 3, seed=0)
KET = random_ket(6, 0)


def solved(result):
    return mixture(result.weights, result.states)


def read_only(array):
    return np.frombuffer(array.tobytes(), complex).reshape(array.shape)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(
    "hold",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        np.matrix,
        np.ma.array,
        read_only,
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        lambda rho: np.repeat(rho, 2, 1)[:, ::2],
        lambda rho: rho[::-1].copy()[::-1],
        lambda rho: rho.astype(">c16"),
        lambda rho: rho.astype(np.clongdouble),
        lambda rho: rho.astype(object),
    ],
)
def test_any_container_gives_the_same_bits(hold):
    assert bits(eof_compute(hold(RHO), (2, 3))) == bits(eof_compute(RHO, (2, 3)))


@pytest.mark.parametrize("kind", [bool, np.uint8, int, np.float16, np.float32, Fraction])
def test_any_type_of_number(kind):
    assert eof_compute([[kind(x) for x in row] for row in np.diag([0, 1, 0, 0]).tolist()]).value == 0


@pytest.mark.parametrize("ket", [KET, KET[:, None], KET[None], scipy.sparse.csc_matrix(KET[:, None])])
def test_kets(ket):
    assert_allclose(solved(eof_compute(ket, (2, 3))), projector(KET), atol=1e-14)


def test_factor():
    v = random_ket(36, 1).reshape(6, 6)
    assert_allclose(solved(eof_compute(v, (2, 3), factor=True)), v @ v.conj().T, atol=1e-12)


def test_qutip_carries_its_dims():
    ket = qutip.Qobj(KET, dims=[[2, 3], [1, 1]])
    for state in (ket, ket.dag(), ket.proj(), ket.proj().to("csr")):
        r = eof_compute(state)
        assert r.dims == (2, 3) and pyeof.verify(state, r)
        assert r.value == pytest.approx(qutip.entropy_vn(ket.ptrace(0), 2), abs=1e-12)
        assert_allclose(solved(r), projector(KET), atol=1e-14)


def test_qiskit_lists_its_dims_in_reverse():
    ket = Statevector(KET, dims=(2, 3))
    for state in (ket, DensityMatrix(ket)):
        for dims in (None, (2, 3), (3, 2)):
            r = eof_compute(state, dims)
            assert r.dims == (3, 2) and pyeof.verify(state, r)
            assert r.value == pytest.approx(entropy(partial_trace(ket, [0])), abs=1e-12)
    assert abs(r.value - eof_compute(KET, (2, 3)).value) > 0.01


@pytest.mark.parametrize("mixed", [False, True])
def test_parties_agree_with_qutip(mixed):
    ket = qutip.Qobj(random_ket(24, 2), dims=[[2, 3, 2, 2], [1] * 4])
    state = ket.proj() if mixed else ket
    r = eof_compute(state, parties=([3, 0], [1]))
    assert r.dims == (4, 3) and pyeof.verify(state, r, parties=([3, 0], [1]))
    assert_allclose(solved(r), ket.ptrace([0, 1, 3]).permute([2, 0, 1]).full(), atol=1e-12)
    assert bits(eof_compute(state.full(), (2, 3, 2, 2), parties=([3, 0], 1))) == bits(r)


@pytest.mark.parametrize("kind", [Statevector, DensityMatrix])
def test_parties_agree_with_qiskit(kind):
    state = kind(Statevector(random_ket(24, 3), dims=(2, 3, 2, 2)))
    r = eof_compute(state, parties=([1, 3], [0]))
    assert r.dims == (6, 2)
    assert_allclose(solved(r), partial_trace(state, [2]).data, atol=1e-12)


def test_qiskit_qubits_keep_their_numbers():
    circuit = QuantumCircuit(3)
    circuit.h(0)
    circuit.cx(0, 1)
    values = [eof_compute(Statevector(circuit), parties=pair).value for pair in ((0, 1), (1, 2))]
    assert values == pytest.approx([1, 0], abs=1e-12)


def test_twenty_qubits_without_their_density_matrix():
    """Qubits 0 and 19 are a Bell pair, and so are 7 and 12. The others are in a random state."""
    pair = np.eye(2) / np.sqrt(2)
    ket = np.einsum("ae,bd,xyz->axbydze", pair, pair, random_ket(2**16, 4).reshape(64, 16, 64)).ravel()
    tracemalloc.start()
    try:
        across = eof_compute(ket, [2] * 20, parties=([0, 7], [12, 19]))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert across.value == pytest.approx(2, abs=1e-9) and peak < 3 * ket.nbytes
    assert pyeof.sep_test(ket, [2] * 20, parties=([0, 19], [7, 12])).verdict == "separable"


@pytest.mark.parametrize("rho", [RHO.round(8), RHO.astype(np.complex64), RHO + 1e-9 * np.tri(6)])
def test_rounding_and_drift_are_accepted(rho):
    r = eof_compute(rho, (2, 3))
    assert r.value == pytest.approx(eof_compute(RHO, (2, 3)).value, abs=1e-3)
    assert 0 < r.moved < 1e-6 and pyeof.verify(rho, r)


@pytest.mark.parametrize(
    "function", [eof_compute, pyeof.sep_test, pyeof.noise_threshold, pyeof.generalized_concurrence]
)
def test_linear_inversion_needs_a_repair(function):
    rho = linear_inversion()
    with pytest.raises(InputError, match=r'-0\.06.*"nearest" or "clip"'):
        function(rho)
    clipped = (1.05 * states.bell("phi+") + 0.01 * states.bell("psi+")) / 1.06
    for repair, state in {"nearest": states.bell(), "clip": clipped}.items():
        r = function(rho, repair=repair)
        assert r.moved == pytest.approx(np.linalg.norm(rho - state)) and pyeof.verify(rho, r)


@pytest.mark.parametrize(
    ("state", "keywords", "words"),
    [
        (RHO, {}, "pass dims"),
        (RHO, {"dims": (3, 3)}, "total dimension of 9"),
        (RHO, {"dims": 6}, "dims is 6"),
        (RHO, {"dims": "2x3"}, "such as"),
        (RHO, {"dims": (-2, -3)}, "positive"),
        (RHO, {"dims": (2.5, 2.4)}, "whole"),
        (RHO, {"dims": (2, 3, 1)}, "parties="),
        (RHO, {"dims": (2, 3), "parties": (0, 0)}, "its own parties"),
        (RHO, {"dims": (2, 3), "parties": (0, 2)}, "numbered 0 to 1"),
        (RHO, {"dims": (2, 3), "parties": ([], [1])}, "each side"),
        (RHO, {"dims": (2, 3), "parties": 1}, "two sides"),
        (RHO * np.nan, {"dims": (2, 3)}, "finite"),
        (np.diag([1, 0, 0, 0, 0, 0, 0, np.nan]), {"dims": (2, 2, 2), "parties": (0, 1)}, "finite"),
        (np.ma.masked_equal(states.bell(), 0), {}, "finite"),
        (np.triu(RHO), {"dims": (2, 3)}, "Hermitian"),
        (2 * RHO, {"dims": (2, 3)}, "trace 2"),
        (2 * KET, {"dims": (2, 3)}, "normalise"),
        (np.zeros((4, 4)), {"repair": "clip"}, "no positive eigenvalue"),
        (np.ones((4, 2)), {}, "factor=True"),
        (np.ones((2, 4, 4)), {}, "sweep"),
        ([], {}, "shape"),
        ([[1, 0], [0]], {}, "rectangular"),
        ("rho.csv", {}, "pyeof.load"),
        (None, {}, "NoneType"),
        (scipy.sparse.eye(2**20), {}, "4096"),
        (scipy.sparse.eye(2**20), {"dims": [2] * 20, "parties": (0, 1)}, "trace it down"),
        (qutip.to_super(qutip.sigmax()), {}, "not a state"),
        (qutip.Qobj(RHO, dims=[[2, 3], [3, 2]]), {}, "same dims"),
        (qutip.Qobj(RHO, dims=[[2, 3], [2, 3]]), {"dims": (3, 2)}, "cut through"),
        (QuantumCircuit(2), {}, "Statevector"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_refusals_name_their_cause(state, keywords, words):
    with pytest.raises(ValueError, match=words):
        eof_compute(state, **keywords)


def test_numpy_is_the_only_import():
    program = (
        "import sys, numpy.random; before = set(sys.modules);"
        "import pyeof; pyeof.sweep([pyeof.states.bell()]);"
        "print(*{name.split('.')[0] for name in sys.modules.keys() - before} - sys.stdlib_module_names)"
    )
    assert set(run(sys.executable, "-c", program).stdout.split()) - {"numpy"} == {"pyeof"}
