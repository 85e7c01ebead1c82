// Tries the panel's classes against the virtual module, and reports through uno.c. The types are those of examples/ui.
#include "panel_ui.h"
#include <Check.h>

// A Stream that reports no room, and that nobody answers.
struct Deaf : Stream {
  size_t written = 0;
  int available() override { return 0; }
  int peek() override { return -1; }
  int read() override { return -1; }
  size_t write(uint8_t) override { return written++, 1; }
} deaf;

uint32_t unevenAddress(uint16_t row) {
  return 0x080100 + 2 * row * row;
}

TopwayPanel panel(Serial), other(deaf);
TopwayQueue<8> commands(panel);
ui::SetPoint setPoint(panel, 21);
ui::Room room(panel);
ui::History history(panel);
TopwayText<ui::Status::ADDRESS, 8> status(panel, "Start");
TopwayText<0x000000, 3, TOPWAY_SHIFT_JIS> japanese(panel);
TopwayNumber<0x080010> count(panel);
TopwayNumber<0x020000, 0, TOPWAY_UNSIGNED> hours(panel);
TopwayNumber<0x030000> wide(panel);
TopwayFloat<0x020004> ratio(panel);
TopwayColor<0x080012> color(panel);
TopwayRows<TopwayButton<0x080020>, 2> buttons(panel, 4);
TopwayRows<TopwayNumber<0x080100>, 3> uneven(panel, unevenAddress);
TopwayNumber<0x080010>::WithMarker<0x08F000> same(other), again(other);
uint8_t starts, second = 0xFF;

void numbers() {
  CHECK(setPoint.raw() == 210 && setPoint == 21 && !count.hasValue());
  setPoint = 21.55f;
  CHECK(setPoint.raw() == 216);
  setPoint = NAN;
  setPoint -= 0.1;
  CHECK(setPoint == 21.5);
  count = 32767;
  count = count + 5;
  CHECK(count == 32767);
  count = 40000U;
  CHECK(count == 32767);
  count = -5000000000LL;
  CHECK(count == -32768);
  count = setPoint;
  CHECK(count == 22);
  count = true;
  count += 'A';
  count++;
  CHECK(++count == 68 && --count == 67);
  count = 1.5L;
  CHECK(count == 2);
  hours = 0;
  hours -= 1;
  hours--;
  CHECK(hours == 0);
  hours = 0xFFFFFFFFUL;
  hours += 1;
  CHECK(hours == 0xFFFFFFFFUL);
  wide = 0xFFFFFFFFFFFFFFFFULL;
  CHECK(wide == 0x7FFFFFFFFFFFFFFFLL);
  color = int16_t(-2048);
  CHECK(color == TOPWAY_RGB(255, 0, 0));
  ratio = 1;
  ratio += 0.75;
  ratio -= 0.25;
  uneven[2] = 7;
  uneven[3] = 8;
  uneven[-1] = 8;
  history.add(1e9);
  history.add(NAN);
}

void texts() {
  CHECK(status == "Start" && "Start" == status && status != "Star" && status.length() == 5);
  const char *const pointer = "Start";
  CHECK(pointer == status && !(pointer != status) && status == F("Start") && status == String("Start"));
  status = F("Much too long");
  CHECK(status == "Much too" && status != F("Much too long") && status != "Much too " && status != japanese);
  status = String("T=") + 1;
  status.print(setPoint, 2);
  status.print(F("..."));
  CHECK(status == "T=121.50");
  japanese = "\xB1\x82\xA0\xB2";
  CHECK(japanese == "\xB1\x82\xA0");
  japanese = status;
  CHECK(japanese == "T=1");
}

template <typename Condition> bool soon(Condition holds) {
  for (const unsigned long start = millis(); millis() - start < 10000 && !holds();) {
    panel.poll();
    other.poll();
  }
  return holds();
}

void setup() {
  Serial.begin(115200);
  CHECK(panel.begin(300).status() == TOPWAY_ERROR_ARGUMENT && other.begin().status() == TOPWAY_ERROR_ADDRESS);
  CHECK(panel.begin(115200, TOPWAY_FRAMING_CRC) && !panel.showPage(1000));
  numbers();
  texts();

  panel.onStart([] { starts++; });
  commands.onReply([](const topway_item &reply) { second = reply.fields.rtc_read_reply.second; });
  CHECK(commands.backlightCtrl(64).status() == TOPWAY_REFUSED_BACKLIGHT_CTRL_LEVEL);
  CHECK(commands.rtcSet(26, 1, 2, 3, 4, 30) && commands.rtcRead().status() == TOPWAY_ERROR_BUSY);
  CHECK(soon([] { return panel.isOnline() && room.hasValue(); }) && commands.rtcRead());
  CHECK(soon([] { return second >= 30 && second < 50; }));

  // The test now edits the room, presses a button, and restarts the module.
  static bool wasPressed;
  CHECK(soon([] { return wasPressed = wasPressed || buttons[1].wasPressed(); }));
  CHECK(room.wasEdited() && room == "Hall" && !buttons[0].wasPressed());
  count = 1;
  CHECK(soon([] { return starts == 2; }));
  CHECK(!other.isOnline() && deaf.written > 0 && !setPoint.wasEdited());
  console.println(F("done"));
}

void loop() {
  panel.poll();
}
