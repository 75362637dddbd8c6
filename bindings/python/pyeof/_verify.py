"""Rechecks a result in plain NumPy. Nothing here calls the library."""

import itertools
from typing import Any

import numpy as np

from ._errors import InputError
from ._input import Parties, describe
from ._results import Certified, Complexes, MinorsResult, Reals, Report, Result, SepResult, Threshold

_ROUND_OFF = 1e-10


def verify(
    state: Any, result: Report, *, dims: Any = None, parties: Parties = None, factor: bool = False
) -> bool:
    """Whether the evidence in ``result`` holds for ``state``.

    It checks that an ensemble gives the state and attains its value, that a product mixture is as
    near as it says, and that an entanglement certificate is valid and violated. An undecided
    verdict has nothing to show, and gives False. Lower bounds and gaps are not recomputed.
    ``dims``, ``parties`` and ``factor`` are needed only as far as ``parties`` or ``factor`` were given.
    """
    if not isinstance(result, Result | SepResult | Threshold | MinorsResult):
        raise InputError(f"verify needs a result of pyeof, not a {type(result).__name__}")
    given = describe(state, dims if parties else result.dims, parties, factor)
    matrix = given.array().reshape(given.dims[0] * given.dims[1], -1)
    if given.columns:
        matrix = matrix @ matrix.conj().T
    try:
        rho, slack = _state(matrix, "clip" if given.columns and result.repair else result.repair)
        return bool(given.dims == result.dims and _holds(rho, slack, result))
    except (ValueError, TypeError, KeyError, AttributeError):  # arrays that are missing or do not fit
        return False


def _state(matrix: Complexes, repair: str | None) -> tuple[Complexes, float]:
    """The state that the matrix stands for, and how far its defects leave that open."""
    values, vectors = np.linalg.eigh((matrix + matrix.conj().T) / 2)
    noise = max(np.abs(matrix - matrix.conj().T).max(), -values[0])
    if max(noise, abs(values.sum() - 1)) <= 1e-6:
        values[values <= max(1e-12, 2 * noise)] = 0
    elif repair is None:
        raise ValueError("not a state")
    else:
        noise = 0
        if repair == "nearest":
            values -= ((np.cumsum(values[::-1]) - 1) / np.arange(1, len(values) + 1)).max()
    values = np.maximum(values, 0)
    return (vectors * (values / values.sum())) @ vectors.conj().T, _ROUND_OFF + len(values) * noise


def _holds(rho: Complexes, slack: float, r: Report) -> bool:
    if isinstance(r, Result):
        return _ensemble(rho, slack, r)
    if isinstance(r, MinorsResult):
        return abs(_minors_margin(rho + r.delta * np.eye(len(rho)), r.dims, r.x) - r.margin) <= slack**0.5
    if isinstance(r, Threshold):
        low, high = (p * rho + (1 - p) * np.eye(len(rho)) / len(rho) for p in (r.p_low, min(r.p_high, 1)))
        return _separable(low, slack, r) and (r.p_high == np.inf or _entangled(high, slack, r))
    assert isinstance(r, SepResult)
    return {"separable": _separable, "entangled": _entangled}[r.verdict](rho, slack, r)


def _distance(rho: Complexes, weights: Any, kets: Complexes) -> float:
    if not (weights.min() >= 0 and np.abs(np.linalg.norm(kets, axis=1) - 1).max() <= _ROUND_OFF):
        return np.inf
    return float(np.linalg.norm((kets.T * weights) @ kets.conj() - rho))


def _pure_measure(p: Reals, measure: str, alpha: float | None) -> Any:
    if measure == "entropy" or (measure == "renyi" and alpha == 1):
        return -(p * np.log2(np.maximum(p, 1e-300))).sum(1)
    if measure == "renyi" and alpha is not None:
        return (alpha * np.log2(p[:, 0]) + np.log2(((p / p[:, :1]) ** alpha).sum(1))) / (1 - alpha)
    tangle = 4 * (p[:, 1:] * np.cumsum(p, 1)[:, :-1]).sum(1)
    negativity = (np.sqrt(p).sum(1) ** 2 - 1) / 2
    values = {
        "tangle": tangle,
        "concurrence": np.sqrt(tangle),
        "geometric": 1 - p[:, 0],
        "negativity": negativity,
    }
    return values[measure]


