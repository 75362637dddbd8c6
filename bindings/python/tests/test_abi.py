"""The ctypes declarations against the C header, as a C compiler sees it."""

import ctypes
import os
import re
import shlex

import pyeof
import pytest
from pyeof import _abi
from pyeof_helpers import ROOT, run

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "include/eof.h").read_text(), flags=re.S)
STRUCTS = {
    "eof_options": _abi.Options,
    "eof_result": _abi.Result,
    "sep_result": _abi.SepResult,
    "sep_threshold": _abi.Threshold,
}
TYPES = {
    "void": None,
    "int": ctypes.c_int,
    "double": ctypes.c_double,
    "size_t": ctypes.c_size_t,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "eof_progress_fn": _abi.Progress,
}


def declared(text):
    """The name and the ctypes type of a C declaration."""
    kind, name = re.fullmatch(r"\s*(.*?)\s*(\w+)\s*", text, re.S).groups()
    return name, ctypes.c_char_p if kind == "const char *" else ctypes.c_void_p if "*" in kind else TYPES[
        kind
    ]


@pytest.mark.parametrize("name", STRUCTS)
def test_struct_has_the_headers_fields(name):
    body = re.search(rf"typedef struct {name} {{(.*?)}}", HEADER, re.S)[1]
    assert STRUCTS[name]._fields_ == [declared(field) for field in body.split(";")[:-1]]


@pytest.mark.parametrize("name", _abi.SIGNATURES)
def test_function_has_the_headers_signature(name):
    head, parameters = re.search(rf"^(\w[^(\n]*\b{name})\((.*?)\);", HEADER, re.S | re.M).groups()
    takes = [] if parameters == "void" else [declared(part)[1] for part in parameters.split(",")]
    assert _abi.SIGNATURES[name] == (declared(head)[1], takes)


def test_compiler_agrees_on_layout_and_constants(tmp_path):
    expected = {"LIBEOF_ERROR_MEMORY": _abi.LAST_INPUT_ERROR}
    for name, struct in STRUCTS.items():
        expected[f"sizeof({name})"] = struct().size
        expected |= {
            f"offsetof({name}, {field})": getattr(struct, field).offset for field, _ in struct._fields_
        }
    enums = {
        "METHOD_": _abi.METHODS,
        "REPAIR_": _abi.REPAIRS,
        "MEASURE_": _abi.MEASURES,
        "STATUS_": _abi.STATUSES,
        "CRITERION_": _abi.CRITERIA,
        "": _abi.VERDICTS,
    }
    for prefix, names in enums.items():
        expected |= {f"LIBEOF_{prefix}{name}".upper(): value for value, name in enumerate(names)}
    prints = "".join(f'printf("%d ", (int)({expression}));\n' for expression in expected)
    (tmp_path / "a.c").write_text(f"#include <stdio.h>\n#include <eof.h>\nint main(void) {{\n{prints}}}\n")
    run(*shlex.split(os.environ.get("CC", "cc")), "-I", ROOT / "include", "-o", "a", "a.c", cwd=tmp_path)
    assert dict(zip(expected, map(int, run(tmp_path / "a").stdout.split()), strict=True)) == expected
    listed = set(re.findall(r"LIBEOF_(?:METHOD|REPAIR|MEASURE|STATUS|CRITERION)_\w+", HEADER))
    assert listed <= expected.keys()


def test_library_describes_itself():
    assert f'#define LIBEOF_VERSION "{pyeof.version()}"' in HEADER
    assert pyeof.kernel_path() in ("avx512", "avx2", "go")
