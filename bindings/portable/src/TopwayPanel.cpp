#ifdef ARDUINO

#include "TopwayPanelQueue.h"

/* The most bytes that one poll reads and writes together, so that it takes under a millisecond on an Uno. */
static const uint8_t BYTES_IN_A_POLL = 32;
/* For a Stream that never reports room, such as SoftwareSerial. Its `write` waits for each byte. */
static const uint8_t WRITTEN_WITHOUT_ROOM = 16;

/* The Stream of a Due, and of an ESP8266 before core 3.0, has no availableForWrite. The 0 prefers the first function. */
template <typename Port> static auto roomIn(Port &port, int) -> decltype(port.availableForWrite()) {
    return port.availableForWrite();
}
template <typename Port> static int roomIn(Port &, long) {
    return 0;
}

/* Some cores have no strncpy_P. */
const char *TopwayPanelPart::copyFromFlash(const __FlashStringHelper *text, char *to, uint8_t size) {
    const char *from = reinterpret_cast<const char *>(text);
    if (text == nullptr) {
        return nullptr;
    }
    for (char *next = to; size != 0 && (*next++ = static_cast<char>(pgm_read_byte(from))) != '\0'; size--) {
        from++;
    }
    return to;
}

void TopwayPanel::receive(uint8_t byte) {
    topway_key key;
    const topway_panel_event event = topway_panel_receive(&panel_, byte, &key);
    if (event == TOPWAY_PANEL_KEY_DOWN && onKeyDown_ != nullptr) {
        onKeyDown_(key.page, key.id);
    } else if (event == TOPWAY_PANEL_KEY_RELEASE && onKeyRelease_ != nullptr) {
        onKeyRelease_(key.page, key.id);
    } else if (event == TOPWAY_PANEL_STARTED && onStart_ != nullptr) {
        onStart_();
    }
    if (listener_ != nullptr) {
        listener_->hear(*listener_, byte);
    }
}

void TopwayPanel::poll() {
    uint8_t left = BYTES_IN_A_POLL;
    for (int byte; left != 0 && (byte = stream_.read()) >= 0; left--) {
        receive(static_cast<uint8_t>(byte));
    }

    int room = roomIn(stream_, 0);
    if (room > 0) {
        streamReportsRoom_ = true;
    } else {
        room = streamReportsRoom_ ? 0 : WRITTEN_WITHOUT_ROOM;
    }
    uint8_t out[BYTES_IN_A_POLL];
    const size_t length = topway_panel_send(&panel_, millis(), out, room < left ? static_cast<uint8_t>(room) : left);
    if (length != 0) {
        stream_.write(out, length);
    }
}

void TopwayQueueBase::onReply(void (*handler)(const topway_item &reply)) {
    onReply_ = handler;
    hear = decode;
    panel_.listener_ = handler == nullptr ? nullptr : this;
}

void TopwayQueueBase::decode(Listener &listener, uint8_t byte) {
    TopwayQueueBase &self = static_cast<TopwayQueueBase &>(listener);
    const uint8_t framing = self.panel_.panel_.framing, *input = &byte;
    if (self.decoder_.buffer == nullptr || self.decoder_.framing != framing) {
        topway_decoder_reset(&self.decoder_, framing, self.reply_, sizeof self.reply_);
    }
    size_t length = 1;
    topway_item item;
    while (self.onReply_ != nullptr && topway_decoder_decode(&self.decoder_, &input, &length, &item) == TOPWAY_OK) {
        const bool is_message = item.id > TOPWAY_ITEM_SKIPPED;
        const bool is_the_panels = item.id == TOPWAY_REPLY_SUCCESSIVE_READ || item.id == TOPWAY_REPLY_READ_PG_ID ||
                                   item.id == TOPWAY_REPLY_STR_READ || item.id == TOPWAY_REPLY_N64_READ;
        if (is_message && !is_the_panels && !topway_is_event(TOPWAY_CODE(&self.decoder_))) {
            self.onReply_(item);
        }
    }
}

#endif