def _ensemble(rho: Complexes, slack: float, r: Result) -> bool:
    p = np.linalg.svd(r.states.reshape(-1, *r.dims), compute_uv=False) ** 2
    value = r.weights @ _pure_measure(p, r.measure, r.alpha)
    # A small alpha magnifies the round-off in a Schmidt probability of zero.
    tolerance = _ROUND_OFF + 2 * p.shape[1] * 1e-30 ** min(r.alpha or 1, 1)
    return bool(
        _distance(rho, r.weights, r.states) <= slack
        and abs(value - r.value) <= tolerance
        and 0 <= r.lower_bound <= r.value
        and (
            r.witness is None or abs(np.vdot(r.witness, rho) - value) <= tolerance + slack * _norm(r.witness)
        )
    )


def _norm(matrix: Complexes) -> float:
    return float(np.linalg.norm(matrix))


def _lowest_transposed(matrix: Complexes, dims: tuple[int, int]) -> float:
    transposed = matrix.reshape(dims * 2).swapaxes(1, 3).reshape(matrix.shape)
    return float(np.linalg.eigvalsh(transposed)[0])


def _separable(rho: Complexes, slack: float, r: Certified) -> bool:
    if r.weights is None or r.states_a is None or r.states_b is None:
        return False
    n, kets = len(rho), np.einsum("ki,kj->kij", r.states_a, r.states_b)
    distance = _distance(rho, r.weights, kets.reshape(len(kets), n))
    if kets.shape[1:] != r.dims or not abs(distance - r.distance) <= slack or r.distance > max(1e-8, r.delta):
        return False
    # Gurvits and Barnum: c I plus a matrix of norm up to c is separable.
    padded = np.array_equal(kets[-n:].reshape(-1, n), np.eye(n)) and r.weights[-n:].min() >= distance - slack
    small = min(r.dims) == 1 or (n <= 6 and _lowest_transposed(rho, r.dims) >= -slack)
    return not r.proven or bool(padded or small)


def _minors_margin(rho: Complexes, dims: tuple[int, int], x: Any) -> float:
    s = np.zeros(dims * 2, complex)
    minors = itertools.product(*(itertools.combinations(range(side), 2) for side in dims))
    for z, ((i, i2), (j, j2)) in zip(x / np.linalg.norm(x), minors, strict=True):
        s[i, j, i2, j2] = s[i2, j2, i, j] = z
        s[i, j2, i2, j] = s[i2, j, i, j2] = -z
    values, vectors = np.linalg.eigh(rho)
    v = vectors * np.sqrt(np.maximum(values, 0))
    sigma = np.linalg.svd(v.T @ s.reshape(rho.shape) @ v, compute_uv=False)
    return float(sigma[0] - sigma[1:].sum())


def _entangled(rho: Complexes, slack: float, r: Certified) -> bool:
    identity, (a, b) = np.eye(len(rho)), r.dims
    widened = rho + r.delta * identity
    if r.criterion == "generalized_concurrence":
        margin = _minors_margin(widened, r.dims, r.x)
        return r.delta >= 0 and margin > 0 and abs(margin - r.margin) <= slack**0.5
    if r.witness is None or np.abs(r.witness - r.witness.conj().T).max() > _ROUND_OFF:
        return False
    # No separable state has an expectation value below `floor`.
    if r.criterion == "partial_transpose":
        floor = _lowest_transposed(r.witness, r.dims)
    elif r.criterion == "realignment":
        realigned = (identity - r.witness).reshape(a, b, a, b).swapaxes(1, 2).reshape(a * a, b * b)
        floor = 1 - float(np.linalg.norm(realigned, 2))
    else:
        return False
    margin = -float(np.vdot(r.witness, widened).real)
    violated = r.delta >= 0 and margin > max(0, -floor * np.trace(widened).real)
    return bool(violated and floor >= -_ROUND_OFF and abs(margin - r.margin) <= slack * _norm(r.witness))
