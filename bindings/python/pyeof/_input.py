"""Splits a state into two sides, and lays it out for the library."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._objects import Source, source
from ._options import integer

Dims = Sequence[int] | None
Parties = Sequence[int | Iterable[int]] | None

_DENSE_ENTRIES = 1 << 26  # the most that a sparse object is expanded to: 1 GiB


class Input(NamedTuple):
    dims: tuple[int, int]
    columns: int  # of the factor that the library gets, or 0 for a density matrix
    source: Source
    levels: tuple[int, ...] = ()  # of every party, if some are moved or traced out
    order: tuple[int, ...] = ()  # side A's parties, then B's, then the rest

    def array(self) -> NDArray[np.complex128]:
        """The row-major matrix or factor on the two sides."""
        if not self.source.dense and math.prod(self.source.shape) > _DENSE_ENTRIES:
            raise InputError(
                f"a {self.source.shape} object is past the limit of 2^26 dense entries; trace it down first"
            )
        entries = self.source.entries()
        if self.order:
            entries = self._regroup(np.asarray(entries))
        return np.ascontiguousarray(entries, complex)

    def _regroup(self, entries: NDArray[Any]) -> NDArray[Any]:
        count, n = len(self.levels), self.dims[0] * self.dims[1]
        if self.columns:
            return entries.reshape(*self.levels, -1).transpose(*self.order, count).reshape(n, -1)
        if not np.isfinite(entries).all():
            raise InputError("the state has an entry that is not finite")
        rest = len(entries) // n
        tensor = entries.reshape(self.levels * 2).transpose(*self.order, *(count + i for i in self.order))
        return np.asarray(tensor.reshape(n, rest, n, rest).trace(axis1=1, axis2=3, dtype=complex))


def describe(state: Any, dims: Dims, parties: Parties = None, factor: bool = False) -> Input:
    """Work out the sides of a state without touching its entries."""
    found = source(state)
    size, columns = size_and_columns(found.shape, factor)
    levels = _levels(found, size, dims)
    if parties is None:
        if len(levels) != 2:
            raise InputError(
                f"the state has dims {levels}; name two sides, as in parties=([0], [1]), "
                "and the other parties are traced out"
            )
        return Input((levels[0], levels[1]), columns, found)
    a, b = _sides(parties, len(levels), found.reversed)
    order = (*a, *b, *(i for i in range(len(levels)) if i not in a + b))
    sides = math.prod(levels[i] for i in a), math.prod(levels[i] for i in b)
    return Input(sides, columns * size // (sides[0] * sides[1]), found, levels, order)


def size_and_columns(shape: tuple[int, ...], factor: bool) -> tuple[int, int]:
    """The total dimension, and the number of columns if it is a ket or a factor."""
    if len(shape) in (1, 2) and all(shape):
        if len(shape) == 1 or factor:
            return shape[0], math.prod(shape[1:])
        if shape[0] == shape[1]:
            return shape[0], 0
        if 1 in shape:
            return max(shape), 1
    hint = "pyeof.sweep takes many states" if len(shape) > 2 else "factor=True takes a V with rho = V V^H"
    raise InputError(f"the state has shape {shape}; it must be a square matrix or a ket ({hint})")


def _levels(found: Source, size: int, dims: Dims) -> tuple[int, ...]:
    """The dimension of each party, in Kronecker order."""
    own = found.parties if len(found.parties) > 1 else ()
    if dims is None:
        side = math.isqrt(size)
        if not own and side * side != size:
            raise InputError(f"the size {size} is not a square, so pass dims=(dim_a, dim_b)")
        return own or (side, side)
    levels = dimensions(dims)
    if math.prod(levels) != size:
        raise InputError(
            f"dims {levels} give a total dimension of {math.prod(levels)}, but the state has {size}"
        )
    if found.reversed and levels == own[::-1]:
        return own
    if own and not _cuts(levels) <= _cuts(own):
        raise InputError(f"dims {levels} cut through the object's own subsystems, {own} in Kronecker order")
    return levels


def dimensions(dims: Any) -> tuple[int, ...]:
    try:
        return tuple([integer("an entry of dims", d, 1, 31) for d in dims])
    except (TypeError, InputError):
        raise InputError(f"dims is {dims!r}; it must list positive whole numbers, such as (2, 3)") from None


def _cuts(levels: tuple[int, ...]) -> set[int]:
    return {1, *itertools.accumulate(levels, int.__mul__)}


def _sides(parties: Any, count: int, from_last: bool) -> tuple[list[int], list[int]]:
    """The places in Kronecker order of each side's parties."""
    try:
        a, b = ([*side] if isinstance(side, Iterable) else [side] for side in parties)
    except (TypeError, ValueError):
        raise InputError(f"parties is {parties!r}; it must name two sides, as in ([0, 1], [2])") from None
    a, b = ([integer("a party", i, 0, 31) for i in side] for side in (a, b))
    if not a or not b or len({*a, *b}) < len(a + b) or max(a + b) >= count:
        raise InputError(
            f"parties is {parties!r}; each side needs its own parties, numbered 0 to {count - 1}"
        )
    if from_last:
        return [count - 1 - i for i in reversed(a)], [count - 1 - i for i in reversed(b)]
    return a, b
