"""`Panel`, and its events. It also gives `topway.event.KeyDown` and `KeyRelease`."""

import asyncio
import dataclasses
import functools
import itertools
import logging
import math
import os
import time
import warnings
import weakref
from collections.abc import AsyncIterator, Iterator
from typing import Any, Literal, TypeAlias, TypeVar

from . import _native
from ._dialect import Framing
from ._exit import close_when_unused
from ._message import Command
from ._screen import Screen
from ._settings import milliseconds
from ._simulator import Simulator
from .errors import Error, PortError, RefusedError
from .event import KeyDown, KeyRelease

__all__ = ["Edited", "EventsLost", "Offline", "Online", "Panel", "PanelEvent", "Pressed", "Restarted"]

_LOG = logging.getLogger("topway")
# In seconds. Between two waits, Python handles signals and runs other tasks.
_WAIT = 0.05

_AnyPanel = TypeVar("_AnyPanel", bound="Panel")


@dataclasses.dataclass(frozen=True)
class Edited:
    """The operator has changed a variable. `name` is the project's, if it has one. `value` is the newest."""

    name: str | None
    address: int
    value: Any


@dataclasses.dataclass(frozen=True)
class Pressed:
    """A button was pressed. `value` is what its key stores. The edits from before the press have been read."""

    name: str | None
    address: int
    value: int


@dataclasses.dataclass(frozen=True)
class Online:
    """The display answers, for the first time or again."""


@dataclasses.dataclass(frozen=True)
class Offline:
    """The display cannot be reached. It comes once, until the display is online again."""

    reason: str


@dataclasses.dataclass(frozen=True)
class Restarted:
    """The display has restarted. The panel restores the screen."""


@dataclasses.dataclass(frozen=True)
class EventsLost:
    """The oldest `count` events were dropped, because the program did not read them."""

    count: int


PanelEvent: TypeAlias = KeyDown | KeyRelease | Edited | Pressed | Online | Offline | Restarted | EventsLost


def _log_change(port: str, parts: tuple[Any, ...]) -> None:
    if parts[0] == "Offline":
        _LOG.warning("%s is offline: %s", port, parts[1])
    else:
        _LOG.info("%s %s", port, "is online" if parts[0] == "Online" else "has restarted")


def _close_or_warn(panel: _native.Panel, is_urgent: bool) -> None:
    """For where an error could not be caught, or would hide another."""
    try:
        panel.close(is_urgent)
    except Error as error:
        _LOG.warning("%s", error)


