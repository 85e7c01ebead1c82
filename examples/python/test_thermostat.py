"""Tests the thermostat against its screen, with no display: `pytest test_thermostat.py`."""

from pathlib import Path

import pytest
import thermostat

import topway

SCREENSHOTS = Path(__file__).parents[1] / "screenshots"

# The fixture `topway_screen` comes with the topway package. This line gives it the project.
pytestmark = pytest.mark.topway_screen(thermostat.PROJECT)


def test_the_warmer_key_raises_the_set_point_and_a_restart_keeps_it(topway_screen: topway.Screen) -> None:
    with topway.Panel(topway_screen) as panel:
        thermostat.start(panel)
        thermostat.step(panel)
        topway_screen.tap_key(thermostat.KEY_WARMER)
        thermostat.step(panel)
        topway_screen.screenshot().compare(SCREENSHOTS / "warmer.png")

        topway_screen.reboot(silent=True)
        topway_screen.advance(seconds=3)

    assert topway_screen.text_of("SetPoint") == "21.5"


def test_the_settings_close_after_a_minute(topway_screen: topway.Screen) -> None:
    topway_screen.tap(450, 20)
    assert topway_screen.page == 1

    topway_screen.advance(seconds=60)
    assert topway_screen.page == 0
