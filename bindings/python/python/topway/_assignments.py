"""The writes that `display[address] = value` has started. Nobody awaits them, so a failure is raised later."""

import collections
import concurrent.futures
import contextlib
import math
import time
from concurrent.futures import Future

from .errors import Error

MOST_WAITING = 10_000


class Assignments:
    def __init__(self) -> None:
        # Oldest first. A failed one stays until it has been raised.
        self._writes: collections.deque[Future[None]] = collections.deque()
        self._deadline = math.inf

    def check_room(self) -> None:
        self.raise_failure()
        if len(self._writes) >= MOST_WAITING:
            raise Error(f"{MOST_WAITING} assignments are waiting to be sent; call `await display.flush()` now and then")

    def add(self, write: Future[None]) -> None:
        self._writes.append(write)
        write.add_done_callback(self._drop_the_rest_if_failed)

    def _drop_the_rest_if_failed(self, write: Future[None]) -> None:
        """As `update` does. If the module is gone, each of the rest would wait for its own timeout."""
        if not write.cancelled() and write.exception():
            for later in self._writes.copy():
                later.cancel()

    def raise_failure(self) -> None:
        while self._writes and self._writes[0].done():
            with contextlib.suppress(concurrent.futures.CancelledError):
                self._writes.popleft().result()

    def give_up_after(self, seconds: float) -> None:
        self._deadline = min(self._deadline, time.monotonic() + seconds)

    def block_until_done(self) -> bool:
        """Returns whether they all had their turn. If not, the rest are dropped."""
        waiting = {write for write in self._writes.copy() if not write.done()}
        while waiting and time.monotonic() < self._deadline:
            waiting = concurrent.futures.wait(waiting, timeout=0.05).not_done
        for write in waiting:
            write.cancel()
        return not waiting
