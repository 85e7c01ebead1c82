// A thermostat's screen. Key 1 is warmer, key 2 is cooler, and a slider changes the set point too.
// `topway demo --save FOLDER` writes the matching editor project. `topway sim --project FOLDER` simulates the display.
#include <TopwayPanel.h>

const uint8_t KEY_WARMER = 1;
const uint8_t KEY_COOLER = 2;

TopwayPanel panel(Serial);

// The addresses must match your project in TOPWAY's editor. `topway project PATH --emit arduino` prints them.
TopwayText<0x000080, 16> status(panel);
TopwayNumber<0x080000, 1> temperature(panel);  // with one decimal
TopwayEditableNumber<0x080002, 1> setPoint(panel, 21);
TopwayNumber<0x080006> heating(panel);

float readTemperature() {
  return 20.5;  // Read your sensor here.
}

void onKey(uint16_t page, uint8_t key) {
  if (page == 0 && key == KEY_WARMER && setPoint < 30) setPoint += 0.5;
  if (page == 0 && key == KEY_COOLER && setPoint > 5) setPoint -= 0.5;
}

void setup() {
  Serial.begin(115200);
  panel.onKeyDown(onKey);
  panel.begin();
  panel.showPage(0);
}

void loop() {
  temperature = readTemperature();
  heating = temperature < setPoint;
  status = heating ? F("Heating") : F("Idle");
  panel.poll();
}
