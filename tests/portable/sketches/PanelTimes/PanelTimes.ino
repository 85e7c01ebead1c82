// 21 shown and 3 editable variables, for tests/src/bin/uno_panel.rs. uno.c explains the registers.
#include <TopwayPanel.h>

const uint8_t ALWAYS_CHANGING = 0x80, SLOW_LOOP = 0x40, CRC_FRAMING = 0x20, VALUE = 0x1F;

TopwayPanel panel(Serial);
TopwayRows<TopwayNumber<0x080100>, 17> narrow(panel);
TopwayRows<TopwayNumber<0x020000>, 2> wide(panel);
TopwayRows<TopwayText<0x000080, 16>, 2> texts(panel);
TopwayRows<TopwayEditableNumber<0x080000>, 3> settings(panel);

void show(uint8_t value) {
  char text[] = "The value is now";
  text[0] = 'A' + value;
  for (uint8_t row = 0; row < narrow.size(); row++) narrow[row] = value;
  for (uint8_t row = 0; row < 2; row++) wide[row] = value, texts[row] = text;
}

void setup() {
  Serial.begin(115200);
  panel.onKeyDown([](uint16_t, uint8_t) { GPIOR0++; });
  panel.begin(115200, GPIOR1 & CRC_FRAMING ? TOPWAY_FRAMING_CRC : TOPWAY_FRAMING_BASIC);
  panel.showPage(1);
  for (uint8_t row = 0; row < settings.size(); row++) settings[row] = 210;
}

void loop() {
  static uint8_t shown, count;
  const uint8_t dial = GPIOR1, value = (dial & ALWAYS_CHANGING ? ++count : dial) & VALUE;
  if (value != shown) show(shown = value);
  if (settings[2].wasEdited()) GPIOR0 = settings[2];
  if (dial & SLOW_LOOP) delay(5);
  GPIOR2 = 1;
  panel.poll();
  GPIOR2 = 0;
}
