"""What a sweep shares with the searches that run on its behalf in one thread."""

import threading


class Stop:
    """A request to stop. Threads share it; another process gets a copy, which never changes."""

    requested = False


class _Scope(threading.local):
    stop: Stop | None = None
    # Takes the place of warnings, whose filters are neither per thread nor shared between processes.
    shortfalls: list[str] | None = None


scope = _Scope()
