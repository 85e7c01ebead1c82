// The class at its limits: the longest text, a long burst of keys, and a buffer that is too small.
#include <Check.h>
#include <TopwayLCD.h>
#include <TopwayUtf8.h>

TopwayLCDWith<140, 32> lcd(Serial);
TopwayLCD small(Serial);
uint8_t keys;

void resultsCompareWithStatuses() {
  const TopwayResult good = lcd.set(0x80000, 12), bad = lcd.set(0x80000, 40000L);
  CHECK(good == TOPWAY_OK && !(good != TOPWAY_OK) && TOPWAY_OK == good && good != TOPWAY_PENDING && good == true);
  CHECK(bad != TOPWAY_OK && bad == TOPWAY_ERROR_VALUE && TOPWAY_ERROR_NAK != bad && false == bad && bad != good);
}

void bitsAreKept() {
  uint16_t color = 0;
  uint32_t mask = 0;
  CHECK(lcd.set(0x80006, TOPWAY_RGB(255, 0, 0)) && lcd.get(0x80006, color) && color == 0xF800);
  CHECK(lcd.set(0x20000, 0x80000001UL) && lcd.get(0x20000, mask) && mask == 0x80000001UL);
}

void textsAreConverted() {
  CHECK(topwayFromUtf8("18°C €", topwayCp1252) == "18\xB0" "C \x80" && topwayFromUtf8(F("°я"), topwayCp866) == "\xF8\xEF");
  CHECK(topwayFromUtf8("я😀\xB0" "a\xC2", topwayCp1252) == "??a?");
}

void theLongestTextArrives() {
  char text[128] = {}, back[128];
  memset(text, 'x', 127);
  strcpy(text + 123, "\xAA\x79" "es");
  CHECK(lcd.set(0x80, text) && lcd.get(0x80, back) && strcmp(text, back) == 0);
  CHECK(topway_settle(lcd.link()) == TOPWAY_OK);

  // Its end has the bytes of a key.
  small.onKeyDown([](uint16_t, uint8_t) { keys++; });
  topway_link_config config = {};
  config.timeout_ms = 60000;
  CHECK(small.begin(config) && small.get(0x80, back) == TOPWAY_ERROR_CAPACITY && small.set(0x80000, 1));
  small.poll();
  CHECK(keys == 0 && small.lostEvents() == 0 && millis() < config.timeout_ms);
}

void setup() {
  Serial.begin(115200);
  CHECK(lcd.begin());
  resultsCompareWithStatuses();
  bitsAreKept();
  textsAreConverted();
  theLongestTextArrives();

  // The test presses the key 100 times when it sees this command.
  lcd.onKeyDown([](uint16_t, uint8_t) { keys++; });
  const unsigned long start = millis();
  CHECK(lcd.buzzerTouchSound(1));
  while (keys < 100 && millis() - start < 10000) {
    lcd.poll();
  }
  CHECK(keys == 100);
  GPIOR1 = failures;
}

void loop() {}
