"""Closes what is still open when Python exits, after the program's own exit hooks, which may still use it."""

import atexit
import contextlib
import sys
import weakref
from collections.abc import Callable

# Each closes something, and takes whether that is urgent.
CLOSERS: set[Callable[[bool], None]] = set()


def close_when_unused(owner: object, close: Callable[[bool], None]) -> None:
    """Calls `close` when `owner` is collected, or else at exit. A program must not lose its last writes."""

    def on_collected() -> None:
        CLOSERS.discard(close)
        close(False)

    CLOSERS.add(close)
    weakref.finalize(owner, on_collected).atexit = False


class _AfterAllHooks:
    """`atexit` runs the newest hook first, so no hook can be sure to be last. But it frees them only after the last."""

    def __call__(self) -> None:
        pass

    def __del__(self) -> None:
        is_urgent = isinstance(getattr(sys, "last_value", None), KeyboardInterrupt)
        # The stack closes each one, even if another fails.
        with contextlib.ExitStack() as stack:
            for close in CLOSERS.copy():
                stack.callback(close, is_urgent)


atexit.register(_AfterAllHooks())
