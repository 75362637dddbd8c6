"""Size limits. Each is checked on declared or counted sizes, before the memory is taken."""

import math

from .errors import FileFormatError

MAX_BYTES = 2**30
MAX_DIMENSION = 4096
MAX_KET = 2**24
MAX_ENTRIES = 2**26

_CHUNK = 2**20


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise FileFormatError(f"{size} bytes exceed the size limit of {MAX_BYTES} (1 GiB)")


def check_shape(shape: tuple[int, ...]) -> None:
    """Refuse a shape that is too large even if it holds real and imaginary parts apart."""
    if any(side <= 0 for side in shape):
        raise FileFormatError(f"an array of shape {shape} holds no numbers")
    sides = sorted((1, 1, *shape[-2:]))
    if math.prod(shape) > MAX_ENTRIES or sides[-2] > MAX_DIMENSION or sides[-1] > MAX_KET * min(sides[-2], 2):
        raise FileFormatError(
            f"shape {shape} exceeds the size limit: dimension {MAX_DIMENSION} for a matrix, "
            f"{MAX_KET} for a ket, {MAX_ENTRIES} entries for a stack"
        )


def check_text(text: str) -> None:
    """Refuse text that would split into more pieces than the largest matrix needs."""
    separators = sum(map(text.count, ",;\t|\n[{"))
    words = sum(len(text[start : start + _CHUNK].split()) for start in range(0, len(text), _CHUNK))
    if max(separators, words) > MAX_ENTRIES:
        raise FileFormatError(f"the text exceeds the size limit of {MAX_ENTRIES} fields")
