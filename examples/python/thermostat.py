"""A thermostat's screen: `python thermostat.py /dev/ttyUSB0`. Temperatures are in tenths of a degree."""

import sys

import topway

# `topway project ../ui --emit python` prints these.
STATUS, HISTORY, TEMPERATURE, SET_POINT, HUMIDITY = 0x000080, 0x060000, 0x080000, 0x080002, 0x080004
KEY_WARMER = 1

with topway.Display(sys.argv[1]) as display:
    display.wait_for_boot()
    display.disp_page(page=0)
    display.update({TEMPERATURE: 205, SET_POINT: 210, HUMIDITY: 45, STATUS: "Heating"})
    display.set_graph(HISTORY, [188, 190, 193, 197, 200, 202, 204, 205])

    press = next(event for event in display.events() if isinstance(event, topway.event.KeyDown))
    display[SET_POINT] += 5 if press.key == KEY_WARMER else -5
    print(f"key {press.key}: the panel shows {display[SET_POINT]}")
