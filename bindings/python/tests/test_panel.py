"""The panel. Its rules are tested in Rust, so these are about Python, ports and time."""

import asyncio
import contextlib
import logging
import os
import signal
import socket
import subprocess
import threading
from pathlib import Path

import pytest

import topway
from topway import command, event
from topway.panel import Edited, EventsLost, Offline, Online, Pressed, Restarted

UI = Path(__file__).parents[3] / "examples/ui"


@pytest.fixture
def screen():
    return topway.Screen(UI, codepage=1252)


def wait_for(panel, kind):
    return next(it for it in panel.events(timeout=60) if isinstance(it, kind))


def test_the_project_gives_decimals_lengths_and_what_is_editable(screen):
    with topway.Panel(screen) as panel:
        assert ("SetPoint" in panel, panel["SetPoint"], panel["Status"], panel.online) == (False, 0, "", False)
        panel["SetPoint"], panel["Temperature"], panel["Humidity"] = 21, 21.54, 10**400
        panel["Status"] = "°" * 40
        screen.advance(1)
        assert [screen[name] for name in ["SetPoint", "Temperature", "Humidity"]] == [210, 215, 32767]
        assert (panel["Temperature"], panel["Humidity"], screen["Status"]) == (21.5, 32767, "°" * 16)

        screen["Room"], screen["SetPoint"] = "Hall", 225
        screen.tap_key(1)
        edits = [Edited("Room", 0x100, "Hall"), Edited("SetPoint", 0x80002, 22.5)]
        [first, *found, last] = panel.events(timeout=1)
        assert (first, sorted(found, key=str), last) == (Online(), edits, event.KeyDown(page=0, key=1))


def test_without_a_project_the_program_declares(screen):
    with topway.Panel(screen) as panel:
        panel.declare(0x80100, editable=True, decimals=2, unsigned=True)
        panel.declare(0x20000, "float")
        panel.declare(0x80102, "color")
        panel.declare(0x80104, "button")
        panel.declare(0x60100, length=2)
        panel[0x80100], panel[0x20000], panel[0x80102], panel[0x30000] = 655.35, 1.5, 0xF800, 2**62 + 1
        panel[0x80106], panel[0x80108] = topway.Bits(0x8001), "#FF0000"
        panel.add_point(0x60100, 1e9)
        screen.advance(1)
        shown = [screen[address] for address in [0x80100, 0x20000, 0x80102, 0x30000, 0x80106, 0x80108]]
        assert shown == [-1, 0x3FC00000, -2048, 2**62 + 1, -32767, -2048]
        assert (screen.get_graph(0x60100, 2), panel[0x80102]) == ([0, 32767], 0xF800)
        screen[0x80104] = 3
        assert list(panel.events(timeout=1)) == [Online(), Pressed(None, 0x80104, 3)]


def test_what_a_declaration_leaves_out_stays_as_in_the_project(screen):
    with topway.Panel(screen) as panel:
        panel.declare("Temperature", editable=True)
        panel.declare("SetPoint", decimals=2)
        panel.declare("Status", editable=True)
        panel["Temperature"], panel["SetPoint"], panel["Status"] = 21.5, 2, "x" * 40
        screen.advance(1)
        assert [screen[name] for name in ["Temperature", "SetPoint", "Status"]] == [215, 200, "x" * 16]
        screen["Temperature"], screen["SetPoint"] = 190, 250
        screen.advance(1)
        assert (panel["Temperature"], panel["SetPoint"]) == (19, 2.5)


