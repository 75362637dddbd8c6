"""The state that an input stands for, and what the checks ask of it."""

from typing import Any, NamedTuple

import numpy as np

from .._results import Complexes, Report

ROUND_OFF = 1e-10  # within which a reported figure has to agree with the recomputed one
CUTOFF = 1e-12  # the eigenvalues that are dropped, and the least delta


class State(NamedTuple):
    rho: Complexes
    dims: tuple[int, int]
    doubt: float  # how far the input's defects leave rho open

    @property
    def slack(self) -> float:
        return ROUND_OFF + self.doubt

    def with_noise(self, p: float) -> "State":
        return self._replace(rho=p * self.rho + (1 - p) * np.eye(len(self.rho)) / len(self.rho))

    def widened(self, delta: float) -> Complexes:
        """rho + delta I. A smaller delta would let a dropped eigenvalue pass for entanglement."""
        if not delta >= CUTOFF:
            raise ValueError("delta is too small")
        return np.asarray(self.rho + delta * np.eye(len(self.rho)))

    def distance(self, weights: Any, kets: Complexes) -> float:
        """From rho to a mixture, or infinity if that is none."""
        unit = np.abs(np.linalg.norm(kets, axis=1) - 1).max() <= ROUND_OFF
        if not (unit and weights.shape == (len(kets),) and np.isrealobj(weights) and weights.min() >= 0):
            return np.inf
        return float(np.linalg.norm((kets.T * weights) @ kets.conj() - self.rho))


def settle(given: Complexes, factor: bool, r: Report) -> State:
    """Accept or repair the input by the documented rules. Raises ValueError unless it moves as reported."""
    matrix = given @ given.conj().T if factor else given
    values, vectors = np.linalg.eigh((matrix + matrix.conj().T) / 2)
    noise = max(np.abs(matrix - matrix.conj().T).max(), -values[0])
    if not max(noise, abs(values.sum() - 1)) <= 1e-6:
        if r.repair not in ("nearest", "clip"):
            raise ValueError("not a state")
        noise = 0
        if r.repair == "nearest" and not factor:
            values -= ((np.cumsum(values[::-1]) - 1) / np.arange(1, len(values) + 1)).max()
    values[values <= max(CUTOFF, 2 * noise) * values[values > 0].sum()] = 0
    state = State((vectors * (values / values.sum())) @ vectors.conj().T, r.dims, len(values) * noise)
    if not np.isclose(r.moved, np.linalg.norm(matrix - state.rho), ROUND_OFF, state.slack):
        raise ValueError("not moved as reported")
    return state


def lowest_transposed(matrix: Complexes, dims: tuple[int, int]) -> float:
    """The lowest eigenvalue of a Hermitian matrix's partial transpose."""
    return float(np.linalg.eigvalsh(matrix.reshape(dims * 2).swapaxes(1, 3).reshape(matrix.shape))[0])
