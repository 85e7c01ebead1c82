import datetime
import errno
import os
import signal
import socket
import subprocess
import threading
import time

import pytest

import topway
from topway import command, event, reply, system


@pytest.fixture
def display():
    with topway.Display("sim") as display:
        yield display


@pytest.fixture
def silent_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"tcp://127.0.0.1:{server.getsockname()[1]}"


@pytest.mark.parametrize("where", [["--pty"], ["--listen", "127.0.0.1:0"]])
def test_a_real_port(where):
    with subprocess.Popen(["topway", "sim", "--quiet", "--framing", "crc", *where], stdout=subprocess.PIPE) as module:
        try:
            with topway.Display(module.stdout.readline().decode().strip(), framing="crc") as display:
                display.n16_write(address=0x80000, value=-2)
                assert display.n16_read(address=0x80000) == -2
        finally:
            module.kill()


def test_commands_return_plain_values(display):
    assert display.successive_write(address=0x20000, values=range(3)) is None
    assert display.successive_read(address=0x20000, count=3) == [0, 1, 2]
    display.flash_write(address=4, data=bytearray(b"\xcc\x33\xc3\x3c"))
    assert display.flash_read(address=4, count=4) == b"\xcc\x33\xc3\x3c"
    display.disp_page(page=7)
    assert (display.read_pg_id(), display.simulator.page) == (7, 7)
    assert display.send(command.ReadPgId()) == reply.ReadPgId(page=7)


def test_variables_go_by_address():
    with topway.Display("sim", codepage=1252, acks="on") as display:
        display.update({0x80002: 2, 0x80: "21 °C", 0x80000: -1, 0x30000: -(2**63)})
        display[system.BACKLIGHT] = 9
        assert sum("successive_write" in line for line in display.simulator.log) == 1
        expected = {0x80: "21 °C", 0x80002: 2, system.BACKLIGHT: 9, 0x80000: -1, 0x30000: -(2**63)}
        assert display.get_many(expected) == list(expected.values())
        assert {address: display.simulator[address] for address in expected} == expected
        with pytest.raises(topway.RefusedError, match="32767"):
            display.update({0x80000: 5, 0x80002: 40000})
        assert display[0x80000] == -1
        for address in [-1, 0x80001, 0x60000, "Status", 2**64]:
            with pytest.raises(topway.RefusedError, match="address"):
                display[address]


def test_transfers_have_any_length():
    data = bytes(range(256)) * 20
    with topway.Display(topway.Simulator(framing="crc", usr_bin=data)) as display:
        display.write_flash(3, data)
        assert display.read_flash(3, len(data)) == display.read_usr_bin(0, len(data)) == data
        with pytest.raises(topway.RefusedError):
            display.read_flash(0, 2**60)
        display.set_float(0x20000, 1.5)
        assert (display.get_float(0x20000), display[0x20000]) == (1.5, 0x3FC00000)
        display.set_bitmap(0x40000, bytes(600))
        display.set_graph(0x60000, [1, -2])
        log = "\n".join(display.simulator.log)
        assert "data=00ff00ff005a" in log
        assert "g16_write address=0x060000 values=1,-2" in log


def test_the_clock_is_a_datetime(display):
    when = datetime.datetime.fromisoformat("2031-02-03T04:05:06")
    display.rtc_set(when)
    assert datetime.timedelta(0) <= display.rtc_read() - when < datetime.timedelta(minutes=5)
    display.rtc_set(year=40, month=1, day=2, hour=3, minute=4, second=5)
    assert display.rtc_read().year == 2040
    with pytest.raises(topway.RefusedError, match="year 1999"):
        display.rtc_set(when.replace(year=1999))


def test_events_outlast_requests_and_keep_their_order(display):
    sent = [event.TouchDown(x=1, y=2), event.VpValue(address=0, value="typed"), event.VpValue(0x20000, -70000)]
    for one in sent:
        assert display.simulator.inject(one)
        assert display.n16_read(address=0x80000) == 0
    assert list(display.events(timeout=0)) == sent


def test_failures_have_their_own_types(display, silent_port):
    with pytest.raises(topway.NakError):
        display.raw(code=1)
    with topway.Display(silent_port, timeout=0.02) as silent, pytest.raises(TimeoutError, match="baud"):
        silent.read_pg_id()
    with pytest.raises(OSError, match="closed"):
        silent.read_pg_id()
    with pytest.raises(topway.PortError, match="no/such/device") as missing:
        topway.Display("no/such/device")
    assert missing.value.errno == errno.ENOENT
    for setting in ["framing", "acks", "parity", "codepage", "retries"]:
        with pytest.raises(topway.RefusedError, match=setting):
            topway.Display("sim", **{setting: "wrong"})


def test_one_thread_waits_for_events_while_another_sends(display):
    found = []
    waiter = threading.Thread(target=lambda: found.append(display.next_event(timeout=30)))
    waiter.start()
    for value in range(5):
        display[0x80000] = value
    display.simulator.inject(event.KeyDown(page=0, key=1))
    waiter.join()
    assert (found, display[0x80000]) == ([event.KeyDown(page=0, key=1)], 4)


@pytest.mark.parametrize("wait", [topway.Display.read_pg_id, lambda display: display.next_event(20)])
def test_waiting_releases_the_gil_and_ctrl_c_ends_it(silent_port, wait):
    # The timer's thread can only run if the GIL is free.
    timer = threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.monotonic()
    with topway.Display(silent_port, timeout=20) as display, pytest.raises(KeyboardInterrupt):
        timer.start()
        wait(display)
    signal.signal(signal.SIGINT, previous)
    assert time.monotonic() - start < 20, "it waited for the timeout"


def test_a_signal_handler_can_close_it_in_mid_request(silent_port):
    def handler(*_):
        with pytest.raises(topway.Error, match="handler"):
            display.read_pg_id()
        display.close()

    previous = signal.signal(signal.SIGUSR1, handler)
    with topway.Display(silent_port, timeout=20) as display, pytest.raises(topway.PortError, match="closed"):
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGUSR1]).start()
        display.read_pg_id()
    signal.signal(signal.SIGUSR1, previous)


def test_nothing_is_quietly_converted(display):
    calls = {
        "data": lambda: display.flash_write(address=0, data="abcd"),
        "0x080000": lambda: display.update({0x80000: "12"}),
        "0x000100": lambda: display.update({0x100: "x" * 200}),
        "float": lambda: display.set_float(0x20000, 1e300),
        "acks": lambda: topway.Display("sim", acks=None),
        "baud": lambda: topway.Display("sim", baud=0),
    }
    for word, call in calls.items():
        with pytest.raises(topway.RefusedError, match=word):
            call()
