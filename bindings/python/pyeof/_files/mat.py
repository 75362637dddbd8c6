"""MATLAB's binary .mat, through SciPy."""

import importlib
import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import FileFormatError, reporting_damage
from .layout import is_hermitian
from .limits import check_shape
from .mat_elements import isolate_variable
from .options import pick_variable

_VERSION_5 = (b"\x00\x01IM", b"\x01\x00MI")
_VERSION_7_3 = (b"\x00\x02IM", b"\x02\x00MI")


def is_mat(data: bytes, suffix: str) -> bool:
    """Version 4 has no signature: it starts with a small 32-bit integer, so it needs its suffix."""
    if data[124:128] in _VERSION_5 + _VERSION_7_3 or (data[:7] == b"MATLAB " and data[10:19] == b" MAT-file"):
        return True
    return suffix == ".mat" and b"\0\0" in (data[:2], data[2:4])


def read_mat(data: bytes, variable: str | None) -> NDArray[Any]:
    if data[124:128] in _VERSION_7_3 or data.startswith(b"MATLAB 7.3"):
        raise FileFormatError("MAT-file version 7.3 (HDF5) is not read; save it again with save(..., '-v7')")
    try:
        scipy_io = importlib.import_module("scipy.io")
    except ImportError as error:
        raise FileFormatError("reading .mat files needs SciPy: pip install scipy") from error
    with reporting_damage(".mat"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if 0 not in data[:4]:
            data, variable = isolate_variable(data, variable), None
        shapes = {name: shape for name, shape, kind in scipy_io.whosmat(io.BytesIO(data)) if kind != "char"}
        name = pick_variable(shapes, [name for name in shapes if math.prod(shapes[name]) > 1], variable)
        check_shape(tuple(map(int, shapes[name])))
        values = _dense(scipy_io.loadmat(io.BytesIO(data), variable_names=[name])[name])
    _refuse_pages(values)
    return values


def _dense(value: Any) -> NDArray[Any]:
    if isinstance(value, np.ndarray):
        return value
    if value.format == "csc":  # toarray() would follow damaged indices out of bounds.
        value.check_format(full_check=True)
        if (np.diff(value.indptr) < 0).any():
            raise FileFormatError("damaged .mat file: the columns of a sparse matrix overlap")
    return np.asarray(value.toarray())


def _refuse_pages(values: NDArray[Any]) -> None:
    """MATLAB users stack along the last axis, which in a cube would pass for a stack along the first."""
    if values.ndim != 3 or values.shape[0] != values.shape[1]:
        return
    pages = np.moveaxis(values, 2, 0).astype(np.complex128)
    if is_hermitian(pages) and (pages.shape != values.shape or not is_hermitian(values + 0j)):
        raise FileFormatError("the matrices are stacked along the last axis; save permute(rho, [3 1 2])")
