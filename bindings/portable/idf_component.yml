version: "0.3.0"
description: Drive a TOPWAY Smart LCD over its serial protocol, in plain C99. Not tried on hardware.
license: MIT OR Apache-2.0
