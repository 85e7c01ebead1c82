// Lets uno.c count the cycles that `poll` takes for 100 key events.
#include <Playback.h>
#include <TopwayLCD.h>

Playback line;
TopwayLCD lcd(line);
uint8_t keys;

void measure(topway_framing framing) {
  const uint8_t pageAndKey[] = {0, 1, 4};
  topway_link_config config = {};
  config.framing = framing;
  lcd.begin(config);
  topway_encode_raw(framing, TOPWAY_KEY_DOWN_CODE, pageAndKey, 3, line.frame, sizeof line.frame, &line.length);
  line.end += 100 * line.length;
  keys = 0;
  GPIOR2 = 0;
  while (keys < 100) {
    lcd.poll();
  }
  GPIOR2 = 0;
}

void setup() {
  lcd.onKeyDown([](uint16_t, uint8_t) { keys++; });
  measure(TOPWAY_FRAMING_BASIC);
  if (TOPWAY_WITH_CRC_FRAMING) {
    measure(TOPWAY_FRAMING_CRC);
  }
  GPIOR1 = 0;
}

void loop() {}
