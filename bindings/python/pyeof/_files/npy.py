"""NumPy's .npy and .npz, with the header checked before the data is read."""

import io
import math
import zipfile
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.lib import format as npy_format
from numpy.typing import NDArray

from .errors import FileFormatError, located, reporting_damage
from .limits import check_bytes, check_shape
from .options import pick_variable

_MAX_HEADER = 10_000


class _Header(NamedTuple):
    shape: tuple[int, ...]
    fortran_order: bool
    dtype: np.dtype[Any]
    size: int

    @property
    def numeric(self) -> bool:
        return self.dtype.kind in "biufc"


def read_npy(data: bytes) -> NDArray[Any]:
    with reporting_damage(".npy"):
        return _read_array(io.BytesIO(data), len(data))


def read_npz(data: bytes, variable: str | None) -> NDArray[Any]:
    with reporting_damage(".npz"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {m.filename[:-4]: m for m in archive.infolist() if m.filename.endswith(".npy")}
        if not members:
            raise FileFormatError("this zip archive holds no .npy array; save a spreadsheet as CSV")
        if {"format", "shape", "data"} <= members.keys() and members.keys() & {"indptr", "row", "offsets"}:
            raise FileFormatError("this is a SciPy sparse archive; read it with scipy.sparse.load_npz")
        arrays = [name for name in members if variable in (None, name) and _is_array(archive, members[name])]
        name = pick_variable(members, arrays, variable)
        with located(f"variable {name!r}"), archive.open(members[name]) as stream:
            return _read_array(stream, members[name].file_size)


def _is_array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    # zipfile bounds what it inflates at once only for these two methods.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FileFormatError(f"{member.filename!r} is compressed by a method that NumPy does not write")
    with archive.open(member) as stream:
        header = _read_header(stream)
    return header.numeric and math.prod(header.shape) > 1


def _read_header(stream: IO[bytes]) -> _Header:
    start = io.BytesIO(stream.read(_MAX_HEADER))
    major, _ = npy_format.read_magic(start)
    if major not in (1, 2, 3):
        raise FileFormatError(f"unknown .npy version {major}")
    read = npy_format.read_array_header_1_0 if major == 1 else npy_format.read_array_header_2_0
    shape, fortran_order, dtype = read(start)
    return _Header(shape, fortran_order, dtype, start.tell())


def _read_array(stream: IO[bytes], size: int) -> NDArray[Any]:
    header = _read_header(stream)
    if not header.numeric:
        raise FileFormatError(f"dtype {header.dtype} is not numeric, and pickled objects are never loaded")
    check_shape(header.shape)
    check_bytes(size)
    promised = math.prod(header.shape) * header.dtype.itemsize
    if size - header.size != promised:
        raise FileFormatError(
            f"the header promises {promised} bytes of data but {size - header.size} follow; "
            "the file is truncated, damaged, or holds several arrays"
        )
    stream.seek(header.size)
    values = np.frombuffer(stream.read(promised), header.dtype)
    return values.reshape(header.shape, order="F" if header.fortran_order else "C")
