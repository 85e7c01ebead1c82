// Lets a sketch report failed checks through uno.c.
#include <Arduino.h>

struct Console : Print {
  size_t write(uint8_t character) override {
    GPIOR0 = character;
    return 1;
  }
} console;

uint8_t failures;

void check(bool holds, int line) {
  if (!holds) {
    console.print(F("failed at line "));
    console.println(line);
    failures++;
  }
}

#define CHECK(condition) check(condition, __LINE__)
