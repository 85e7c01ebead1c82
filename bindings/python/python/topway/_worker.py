"""The thread that makes an `AsyncDisplay`'s blocking calls.

An event loop cannot wait for a serial port on Windows, so a thread waits instead, on every system. It is not a
`ThreadPoolExecutor`, because Python's exit waits for an executor's calls before anything can interrupt them.
"""

import asyncio
import contextlib
import dataclasses
import os
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from ._assignments import Assignments
from ._connection import Connection, Settings
from ._exit import CLOSERS
from .errors import PortError

# The pause between two runs of a watch, in seconds. A new job ends the pause at once.
WATCH_INTERVAL = 0.01
# After a cancellation, such as Ctrl-C, the queued assignments get this many seconds more.
LAST_CHANCE = 0.5


async def until_done(future: Future[Any], timeout: float | None = None) -> None:
    """Waits for a thread's future, or for `timeout` seconds. Cancelling the wait does not cancel the future."""
    loop, is_over = asyncio.get_running_loop(), asyncio.Event()

    def wake(_: object) -> None:
        # The loop may be closed by now.
        with contextlib.suppress(RuntimeError):
            loop.call_soon_threadsafe(is_over.set)

    future.add_done_callback(wake)
    timer = None if timeout is None else loop.call_later(timeout, is_over.set)
    try:
        await is_over.wait()
    finally:
        if timer:
            timer.cancel()


@dataclasses.dataclass(eq=False)
class Job:
    call: Callable[[], Any]
    can_interrupt: bool
    is_assignment: bool = False
    outcome: Future[Any] = dataclasses.field(default_factory=Future)


class Worker:
    """Opens a connection, and then runs jobs on it, one at a time and in order. Only `close_and_block` blocks."""

    def __init__(self, settings: Settings) -> None:
        self.opened: Future[Connection] = Future()
        self.running: Job | None = None
        self.assignments = Assignments()
        self._closed: Future[None] = Future()
        self._is_closing = False
        self._is_close_reported = False
        self._is_abandoned = False
        self._process = os.getpid()
        self._port = settings.port
        self._earlier_threads = threads_that_close(settings.port)
        # `None` stops the thread.
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._watches: list[Job] = []
        # Held to change `running`, so that cancelling one job cannot interrupt the next. It is reentrant because the
        # garbage collector may cancel a forgotten task's job at any moment, on any thread.
        self._running_lock = threading.RLock()
        self._thread = threading.Thread(target=self._work, args=[settings], name="topway", daemon=True)
        _LIVE_WORKERS.add(self)
        CLOSERS.add(self.close_and_block)
        self._thread.start()

    def check_usable(self) -> None:
        if self._is_inherited():
            raise PortError("this display was opened before a fork, so only the parent process can use it")
        if self._is_closing:
            raise PortError("the display is closed")

    def submit(self, call: Callable[[], Any], *, can_interrupt: bool) -> Job:
        self.check_usable()
        job = Job(call, can_interrupt)
        self._jobs.put(job)
        return job

    def submit_assignment(self, write: Callable[[], None]) -> None:
        """Queues a job that nobody waits for. Closing lets it run, and raises if it has failed."""
        self.check_usable()
        self.assignments.check_room()
        job = Job(write, can_interrupt=False, is_assignment=True)
        self.assignments.add(job.outcome)
        self._jobs.put(job)

    def watch(self, check: Callable[[], bool]) -> Job:
        """Runs `check` after each job, and regularly between jobs, until it returns true. It must not wait or raise."""
        self.check_usable()
        watch = Job(check, can_interrupt=False)
        self._watches.append(watch)
        # The first run also wakes the thread.
        self.submit(check, can_interrupt=False)
        return watch

    def cancel(self, job: Job) -> None:
        """A job that has not started never runs. A running job stops at its next read, if it can be interrupted."""
        with self._running_lock:
            job.outcome.cancel()
            if job is self.running and job.can_interrupt:
                self.opened.result().link.set_cancelled(True)

    def start_closing(self, *, is_urgent: bool = False) -> None:
        if not self._is_closing and not self._is_inherited():
            self._is_closing = True
            # It takes a second thread to end the running job. Python's exit waits for this one, as it is no daemon.
            threading.Thread(target=self._close, args=[is_urgent], name="topway-close", daemon=False).start()

    async def close(self) -> None:
        """Returns when the port is closed. A failure is raised only once."""
        if self._is_inherited():
            return
        self.start_closing()
        try:
            await until_done(self._closed)
        except asyncio.CancelledError:
            self.assignments.give_up_after(LAST_CHANCE)
            raise
        if not self._is_close_reported:
            self._is_close_reported = True
            self._closed.result()

    def close_and_block(self, is_urgent: bool) -> None:
        if not self._is_closing and not self._is_inherited():
            self._is_closing = True
            self._close(is_urgent)
            self._closed.result()

    def abandon(self) -> None:
        """Closes the port after the last job. The garbage collector calls this, so it takes no lock."""
        # The thread must not end before a close that is under way, because the next open waits for the thread.
        if not self._is_closing:
            self._is_abandoned = True
            self._jobs.put(None)

    def _is_inherited(self) -> bool:
        return self._process != os.getpid()

    def _work(self, settings: Settings) -> None:
        try:
            while self._earlier_threads:
                self._earlier_threads.pop().join()
            self.opened.set_result(Connection(settings))
        except BaseException as error:  # noqa: BLE001
            self.opened.set_exception(error)
        else:
            while self._run_next_job():
                self._run_watches()
            # A watch that is left sees that the port is closed.
            self._run_watches()
            self.opened.result().link.close(is_urgent=False)
        finally:
            _LIVE_WORKERS.discard(self)
            CLOSERS.discard(self.close_and_block)

    def _run_watches(self) -> None:
        for watch in self._watches.copy():
            if watch.outcome.cancelled() or watch.call():
                self._watches.remove(watch)
                if watch.outcome.set_running_or_notify_cancel():
                    watch.outcome.set_result(None)

    def _run_next_job(self) -> bool:
        """Returns whether more jobs may follow."""
        try:
            job = self._jobs.get(timeout=WATCH_INTERVAL if self._watches else None)
        except queue.Empty:
            return True
        if job is None:
            return False
        with self._running_lock:
            if not job.outcome.set_running_or_notify_cancel():
                return True
            self.running = job
        try:
            if not job.is_assignment:
                self.check_usable()
            job.outcome.set_result(job.call())
        except BaseException as error:  # noqa: BLE001
            job.outcome.set_exception(error)
        with self._running_lock:
            self.running = None
            self.opened.result().link.set_cancelled(False)
        return True

    def _close(self, is_urgent: bool) -> None:
        try:
            self._close_and_join(is_urgent)
        except BaseException as error:  # noqa: BLE001
            self._closed.set_exception(error)
        else:
            self._closed.set_result(None)

    def _close_and_join(self, is_urgent: bool) -> None:
        try:
            if self.opened.exception() is None:
                if is_urgent:
                    self.assignments.give_up_after(0)
                is_complete = self.assignments.block_until_done()
                self.opened.result().link.close(is_urgent or not is_complete)
                self.assignments.raise_failure()
        finally:
            self._jobs.put(None)
            self._thread.join()


_LIVE_WORKERS: set[Worker] = set()


def threads_that_close(port: object) -> list[threading.Thread]:
    """A cancelled task cannot wait until its port is free. So whoever opens that port next waits for these."""
    leaving = (it for it in _LIVE_WORKERS.copy() if (it._is_closing or it._is_abandoned) and not it._is_inherited())
    return [worker._thread for worker in leaving if str(worker._port) == str(port)]
