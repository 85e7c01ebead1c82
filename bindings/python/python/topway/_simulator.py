"""The virtual module."""

import os
from typing import Literal

from . import _native
from ._dialect import Framing, Protocol
from ._message import Event
from ._settings import acks_name
from .errors import RefusedError


class Simulator:
    """A virtual module for tests. Pass it to `Display` as the port.

    With `baud`, bytes take as long as on a real line. `flash_file` keeps the flash as a raw image.
    """

    def __init__(
        self,
        *,
        framing: Framing | None = None,
        protocol: Protocol | None = None,
        codepage: str | int | None = None,
        acks: bool | Literal["on", "off"] = True,
        baud: int | None = None,
        flash_file: str | os.PathLike[str] | None = None,
        usr_bin: bytes = b"",
    ) -> None:
        if acks_name(acks) not in ("on", "off"):
            raise RefusedError(f"acks {acks!r} is not allowed (on, off)", "acks")
        self._settings = framing, protocol, codepage
        codec = _native.Codec(framing, protocol, codepage)
        self._module = _native.Simulator(codec, acks_name(acks) == "on", baud, flash_file, usr_bin)

    def __getitem__(self, address: int) -> int | str | bytes:
        """A variable or a register, with no traffic on the line."""
        return self._module.get(address)

    __iter__ = None

    @property
    def page(self) -> int:
        """The page that is shown."""
        return self._module.page()

    @property
    def log(self) -> list[str]:
        """The latest 10,000 messages in readable form, with the reason for each refusal."""
        return self._module.log()

    def inject(self, event: Event) -> bool:
        """Acts as a person at the panel. Returns whether the module's settings let it report that."""
        return self._module.inject(event.NAME, event.fields)

    def print(self, data: bytes) -> None:
        """Puts bytes on the line, as a script on the module may."""
        self._module.print(data)

    def reboot(self) -> None:
        """Loses the variables, and is deaf while it boots."""
        self._module.reboot()

    def set_faults(
        self, *, seed: int = 0, drop: float = 0, corrupt: float = 0, delay: float = 0, split: float = 0
    ) -> None:
        """Sets the chance, from 0 to 1, of each fault at each byte."""
        self._module.set_faults(seed, drop, corrupt, delay, split)
