"""Reads the shape, the subsystems and the entries of whatever holds a state.

QuTiP, qiskit and SciPy are recognised by their modules' names, and never imported.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError


class Source(NamedTuple):
    shape: tuple[int, ...]
    entries: Callable[[], Any]  # may be costly, so it waits until the sizes are checked
    parties: tuple[int, ...] = ()  # the object's own dimensions, in Kronecker order
    reversed: bool = False  # whether it numbers its subsystems from the last factor
    dense: bool = True


def _comes_from(state: object, package: str) -> bool:
    return any(f"{kind.__module__}.".startswith(f"{package}.") for kind in type(state).__mro__)


def _from_qutip(state: Any) -> Source:
    if getattr(state, "type", None) not in ("ket", "bra", "oper", "scalar"):
        kind = getattr(state, "type", type(state).__name__)
        raise InputError(f"a QuTiP {kind} is not a state; pass a ket or a density matrix")
    state = state.dag() if state.type == "bra" else state
    rows, columns = state.dims
    if state.type == "oper" and rows != columns:
        raise InputError(f"the Qobj has dims {state.dims}; a state has the same dims on both sides")
    return Source(state.shape, state.full, tuple(map(int, rows)), dense=False)


def _from_qiskit(state: Any) -> Source:
    if not isinstance(getattr(state, "data", None), np.ndarray) or not hasattr(state, "dims"):
        raise InputError(f"a qiskit {type(state).__name__} is not taken; pass a Statevector or DensityMatrix")
    return Source(state.data.shape, lambda: state.data, tuple(map(int, state.dims()[::-1])), reversed=True)


def as_array(entries: Any) -> NDArray[Any]:
    """A numeric array of the entries, without a copy if they already are one."""
    if type(entries) is np.ndarray and entries.dtype.kind in "biufc":
        return entries
    if np.ma.isMaskedArray(entries):
        entries = np.where(entries.mask, np.nan, entries.data)
    try:
        array = np.asarray(entries)
        if array.dtype.kind == "O" and array.ndim:
            array = array.astype(complex)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the state is not a rectangular array of numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        hint = "; pyeof.load reads a file" if array.ndim == 0 else ""
        raise InputError(f"the state is a {type(entries).__name__}, not an array of numbers{hint}")
    return array


def source(state: Any) -> Source:
    if type(state) is not np.ndarray:
        if _comes_from(state, "qutip"):
            return _from_qutip(state)
        if _comes_from(state, "qiskit"):
            return _from_qiskit(state)
        if _comes_from(state, "scipy.sparse"):
            return Source(state.shape, state.toarray, dense=False)
    array = as_array(state)
    return Source(array.shape, lambda: array)