def test_a_port_that_can_never_be_right_raises_at_once():
    with pytest.raises(topway.PortError, match="tcp://HOST:PORT"):
        topway.Panel("tcp://127.0.0.1")


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda panel: panel["SetPiont"], "did you mean `SetPoint`"),
        (lambda panel: panel.__setitem__("SetPoint", "21"), "SetPoint at 0x080002 must be a number"),
        (lambda panel: panel.__setitem__("SetPoint", None), "must be a number"),
        (lambda panel: panel.__setitem__("Status", 1), "must be a str"),
        (lambda panel: panel.__setitem__("Status", "温"), "not in the code page"),
        (lambda panel: panel.__setitem__("History", 1), "use add_point"),
        (lambda panel: panel.__setitem__(0x80001, 1), "0x080001"),
        (lambda panel: panel.__setitem__(0x8FDFE, 1), "marker"),
        (lambda panel: panel.__setitem__("Humidity", topway.Bits(0x10000)), "16 bits"),
        (lambda panel: panel.add_point("Status", 1), "not a graph"),
        (lambda panel: panel.declare(0x80100, "float"), "address"),
        (lambda panel: panel.declare(0x80100, "colour"), "color"),
        (lambda panel: panel.declare(0x20000, "color"), "outside n16"),
        (lambda panel: panel.declare("Status", decimals=1), "decimals does not apply to a text"),
        (lambda panel: panel.declare(0x60100), "declare its length"),
        (lambda panel: panel.__setitem__(topway.system.BACKLIGHT, 1), "use `send`"),
        (lambda panel: panel.send("hand_shake"), "not one of topway.command"),
        (lambda panel: panel.show_page(1000), "0 to 999"),
        (lambda panel: panel.send(command.RtcRead()), "has a reply"),
    ],
)
def test_a_wrong_name_or_type_raises_at_once(screen, mistake, words):
    with topway.Panel(screen) as panel, pytest.raises(topway.RefusedError, match=words):
        mistake(panel)


def restarted_twice():
    screen = topway.Screen(UI)
    with topway.Panel(screen) as panel:
        panel["SetPoint"] = 21
        panel.show_page("Settings")
        panel.send(command.BacklightCtrl(level=9))
        panel.send(command.SetElementFg(element="number", page="Main", id=0, color="#FF0000"))
        panel.send(command.BuzzerCtrl(loops=1, time1=1, time2=1, freq1=5, freq2=5))
        screen.set_faults(seed=1, drop=0.001)
        events = list(panel.events(timeout=1))
        for _ in range(2):
            screen.reboot(silent=True)
            events += panel.events(timeout=4)
    return screen, events


def test_a_restart_keeps_the_page_the_backlight_and_colours_and_each_run_is_the_same(caplog):
    with caplog.at_level(logging.INFO, "topway"):
        screen, events = restarted_twice()
    assert [type(it) for it in events] == [Online, *[Offline, Online, Restarted] * 2]
    assert [record.levelname for record in caplog.records] == ["INFO", *["WARNING", "INFO", "INFO"] * 2]
    assert (screen.page, screen["SetPoint"], screen[topway.system.BACKLIGHT]) == (1, 210, 9)
    since = "\n".join(screen.log).rpartition("reboots")[2]
    assert "set_element_fg" in since and "buzzer_ctrl" not in since
    assert restarted_twice()[0].log == screen.log


def test_events_that_are_never_read_are_dropped_and_counted(screen):
    with topway.Panel(screen) as panel:
        for _ in range(11):
            for _ in range(1000):
                screen.inject(event.KeyDown(page=0, key=1))
            screen.advance(1)
        [lost, *keys] = panel.events(timeout=0)
    assert (lost, len(keys)) == (EventsLost(1001), 10_000)


def test_events_that_come_faster_than_they_are_handled_do_not_keep_the_loop_going(screen):
    with topway.Panel(screen) as panel:
        for count, _ in enumerate(panel.events(timeout=1)):
            assert count < 10
            screen.tap_key(1)
            screen.advance(0.3)


def test_leaving_sends_what_is_unsent_or_says_that_it_could_not(screen):
    with topway.Panel(screen) as panel:
        panel["Status"] = "Stopped"
    assert screen["Status"] == "Stopped"
    with pytest.raises(topway.PortError, match="closed"):
        panel["Status"] = "Running"

    with pytest.raises(topway.LinkTimeoutError, match="may not have reached"), topway.Panel(screen) as panel:
        screen.set_faults(drop=1)
        panel["Status"] = "Lost"


