"""A progress bar on standard error."""

import sys
import time

_DELAY_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_WIDTH = 30


def _watched() -> bool:
    """Whether standard error is a terminal or a notebook, and not a log."""
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def _clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


class Bar:
    """``show`` is True, False, or None for a bar that appears on long work if someone may see it."""

    def __init__(self, total: int, show: bool | None) -> None:
        self._total, self._done, self._length = total, 0, 0
        self._shown = total > 0 and (_watched() if show is None else show)
        self._start = time.monotonic()
        self._due = self._start + (0 if show else _DELAY_SECONDS)

    def advance(self, count: int) -> None:
        self._done += count
        if self._shown and time.monotonic() >= self._due:
            self._draw("")

    def close(self) -> None:
        if self._length:
            self._draw("\n")

    def _draw(self, end: str) -> None:
        done, total, now = self._done, self._total, time.monotonic()
        line = f"[{'#' * (_WIDTH * done // total):{_WIDTH}}] {done}/{total} in {_clock(now - self._start)}"
        if 0 < done < total:
            line += f", about {_clock((now - self._start) * (total - done) / done)} left"
        print(f"\r{line:{self._length}}", end=end, file=sys.stderr, flush=True)
        self._length, self._due = len(line), now + _REDRAW_SECONDS
