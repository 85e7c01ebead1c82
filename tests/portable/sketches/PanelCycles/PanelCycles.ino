// Lets uno.c count the cycles that a panel with 24 variables takes for 100 key events.
#include <Playback.h>
#include <TopwayPanel.h>

Playback line;
TopwayPanel panel(line);
TopwayRows<TopwayNumber<0x080100>, 21> numbers(panel);
TopwayRows<TopwayEditableNumber<0x080000>, 3> settings(panel);
uint8_t keys;

void measure(topway_framing framing) {
  const uint8_t pageAndKey[] = {0, 1, 4};
  panel.begin(115200, framing);
  topway_encode_raw(framing, TOPWAY_KEY_DOWN_CODE, pageAndKey, 3, line.frame, sizeof line.frame, &line.length);
  line.end += 100 * line.length;
  keys = 0;
  GPIOR2 = 0;
  while (keys < 100) {
    panel.poll();
  }
  GPIOR2 = 0;
}

void setup() {
  panel.onKeyDown([](uint16_t, uint8_t) { keys++; });
  measure(TOPWAY_FRAMING_BASIC);
  measure(TOPWAY_FRAMING_CRC);
  GPIOR1 = 0;
}

void loop() {}
