import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import topway

UI = Path(__file__).parents[3] / "examples/ui"
SET_POINT = 0x080002


@pytest.fixture
def screen():
    return topway.Screen(UI)


def test_a_key_reaches_the_host_and_a_write_reaches_the_screen(screen):
    with topway.Display(screen) as display:
        screen.tap_key(2)
        assert list(display.events(timeout=0.1)) == [topway.event.KeyDown(page=0, key=2)]
        display[SET_POINT] = -5
    assert (screen.text_of(SET_POINT), screen["SetPoint"]) == ("-0.5", -5)
    assert screen.text_at(20, 20) == "Thermostat"
    assert screen.log[-2].endswith("value=-5  # SetPoint")


def test_time_passes_only_as_far_as_a_display_waits(screen):
    with topway.Display(screen) as display:
        screen.show_page("Settings")
        assert display.next_event(timeout=59) is None
        assert screen.page == 1
        screen.advance(1)
        assert screen.page == 0


@pytest.mark.parametrize(("edit_events", "count"), [("reporting", 2), ("never", 0)])
def test_a_slider_follows_the_finger(edit_events, count):
    screen = topway.Screen(UI, edit_events=edit_events)
    with topway.Display(screen) as display:
        screen.show_page(1)
        # The ring goes from 50 to 300 in 270 degrees, so the top is 175, and the right is 90 degrees further.
        screen.press(116, 70)
        assert screen["SetPoint"] == 175
        screen.drag(196, 148)
        screen.release()
        assert screen["SetPoint"] == 258
        assert len(list(display.events(timeout=0.1))) == count


def test_the_projects_settings_are_taken_and_its_notes_are_warnings(tmp_path):
    project = shutil.copytree(UI, tmp_path / "ui")
    (project / "Resource/Config.ini").write_text("CMD_PROMPT=0\nCMD_FORMAT=2\n")
    (project / "Resource/Pages/PG0001").write_bytes(b"\xff")
    with pytest.warns(UserWarning, match="PG0001"):
        screen = topway.Screen(project, codepage=1252)
    with topway.Display(screen, framing="crc", acks=False) as display:
        display[0x80] = "21 °C"
    assert screen.text_of("Status") == "21 °C"
    assert "module  ack" not in screen.log


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda screen: screen.tap(480, 0), "480x272"),
        (lambda screen: screen.tap(-1, 0), "x -1"),
        (lambda screen: screen.tap_key(9), "it has 0, 1, 2"),
        (lambda screen: screen.show_page(7), "no page 7"),
        (lambda screen: screen.text_of("SetPiont"), "SetPoint"),
        (lambda screen: screen.advance(-1), "seconds -1"),
        (lambda screen: screen.screenshot().pixel(0, 272), "y is outside"),
        (lambda _: topway.Screen(UI, clock="fast"), "virtual, real"),
    ],
)
def test_a_mistake_is_refused_with_its_cause(screen, act, words):
    with pytest.raises(topway.RefusedError, match=words):
        act(screen)


def test_a_project_with_no_pages_is_refused(tmp_path):
    shutil.copytree(UI, tmp_path / "ui", ignore=shutil.ignore_patterns("Pages", "*.tp9"))
    with pytest.raises(topway.Error, match="no page to draw"):
        topway.Screen(tmp_path / "ui")


def test_a_mismatch_leaves_pictures_of_it(screen, tmp_path, monkeypatch):
    monkeypatch.delenv("TOPWAY_UPDATE_SCREENSHOTS", raising=False)
    before = screen.screenshot()
    before.save(tmp_path / "a.png")
    screen["SetPoint"] = 215
    assert screen.screenshot() != before
    with pytest.raises(AssertionError, match=r"pixels differ.*a\.diff\.png"):
        screen.screenshot().compare(tmp_path / "a.png")
    assert sorted(os.listdir(tmp_path)) == ["a.actual.png", "a.diff.png", "a.png"]
    before.compare(tmp_path / "a.png")
    assert os.listdir(tmp_path) == ["a.png"]


def test_another_program_can_open_it_as_a_serial_port(screen):
    with screen.serve_pty() as port:
        for value in ["210", "215"]:
            subprocess.run(["topway", "--port", port, "set", f"{SET_POINT}={value}"], check=True, timeout=60)
    assert screen.text_of(SET_POINT) == "21.5"
    assert not Path(port).exists()


def test_small_steps_of_time_add_up(screen):
    for _ in range(3600):
        screen.advance(1 / 60)
    assert screen.text_at(370, 20) == "00:01:00"


def test_registers_and_graphs_can_be_preset(screen):
    screen["Backlight"] = 10
    screen.set_graph("History", [1, -2])
    assert (screen["Backlight"], screen.get_graph("History", 3)) == (10, [1, -2, 0])


def test_a_text_that_is_too_long_is_a_warning(screen):
    with topway.Display(screen) as display:
        display[0x80] = "x" * 17
    with pytest.warns(UserWarning, match="17 bytes"):
        assert screen.text_of("Status") == "x" * 16


def test_a_key_is_tapped_by_its_constant_and_problems_are_listed():
    screen = topway.Screen(UI)
    with pytest.raises(ValueError, match="page 0 is shown"):
        screen.tap_key("KEY_SETTINGS_0")
    screen.tap_key("KEY_MAIN_0")
    assert (screen.page, screen.problems()) == (1, [])
    topway.Display(screen)[0x080100] = 1
    cause = "the module gets a write to 0x080100, but the project has no variable there"
    assert screen.problems() == [topway.Problem(cause, [], 1)]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no ptys")
def test_a_reboot_ends_for_a_client_on_a_pty():
    screen = topway.Screen(UI)
    with screen.serve_pty() as path, topway.Display(path, timeout=0.5, retries=60) as display:
        screen.reboot(silent=True)
        assert display.read_pg_id() == 0
