"""Is an entanglement certificate valid, and does rho + delta I violate it?"""

import itertools
from typing import Any

import numpy as np

from .._results import Certified, Complexes, MinorsResult, Reals
from .state import ROUND_OFF, State, lowest_transposed


def entangled(state: State, r: Certified) -> bool:
    if r.criterion == "generalized_concurrence":
        first, rest = _singular_values(state, r.delta, [r.x])[0]
        return bool(first > rest and r.margin > 0 and abs(first - rest - r.margin) <= _root_slack(state))
    if r.witness is None or r.witness.shape != state.rho.shape:
        return False
    witness, widened = (r.witness + r.witness.conj().T) / 2, state.widened(r.delta)
    size, margin = np.linalg.norm(witness), -np.vdot(witness, widened).real
    floor = _floor(witness, r.criterion, r.dims)
    return bool(
        np.linalg.norm(witness - r.witness) <= ROUND_OFF * size
        and floor >= -ROUND_OFF * size
        and margin > max(0, -floor * np.trace(widened).real) + 1e-15 * size
        and abs(margin - r.margin) <= state.slack * size
    )


def minors_hold(state: State, r: MinorsResult) -> bool:
    values = _singular_values(state, r.delta, [r.x, *np.eye(len(r.x))])
    (first, rest), margins = values[0], values[:, 0] - values[:, 1]
    return bool(
        np.abs(margins - [r.margin, *r.minors]).max() <= _root_slack(state)
        and r.ratio > 0
        and abs(first / r.ratio - rest) <= _root_slack(state)
        and (first > rest or (r.ratio <= 1 + 1e-14 and r.margin <= 1e-14))
    )


def _floor(witness: Complexes, criterion: str, dims: tuple[int, int]) -> float:
    """No separable state has an expectation value below this."""
    if criterion == "partial_transpose":
        return lowest_transposed(witness, dims)
    if criterion == "realignment":
        realigned = (np.eye(len(witness)) - witness).reshape(dims * 2).swapaxes(1, 2)
        return 1 - float(np.linalg.norm(realigned.reshape(dims[0] ** 2, -1), 2))
    raise ValueError("not a criterion of entanglement")


def _root_slack(state: State) -> float:
    """For figures that depend on the square root of rho."""
    return float(ROUND_OFF + np.sqrt(state.doubt))


def _singular_values(state: State, delta: float, combinations: list[Any]) -> Reals:
    """A row (sigma_1, sigma_2 + ...) for each combination x of the 2x2 minors."""
    values, vectors = np.linalg.eigh(state.widened(delta))
    v, xs = vectors * np.sqrt(values), np.array(combinations)
    forms = np.zeros((len(xs), *state.dims * 2), complex)
    minors = itertools.product(*(itertools.combinations(range(side), 2) for side in state.dims))
    for z, ((i, i2), (j, j2)) in zip(xs.T / np.linalg.norm(xs, axis=1), minors, strict=True):
        forms[:, i, j, i2, j2] = forms[:, i2, j2, i, j] = z
        forms[:, i, j2, i2, j] = forms[:, i2, j, i, j2] = -z
    sigma = np.linalg.svd(v.T @ forms.reshape(-1, *v.shape) @ v, compute_uv=False)
    return np.stack([sigma[:, 0], sigma[:, 1:].sum(1)], axis=1)
