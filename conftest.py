"""With LIBEOF_NO_SKIP set, as in CI, a skipped test fails the run."""

import os

import pytest


def pytest_sessionfinish(session):
    skipped = session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped")
    if skipped and os.environ.get("LIBEOF_NO_SKIP"):
        print(f"\n{len(skipped)} skipped, and LIBEOF_NO_SKIP allows none")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
