"""The host benchmark builds, and times the state that it is given."""

import json

import numpy as np
import pytest
from toolchain import ROOT, make, need, run


def test_call_on_a_file(tmp_path):
    need("c++")
    make("build/bench-host")
    ket = np.array([1, 0, 0, 0, 1j, 0]) / np.sqrt(2)
    np.outer(ket, ket.conj()).tofile(tmp_path / "state")
    line = json.loads(run(ROOT / "build/bench-host", tmp_path / "state", 2, 3))
    assert line["value"] == pytest.approx(1)
    assert line["median_seconds"] > 0