@pytest.mark.parametrize("interruption", [KeyboardInterrupt, asyncio.CancelledError])
def test_after_ctrl_c_what_is_unsent_gets_half_a_second(screen, caplog, interruption):
    for drop in [0, 1]:
        screen.set_faults(drop=drop)
        start = screen._module.now()
        with pytest.raises(interruption), topway.Panel(screen) as panel:
            panel["Status"] = f"Stopped {drop}"
            raise interruption
        assert (screen["Status"], "may not have reached" in caplog.text) == ("Stopped 0", bool(drop))
        assert screen._module.now() - start < 0.51


def test_a_signal_ends_the_wait_of_closing(unread_pty):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    panel = topway.Panel(unread_pty)
    panel[0x80000] = 1
    with pytest.raises(KeyboardInterrupt) as raised:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        panel.close()
    signal.signal(signal.SIGALRM, previous)
    # A handler that ran only after the wait would have the timeout as its context.
    assert raised.value.__context__ is None


@contextlib.contextmanager
def plugged_in(link):
    with subprocess.Popen(["topway", "sim", "--quiet", "--pty"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as sim:
        link.symlink_to(sim.stdout.readline().strip().decode())
        yield
        link.unlink()
        sim.kill()


def test_an_adapter_may_come_late_and_go_and_come_again(tmp_path, caplog):
    port = tmp_path / "adapter"
    with topway.Panel(port, project=UI) as panel:
        panel["SetPoint"] = 21
        assert "cannot open" in wait_for(panel, Offline).reason and "cannot open" in panel.offline_reason
        assert list(panel.events(timeout=0.5)) == [] and len(caplog.records) == 1
        with plugged_in(port):
            wait_for(panel, Online)
        wait_for(panel, Offline)
        panel["Status"] = "Back"
        with plugged_in(port):
            wait_for(panel, Restarted)
            panel.close()
            with topway.Display(port) as display:
                assert display.get_many([0x80, 0x80002]) == ["Back", 210]


def test_a_gateway_that_stalls_gets_a_new_connection():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(60)
        with topway.Panel(f"tcp://127.0.0.1:{server.getsockname()[1]}") as panel:
            with server.accept()[0], server.accept()[0] as second:
                assert second.recv(2) == b"\xaa\x83"
            assert [type(it) for it in panel.events(timeout=0)] == [Offline]


def test_threads_may_share_it_and_closing_ends_their_wait():
    module = topway.Simulator()
    with topway.Panel(module) as panel:
        waiter = threading.Thread(target=lambda: list(panel.events()))
        writers = [threading.Thread(target=panel.__setitem__, args=[0x80000 + 2 * n, n]) for n in range(8)]
        for thread in [waiter, *writers]:
            thread.start()
        for writer in writers:
            writer.join()
    waiter.join()
    assert [module[0x80000 + 2 * n] for n in range(8)] == list(range(8))


@pytest.mark.parametrize("clock", ["real", "virtual"])
async def test_it_works_in_asyncio(clock):
    screen, turns = topway.Screen(UI, clock=clock), []
    async with topway.Panel(screen) as panel:
        panel["SetPoint"] = 21
        asyncio.get_running_loop().call_soon(turns.append, "another task")
        async for _ in panel.events(timeout=0.1):
            pass
        screen.tap_key(2)
        async for found in panel.events(timeout=60):
            if isinstance(found, event.KeyDown):
                break
        panel["Status"] = f"Key {found.key}"
    assert (turns, screen["Status"]) == (["another task"], "Key 2")


def test_a_forked_child_cannot_use_it():
    with topway.Panel("sim") as panel:
        if (child := os.fork()) == 0:
            try:
                panel[0x80000] = 1
            except topway.PortError:
                os._exit(0)
            os._exit(1)
        assert os.waitpid(child, 0)[1] == 0
