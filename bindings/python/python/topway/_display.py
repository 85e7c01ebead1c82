"""The display whose calls block."""

import contextlib
import math
import time
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from ._base_display import BaseDisplay, address_list
from ._commands import Commands
from ._connection import Connection, Settings
from ._exit import close_when_unused
from ._message import Answer_co, Command, Event
from ._settings import milliseconds
from ._shadow import Values
from ._worker import threads_that_close
from .errors import Error

# A wait for an event is cut into pieces of this many seconds, so that other threads can use the display between them.
EVENT_SLICE = 0.02

AnyDisplay = TypeVar("AnyDisplay", bound="Display")


class Display(BaseDisplay, Commands):
    """A TOPWAY module on a port. Each call waits until it is done. For asyncio, use `AsyncDisplay`.

    Use it in a `with` statement, or call `close`. Threads may share it, but a forked child process cannot use it.
    """

    def _set_up(self, settings: Settings) -> None:
        for thread in threads_that_close(settings.port):
            thread.join()
        self._connection = Connection(settings)
        close_when_unused(self, self._link.close)
        for warning in self._connection.warnings:
            warnings.warn(warning, stacklevel=3)

    def _connected(self) -> Connection:
        return self._connection

    def close(self) -> None:
        """Waits until all writes have arrived, and closes the port. It raises if some may not have arrived.

        If another thread is making a request, that request ends with a `PortError`.
        """
        self._link.close(is_urgent=False)

    def __enter__(self: AnyDisplay) -> AnyDisplay:  # noqa: PYI019
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is KeyboardInterrupt:
            self._link.close(is_urgent=True)
        # An error from `close` must not hide the exception that probably caused it.
        with contextlib.suppress(Error) if kind and issubclass(kind, Exception) else contextlib.nullcontext():
            self.close()

    def _send(self, name: str, fields: dict[str, Any]) -> Any:
        return self._connection.send(name, fields)

    def send(self, command: Command[Answer_co]) -> Answer_co:
        """Sends an object from `topway.command`, and returns its reply as an object from `topway.reply`, or `None`."""
        reply: Answer_co = self._send(command.NAME, command.fields)
        return reply

    def raw(self, *, code: int, data: bytes | bytearray | memoryview = b"") -> None:
        """Sends any command code with any parameters. Use it for a command that is not in the manuals."""
        self._send("raw", {"code": code, "data": data})

    def wait_for_boot(self, timeout: float = 10) -> None:
        """Sends handshakes until the module answers."""
        self._link.wait_for_boot(milliseconds(timeout))

    def __getitem__(self, address: int | str) -> Any:
        """Reads a number variable or a register as an `int`, or a string variable as a `str`."""
        return self._link.get_many([address])[0]

    def __setitem__(self, address: int | str, value: int | str | bytes) -> None:
        """Writes a variable or a register."""
        self._link.update([(address, value)])

    def get_many(self, addresses: Iterable[int | str]) -> list[Any]:
        """Reads variables and registers, and returns the values in the same order. Neighbours share one command."""
        return self._link.get_many(address_list(addresses))

    def update(self, values: Values) -> None:
        """Writes variables in the fewest bytes, and then registers in order. If one value is bad, it sends nothing."""
        self._link.update(list(values.items()))

    def flush(self) -> None:
        """Sends the values in `shadow` that differ from what the panel shows. After an error, call it again."""
        self._link.flush()

    def get_float(self, address: int | str) -> float:
        """Reads a 32-bit variable that holds a float."""
        return self._link.get_float(address)

    def set_float(self, address: int | str, value: float) -> None:
        """Writes a float to a 32-bit variable."""
        self._link.set_float(address, value)

    def set_graph(self, address: int | str, points: Iterable[int]) -> None:
        """Writes any number of points to a graph."""
        self._link.set_graph(address, list(points))

    def set_bitmap(self, address: int | str, data: bytes | bytearray | memoryview) -> None:
        """Writes a bitmap. It is sent compressed if that is shorter."""
        self._link.set_bitmap(address, bytes(memoryview(data)))

    def write_flash(self, address: int, data: bytes | bytearray | memoryview) -> None:
        """Writes any number of bytes to the flash."""
        self._link.write_flash(address, bytes(memoryview(data)))

    def read_flash(self, address: int, count: int) -> bytes:
        """Reads any number of bytes from the flash."""
        return self._link.read_flash(address, count)

    def read_usr_bin(self, address: int, count: int) -> bytes:
        """Reads any number of bytes from usr.bin."""
        return self._link.read_usr_bin(address, count)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """Returns the oldest unread touch, key or edit, or `None` if none comes within `timeout` seconds."""
        # A `Screen` may run on a virtual clock.
        simulator = self._connection.simulator
        now = simulator._module.now if simulator else time.monotonic
        end = math.inf if timeout is None else now() + milliseconds(timeout) / 1000
        while True:
            left = max(0, round(end - now(), 6))
            event = self._connection.next_event(min(left, EVENT_SLICE))
            if event or left == 0:
                return event

    def events(self, timeout: float | None = None) -> Iterator[Event]:
        """Yields each event. It ends when none has come for `timeout` seconds; without a timeout it never ends."""
        return iter(lambda: self.next_event(timeout), None)
