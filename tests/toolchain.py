"""Runs compilers and the programs that they build."""

import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
STRICT = ["-Wall", "-Wextra", "-Werror"]


def need(tool):
    """The tool's name, if it is installed. Otherwise the test is skipped."""
    if not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    return tool


def run(*command, env=None, cwd=ROOT, stderr=subprocess.PIPE):
    """The output of a command that must succeed. The time limit only guards against a hang."""
    done = subprocess.run(
        [str(word) for word in command],
        env=os.environ | {name: str(value) for name, value in (env or {}).items()},
        cwd=cwd,
        stdout=subprocess.PIPE,
        stderr=stderr,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, f"{command} returned {done.returncode}\n{done.stdout}{done.stderr or ''}"
    return done.stdout


def make(*arguments):
    """Run the Makefile, without the variables of a `make test` further out."""
    return run("make", "-s", *arguments, env={"MAKEFLAGS": "", "DESTDIR": ""})


@dataclass(frozen=True)
class Installation:
    """A copy of libeof under a prefix."""

    prefix: Path

    @property
    def lib(self):
        return self.prefix / "lib"

    @property
    def env(self):
        """What a user of this prefix exports."""
        return {"PKG_CONFIG_PATH": self.lib / "pkgconfig", "LD_LIBRARY_PATH": self.lib}

    def pkg_config(self):
        return run(need("pkg-config"), "--cflags", "--libs", "libeof", env=self.env).split()

    def all_output(self, program, env=None):
        """All that a program prints, on either stream, when run against this copy."""
        return run(program, env=self.env | (env or {}), stderr=subprocess.STDOUT)

    def build_host(self, name, folder, *flags):
        """Compile a program of hosts/. The flags come first, so they can name another header."""
        program = folder / name
        source = ROOT / "tests" / "hosts" / f"{name}.c"
        libraries = [f"-I{self.prefix}/include", f"-L{self.lib}", "-leof", "-lm", "-ldl", "-pthread"]
        run("cc", *STRICT, *flags, source, "-o", program, *libraries)
        return program
