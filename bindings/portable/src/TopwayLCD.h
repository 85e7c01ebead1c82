/*
 * A TOPWAY Smart LCD on any Arduino Stream. Nothing here has been tried on hardware. MIT OR Apache-2.0.
 *
 *     TopwayLCD lcd(Serial);
 *     void setup() { Serial.begin(115200); lcd.begin(); lcd.set(0x80, "Hello"); }
 *     void loop() { lcd.poll(); }
 *
 * TopwayVariables.h has `set` and `get`. TopwayCommands.h has a method for each command, and a handler for each event.
 */
#ifndef TOPWAY_LCD_H
#define TOPWAY_LCD_H

#include "TopwayVariables.h"

/** TopwayLCD without its buffers. A function that takes a `TopwayDisplay &` works with any buffer size. */
class TopwayDisplay : public TopwayVariables {
public:
    /**
     * Waits until the module has booted, and detects whether it sends acks. Call Serial.begin first.
     * It fails if the module does not answer within a few seconds. You need not call it again: every later call tries
     * to reach the module.
     * @param baud The Stream's baud rate. It is used only to calculate timeouts.
     */
    TopwayResult begin(uint32_t baud = TOPWAY_DEFAULT_BAUD, topway_framing framing = TOPWAY_FRAMING_BASIC) {
        topway_link_config config = {};
        config.baud = baud;
        config.framing = framing;
        return begin(config);
    }
    /** Like the other `begin`, with all settings. Set a member to zero to get its default. */
    TopwayResult begin(const topway_link_config &config) { return TOPWAY_PRIVATE_SWITCHED(begin)(config); }

    /**
     * Reads the received bytes, and calls your handler for each event. Call it often from `loop`.
     * Handlers run only here, so they may use `set` and `get`. Events that arrive during other calls are queued.
     */
    void poll();

    /** How many events were lost, because the queue was full or because an event was too long for the buffer. */
    uint16_t lostEvents() const;

    /** Sets your function that changes the Stream's baud rate. Without one, setSysConfig cannot change the rate. */
    void onBaudChange(void (*handler)(uint32_t baud));

    /** The link to pass to functions of topway.h that have no method here, such as topway_set_graph. */
    topway_link *link() { return &link_; }

    TopwayDisplay(const TopwayDisplay &) = delete;
    TopwayDisplay &operator=(const TopwayDisplay &) = delete;

protected:
    /** `memory` holds the receive buffer, followed by the event queue. */
    TopwayDisplay(Stream &stream, uint8_t *memory, uint16_t bufferSize, uint16_t queueSize)
        : stream_(stream), memory_(memory), bufferSize_(bufferSize), queueSize_(queueSize) {}

private:
    /* So that a sketch with other switches than the library's does not link. */
    TopwayResult TOPWAY_PRIVATE_SWITCHED(begin)(const topway_link_config &config);
    static int32_t write(void *self, const uint8_t *bytes, size_t length);
    static int32_t read(void *self, uint8_t *byte, uint32_t timeout_ms);
    static uint32_t now(void *self);
    static int32_t setBaud(void *self, uint32_t baud);
    static void enqueue(void *self, const topway_item *event);
    void handleOldestEvent();

    Stream &stream_;
    uint8_t *const memory_;
    const uint16_t bufferSize_, queueSize_;
    uint16_t queued_ = 0, lostEvents_ = 0;
    bool isPolling_ = false;
    void (*onBaudChange_)(uint32_t) = nullptr;
    topway_callbacks callbacks_ = {};
};

/**
 * A display with buffer sizes of your choice, in bytes.
 * @tparam BufferSize Holds one received frame. A text needs its length plus 11, so 140 is enough for any text.
 * @tparam QueueSize Holds the events that wait for `poll`. A key event needs 5 bytes, and a touch needs 6.
 */
template <uint16_t BufferSize, uint16_t QueueSize> class TopwayLCDWith : public TopwayDisplay {
    static_assert(BufferSize >= TOPWAY_LINK_MIN_BUFFER_LEN, "the buffer must have at least 32 bytes");

public:
    explicit TopwayLCDWith(Stream &stream) : TopwayDisplay(stream, storage_, BufferSize, QueueSize) {}

private:
    uint8_t storage_[BufferSize + QueueSize] = {};
};

#if defined(__AVR__) && defined(RAMEND) && defined(RAMSTART) && RAMEND - RAMSTART < 4096
/** Small buffers for a board with 2 kB of RAM: they hold a received text of up to 21 bytes, and 6 key events. */
typedef TopwayLCDWith<TOPWAY_LINK_MIN_BUFFER_LEN, 32> TopwayLCD;
#else
typedef TopwayLCDWith<TOPWAY_MAX_EVENT_LEN, 256> TopwayLCD;
#endif

#endif
