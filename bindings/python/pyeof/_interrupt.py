"""Ctrl-C as a request to stop, for code that an exception must not cut at a random point."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ._scope import Stop


@contextmanager
def interrupt_deferred(stop: Stop) -> Iterator[None]:
    """Make the first Ctrl-C request the stop, and raise its KeyboardInterrupt when the block ends.

    Raised inside an executor, it can leave a lock held, on which the workers then wait for ever.
    A second Ctrl-C raises at once, and a handler of the program's own is left in place.
    """
    main = threading.current_thread() is threading.main_thread()
    if not main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    process, pressed = os.getpid(), False

    def defer(*_: object) -> None:
        nonlocal pressed
        if pressed or os.getpid() != process:  # A forked worker inherits this handler.
            raise KeyboardInterrupt
        pressed = stop.requested = True

    signal.signal(signal.SIGINT, defer)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if pressed:
        raise KeyboardInterrupt
