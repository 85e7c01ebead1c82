// An ESP32 with the display on its second UART, so that the Serial Monitor stays free.
#include <TopwayPanel.h>

// Choose two pins that are free on your board. Do not use 16 and 17 on an ESP32-C3 or a WROVER module.
const int RX_PIN = 4;
const int TX_PIN = 5;

TopwayPanel panel(Serial1);

// The addresses must match your project in TOPWAY's editor. `topway project PATH --emit arduino` prints them.
TopwayText<0x000080, 32> lastKey(panel);
TopwayFloat<0x020000> volts(panel);

void onKey(uint16_t page, uint8_t key) {
  lastKey = String("Key ") + key + " on page " + page;
}

void onStart() {
  Serial.println("The display has started");
}

void setup() {
  Serial.begin(115200);
#ifdef ESP32
  Serial1.begin(115200, SERIAL_8N1, RX_PIN, TX_PIN);
#else
  Serial1.begin(115200);  // Other boards, such as the Mega, have fixed pins. An ESP8266 cannot receive here.
#endif
  panel.onKeyDown(onKey);
  panel.onStart(onStart);
  panel.begin();
}

void loop() {
  static unsigned long measuredAt;
  if (millis() - measuredAt >= 500) {
    measuredAt = millis();
    volts = analogRead(A0) * 3.3 / 4095;
  }
  panel.poll();
}
