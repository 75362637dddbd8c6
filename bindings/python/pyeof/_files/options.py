"""The keywords of `load`, which settle what a file leaves open."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, get_args

from .errors import FileFormatError

Layout = Literal["matrix", "ket", "pairs", "blocks", "stacked", "row-major", "column-major"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True)
class Options:
    """None always means: decide from the file, or stop."""

    variable: str | None = None
    layout: Layout | None = None
    decimal: DecimalMark | None = None
    header: bool | None = None
    index: bool | None = None

    def __post_init__(self) -> None:
        choices = {
            "layout": get_args(Layout),
            "decimal": get_args(DecimalMark),
            "header": (True, False),
            "index": (True, False),
        }
        for name, allowed in choices.items():
            value = getattr(self, name)
            if value is not None and (value not in allowed or not isinstance(value, str | bool)):
                raise ValueError(f"{name} must be None or one of {allowed}, not {value!r}")


def pick_variable(names: Collection[str], arrays: Collection[str], wanted: str | None) -> str:
    """Choose among `names`, of which `arrays` hold more than one number."""
    listing = ", ".join(map(repr, list(names)[:20])) or "nothing"
    if wanted is not None:
        if wanted not in arrays:
            raise FileFormatError(f"no numeric array is named {wanted!r}; the file holds {listing}")
        return wanted
    if not arrays:
        raise FileFormatError(f"found no numeric array (cells and structs are not read) among {listing}")
    if len(arrays) > 1:
        raise FileFormatError(f"the file holds several arrays ({listing}); choose one with variable=")
    return next(iter(arrays))


def reject_variable(wanted: str | None) -> None:
    if wanted is not None:
        raise FileFormatError(f"variable={wanted!r} was given, but this format has no named variables")
