"""A forked child works or says to use spawn, and never hangs. Each test has a process of its own."""

import sys

import pytest
from pyeof_helpers import run, script

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="a second copy of the library needs Linux")


def test_pool_after_use(tmp_path):
    program = """
        import multiprocessing
        rhos = some_states(12)
        expected = [bits(r) for r in pyeof.sweep(rhos)]
        pyeof.eof_compute(rhos[0])
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=2) as pool:
            print([bits(r) for r in pool.map(pyeof.eof_compute, rhos, 1)] == expected)
        print(bits(pyeof.eof_compute(rhos[0])) == expected[0])
    """
    assert run(*script(tmp_path, program)).stdout.split() == ["True", "True"]


def test_nested_forks(tmp_path):
    """Each generation but one uses pyeof, and so loads one more copy."""
    program = """
        expected = bits(pyeof.eof_compute(states.tiles()))
        for generation in range(6):
            if child := os.fork():
                sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            if generation != 1:
                print(bits(pyeof.sweep([states.tiles()])[0]) == expected, flush=True)
    """
    assert run(*script(tmp_path, program)).stdout.split() == ["True"] * 5


def test_fork_while_a_thread_is_searching(tmp_path):
    program = """
        import threading
        expected = bits(pyeof.eof_compute(states.tiles()))
        inside, done = threading.Event(), threading.Event()
        options = {**ENDLESS, "progress": lambda *_: inside.set() or done.is_set()}
        threading.Thread(target=pyeof.eof_compute, args=[states.tiles()], kwargs=options).start()
        inside.wait()
        for _ in range(5):
            if not (child := os.fork()):
                os._exit(bits(pyeof.eof_compute(states.tiles())) != expected)
            print(os.waitpid(child, 0)[1])
        done.set()
    """
    assert run(*script(tmp_path, program)).stdout.split() == ["0"] * 5


def test_where_it_cannot_work_it_names_spawn(tmp_path):
    program = """
        import multiprocessing
        pyeof.eof_compute(states.tiles())
        del os.memfd_create
        with multiprocessing.get_context("fork").Pool(1) as pool:
            try:
                pool.apply(pyeof.eof_compute, [states.tiles()])
            except pyeof.LibraryError as error:
                print(error)
    """
    assert 'get_context("spawn")' in run(*script(tmp_path, program)).stdout
