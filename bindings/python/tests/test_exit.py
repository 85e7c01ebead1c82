"""Programs that end, or are told to, at an awkward moment."""

import asyncio
import os
import signal
import subprocess
import sys
import threading

import pytest

import topway


def run(program, *arguments):
    command = [sys.executable, "-c", program, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)


def test_a_signal_handler_may_write_while_the_program_waits_for_events(display):
    def write(*_):
        display[0x80000] += 1
        if display[0x80000] == 30:
            display.simulator.inject(topway.event.KeyDown(page=0, key=1))
        else:
            threading.Timer(0.013, os.kill, [os.getpid(), signal.SIGUSR1]).start()

    previous = signal.signal(signal.SIGUSR1, write)
    write()
    assert display.next_event(timeout=60) == topway.event.KeyDown(page=0, key=1)
    signal.signal(signal.SIGUSR1, previous)


@pytest.mark.parametrize("opening", ["topway.Display(port)", "topway.Panel(port)", "asyncio.run(open_async())"])
def test_an_exit_hook_from_before_the_import_may_still_write(served, opening):
    program = f"""
import asyncio, atexit, sys
atexit.register(lambda: display.__setitem__(0x80, "Stopped"))
import topway
async def open_async():
    return await topway.AsyncDisplay(port)
port = sys.argv[1]
display = {opening}
"""
    ended = run(program, served)
    assert (ended.returncode, ended.stderr) == (0, "")
    with topway.Display(served) as display:
        assert display[0x80] == "Stopped"


async def test_the_port_of_a_cancelled_task_is_free_for_the_next(unread_pty):
    async def attempt():
        async with topway.AsyncDisplay(unread_pty, timeout=0.05) as display:
            await display.wait_for_boot()

    for turn in range(300):
        with pytest.raises(asyncio.TimeoutError):
            await asyncio.wait_for(attempt(), 0.00005 * (1 + turn % 10))
    topway.Display(unread_pty).close()


@pytest.mark.parametrize("wait", ["await asyncio.sleep(100)", "pass", "await display.flush()"])
def test_ctrl_c_drops_the_assignments_that_wait(wait):
    program = f"""
import asyncio, atexit, os, signal, threading, topway
module = topway.Simulator(baud=9600)
atexit.register(lambda: print(module[0x80000]))
signal.signal(signal.SIGINT, signal.default_int_handler)
async def main():
    async with topway.AsyncDisplay(module) as display:
        for value in range(5000):
            display[0x80000] = value
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        {wait}
asyncio.run(main())
"""
    ended = run(program)
    assert "KeyboardInterrupt" in ended.stderr and int(ended.stdout) < 4000
