"""Messages to bytes and back, with no port."""

from collections.abc import Iterator
from typing import Any

from . import _native
from ._dialect import Framing, Protocol
from ._message import Junk, Message, build
from ._settings import Sender
from .command import SetCodepage


def encode(
    name: str,
    /,
    *,
    sender: Sender | None = None,
    framing: Framing | None = None,
    protocol: Protocol | None = None,
    **fields: Any,
) -> bytes:
    """The bytes of the message `name` with these fields.

    `sender` is `module` for a reply. `framing` is `basic` (the default), `length` or `crc`, and `protocol` is `5.04`
    or `6.12` (the default). Text is ASCII unless `codepage` is given, such as `1252` or `"gbk"`.
    """
    codepage = None if name.lower() == SetCodepage.NAME else fields.pop("codepage", None)
    return _native.Codec(framing, protocol, codepage).encode(sender, name, fields)


class Decoder:
    """Turns the bytes that `sender` (`module` or `host`) sent into messages, however they are split."""

    def __init__(
        self,
        sender: Sender = "module",
        *,
        framing: Framing | None = None,
        protocol: Protocol | None = None,
        codepage: str | int | None = None,
    ) -> None:
        self._reader = _native.Reader(sender, _native.Codec(framing, protocol, codepage))

    def feed(self, data: bytes | bytearray | memoryview) -> Iterator[Message | Junk]:
        """Takes all of `data` at once, and yields what it completes."""
        return (build(*parts) for parts in self._reader.feed(bytes(memoryview(data))))

    def expire(self) -> Iterator[Message | Junk]:
        """Yields what was held back, as at the end of the input or after a silence. It can be fed again."""
        return (build(*parts) for parts in self._reader.feed(None))

    def expect_data_len(self, length: int | None) -> None:
        """Gives the length of the next flash or usr.bin reply, which basic framing does not carry."""
        self._reader.expect_data_len(length)
