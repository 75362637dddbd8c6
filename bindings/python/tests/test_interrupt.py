"""Ctrl-C stops searches that would otherwise run for hours."""

import signal
import subprocess
import time

import pytest
from pyeof_helpers import HANG_SECONDS, script

PROGRAM = """
    import signal, threading
    from concurrent.futures import ThreadPoolExecutor
    signal.signal(signal.SIGINT, signal.default_int_handler)
    rho = states.tiles()
    before = pyeof.eof_compute(rho)
    try:
        print("ready", flush=True)
        {}
    except KeyboardInterrupt:
        print(bits(pyeof.eof_compute(rho)) == bits(before), threading.active_count())
"""


@pytest.mark.parametrize(
    "work",
    [
        "pyeof.eof_compute(rho, **ENDLESS)",
        "while True: pyeof.noise_threshold(rho)",
        "while True: pyeof.concurrence_2x2(np.tile(states.bell(), (200000, 1, 1)))",
        "pyeof.sweep([rho] * 5000, **ENDLESS)",
        "with ThreadPoolExecutor(3) as pool: pyeof.sweep([rho] * 50, executor=pool, **ENDLESS)",
    ],
)
def test_interrupt(work, tmp_path):
    command = script(tmp_path, PROGRAM.format(work))
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(0.2)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=HANG_SECONDS) == ("True 1\n", "")
        finally:
            child.kill()
