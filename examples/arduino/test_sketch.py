"""Runs the Arduino library's Thermostat sketch on an emulated Uno, against its screen.

cc ../../tests/portable/uno.c -lsimavr -o uno
UNO=./uno SKETCH=Thermostat.ino.elf pytest

The Arduino IDE makes that file with Sketch > Export Compiled Binary.
"""

import os
import subprocess
import time
from pathlib import Path

import topway

EXAMPLES = Path(__file__).parents[1]
KEY_COOLER = 2
HEATING = 0x080006


def wait_until(read, expected):
    """A panel sends its variables in turn, so wait for all those that the test looks at."""
    deadline = time.monotonic() + 30
    while (found := read()) != expected:
        assert time.monotonic() < deadline, f"the screen has {found}, not {expected}"
        time.sleep(0.01)


def test_the_heater_stops_when_the_set_point_is_reached():
    screen = topway.Screen(EXAMPLES / "ui")
    uno = [os.environ["UNO"], os.environ["SKETCH"]]

    def shown():
        return screen.text_of("Temperature"), screen.text_of("SetPoint"), screen.text_of("Status"), screen[HEATING]

    # The emulator ends when its standard input is closed.
    with screen.serve_pty() as port, subprocess.Popen([*uno, port], stdin=subprocess.PIPE):
        wait_until(shown, ("20.5", "21.0", "Heating", 1))
        screen.tap_key(KEY_COOLER)
        wait_until(shown, ("20.5", "20.5", "Idle", 0))

    screen.screenshot().compare(EXAMPLES / "screenshots/sketch-idle.png")
