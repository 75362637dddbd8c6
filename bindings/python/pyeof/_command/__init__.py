"""The ``pyeof`` command: `arguments` reads the line, this module does the work, and `output` prints it."""

import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._errors import ConvergenceWarning, LibraryError
from .._files import FileFormatError, load
from .._library import version
from .._sweep import sweep
from .arguments import Request, in_flags, parse
from .output import Record, print_json, print_text

OK, REFUSED, SHORT, INTERRUPTED, BROKEN_PIPE = 0, 1, 3, 130, 141  # argparse exits with 2


def main(argv: Sequence[str] | None = None) -> int:
    try:
        request = parse(argv)
        release = version()
        records = _solve(request)
        if request.json:
            print_json(request.name, release, records)
        else:
            print_text(request.command.shown, records)
        sys.stdout.flush()
    except LibraryError as error:
        print(f"pyeof: {error}", file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return BROKEN_PIPE
    if any("error" in record for record in records):
        return REFUSED
    reached = (record.get("status") in (None, "converged", "closed_form") for record in records)
    return OK if all(reached) else SHORT


def _solve(request: Request) -> list[Record]:
    """A record for each state, and for each file that could not be read."""
    records: list[Record] = []
    states: list[tuple[Record, Any]] = []
    for file in request.files:
        try:
            array = load(file, **request.reading)
        except (FileFormatError, OSError) as error:
            cause = getattr(error, "strerror", None) or str(error).removeprefix(f"{Path(file)}: ")
            records.append({"file": file, "error": in_flags(cause)})
            continue
        if array.ndim > 2:
            stack = array.reshape(-1, *array.shape[-2:])
            found = [({"file": file, "index": index}, state) for index, state in enumerate(stack)]
        else:
            found = [({"file": file}, array)]
        states += found
        records += [record for record, _ in found]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # The status and the exit code say so.
        results = sweep([state for _, state in states], function=request.command.function, **request.options)
    for (record, _), result in zip(states, results, strict=True):
        if isinstance(result, Exception):
            record["error"] = in_flags(str(result))
        else:
            record.update({name: getattr(result, name) for name in request.command.fields})
    return records
