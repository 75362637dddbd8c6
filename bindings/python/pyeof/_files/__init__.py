"""Read a matrix or a ket from a file, as it was saved or not at all.

`load` picks the format by content. Binary files go through `npy` or `mat`, and then `stored`. Text goes
through `text`, which decodes it and calls `octave`, `literal` (brackets) or `console` and `table`.
All of them end in `layout`, which makes a matrix or a ket of a rectangle of numbers.
"""

import os
from pathlib import Path

import numpy as np

from .errors import FileFormatError, located
from .layout import Array
from .limits import MAX_BYTES, check_bytes, check_shape
from .mat import is_mat, read_mat
from .npy import read_npy, read_npz
from .options import DecimalMark, Layout, Options, reject_variable
from .stored import from_stored
from .text import read_text

__all__ = ["FileFormatError", "load"]


def load(
    path: str | os.PathLike[str],
    *,
    variable: str | None = None,
    layout: Layout | None = None,
    decimal: DecimalMark | None = None,
    header: bool | None = None,
    index: bool | None = None,
) -> Array:
    """Read a square matrix or a ket from a .npy, .npz, .mat or text file of at most 1 GiB.

    The result is not checked to be a state. The keywords are needed only where a file can be read in two
    ways, and the error then names the one to pass.

    Args:
        path: The file. Its content decides the format.
        variable: The array to take from a .npz, .mat or Octave file that holds several.
        layout: "matrix" or "ket"; "pairs", "blocks" (side by side) or "stacked" for real and imaginary
            parts held apart; "row-major" or "column-major" for a flattened matrix.
        decimal: The decimal mark of a table, "." or ",". The other one may then group thousands.
        header: Whether the first row of numbers in a table labels the columns.
        index: Whether the first column of numbers in a table labels the rows.

    Returns:
        A complex128 array: a square matrix, a 1-D ket or, from a binary file, a stack of square matrices.

    Raises:
        FileFormatError: The file is damaged, ambiguous or too large. The message names the line and cause.
        OSError: The file cannot be opened.
    """
    options = Options(variable, layout, decimal, header, index)
    file = Path(path)
    with located(str(file)), np.errstate(all="ignore"):
        result = _parse(_read_bytes(file), file.suffix.lower(), options)
        check_shape(result.shape)
        if not np.isfinite(result).all():
            raise FileFormatError("an entry overflows double precision")
    return np.ascontiguousarray(result)


def _read_bytes(file: Path) -> bytes:
    with file.open("rb") as stream:
        check_bytes(os.fstat(stream.fileno()).st_size)
        data = bytearray()
        while len(data) <= MAX_BYTES and (chunk := stream.read(2**20)):  # A pipe reports no size.
            data += chunk
    check_bytes(len(data))
    return bytes(data)


def _parse(data: bytes, suffix: str, options: Options) -> Array:
    if data.startswith(b"\x93NUMPY"):
        reject_variable(options.variable)
        stored = read_npy(data)
    elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        stored = read_npz(data, options.variable)
    elif is_mat(data, suffix):
        stored = read_mat(data, options.variable)
    else:
        return read_text(data, options)
    return from_stored(stored, options.layout)
