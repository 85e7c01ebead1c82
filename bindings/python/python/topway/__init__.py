"""Drive a TOPWAY Smart LCD. Nothing here has been tried on hardware.

>>> with Display("sim") as display:
...     display[0x080000] = -2
...     display.n16_read(address=0x080000)
-2
"""

from . import command, event, panel, reply, system
from ._async_display import AsyncDisplay
from ._bits import Bits
from ._codec import Decoder, encode
from ._dialect import Framing, Protocol
from ._display import Display
from ._message import Ack, Command, Event, Junk, Message, Nak, Reply
from ._native import VERSION, Image
from ._screen import Problem, Screen
from ._settings import Sender
from ._shadow import Shadow
from ._simulator import Simulator
from .errors import Error, EventsLostError, LinkTimeoutError, NakError, PortError, RefusedError
from .panel import Panel

__version__ = VERSION
del VERSION

__all__ = [
    "Ack",
    "AsyncDisplay",
    "Bits",
    "Command",
    "Decoder",
    "Display",
    "Error",
    "Event",
    "EventsLostError",
    "Framing",
    "Image",
    "Junk",
    "LinkTimeoutError",
    "Message",
    "Nak",
    "NakError",
    "Panel",
    "PortError",
    "Problem",
    "Protocol",
    "RefusedError",
    "Reply",
    "Screen",
    "Sender",
    "Shadow",
    "Simulator",
    "command",
    "encode",
    "event",
    "panel",
    "reply",
    "system",
]
