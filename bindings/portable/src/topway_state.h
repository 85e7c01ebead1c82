/*
 * The contents of a decoder and a link. They are here only so that you can allocate them: do not use the members.
 * One-byte members and those that are used most come first, because small processors reach the start of a
 * struct with shorter instructions.
 */
#ifndef TOPWAY_STATE_H
#define TOPWAY_STATE_H

#include <stdbool.h>

struct topway_decoder {
    uint8_t framing;
    /* The last byte of the last frame is kept, since it may also be the header of the next. */
    bool shares_a_byte;
    /* The frame at the front is in its text, so a NUL makes `needed` void. */
    bool awaits_nul;
    /* The most bytes that are still to be dropped of a text that did not fit. */
    uint8_t skip_left;
    uint16_t capacity;
    /* A scan can find nothing until the buffer holds this many bytes. */
    uint16_t needed;
    /* The buffer holds `end` bytes. The first `found` of them are the last item. */
    uint16_t end, found;
    /* The search has found that no message starts at offsets 1 to `clear`. */
    uint16_t clear;
    /* The expected data length of a reply that has no length field. */
    uint16_t requested;
    uint8_t *buffer;
    uint32_t dropped;
};

/* A command that was checked. */
struct topway_request {
    uint8_t head_length;
    /* The payload's numbers have this many bytes, in this machine's order. */
    uint8_t item_size;
    /* The payload follows the frame. */
    bool is_bitmap;
    /* The code and the parameters of fixed size. */
    uint8_t head[TOPWAY_PRIVATE_MAX_HEAD];
    const uint8_t *payload;
    size_t payload_length;
};

struct topway_echo_filter {
    uint8_t state, belief;
    bool is_switched_off;
    /* `held` bytes are held back as a possible echo. start[released..release_end] go to the decoder next. */
    uint8_t held, released, release_end;
    /* The first bytes of the write. */
    uint8_t start[8];
    /* How much of its echo is still to come. */
    uint32_t left;
    /* How much of the coming noise is the echo of writes that were not filtered. */
    uint32_t unfiltered;
};

struct topway_link {
    /* The job. */
    uint8_t task, stage, rules, result, resyncs;
    bool any_debris, any_oversized, has_tried_other_baud, has_checked_echo;

    /* Resynchronisation. */
    uint8_t alignment, resync_code, delivery;
    bool has_replied, is_answer_overdue;

    /* Acks. When ack_misses_left is 0, no ack follows a reply, and `acks_lead` says whether one comes before it. */
    uint8_t acks, ack_misses_left;
    bool acks_lead, is_ack_owed, ack_came_first;

    /* Input. */
    uint8_t context, waiting_frame, unread_byte;
    bool has_unread_byte, is_damaged;

    uint8_t running;
#if TOPWAY_WITH_REBOOT_COUNT
    uint8_t presence;
    uint16_t unheard_ms;
#endif
    uint16_t gap_ms;
    const struct topway_callbacks *callbacks;
    void *user_context;
    uint32_t ms_left, quiet_ms, timeout_ms;
#if TOPWAY_WITH_ECHO
    struct topway_echo_filter echo;
#endif
    uint32_t backlog_us, now, retries_left, baud;
    uint16_t reply_length, oversized_frames, oversized_events;
#if TOPWAY_WITH_REBOOT_COUNT
    uint16_t reboots;
#endif
    uint8_t retries, version_bit;
    struct topway_decoder decoder;
    struct topway_request request;
#if TOPWAY_WITH_BAUD_CHANGE
    /* The rate that the request sets, and the other rate of the last change, which the module may be using. Each is 0
     * if there is none. */
    uint32_t new_baud, other_baud;
#endif
#if TOPWAY_WITH_PADDING
    uint32_t zeros_due, open_bitmap_length;
#endif
};

#endif
