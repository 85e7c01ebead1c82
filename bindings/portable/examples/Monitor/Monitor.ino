// A table of inputs that turn red above a limit, a password, a button, and the buzzer.
#include <TopwayPanel.h>

const uint8_t INPUTS = 4;

TopwayPanel panel(Serial);
TopwayQueue<> commands(panel);

// The addresses must match your project in TOPWAY's editor. `topway project PATH --emit arduino` prints them.
TopwayRows<TopwayNumber<0x080010>, INPUTS> levels(panel);
TopwayRows<TopwayColor<0x080020>, INPUTS> colors(panel);
TopwayEditableNumber<0x080030> limit(panel, 800);
TopwayEditableText<0x000080, 8> password(panel, "");
TopwayButton<0x080032> logIn(panel);
TopwayText<0x000100, 20> message(panel);

// The display forgets its backlight when it restarts.
void onStart() {
  commands.backlightCtrl(40);
}

void setup() {
  Serial.begin(115200);
  panel.onStart(onStart);
  panel.begin();
}

void loop() {
  static unsigned long measuredAt;
  if (millis() - measuredAt >= 200) {
    measuredAt = millis();
    for (uint8_t row = 0; row < INPUTS; row++) {
      levels[row] = analogRead(A0);  // Read this row's sensor here.
      colors[row] = levels[row] > limit ? TOPWAY_RGB(255, 0, 0) : TOPWAY_RGB(0, 255, 0);
    }
  }
  if (limit.wasEdited()) {
    message = F("New limit: ");
    message.print(limit);
  }
  if (logIn.wasPressed()) {
    if (password == "1234") {
      panel.showPage(1);
    } else {
      commands.buzzerCtrl(1, 2, 0, 20, 0);
    }
    password.clear();
  }
  panel.poll();
}
