"""Turn an array from a binary file into a matrix, a ket or a stack."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import FileFormatError
from .layout import Array, arrange
from .options import Layout


def from_stored(stored: NDArray[Any], layout: Layout | None) -> Array:
    values = np.array(stored, dtype=np.complex128, order="C")
    finite = np.isfinite(values)
    if not finite.all():
        place = tuple(int(i) for i in np.unravel_index(finite.argmin(), finite.shape))
        raise FileFormatError(f"the entry at index {place} is NaN or infinite")
    if values.ndim <= 2:
        return arrange(np.atleast_2d(values), layout)
    if layout == "pairs" and values.ndim == 3 and values.shape[2] == 2:
        return arrange(values.reshape(len(values), -1), layout)
    if values.shape[-1] != values.shape[-2] or layout not in (None, "matrix"):
        raise FileFormatError(
            f"shape {values.shape} is not read as a stack: the last two axes must be those of square matrices"
        )
    return values
