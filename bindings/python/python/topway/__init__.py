"""Drive a TOPWAY Smart LCD. Nothing here has been tried on hardware.

>>> with Display("sim") as display:
...     display[0x080000] = -2
...     display.n16_read(address=0x080000)
-2
"""

from . import command, event, reply, system
from ._codec import Decoder, encode
from ._display import Display
from ._message import Ack, Command, Event, Junk, Message, Nak, Reply
from ._native import VERSION
from ._simulator import Simulator
from .errors import Error, EventsLostError, LinkTimeoutError, NakError, PortError, RefusedError

__version__ = VERSION
del VERSION

__all__ = [
    "Ack",
    "Command",
    "Decoder",
    "Display",
    "Error",
    "Event",
    "EventsLostError",
    "Junk",
    "LinkTimeoutError",
    "Message",
    "Nak",
    "NakError",
    "PortError",
    "RefusedError",
    "Reply",
    "Simulator",
    "command",
    "encode",
    "event",
    "reply",
    "system",
]
