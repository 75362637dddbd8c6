"""Each thread's workspaces, kept between calls, and the way Ctrl-C reaches a running search."""

import ctypes
import operator
import threading
import time
import weakref
from collections.abc import Generator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._library import check, library
from ._options import Options, ProgressCallback
from ._scope import scope

_KEPT = 4
_POLL_SECONDS = 0.03
_ABANDON = -1  # the answer that ends a call at once, without a result


class _Relay:
    """Runs Python code on the library's behalf, and keeps what that code raises."""

    def __init__(self) -> None:
        self.progress: ProgressCallback | None = None
        self.raised: BaseException | None = None
        self.start = 0.0

    def listen(self) -> Generator[int, float, None]:
        # Python runs a pending signal handler as soon as it enters any code. A function would then
        # raise before its `try`, and ctypes would print and drop that; a generator resumes inside it.
        try:
            value = yield 0
            while True:
                cancel = self.progress is not None and self.progress(value, time.monotonic() - self.start)
                value = yield _ABANDON if scope.stop is not None and scope.stop.requested else bool(cancel)
        except GeneratorExit:
            raise
        except BaseException as error:
            self.raised = error
        yield _ABANDON  # Outside the handler, whose traceback would keep the workspace alive in a cycle.


class Workspace:
    """An eof_workspace. As a context manager it returns itself to its thread's cache."""

    def __init__(self, dims: tuple[int, int], options: Options) -> None:
        self.lib, self.dims, self.handle = library(), dims, ctypes.c_void_p()
        self._relay = _Relay()
        listener = self._relay.listen()
        next(listener)
        self._callback = _abi.Progress(listener.send)
        self._settings: tuple[object, ...] = ()
        self.check(self.lib.eof_workspace_create(*dims, self._struct(options), ctypes.byref(self.handle)))
        weakref.finalize(self, self.lib.eof_workspace_destroy, self.handle).atexit = False

    def _struct(self, options: Options) -> Any:
        c = options.to_struct()
        # Signals go to the main thread, and the others are spared the wait for the interpreter lock.
        if (
            options.progress is not None
            or scope.stop
            or threading.current_thread() is threading.main_thread()
        ):
            c.progress, c.progress_interval = self._callback, _POLL_SECONDS
        return ctypes.byref(c)

    def configure(self, options: Options) -> None:
        # By identity: True equals 1, and float32(1e-6) equals 1e-6, but they do not mean the same.
        settings = (*options, scope.stop)
        if not (self._settings and all(map(operator.is_, settings, self._settings))):
            self.check(self.lib.eof_workspace_configure(self.handle, self._struct(options)))
            self._settings = settings
        self._relay.progress, self._relay.start = options.progress, time.monotonic()

    def check(self, code: int) -> None:
        if self._relay.raised is not None:
            raise self._relay.raised
        check(self.lib, code)

    def matrix(self, getter: Any) -> NDArray[np.complex128]:
        """Fetch an n x n witness."""
        n = self.dims[0] * self.dims[1]
        out = np.empty((n, n), complex)
        self.check(getter(self.handle, address(out)))
        return out

    def __enter__(self) -> "Workspace":
        return self

    def __exit__(self, *_: object) -> None:
        if self._relay.progress is not None:  # The cache must not keep the caller's objects alive.
            self._relay.progress, self._settings = None, ()
        if self._relay.raised is None:
            _cache.idle[self.dims] = self
            if len(_cache.idle) > _KEPT:
                del _cache.idle[next(iter(_cache.idle))]
        self._relay.raised = None


class _Cache(threading.local):
    def __init__(self) -> None:
        self.idle: dict[tuple[int, int], Workspace] = {}


_cache = _Cache()


def workspace(dims: tuple[int, int], options: Options) -> Workspace:
    """Take this thread's workspace for the dims out of the cache, or make one."""
    kept = _cache.idle.pop(dims, None)
    if kept is None or kept.lib is not library():
        kept = Workspace(dims, options)
    kept.configure(options)
    return kept


def address(array: NDArray[Any]) -> int:
    """Where a contiguous array's data lies. The caller keeps the array alive."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))  # quicker than the general way below
    except (TypeError, ValueError):  # read-only, or empty
        return array.ctypes.data
