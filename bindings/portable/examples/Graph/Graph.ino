// Plots an analog input on a graph that scrolls.
#include <TopwayPanel.h>

TopwayPanel panel(Serial);

// The address and the number of points must match your project in TOPWAY's editor.
TopwayGraph<0x060000, 100> graph(panel);

void setup() {
  Serial.begin(115200);
  panel.begin();
}

void loop() {
  static unsigned long plottedAt;
  if (millis() - plottedAt >= 100) {
    plottedAt = millis();
    graph.add(analogRead(A0));
  }
  panel.poll();
}
