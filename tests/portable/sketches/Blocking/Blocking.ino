// The first sketch of release 0.2.0's guide. It must keep working, and the size of TopwayLCD is measured with it.
#include <TopwayLCD.h>

// These addresses must match the project in your display.
const uint32_t STATUS_TEXT = 0x000080;  // a string variable
const uint32_t SET_POINT = 0x080002;    // a 16-bit variable

TopwayLCD lcd(Serial);
int presses;

void onKey(uint16_t page, uint8_t key) {
  if (page == 0 && key == 1) presses++;
}

void setup() {
  Serial.begin(115200);
  lcd.onKeyDown(onKey);
  lcd.begin();      // waits until the display has booted
  lcd.dispPage(0);  // shows page 0
  lcd.set(STATUS_TEXT, F("Heating"));
  lcd.set(SET_POINT, -210);
}

void loop() {
  lcd.poll();  // calls onKey for each key that was pressed

  int16_t setPoint;
  if (presses && lcd.get(SET_POINT, setPoint) && lcd.set(SET_POINT, setPoint + 5)) {
    presses--;
  }
}
