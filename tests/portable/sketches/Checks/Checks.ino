// Tries the class against the virtual module, and reports through uno.c. The constants are those of examples/ui.
#include "ui.h"
#include <Check.h>
#include <TopwayLCD.h>

TopwayLCD lcd(Serial);
uint8_t keys;
unsigned long yields;

#define FAILS(call, expected) check((call).status() == (expected), __LINE__)

void yield() {
  yields++;
}

template <typename Integer> bool comesBack(uint32_t address, Integer value) {
  Integer back = 0;
  return lcd.set(address, value) && lcd.get(address, back) && back == value;
}

void numbersAreNeverNarrowed() {
  int8_t small = 7;
  unsigned long positive = 7;
  CHECK(comesBack(VP_SET_POINT, -32768L) && comesBack(0x020000, -70000L));
  CHECK(comesBack(0x030000, -5000000000LL) && comesBack(TOPWAY_SYSTEM_BACKLIGHT, 33L));
  FAILS(lcd.set(VP_SET_POINT, 32768L), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(VP_SET_POINT, 40000UL), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(0x020000, 0x80000000ULL), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(TOPWAY_SYSTEM_BACKLIGHT, -1), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(VP_SET_POINT, 1.5), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(VP_STATUS, 1), TOPWAY_ERROR_VALUE);
  FAILS(lcd.set(0x090000, 1), TOPWAY_ERROR_ADDRESS);
  FAILS(lcd.get(VP_SET_POINT, small), TOPWAY_ERROR_VALUE);
  FAILS(lcd.get(VP_SET_POINT, positive), TOPWAY_ERROR_VALUE);
  CHECK(small == 7 && positive == 7);
}

void floatsAndTexts() {
  float number = 0;
  String text;
  char letters[4];
  CHECK(lcd.set(0x020000, 21.5) && lcd.get(0x020000, number) && number == 21.5);
  CHECK(lcd.set(VP_STATUS, String("a:>") + 7) && lcd.get(VP_STATUS, text) && text == "a:>7");
  FAILS(lcd.get(VP_STATUS, letters), TOPWAY_ERROR_CAPACITY);
  CHECK(lcd.set(VP_STATUS, F("abc")) && lcd.get(VP_STATUS, letters) && strcmp(letters, "abc") == 0);
#define SIXTEEN "0123456789abcdef"
  FAILS(lcd.set(VP_STATUS, F(SIXTEEN SIXTEEN SIXTEEN SIXTEEN SIXTEEN SIXTEEN SIXTEEN SIXTEEN)), TOPWAY_REFUSED_STR_WRITE_TEXT);
}

void commandsAndResults() {
  static const uint8_t bitmap[70] PROGMEM = {1, 2, 3};
  uint16_t page = 0;
  const bool hasWorked = lcd.dispPage(1000);
  CHECK(!hasWorked && lcd.dispPage(PG_SETTINGS) && lcd.readPgId(page) && page == 1);
  CHECK(lcd.setBitmapFromFlash(0x040000, bitmap, sizeof bitmap));
  console.println(lcd.backlightCtrl(64));
}

void onKey(uint16_t, uint8_t key) {
  int16_t count = -1;
  CHECK(key == 1 && lcd.get(VP_HUMIDITY, count) && count == keys && lcd.set(VP_HUMIDITY, ++keys));
}

void setup() {
  Serial.begin(115200);
  FAILS(lcd.dispPage(0), TOPWAY_ERROR_NULL);
  CHECK(lcd.begin(115200, TOPWAY_FRAMING_CRC));
  numbersAreNeverNarrowed();
  floatsAndTexts();
  commandsAndResults();

  // The test presses the key three times when it sees this command.
  lcd.onKeyDown(onKey);
  CHECK(lcd.buzzerTouchSound(1));
  while (keys < 3 && millis() < 20000) {
    lcd.poll();
  }
  CHECK(keys == 3 && lcd.lostEvents() == 0 && yields != 0);
  CHECK(topway_settle(lcd.link()) == TOPWAY_OK);
  GPIOR1 = failures;
}

void loop() {}
