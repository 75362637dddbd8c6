import pytest
from toolchain import Installation, make


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    make("install", f"PREFIX={prefix}", "LIBDIR=lib")
    return Installation(prefix)
