import datetime
import enum
import errno
import itertools
import subprocess

import pytest

import topway
from topway import command, event, reply, system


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
        for field, call in [
            ("count", lambda: display.read_flash(0, 2**60)),
            ("count", lambda: display.read_flash(0x3FFFF, 2)),
            ("data", lambda: display.write_flash(0x3FFFF, b"ab")),
            ("points", lambda: display.set_graph(0x60000, [1] * 70000)),
        ]:
            with pytest.raises(topway.RefusedError) as refusal:
                call()
            assert refusal.value.field == field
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


def test_nothing_is_quietly_converted(display):
    calls = {
        "data": lambda: display.flash_write(address=0, data="abcd"),
        "0x080000": lambda: display.update({0x80000: "12"}),
        "0x000100": lambda: display.update({0x100: "x" * 200}),
        "float": lambda: display.set_float(0x20000, 1e300),
        "acks": lambda: topway.Display("sim", acks=None),
        "baud": lambda: topway.Display("sim", baud=0),
        "baud -1": lambda: topway.Simulator(baud=-1),
        "seed": lambda: display.simulator.set_faults(seed=-1),
        "0 to 65535": lambda: topway.Decoder().expect_data_len(70000),
    }
    for word, call in calls.items():
        with pytest.raises(topway.RefusedError, match=word):
            call()


def test_a_flag_is_a_number(display):
    lamps = enum.IntFlag("Lamps", ["RED", "GREEN"])
    display[0x80000] = lamps.RED | lamps.GREEN
    display.n16_write(address=0x80002, value=lamps.GREEN)
    assert display.get_many([0x80000, 0x80002]) == [3, 2]


@pytest.mark.parametrize("cyrillic", [11, 1251, "cp1251", "windows-1251"])
def test_text_follows_the_code_page(display, cyrillic):
    assert display.codepage == "ascii"
    display.set_codepage(country="usa", codepage=cyrillic)
    display[0x80] = "Ж"
    assert (display.codepage, display[system.CODEPAGE], display.simulator[0x80]) == ("cp1251", 11, "Ж")
    display.codepage = "ascii"
    assert display[0x80] == b"\xc6"


def test_the_virtual_module_can_be_preset_and_inspected(display):
    module, values = display.simulator, {0x80: "Hi", 0x80000: -2, 0x20000: 70000, 0x30000: 2**40}
    for address, value in values.items():
        module[address] = value
    assert (display.get_many(values), display.next_event(0)) == (list(values.values()), None)
    display.set_graph(0x60000, [1, -2])
    display.set_bitmap(0x40000, b"\x0f\xf0")
    assert (module.get_graph(0x60000, 3), module.get_bitmap(0x40000, 2)) == ([1, -2, 0], b"\x0f\xf0")


def test_a_message_is_a_value():
    same = [command.G16Write(0x60000, values) for values in [[1, 2], (1, 2), iter([1, 2])]]
    assert set(same) == {same[0]} and same[2].values == [1, 2]
    assert len({command.FlashWrite(0, data) for data in [b"a", bytearray(b"a")]}) == 1
    with pytest.raises(topway.RefusedError, match="values"):
        command.G16Write(0x60000, itertools.repeat(0)).encode()


def test_a_colour_or_a_mask_is_kept_bit_for_bit(display):
    display.update({0x80000: "#FF0000", 0x80002: topway.Bits(0x8001), 0x20000: topway.Bits(2**32 - 1), 0x80: "#1"})
    assert display.get_many([0x80000, 0x80002, 0x20000, 0x80]) == [-2048, -32767, -1, "#1"]
    display.n16_write(address=0x80000, value=topway.Bits(0xFFFE))
    display.n16_fill(address=0x80002, count=1, value="#0000FF")
    display.n64_write(address=0x30000, value=topway.Bits(2**63))
    display[0x20000] = "bits:0x80000000"
    assert display.get_many([0x80000, 0x80002, 0x30000, 0x20000]) == [-2, 0x1F, -(2**63), -(2**31)]
    for value in [0xF800, topway.Bits(0x10000), "#F00", "bits:-1"]:
        with pytest.raises(topway.RefusedError):
            display[0x80000] = value
        with pytest.raises(topway.RefusedError):
            display.n16_write(address=0x80000, value=value)
