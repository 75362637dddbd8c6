"""sweep on threads and on local processes."""

import io
import multiprocessing
import os
import pickle
import sys
import threading
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pyeof
import pytest
from pyeof import ConvergenceWarning, InputError, _bar, eof_compute, states, sweep
from pyeof_helpers import ENDLESS, HANG_SECONDS, bits, some_states

RHOS = some_states(8)


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module", params=["default", "threads", "processes"])
def executor(request):
    if request.param == "default":
        yield None
    else:
        with ThreadPoolExecutor(3) if request.param == "threads" else processes() as pool:
            yield pool


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (eof_compute, {"seed": 5}),
        (pyeof.convex_roof, {"measure": "tangle"}),
        (pyeof.sep_test, {}),
        (pyeof.noise_threshold, {"width": 0.1}),
        (pyeof.generalized_concurrence, {}),
    ],
)
def test_order_and_bits_are_those_of_a_loop(executor, function, options):
    rhos = [states.random((2, 3), seed=seed) for seed in range(6)]
    results = sweep(iter(rhos), (2, 3), function=function, executor=executor, **options)
    assert [bits(r) for r in results] == [bits(function(rho, (2, 3), **options)) for rho in rhos]


def test_bad_states_stay_in_place_in_a_long_sweep(executor):
    stack = np.array([states.werner(2, swap) for swap in np.linspace(-1, 0, 2500)])
    expected = pyeof.concurrence_2x2(stack).tolist()
    results = sweep(
        [*stack[:1000], "nonsense", 2 * stack[0], *stack[1000:]],
        function=pyeof.concurrence_2x2,
        executor=executor,
    )
    assert results[:1000] + results[1002:] == expected
    assert [type(error) for error in results[1000:1002]] == [InputError] * 2 and "trace" in str(results[1001])


def test_warnings_reach_the_caller(executor):
    with pytest.warns(ConvergenceWarning, match=r"states 1, 2: .*max_evaluations") as caught:
        results = sweep([states.bell(), *RHOS[:2]], executor=executor, max_evaluations=2)
    assert [warning.filename for warning in caught] == [__file__]
    assert [r.status for r in results] == ["closed_form", "max_evaluations", "max_evaluations"]


def test_a_wrong_keyword_is_raised(executor):
    with pytest.raises(TypeError, match="tolerance"):
        sweep(RHOS, executor=executor, tolerance=1)


def test_a_type_error_from_one_state_stays_in_place():
    one, error, three = sweep([-1, None, -3], function=abs)
    assert (one, type(error), three) == (1, TypeError, 3)


class Unreliable(Executor):
    """Fails the first tasks that hold the state -7 and, like Dask, remembers a task by its contents."""

    def __init__(self, failures):
        self.failures, self.known = failures, {}

    def submit(self, task):
        if (key := pickle.dumps(task)) not in self.known:
            self.known[key] = future = Future()
            outcomes = task()
            if self.failures and any(outcome.result == 7 for outcome in outcomes):
                self.failures -= 1
                future.set_exception(ConnectionError("the worker is gone"))
            else:
                future.set_result(outcomes)
        return self.known[key]


@pytest.mark.parametrize("count", [10, 2500], ids=["one state a task", "several"])
@pytest.mark.parametrize("failures", [1, 2, 3])
def test_work_that_the_executor_fails_is_tried_twice_more(count, failures):
    results = sweep(range(0, -count, -1), function=abs, executor=Unreliable(failures))
    seventh = results.pop(7)
    assert seventh == 7 if failures < 3 else isinstance(seventh, ConnectionError)
    assert results == [n for n in range(count) if n != 7]


def test_a_thread_is_left_as_it_was():
    with ThreadPoolExecutor(1) as pool:
        sweep(RHOS, executor=pool)
        with pytest.warns(ConvergenceWarning):
            assert pool.submit(eof_compute, RHOS[0], max_evaluations=2).result().status == "max_evaluations"


def test_a_state_that_cannot_travel_costs_only_itself():
    with processes() as pool:
        results = sweep(
            [threading.Lock()] + [states.bell()] * 1500, function=pyeof.concurrence_2x2, executor=pool
        )
    assert "pickle" in str(results[0]) and results[1:] == pytest.approx([1] * 1500)


def test_a_broken_executor_is_reported_in_place():
    with processes() as pool:
        assert all(isinstance(r, BrokenExecutor) for r in sweep([1] * 3, function=os._exit, executor=pool))


def test_every_core_is_used():
    cores = pyeof._sweep._cores()
    everyone = threading.Barrier(cores, timeout=HANG_SECONDS)
    results = sweep([RHOS[0]] * cores, progress=lambda *_: everyone.wait() >= 0, **ENDLESS)
    assert [r.status for r in results] == ["cancelled"] * cores


def test_a_function_of_the_callers():
    results = sweep([0.5, 2], function=lambda a: eof_compute(states.horodecki_3x3(a)).value)
    assert results[0] == eof_compute(states.horodecki_3x3(0.5)).value and "a is 2" in str(results[1])


def test_no_states():
    assert sweep([], bar=True) == []


@pytest.mark.parametrize(
    ("given", "options", "words"),
    [(RHOS, {"warm_start": True}, "order"), (RHOS, {"function": "sep"}, "callable"), ("a.npy", {}, "list")],
)
def test_refusals(given, options, words):
    with pytest.raises(InputError, match=words):
        sweep(given, **options)


@pytest.mark.parametrize(
    ("bar", "terminal", "delay", "shown"),
    [
        (None, True, 0, True),
        (None, True, HANG_SECONDS, False),
        (None, False, 0, False),
        (True, False, HANG_SECONDS, True),
        (False, True, 0, False),
    ],
)
def test_bar(bar, terminal, delay, shown, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(_bar, "_DELAY_SECONDS", delay)
    sweep(RHOS, bar=bar)
    text = stream.getvalue()
    assert (f"[{'#' * 30}] 8/8" in text and text.endswith("\n")) if shown else text == ""
