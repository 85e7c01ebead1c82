// Shows a text, and a number that counts the seconds.
// The display is on the board's serial port. It speaks RS-232, so most boards need a level converter.
#include <TopwayPanel.h>

TopwayPanel panel(Serial);

// The addresses must match your project in TOPWAY's editor. `topway project PATH --emit arduino` prints them.
TopwayText<0x000080, 16> greeting(panel);
TopwayNumber<0x020000> seconds(panel);

void setup() {
  Serial.begin(115200);
  panel.begin();
  greeting = F("Hello");
}

void loop() {
  seconds = millis() / 1000;  // It is sent only when it changes.
  panel.poll();
}
