// Prints each key that is pressed, and each value that is entered on the panel.
// The module runs at 9600 baud on a second port, so that the Serial Monitor stays free.
#include <TopwayLCD.h>

#if defined(__AVR__) || defined(ESP8266)
#include <SoftwareSerial.h>
#endif

#if defined(__AVR__)
SoftwareSerial lcdSerial(10, 11);  // RX, TX
#elif defined(ESP8266)
SoftwareSerial lcdSerial(4, 5);  // Its Serial1 cannot receive.
#else
#define lcdSerial Serial1  // On an ESP32, choose its pins as the example ESP32 does.
#endif

TopwayLCD lcd(lcdSerial);

void onKey(uint16_t page, uint8_t key) {
  Serial.print(F("page "));
  Serial.print(page);
  Serial.print(F(", key "));
  Serial.println(key);
}

void onEdit(uint32_t address, int64_t value, const char *text) {
  Serial.print(address, HEX);
  Serial.print(F(" is now "));
  if (text) {
    Serial.println(text);
  } else {
    Serial.println((long)value);
  }
}

void setup() {
  Serial.begin(115200);
  lcdSerial.begin(9600);
  lcd.onKeyDown(onKey);
  lcd.onVpValue(onEdit);
  Serial.println(lcd.begin(9600));  // "ok", or what is wrong
}

void loop() {
  lcd.poll();
}