class Panel:
    """Keeps a screen equal to your variables, through restarts, noise, edits and a port that comes and goes.

    Assigning and reading never wait, and never raise for a fault of the line. Threads and tasks may share it. Use it in
    `with` or `async with`, or call `close`.
    """

    def __init__(
        self,
        port: str | os.PathLike[str] | Simulator,
        *,
        project: str | os.PathLike[str] | None = None,
        baud: int | None = None,
        framing: Framing | None = None,
        codepage: str | int | None = None,
        parity: Literal["none", "even", "odd"] = "none",
        flow: Literal["none", "rts-cts", "xon-xoff"] = "none",
        marker: int | str | None = None,
    ) -> None:
        """Returns at once, even if the port does not exist yet. The settings are those of `Display`.

        `marker` is an N16 variable that the project does not use. By default the panel picks it.
        """
        pages = None if project is None else _native.Project(project)
        for warning in pages.warnings() if pages else []:
            warnings.warn(warning, stacklevel=2)
        name = "the virtual module" if isinstance(port, Simulator) else os.fspath(port)
        if isinstance(port, Simulator):
            framing, codepage = framing or port._settings[0], codepage or port._settings[2]
            pages = pages or port._project
        framing = framing or (pages.framing() if pages else None)
        if port == "sim":
            port = Simulator(framing=framing, codepage=codepage)
        screen = port if isinstance(port, Screen) and port._has_virtual_clock else None

        self._is_closed, self._is_stepped = False, screen is not None
        self._now = screen._module.now if screen else time.monotonic
        self._panel = _native.Panel(
            port._module if isinstance(port, Simulator) else os.fspath(port),
            self._is_stepped,
            _native.Codec(framing, None, codepage),
            (baud, parity, flow),
            marker,
            pages,
            functools.partial(_log_change, name),
        )
        if screen:
            screen._panel = weakref.ref(self)
        close_when_unused(self, functools.partial(_close_or_warn, self._panel))

    def declare(
        self,
        name: int | str,
        kind: Literal["auto", "float", "color", "button"] = "auto",
        *,
        editable: bool | None = None,
        decimals: int | None = None,
        unsigned: bool | None = None,
        length: int | None = None,
    ) -> None:
        """Says what a variable is. Call it before you use the variable. What you leave out stays as in the project.

        With `auto`, the address says whether it is a number, a text or a graph. `length` is a text's most bytes, or a
        graph's points.
        """
        self._open().declare(name, kind, (editable, unsigned), decimals, length)

    def __setitem__(self, name: int | str, value: float | str | bytes) -> None:
        """A number is rounded and clamped, and NaN leaves it as it is. A text that is too long is cut."""
        self._open().set(name, value)

    def __getitem__(self, name: int | str) -> Any:
        """What was last assigned or edited. It is 0 or empty until `name in panel`."""
        return self._panel.get(name)

    def __contains__(self, name: int | str) -> bool:
        """Whether you have assigned the variable, or the panel has read it from the display."""
        return self._panel.has_value(name)

    __iter__ = None

    def add_point(self, name: int | str, value: float) -> None:
        """Scrolls a graph by one point."""
        self._open().add_point(name, value)

    def show_page(self, page: int | str) -> None:
        """From then on, a restarted display goes back to the page that it last showed."""
        self._open().show_page(page)

    @property
    def page(self) -> int:
        """The page that the display shows, or that you have just asked for. It is 0 until the display has answered."""
        return self._panel.page()

    def send(self, command: Command[None]) -> None:
        """Queues an object from `topway.command` that has no reply.

        The last backlight, screen saver, touch sound, code page and element colours are sent again after each restart.
        Any other command is sent once. While the display is offline, only the newest 1,000 of those wait.
        """
        if not isinstance(command, Command):
            raise RefusedError(f"command {command!r} is not one of topway.command", "command")
        self._open().send(command.NAME, command.fields)

    @property
    def online(self) -> bool:
        """Whether the display answers."""
        return self.offline_reason is None

    @property
    def offline_reason(self) -> str | None:
        """Why the display cannot be reached, or `None` if it is online."""
        return self._panel.offline_reason()

    def address_of(self, name: str) -> int:
        """The address of a variable in the project."""
        return self._panel.address_of(name)

    def page_of(self, name: str) -> int:
        """The number of a page in the project."""
        return self._panel.page_of(name)

    def events(self, timeout: float | None = None) -> "_Events":
        """For `for` or `async for`. It ends `timeout` seconds from now, or when the panel is closed."""
        return _Events(self, math.inf if timeout is None else self._now() + milliseconds(timeout) / 1000)

    def close(self) -> None:
        """Sends what is unsent, and closes the port. If that fails for 3 s, it raises `LinkTimeoutError`."""
        self._is_closed = True
        self._panel.close(is_urgent=False)

    def __enter__(self: _AnyPanel) -> _AnyPanel:  # noqa: PYI019
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None or kind is SystemExit:
            self.close()
        else:
            self._is_closed = True
            # `asyncio.run` delivers Ctrl-C as a cancellation.
            _close_or_warn(self._panel, is_urgent=issubclass(kind, KeyboardInterrupt | asyncio.CancelledError))

    async def __aenter__(self: _AnyPanel) -> _AnyPanel:  # noqa: PYI019
        return self

    async def __aexit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self._is_stepped or kind is GeneratorExit:
            self.__exit__(kind)
        else:
            # If this wait is cancelled, the thread still closes the port.
            await asyncio.shield(asyncio.get_running_loop().run_in_executor(None, self.__exit__, kind))

    def _open(self) -> _native.Panel:
        if self._is_closed:
            raise PortError("the panel is closed")
        return self._panel

    def _next_event(self, timeout: float) -> PanelEvent | None:
        match self._panel.next_event(milliseconds(timeout)):
            case ("KeyDown" | "KeyRelease" as name, page, key):
                return (KeyDown if name == "KeyDown" else KeyRelease)(page=page, key=key)
            case ("Edited", address):
                return Edited(self._panel.name_at(address), address, self[address])
            case ("Pressed", address, value):
                return Pressed(self._panel.name_at(address), address, value)
            case ("Offline", reason):
                return Offline(reason)
            case ("EventsLost", count):
                return EventsLost(count)
            case (name,):
                return Online() if name == "Online" else Restarted()
        return None


class _Events(Iterator[PanelEvent], AsyncIterator[PanelEvent]):
    def __init__(self, panel: Panel, end: float) -> None:
        self._panel, self._end = panel, end
        # Once the time is up, the events that were there by then. So a flood of events cannot keep the loop going.
        self._last_events: Iterator[PanelEvent] | None = None

    def _time_left(self) -> float:
        return 0 if self._panel._is_closed else max(0, round(self._end - self._panel._now(), 6))

    def _next_after_the_end(self) -> PanelEvent | None:
        if self._last_events is None:
            unread = iter(functools.partial(self._panel._next_event, 0), None)
            self._last_events = itertools.islice(unread, self._panel._panel.event_count())
        return next(self._last_events, None)

    def __next__(self) -> PanelEvent:
        while left := self._time_left():
            if event := self._panel._next_event(min(left, _WAIT)):
                return event
        if event := self._next_after_the_end():
            return event
        raise StopIteration

    async def __anext__(self) -> PanelEvent:
        is_stepped = self._panel._is_stepped
        while pause := min(self._time_left(), _WAIT):
            if event := self._panel._next_event(pause if is_stepped else 0):
                return event
            await asyncio.sleep(0 if is_stepped else pause)
        if event := self._next_after_the_end():
            return event
        raise StopAsyncIteration
