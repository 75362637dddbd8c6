"""Workspaces are reused and freed, and threads do not get in each other's way."""

import ctypes
import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from pyeof import _workspace, eof_compute, sep_test, states
from pyeof_helpers import ENDLESS, HANG_SECONDS, bits, random_ket, some_states

RHO = states.tiles()


@pytest.fixture(autouse=True)
def no_collector():
    """Whatever is freed in these tests is in no reference cycle."""
    gc.disable()
    yield
    gc.enable()


def kept():
    return weakref.ref(_workspace._cache.idle[3, 3])


def test_calls_share_a_workspace():
    eof_compute(RHO)
    first = kept()
    sep_test(RHO, seed=1)
    with pytest.raises(ValueError, match="trace"):
        eof_compute(2 * RHO)
    assert kept()() is first()


def test_old_workspaces_are_freed():
    eof_compute(RHO)
    first = kept()
    for side in range(4, 9):
        eof_compute(random_ket(2 * side, 0), (2, side))
    assert first() is None


def test_a_thread_takes_its_workspace_with_it():
    with ThreadPoolExecutor(1) as pool:
        made = pool.submit(lambda: (eof_compute(RHO), kept())[1]).result()
    assert made() is None


def test_a_callback_is_not_kept():
    def progress(value, seconds):
        pass

    eof_compute(RHO, progress=progress)
    callback = weakref.ref(progress)
    del progress
    assert callback() is None


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt, SystemExit, StopIteration])
def test_what_a_callback_raises_reaches_the_caller(error):
    def progress(value, seconds):
        raise error

    before, first = eof_compute(RHO), kept()
    with pytest.raises(error):
        eof_compute(RHO, progress=progress, **ENDLESS)
    assert first() is None and bits(eof_compute(RHO)) == bits(before)


def test_threads_give_the_same_bits():
    rhos = some_states(24)
    with ThreadPoolExecutor(8) as pool:
        assert [bits(r) for r in pool.map(eof_compute, rhos)] == [bits(eof_compute(rho)) for rho in rhos]


def test_two_searches_run_at_once():
    both = threading.Barrier(2, timeout=HANG_SECONDS)
    with ThreadPoolExecutor(2) as pool:
        futures = [
            pool.submit(eof_compute, RHO, progress=lambda *_: both.wait() >= 0, **ENDLESS) for _ in "ab"
        ]
    assert [future.result().status for future in futures] == ["cancelled"] * 2


def test_a_search_releases_the_interpreter():
    """ctypes holds the interpreter lock through a call only if the function has this flag."""
    assert not _workspace.library().eof_convex_roof._flags_ & ctypes._FUNCFLAG_PYTHONAPI
