"""A thermostat's screen, as a panel. Run `python thermostat.py COM3`, or `python thermostat.py /dev/ttyUSB0`."""

import sys
from pathlib import Path

import topway

# The editor project gives each variable's name and decimals, and says which the operator edits.
PROJECT = Path(__file__).resolve().parents[1] / "ui"
KEY_WARMER, KEY_COOLER = 1, 2


def start(panel: topway.Panel) -> None:
    panel.show_page("Main")
    panel["SetPoint"] = 21
    panel["Humidity"] = 45
    for tenths in [188, 190, 193, 197, 200, 202, 204, 205]:
        panel.add_point("History", tenths)


def step(panel: topway.Panel) -> None:
    """Shows the temperature, and follows the keys for a moment."""
    panel["Temperature"] = 20.5  # Read your sensor here.
    panel["Heating"] = panel["Temperature"] < panel["SetPoint"]
    panel["Status"] = "Heating" if panel["Heating"] else "Idle"
    for event in panel.events(timeout=0.2):
        print(event, flush=True)
        if isinstance(event, topway.event.KeyDown) and event.page == panel.page_of("Main"):
            panel["SetPoint"] += {KEY_WARMER: 0.5, KEY_COOLER: -0.5}.get(event.key, 0)


if __name__ == "__main__":
    with topway.Panel(sys.argv[1], project=PROJECT) as thermostat:
        start(thermostat)
        while True:
            step(thermostat)
