"""Turns keyword arguments into eof_options. The core checks their ranges."""

import numbers
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypedDict

from . import _abi
from ._errors import InputError

ProgressCallback = Callable[[float, float], object]


class Limits(TypedDict, total=False):
    """The keywords that every search takes; ``eof_compute`` describes them."""

    max_evaluations: int | None
    max_seconds: float | None
    max_rank: int | None
    max_memory: int | None
    progress: ProgressCallback | None


class Options(NamedTuple):
    """None stands for the library's default."""

    factor_columns: int = 0
    repair: str | None = None
    seed: int = 0
    method: str = "auto"
    tol: float | None = None
    cardinality: int | None = None
    starts: int | None = None
    warm_start: bool = False
    uncertainty: float = 0.0
    max_evaluations: int | None = None
    max_seconds: float | None = None
    max_rank: int | None = None
    max_memory: int | None = None
    progress: ProgressCallback | None = None

    def to_struct(self) -> _abi.Options:
        c = _abi.Options()
        c.method = choice("method", self.method, _abi.METHODS)
        c.repair = choice("repair", self.repair, _abi.REPAIRS)
        c.factor_columns = integer("the factor's width", self.factor_columns, 0, 31)
        c.seed = integer("seed", self.seed, 0, 64)
        c.warm_start = bool(self.warm_start)
        c.uncertainty = real("uncertainty", self.uncertainty)
        for name in ("cardinality", "starts", "max_rank", "max_evaluations", "max_memory"):
            if (value := getattr(self, name)) is not None:
                bits = 63 if name in ("max_evaluations", "max_memory") else 31
                setattr(c, name, integer(name, value, 1, bits))
        for name in ("tol", "max_seconds"):
            if (value := getattr(self, name)) is not None:
                setattr(c, name, positive(name, value))
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress is {self.progress!r}; it must be callable")
        return c


def choice(name: str, value: object, allowed: Sequence[object]) -> int:
    """The C constant of a named choice."""
    if not isinstance(value, str | None) or value not in allowed:
        raise InputError(f"{name} is {value!r}; it must be one of {', '.join(map(repr, allowed))}")
    return allowed.index(value)


def integer(name: str, value: Any, least: int, bits: int) -> int:
    """A whole number that fits its C field, which ctypes would cut down in silence."""
    try:
        whole = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        whole = least - 1
    if not least <= whole < 1 << bits:
        raise InputError(f"{name} is {value!r}; it must be a whole number from {least} to 2^{bits} - 1")
    return whole


def real(name: str, value: object) -> float:
    if not isinstance(value, numbers.Real):
        raise InputError(f"{name} is {value!r}; it must be a real number")
    return float(value)


def positive(name: str, value: object) -> float:
    """A number for a C field in which zero would mean the default."""
    if not (number := real(name, value)) > 0:
        raise InputError(f"{name} is {value!r}; it must be positive")
    return number
