#ifdef ARDUINO

#include "TopwayLCD.h"

extern "C" {
#include "topway_codec.h"
}

/* A queued event is the length of its parameters, its code, and its parameters. */
static const uint8_t BEFORE_PARAMS = 2;
/* Limits one poll, so that a module that never stops sending cannot block `loop`. */
static const uint8_t MOST_EVENTS_IN_A_POLL = 64;
/* Added to the longest boot time, for the handshakes after the boot. */
static const uint16_t SPARE_BOOT_MS = 1000;

static void letOthersRun() {
#if defined(ESP32)
    /* Its `yield` passes over the idle task, which feeds the watchdog. */
    delay(1);
#elif defined(ESP8266)
    /* Its `yield` reboots the board if the caller is not `setup` or `loop`. */
    optimistic_yield(1000);
#else
    yield();
#endif
}

TopwayResult TopwayDisplay::TOPWAY_PRIVATE_SWITCHED(begin)(const topway_link_config &config) {
    callbacks_.write = write;
    callbacks_.read = read;
    callbacks_.now_ms = now;
    callbacks_.on_event = enqueue;
    const TopwayResult result = topway_link_init(&link_, &config, &callbacks_, this, memory_, bufferSize_);
    return !result ? result : TopwayResult(topway_wait_for_boot(&link_, TOPWAY_LONGEST_BOOT_MS + SPARE_BOOT_MS));
}

void TopwayDisplay::onBaudChange(void (*handler)(uint32_t baud)) {
    onBaudChange_ = handler;
    callbacks_.set_baud = handler == nullptr ? nullptr : setBaud;
}

uint16_t TopwayDisplay::lostEvents() const {
    return lostEvents_ + link_.oversized_events;
}

int32_t TopwayDisplay::write(void *self, const uint8_t *bytes, size_t length) {
    return static_cast<TopwayDisplay *>(self)->stream_.write(bytes, length) == length ? 0 : -1;
}

int32_t TopwayDisplay::read(void *self, uint8_t *byte, uint32_t timeout_ms) {
    const int next = static_cast<TopwayDisplay *>(self)->stream_.read();
    if (next >= 0) {
        *byte = static_cast<uint8_t>(next);
        return 1;
    }
    if (timeout_ms != 0) {
        letOthersRun();
    }
    return 0;
}

uint32_t TopwayDisplay::now(void *) {
    return millis();
}

int32_t TopwayDisplay::setBaud(void *self, uint32_t baud) {
    static_cast<TopwayDisplay *>(self)->onBaudChange_(baud);
    return 0;
}

void TopwayDisplay::enqueue(void *context, const topway_item *) {
    TopwayDisplay &self = *static_cast<TopwayDisplay *>(context);
    const topway_decoder *decoder = &self.link_.decoder;
    const unsigned length = TOPWAY_PARAMS_LENGTH(decoder);
    uint8_t *entry = self.memory_ + self.bufferSize_ + self.queued_;
    if (length > UINT8_MAX || BEFORE_PARAMS + length > static_cast<unsigned>(self.queueSize_ - self.queued_)) {
        self.lostEvents_++;
        return;
    }
    entry[0] = static_cast<uint8_t>(length);
    memmove(entry + 1, &TOPWAY_CODE(decoder), 1 + length);
    self.queued_ += BEFORE_PARAMS + length;
}

/* The event stays in the queue while its handler runs, because the handler's `text` points into the queue. */
void TopwayDisplay::handleOldestEvent() {
    uint8_t *const queue = memory_ + bufferSize_;
    const unsigned size = BEFORE_PARAMS + queue[0];
    topway_fields fields;
    callHandler(topway_parse_event(queue[1], queue + BEFORE_PARAMS, queue[0], &fields), fields);
    queued_ -= size;
    memmove(queue, queue + size, queued_);
}

void TopwayDisplay::poll() {
    if (isPolling_) {
        return;
    }
    isPolling_ = true;
    for (uint8_t count = 0; count < MOST_EVENTS_IN_A_POLL; count++) {
        if (queued_ != 0) {
            handleOldestEvent();
        } else if (topway_wait_for_event(&link_, 0) != TOPWAY_OK) {
            break;
        }
    }
    isPolling_ = false;
}

#endif
