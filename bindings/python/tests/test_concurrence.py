"""concurrence_2x2 on one state and on stacks."""

import numpy as np
import pytest
import qutip
from numpy.testing import assert_allclose
from pyeof import InputError, concurrence_2x2, states
from pyeof_helpers import linear_inversion, projector, random_ket

KETS = np.array([random_ket(4, seed) for seed in range(6)])
STACK = np.array([projector(ket) for ket in KETS])
EXACT = 2 * abs(KETS[:, 0] * KETS[:, 3] - KETS[:, 1] * KETS[:, 2])


@pytest.mark.parametrize(
    "state", [KETS[0], KETS[0][:, None], STACK[0], STACK[0].tolist(), qutip.Qobj(KETS[0])]
)
def test_one_state_gives_a_float(state):
    value = concurrence_2x2(state)
    assert type(value) is float and value == pytest.approx(EXACT[0], abs=1e-14)


@pytest.mark.parametrize(
    "stack", [STACK, list(STACK), np.asfortranarray(STACK), [qutip.Qobj(k) for k in KETS]]
)
def test_a_stack_gives_an_array(stack):
    assert_allclose(concurrence_2x2(stack), EXACT, rtol=0, atol=1e-14)


def test_a_stack_keeps_its_shape():
    assert_allclose(concurrence_2x2(STACK.reshape(2, 3, 4, 4)), EXACT.reshape(2, 3), rtol=0, atol=1e-14)
    assert concurrence_2x2(STACK[:0]).shape == (0,)


def test_parties_of_the_w_state():
    w = np.array([0, 1, 1, 0, 1, 0, 0, 0]) / np.sqrt(3)
    assert concurrence_2x2(w, dims=(2, 2, 2), parties=(0, 2)) == pytest.approx(2 / 3)
    assert_allclose(concurrence_2x2([projector(w)] * 2, dims=(2, 2, 2), parties=(0, 1)), [2 / 3] * 2)


def test_repair_says_how_far_it_moved():
    values, moved = concurrence_2x2([linear_inversion(), states.bell()], repair="nearest", return_moved=True)
    assert_allclose(values, [1, 1])
    assert_allclose(moved, [np.linalg.norm([0.05, 0.01, 0.06]), 0], atol=1e-14)


@pytest.mark.parametrize(("place", "words"), [(7, "state 7"), (65540, "from 65536 on, state 4")])
def test_a_bad_state_in_a_stack_is_located(place, words):
    stack = np.tile(states.bell(), (place + 2, 1, 1))
    stack[place] *= 2
    with pytest.raises(InputError, match=f"{words}.*trace"):
        concurrence_2x2(stack)


@pytest.mark.parametrize(
    ("state", "words"), [(states.tiles(), "convex_roof"), (np.zeros((2, 9, 9)), "shape")]
)
def test_other_sizes_are_refused(state, words):
    with pytest.raises(InputError, match=words):
        concurrence_2x2(state)
