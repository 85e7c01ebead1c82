// Lets uno.c count the cycles that `poll` takes in each framing: for 100 key events, and for 10 of the longest text.
#include <Playback.h>
#include <TopwayLCD.h>

Playback line;
TopwayLCDWith<TOPWAY_MAX_EVENT_LEN, TOPWAY_MAX_EVENT_LEN> lcd(line);
uint8_t events;

void measure(topway_framing framing, uint8_t code, const uint8_t *params, uint8_t length, uint8_t count) {
  topway_encode_raw(framing, code, params, length, line.frame, sizeof line.frame, &line.length);
  line.end += count * line.length;
  events = 0;
  GPIOR2 = 0;
  while (events < count) {
    lcd.poll();
  }
  GPIOR2 = 0;
}

void setup() {
  const uint8_t pageAndKey[] = {0, 1, 4};
  uint8_t addressAndText[4 + 127 + 1] = {};
  memset(addressAndText + 4, 'x', 127);
  lcd.onKeyDown([](uint16_t, uint8_t) { events++; });
  lcd.onVpValue([](uint32_t, int64_t, const char *) { events++; });
  const topway_framing framings[] = {TOPWAY_FRAMING_BASIC, TOPWAY_FRAMING_LENGTH, TOPWAY_FRAMING_CRC};
  for (topway_framing framing : framings) {
    if (lcd.begin(115200, framing).status() != TOPWAY_ERROR_FRAMING) {
      measure(framing, TOPWAY_KEY_DOWN_CODE, pageAndKey, sizeof pageAndKey, 100);
      measure(framing, TOPWAY_VP_VALUE_CODE, addressAndText, sizeof addressAndText, 10);
    }
  }
  GPIOR1 = 0;
}

void loop() {}
