// Of these cores, only the ESP8266's has this header.
#pragma once

#include <Arduino.h>

struct SoftwareSerial : HardwareSerial {
    SoftwareSerial(int8_t, int8_t);
};
