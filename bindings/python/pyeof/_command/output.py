"""Prints the records as lines of text, or as JSON."""

import json
import math
import sys
from typing import Any

from .._results import brief

Record = dict[str, Any]

# Keys may be added within a format. It changes only if one is withdrawn or changes its meaning.
_FORMAT = 1


def print_json(command: str, release: str, records: list[Record]) -> None:
    results = [{key: _strict(value) for key, value in record.items()} for record in records]
    document = {"format": _FORMAT, "version": release, "command": command, "results": results}
    print(json.dumps(document, indent=2, allow_nan=False))


def _strict(value: object) -> object:
    """JSON has no infinity."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_text(shown: list[str], records: list[Record]) -> None:
    for record in records:
        place = f"{record['file']}[{record['index']}]" if "index" in record else record["file"]
        if "error" in record:
            print(f"pyeof: {place}: {record['error']}", file=sys.stderr)
        else:
            # `proven` is about a product mixture, and would read as a doubt beside another verdict.
            names = [name for name in shown if name != "proven" or record["verdict"] == "separable"]
            print(f"{place}:", *(f"{name}={brief(name, record[name])}" for name in names))
