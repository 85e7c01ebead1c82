"""The display for asyncio."""

import asyncio
import contextlib
import functools
import warnings
import weakref
from collections.abc import AsyncIterator, Callable, Generator, Iterable
from typing import Any, TypeVar

from ._async_commands import AsyncCommands
from ._async_events import Events, Inbox
from ._base_display import BaseDisplay, address_list
from ._connection import Connection, Settings
from ._message import Answer_co, Command, Event, copy_of
from ._settings import milliseconds
from ._shadow import Values
from ._worker import LAST_CHANCE, Worker, until_done
from .command import SetCodepage
from .errors import Error, PortError

AnyAsyncDisplay = TypeVar("AnyAsyncDisplay", bound="AsyncDisplay")
Result = TypeVar("Result")


class AsyncDisplay(BaseDisplay, AsyncCommands):
    """A TOPWAY module on a port, for asyncio. It has the settings and the methods of `Display`; await each call.

    Open it with `async with AsyncDisplay(port) as display`, or with `display = await AsyncDisplay(port)` and a later
    `await display.close()`. It never blocks the event loop.

    Tasks may share it. Requests are sent one at a time, in the order of the calls. A task that waits for events does
    not delay them.

    You may cancel any call. The next call gets its own reply, and no event is lost. A cancelled write may have been
    made completely, in part, or not at all.
    """

    def _set_up(self, settings: Settings) -> None:
        self._settings = settings
        self._worker: Worker | None = None

    def _opened_worker(self) -> Worker:
        if not (self._worker and self._worker.opened.done()):
            raise PortError("the display is not open; use `async with AsyncDisplay(...)` or `await AsyncDisplay(...)`")
        return self._worker

    def _connected(self) -> Connection:
        return self._opened_worker().opened.result()

    def __await__(self: AnyAsyncDisplay) -> Generator[Any, None, AnyAsyncDisplay]:  # noqa: PYI019
        """Opens the port."""
        return self.__aenter__().__await__()

    async def __aenter__(self: AnyAsyncDisplay) -> AnyAsyncDisplay:  # noqa: PYI019
        if self._worker:
            worker = self._worker
            await until_done(worker.opened)
            worker.opened.result()
        else:
            worker = await self._open()
        worker.check_usable()
        return self

    async def _open(self) -> Worker:
        worker = self._worker = Worker(self._settings)
        self._inbox = Inbox(worker)
        weakref.finalize(self, worker.abandon).atexit = False
        try:
            await until_done(worker.opened)
            for warning in worker.opened.result().warnings:
                warnings.warn(warning, stacklevel=3)
        except BaseException:
            # If the task was cancelled, the port may still open. It must not stay open.
            self._worker = None
            worker.start_closing()
            raise
        return worker

    async def __aexit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._worker and kind in (KeyboardInterrupt, GeneratorExit):
            # After Ctrl-C, do not wait for the writes. A coroutine that is being destroyed cannot await at all.
            self._worker.start_closing(is_urgent=kind is KeyboardInterrupt)
            return
        if self._worker and kind is asyncio.CancelledError:
            # That is also how `asyncio.run` delivers Ctrl-C.
            self._worker.assignments.give_up_after(LAST_CHANCE)
        # An error from `close` must not hide a cancellation, or the exception that probably caused the error.
        with contextlib.suppress(Error) if kind and kind is not SystemExit else contextlib.nullcontext():
            await self.close()

    async def close(self) -> None:
        """Waits until all writes have arrived, and closes the port. It raises if some may not have arrived.

        The calls of other tasks end with a `PortError`. If you cancel `close`, the port is still closed.
        """
        if self._worker:
            await self._worker.close()

    async def _run(self, call: Callable[..., Result], *arguments: object, can_interrupt: bool = True) -> Result:
        worker = self._opened_worker()
        job = worker.submit(functools.partial(call, *arguments), can_interrupt=can_interrupt)
        try:
            await until_done(job.outcome)
        except BaseException:
            worker.cancel(job)
            raise
        result: Result = job.outcome.result()
        return result

    async def _send(self, name: str, fields: dict[str, Any]) -> Any:
        # The thread must not read a list or a generator that belongs to the event loop.
        fields = {key: copy_of(value) for key, value in fields.items()}
        # The display changes its own code page when the module answers, so it must see that answer.
        return await self._run(self._connected().send, name, fields, can_interrupt=name != SetCodepage.NAME)

    async def send(self, command: Command[Answer_co]) -> Answer_co:
        """Sends an object from `topway.command`, and returns its reply as an object from `topway.reply`, or `None`."""
        reply: Answer_co = await self._send(command.NAME, command.fields)
        return reply

    async def raw(self, *, code: int, data: bytes | bytearray | memoryview = b"") -> None:
        """Sends any command code with any parameters. Use it for a command that is not in the manuals."""
        await self._send("raw", {"code": code, "data": data})

    async def wait_for_boot(self, timeout: float = 10) -> None:
        """Sends handshakes until the module answers."""
        await self._run(self._link.wait_for_boot, milliseconds(timeout))

    async def __getitem__(self, address: int | str) -> Any:
        """`await display[address]` reads a variable or a register."""
        return (await self.get_many([address]))[0]

    def __setitem__(self, address: int | str, value: int | str | bytes) -> None:
        """Checks the value now, and queues the write in order with the other calls. To wait for a write, use `update`.

        If the write fails, the assignments that wait behind it are dropped. The next assignment, `flush` or `close`
        raises the error.
        """
        pairs = [(address, copy_of(value))]
        self._link.check_values(pairs)
        self._opened_worker().submit_assignment(functools.partial(self._link.update, pairs))

    async def get_many(self, addresses: Iterable[int | str]) -> list[Any]:
        """Reads variables and registers, and returns the values in the same order. Neighbours share one command."""
        return await self._run(self._link.get_many, address_list(addresses))

    async def update(self, values: Values) -> None:
        """Writes variables in the fewest bytes, and then registers in order. If one value is bad, it sends nothing."""
        await self._run(self._link.update, [(address, copy_of(value)) for address, value in values.items()])

    async def flush(self) -> None:
        """Sends the values in `shadow` that differ from what the panel shows. After an error, call it again.

        It also waits for earlier assignments, and raises if one has failed.
        """
        await self._run(self._link.flush)
        self._opened_worker().assignments.raise_failure()

    async def get_float(self, address: int | str) -> float:
        """Reads a 32-bit variable that holds a float."""
        return await self._run(self._link.get_float, address)

    async def set_float(self, address: int | str, value: float) -> None:
        """Writes a float to a 32-bit variable."""
        await self._run(self._link.set_float, address, value)

    async def set_graph(self, address: int | str, points: Iterable[int]) -> None:
        """Writes any number of points to a graph."""
        await self._run(self._link.set_graph, address, list(points))

    async def set_bitmap(self, address: int | str, data: bytes | bytearray | memoryview) -> None:
        """Writes a bitmap. It is sent compressed if that is shorter."""
        await self._run(self._link.set_bitmap, address, bytes(memoryview(data)))

    async def write_flash(self, address: int, data: bytes | bytearray | memoryview) -> None:
        """Writes any number of bytes to the flash."""
        await self._run(self._link.write_flash, address, bytes(memoryview(data)))

    async def read_flash(self, address: int, count: int) -> bytes:
        """Reads any number of bytes from the flash."""
        return await self._run(self._link.read_flash, address, count)

    async def read_usr_bin(self, address: int, count: int) -> bytes:
        """Reads any number of bytes from usr.bin."""
        return await self._run(self._link.read_usr_bin, address, count)

    async def next_event(self, timeout: float | None = None) -> Event | None:
        """Returns the oldest unread touch, key or edit, or `None` if none comes within `timeout` seconds.

        If several tasks wait, each event goes to one of them.
        """
        self._opened_worker()
        return await self._inbox.next_event(timeout)

    def events(self, timeout: float | None = None) -> AsyncIterator[Event]:
        """For `async for`. It ends when no event has come for `timeout` seconds; without a timeout it never ends."""
        return Events(lambda: self.next_event(timeout))
