"""A virtual module that runs an editor project."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._dialect import Framing, Protocol
from ._settings import is_on, milliseconds
from ._simulator import Simulator

LONGEST_ADVANCE = 366 * 24 * 3600


@dataclass(frozen=True)
class Problem:
    """A mistake of the program or of the project. `details` has the bytes with their marks, or the text that was cut."""

    cause: str
    details: list[str]
    count: int


class Screen(Simulator):
    """A virtual module that draws a project's pages and reacts to touch. Use it as a `Panel`'s or `Display`'s port.

    `framing` and `acks` default to the project's settings. You can give a name from the project in place of an address
    or a page, here and in a display that has this screen as its port.

    On the virtual clock, time passes only in `advance` and while a `Panel` or a `Display` waits, so a test gives the
    same pixels on every run. An `AsyncDisplay` that waits for events does not move this clock. Choose `clock="real"` if
    another thread waits for events.
    """

    def __init__(
        self,
        project: str | os.PathLike[str],
        *,
        framing: Framing | None = None,
        protocol: Protocol | None = None,
        codepage: str | int | None = None,
        acks: bool | Literal["on", "off"] | None = None,
        flash_file: str | os.PathLike[str] | None = None,
        usr_bin: bytes | bytearray | memoryview = b"",
        edit_events: Literal["reporting", "always", "never"] = "reporting",
        clock: Literal["virtual", "real"] = "virtual",
    ) -> None:
        self._project = _native.Project(project)
        for note in self._project.warnings():
            warnings.warn(note, stacklevel=2)
        self._settings = framing or self._project.framing(), protocol, codepage
        self._screen = _native.Screen(
            self._project,
            _native.Codec(*self._settings),
            self._project.acks() != "off" if acks is None else is_on("acks", acks),
            flash_file,
            bytes(memoryview(usr_bin)),
            edit_events,
            clock,
        )
        self._module = self._screen.module
        self._has_virtual_clock = clock == "virtual"
        # A weak reference to the panel that runs on this clock.
        self._panel: Callable[[], Any] = lambda: None

    def show_page(self, page: int | str) -> None:
        """Shows a page, as a touch key that jumps to it would."""
        self._screen.show_page(page)

    def advance(self, seconds: float) -> None:
        """Moves the clock forward without waiting. Timed jumps, timers, animations and a `Panel` run."""
        panel, end = self._panel(), self._module.now() + seconds
        if panel is None or not 0 <= seconds <= LONGEST_ADVANCE:
            self._screen.advance(seconds)
            return
        # In pieces, so that Ctrl-C can end it.
        while not panel._is_closed and (left := round(end - self._module.now(), 6)) > 0:
            panel._panel.run_for(milliseconds(min(left, 10)))
        self._screen.advance(max(0, end - self._module.now()))

    def tap(self, x: int, y: int) -> None:
        """Touches a point, and lifts the finger."""
        self._screen.tap(x, y)

    def tap_key(self, key: int | str) -> None:
        """Taps a key of the page, or of the pop-up over it. It raises if a finger could not reach that key.

        Give its id, or the name of its constant, such as `"KEY_MAIN_1"`.
        """
        self._screen.tap_key(key)

    def press(self, x: int, y: int) -> None:
        """Puts a finger on a point, and holds it there."""
        self._screen.press(x, y)

    def drag(self, x: int, y: int) -> None:
        """Slides the finger to another point."""
        self._screen.drag(x, y)

    def release(self) -> None:
        """Lifts the finger."""
        self._screen.release()

    def text_of(self, address: int | str) -> str | None:
        """The text of the element that shows a variable, or `None` if no such element is on the screen."""
        self._warn()
        return self._screen.text_of(address)

    def text_at(self, x: int, y: int) -> str | None:
        """The text of the element at a point, such as a clock or a static text."""
        self._warn()
        return self._screen.text_at(x, y)

    def screenshot(self) -> _native.Image:
        """Returns a picture of the screen."""
        image = self._screen.screenshot()
        self._warn()
        return image

    def problems(self) -> list[Problem]:
        """The mistakes that the module has noticed: those in the project's files, and then the others in order."""
        return [Problem(*fields) for fields in self._screen.problems()]

    def _warn(self) -> None:
        """Warns about texts that were too long for their elements, and about pictures that could not be read."""
        for warning in self._module.take_warnings():
            warnings.warn(warning, stacklevel=3)
