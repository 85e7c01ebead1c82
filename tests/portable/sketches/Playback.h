// A Stream that always has the next byte of one frame, again and again.
#include <Arduino.h>

struct Playback : Stream {
  uint8_t frame[140];
  size_t length = 0;
  uint16_t next = 0, end = 0;
  uint8_t at = 0;

  int available() override { return end - next; }
  int peek() override { return next == end ? -1 : frame[at]; }
  size_t write(uint8_t) override { return 1; }
  int read() override {
    const int byte = peek();
    if (byte >= 0) {
      next++;
      at = at + 1u == length ? 0 : at + 1;
    }
    return byte;
  }
};
