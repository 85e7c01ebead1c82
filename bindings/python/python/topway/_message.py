"""The bases of the generated message classes."""

import dataclasses
import itertools
from collections.abc import Iterable
from typing import Any, ClassVar, Generic, TypeVar

from . import _native
from ._dialect import Framing, Protocol

# An iterator may be endless.
_MORE_THAN_ANY_FRAME_HOLDS = 1 << 16
_CLASSES: dict[tuple[str, str], type["Message"]] = {}

Answer_co = TypeVar("Answer_co", bound="Reply | None", covariant=True)


@dataclasses.dataclass(frozen=True)
class Message:
    """Anything that either side sends."""

    NAME: ClassVar[str]
    """Its name in the protocol reference."""
    KIND: ClassVar[str]
    """`command`, `reply`, `event` or `ack`."""

    def __init_subclass__(cls, name: str | None = None) -> None:
        super().__init_subclass__()
        if name is not None:
            cls.NAME = name
            _CLASSES[cls.KIND, name] = cls
        # Otherwise each dataclass gets a hash of its own, which fails on a list.
        cls.__hash__ = Message.__hash__  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        # Every decoded message comes through here, so the usual values leave first.
        for name, value in vars(self).items():
            if isinstance(value, (int, str, bytes)):
                continue
            if isinstance(value, bytearray | memoryview):
                object.__setattr__(self, name, bytes(value))
            elif isinstance(value, Iterable):
                object.__setattr__(self, name, list(itertools.islice(value, _MORE_THAN_ANY_FRAME_HOLDS)))

    def __hash__(self) -> int:
        return hash((type(self), *(tuple(it) if isinstance(it, list) else it for it in self.fields.values())))

    @property
    def fields(self) -> dict[str, Any]:
        """Each field's value, in wire order."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def encode(
        self, *, framing: Framing | None = None, protocol: Protocol | None = None, codepage: str | int | None = None
    ) -> bytes:
        """Its bytes. The options are those of `topway.encode`."""
        sender = "host" if isinstance(self, Command) else "module"
        return _native.Codec(framing, protocol, codepage).encode(sender, self.NAME, self.fields)


class Command(Message, Generic[Answer_co]):
    """The base of the classes in `topway.command`. Its parameter is the type of the reply."""

    KIND = "command"


class Reply(Message):
    """The base of the classes in `topway.reply`."""

    KIND = "reply"


class Event(Message):
    """The base of the classes in `topway.event`."""

    KIND = "event"


class Ack(Message, name="ack"):
    """`:>`: the module did as it was told."""

    KIND = "ack"


class Nak(Message, name="nak"):
    """`!>`: the module refused."""

    KIND = "ack"


@dataclasses.dataclass(frozen=True)
class Junk:
    """Received bytes that are no message."""

    kind: str
    """`unknown` (well framed, with a code that the manuals lack), `invalid` or `skipped`."""
    offset: int
    data: bytes
    reason: str


def build(kind: str, name: str, fields: dict[str, Any]) -> Any:
    return Junk(**fields) if kind == "junk" else _CLASSES[kind, name](**fields)


class Connected:
    """What the generated methods stand on."""

    _link: _native.Link

    def _send(self, name: str, fields: dict[str, Any]) -> Any:
        reply = self._link.send(name, fields)
        return reply and build(*reply)
