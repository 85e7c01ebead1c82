"""The settings that several classes take."""

from typing import Literal

from .errors import RefusedError

Sender = Literal["host", "module"]


def acks_name(acks: object) -> str:
    if isinstance(acks, bool):
        return "on" if acks else "off"
    if not isinstance(acks, str):
        raise RefusedError(f"acks {acks!r} is not allowed (True, False, on, off, auto)", "acks")
    return acks
