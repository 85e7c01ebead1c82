"""A virtual module behind a pseudo-terminal."""

import contextlib
import os
import select
import sys
import threading
from collections.abc import Iterator

from . import _native
from .errors import PortError

# The longest time that an event waits before it is sent, in seconds.
POLL_INTERVAL = 0.002


@contextlib.contextmanager
def serve_pty(module: _native.Simulator) -> Iterator[str]:
    if sys.platform == "win32":
        raise PortError("Windows has no ptys; run `topway sim --listen 127.0.0.1:0` instead")
    import tty

    # The client's end stays open here too, so that the pty stays raw and alive between clients.
    own_end, clients_end = os.openpty()
    tty.setraw(clients_end)
    os.set_blocking(own_end, False)
    is_over = threading.Event()
    thread = threading.Thread(target=_carry, args=(module, own_end, is_over), daemon=True)
    thread.start()
    try:
        yield os.ttyname(clients_end)
    finally:
        is_over.set()
        thread.join()
        os.close(own_end)
        os.close(clients_end)


def _carry(module: _native.Simulator, pty: int, is_over: threading.Event) -> None:
    while True:
        has_input = select.select([pty], [], [], POLL_INTERVAL)[0]
        # The client cannot move a virtual clock, so it would wait for ever for a boot.
        module.pass_boot_time(round(POLL_INTERVAL * 1000))
        output = module.exchange(os.read(pty, 4096) if has_input else b"")
        # A client that reads nothing loses bytes, as it would on a real line.
        with contextlib.suppress(BlockingIOError):
            os.write(pty, output)
        if is_over.is_set():
            return
