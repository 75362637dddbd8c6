"""Does an ensemble give the state, and attain its value?"""

from typing import Any

import numpy as np

from .._results import Reals, Result
from .state import ROUND_OFF, State


def attained(state: State, r: Result) -> bool:
    singular = np.linalg.svd(r.states.reshape(-1, *r.dims), compute_uv=False)
    # A Renyi entropy of small order magnifies the round-off in a Schmidt coefficient of zero.
    least, most = (_average(np.maximum(singular + error, 0) ** 2, r) for error in (-1e-14, 1e-14))
    return bool(
        state.distance(r.weights, r.states) <= state.slack
        and least - ROUND_OFF <= r.value <= most + ROUND_OFF
        and 0 <= r.lower_bound <= r.value
        and (r.witness is None or _touches(state, r.witness, r.value))
    )


def _touches(state: State, witness: Any, value: float) -> bool:
    return bool(abs(np.vdot(witness, state.rho) - value) <= state.slack * (1 + np.linalg.norm(witness)))


def _average(squares: Reals, r: Result) -> float:
    p = squares / squares.sum(1, keepdims=True)
    if r.measure in ("entropy", "renyi"):
        return float(r.weights @ _renyi(p, r.alpha if r.measure == "renyi" else 1))
    tangle = 4 * (p[:, 1:] * np.cumsum(p, 1)[:, :-1]).sum(1)
    values = {
        "tangle": tangle,
        "concurrence": np.sqrt(tangle),
        "geometric": 1 - p[:, 0],
        "negativity": (np.sqrt(p).sum(1) ** 2 - 1) / 2,
    }
    return float(r.weights @ values[r.measure])


def _renyi(p: Reals, alpha: Any) -> Any:
    """In forms that neither cancel near alpha = 1 nor underflow at a large alpha."""
    if not alpha > 0:
        raise ValueError("alpha is not positive")
    logs = np.log(np.where(p > 0, p, 1))
    if alpha == 1:
        return -(p * logs).sum(1) / np.log(2)
    if alpha < 2:
        return np.log1p((p * np.expm1((alpha - 1) * logs)).sum(1)) / np.log(2) / (1 - alpha)
    return (alpha * np.log2(p[:, 0]) + np.log2(((p / p[:, :1]) ** alpha).sum(1))) / (1 - alpha)
