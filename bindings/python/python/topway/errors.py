"""What can go wrong."""


class Error(Exception):
    """The base of all the others."""


class RefusedError(Error, ValueError):
    """A value is not allowed, and nothing was sent. `field` names it, if one field is at fault."""

    def __init__(self, text: str, field: str | None = None) -> None:
        super().__init__(text)
        self.field = field


class NakError(Error):
    """The module answered `!>`."""


class LinkTimeoutError(Error, TimeoutError):
    """No answer came. A write may or may not have been made."""


class PortError(Error, OSError):
    """The port cannot be opened, has failed, or is closed."""


class EventsLostError(Error):
    """The event queue overflowed by `count` events. Those that were kept can still be read."""

    def __init__(self, text: str, count: int = 0) -> None:
        super().__init__(text)
        self.count = count
