/* The hand-written half of TopwayQueue. Include TopwayPanel.h. */
#ifndef TOPWAY_ARDUINO_PANEL_QUEUE_H
#define TOPWAY_ARDUINO_PANEL_QUEUE_H

#include "TopwayPanelCore.h"

class TopwayQueueBase : TopwayPanel::Listener {
public:
    /** Queues a frame from a topway_encode_* function. It returns TOPWAY_ERROR_BUSY if the queue is full. */
    TopwayResult add(const uint8_t *frame, size_t length) { return topway_queue_add(&queue_, frame, length); }

    /**
     * Gets the replies to commands such as rtcRead, if their frames fit 32 bytes. A reply can be lost, so ask again if
     * none comes. One can also come unasked, so check `reply.id`, such as for TOPWAY_REPLY_RTC_READ.
     */
    void onReply(void (*handler)(const topway_item &reply));

    TopwayQueueBase(const TopwayQueueBase &) = delete;
    TopwayQueueBase &operator=(const TopwayQueueBase &) = delete;

protected:
    TopwayQueueBase(TopwayPanel &panel, uint8_t *memory, uint16_t size) : Listener(), panel_(panel) {
        panel.note(topway_queue_init(&queue_, &panel.panel_, memory, size));
    }

    /* Holds an encoded command on its way to the queue. A longer one is refused. */
    template <unsigned long Length> struct Frame {
        uint8_t bytes[Length < TOPWAY_STR_FILL_MAX_LEN ? Length : TOPWAY_STR_FILL_MAX_LEN];
        size_t length;
    };

    template <typename Encoded> TopwayResult addIfValid(topway_status status, const Encoded &frame) {
        return status == TOPWAY_OK ? add(frame.bytes, frame.length) : TopwayResult(status);
    }

private:
    static void decode(Listener &self, uint8_t byte);

    TopwayPanel &panel_;
    topway_queue queue_ = {};
    void (*onReply_)(const topway_item &) = nullptr;
    topway_decoder decoder_ = {};
    uint8_t reply_[TOPWAY_LINK_MIN_BUFFER_LEN] = {};
};

#endif
