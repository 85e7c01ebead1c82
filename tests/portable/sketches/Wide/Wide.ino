// What the examples do not use, for boards whose `int` has 32 bits. It is only compiled.
#include <TopwayLCD.h>
#include <TopwayPanel.h>
#include <TopwayUtf8.h>

static_assert(sizeof(TopwayLCD) == sizeof(TopwayLCDWith<TOPWAY_MAX_EVENT_LEN, 256>), "only an AVR gets small buffers");

TopwayLCD lcd(Serial);
TopwayPanel panel(Serial1);
TopwayText<0x80, 16> line(panel);
TopwayText<0x100, 16> sameLength(panel);
TopwayEditableText<0x180, 8> password(panel);
TopwayEditableNumber<0x020000, 0, TOPWAY_UNSIGNED> hours(panel);
TopwayEditableFloat<0x020004> ratio(panel);
TopwayNumber<0x030000> total(panel);

void setup() {
  uint16_t color = TOPWAY_RGB(255, 0, 0);
  uint32_t mask = 0x80000000;
  String text;
  const TopwayResult result = lcd.set(0x80000, color);
  if (result == TOPWAY_OK && TOPWAY_ERROR_NAK != result && result == true && true == result && result != lcd.get(0x80000, color)) {
    Serial.println(lcd.set(0x20000, mask));
  }
  lcd.get(0x80, text);
  lcd.set(0x80, topwayFromUtf8(F("18°C"), topwayCp437));
  line = topwayFromUtf8("18°C", topwayCp1252);
  line.print(ratio, 2);
  hours = mask;
  total = hours + 1;
  if (line == text || line != F("Idle") || text.c_str() == line || line == sameLength || line != password) {
    total++;
  }
}
