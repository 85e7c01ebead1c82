// The sketch of release 0.2.0's page on projects. It must keep working.
#include <TopwayLCD.h>
#include "ui.h"

TopwayLCD lcd(Serial);

void onKey(uint16_t page, uint8_t key) {
  if (page == PG_MAIN && key == KEY_MAIN_1) lcd.set(VP_STATUS, "Warmer");
}

void setup() {
  Serial.begin(115200);
  lcd.onKeyDown(onKey);
  lcd.begin(115200, PROJECT_FRAMING);
  lcd.dispPage(PG_MAIN);
  lcd.set(VP_SET_POINT, 215);
}

void loop() {
  lcd.poll();
}
