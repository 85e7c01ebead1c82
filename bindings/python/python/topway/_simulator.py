"""The virtual module."""

import contextlib
import os
from collections.abc import Iterable
from typing import Any, Literal

from . import _native
from ._dialect import Framing, Protocol
from ._message import Event
from ._pty import serve_pty
from ._settings import is_on, milliseconds


class Simulator:
    """A virtual module for tests. Pass it to `Display` or `AsyncDisplay` as the port.

    With `baud`, bytes take as long as on a real line. `flash_file` is a file that keeps the flash's bytes between runs.
    `echo` and `latency` imitate an adapter: with `echo`, the host receives its own bytes, and `latency` delays every
    byte to the host by that many seconds.
    """

    _project: _native.Project | None = None

    def __init__(
        self,
        *,
        framing: Framing | None = None,
        protocol: Protocol | None = None,
        codepage: str | int | None = None,
        acks: bool | Literal["on", "off"] = True,
        baud: int | None = None,
        flash_file: str | os.PathLike[str] | None = None,
        usr_bin: bytes | bytearray | memoryview = b"",
        echo: bool = False,
        latency: float = 0,
    ) -> None:
        self._settings = framing, protocol, codepage
        codec = _native.Codec(framing, protocol, codepage)
        self._module = _native.Simulator(
            codec,
            is_on("acks", acks),
            baud,
            flash_file,
            bytes(memoryview(usr_bin)),
            echo,
            milliseconds(latency, "latency"),
        )

    def __getitem__(self, address: int | str) -> Any:
        """Reads a variable or a register directly. No command is sent."""
        return self._module.get(address)

    def __setitem__(self, address: int | str, value: int | str | bytes) -> None:
        """Sets a variable or a register directly. No event is sent."""
        self._module.set(address, value)

    __iter__ = None

    def get_graph(self, address: int | str, count: int) -> list[int]:
        """Returns a graph's points. No command can read them from a real module."""
        return self._module.get_graph(address, count)

    def set_graph(self, address: int | str, points: Iterable[int]) -> None:
        """Sets a graph's points directly."""
        self._module.set_graph(address, list(points))

    def get_bitmap(self, address: int | str, count: int) -> bytes:
        """Returns a bitmap's bytes. No command can read them from a real module."""
        return self._module.get_bitmap(address, count)

    def _use_names(self, project: _native.Project) -> None:
        self._project = project
        self._module.set_names(project)

    def _use_codepage(self, codepage: str | int) -> None:
        self._settings = (*self._settings[:2], codepage)
        self._module.set_codepage(_native.Codec(None, None, codepage))

    @property
    def page(self) -> int:
        """The page that is shown."""
        return self._module.page()

    @property
    def log(self) -> list[str]:
        """The latest 10,000 messages in readable form, with the reason for each refusal."""
        return self._module.log()

    def inject(self, event: Event) -> bool:
        """Imitates a touch, a key or an edit. Returns whether the module's settings allowed it to send the event."""
        return self._module.inject(event.NAME, event.fields)

    def print(self, data: bytes | bytearray | memoryview) -> None:
        """Sends any bytes to the host, as a script on the module can."""
        self._module.print(bytes(memoryview(data)))

    def reboot(self, *, silent: bool = False) -> None:
        """Restarts the module. It loses its variables, and ignores commands until it has booted.

        Unless `silent`, it then sends a handshake reply. A real module does that only if a script does.
        """
        self._module.reboot(silent)

    def set_faults(
        self, *, seed: int = 0, drop: float = 0, corrupt: float = 0, delay: float = 0, split: float = 0
    ) -> None:
        """Makes the line unreliable. Each value is the probability of that fault for each byte, from 0 to 1."""
        self._module.set_faults(seed, drop, corrupt, delay, split)

    def serve_pty(self) -> contextlib.AbstractContextManager[str]:
        """Use it in `with`. It gives a path that another program can open as a serial port. Not on Windows."""
        return serve_pty(self._module)
