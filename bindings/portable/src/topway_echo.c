/* Takes the host's own bytes out of the input, on a line that returns them. */
#include "topway_link.h"

#if TOPWAY_WITH_ECHO

/* Records the first bytes of a write, and looks in it for bytes that could pass for a module's frame or ack. */
struct inspection {
    topway_sink sink;
    uint8_t count;
    bool is_dangerous;
    /* The last three bytes, the newest first. */
    uint8_t recent[3];
    topway_link *link;
};

static void inspect(topway_sink *sink, uint8_t byte) {
    struct inspection *seen = (struct inspection *)sink;
    topway_link *link = seen->link;
    const uint16_t pair = (uint16_t)((unsigned)seen->recent[0] << 8 | byte);
    const uint8_t header = seen->recent[TOPWAY_PARAMS_AT(link->decoder.framing) - 2];
    if ((header == TOPWAY_HEADER && topway_is_from_module(byte)) ||
        (link->acks != TOPWAY_ACKS_OFF && (pair == TOPWAY_ACK || pair == TOPWAY_NAK))) {
        seen->is_dangerous = true;
    }
    seen->recent[2] = seen->recent[1];
    seen->recent[1] = seen->recent[0];
    /* Skip the write's own header: no write has the layout of a module's message. */
    seen->recent[0] = seen->count == 0 ? 0 : byte;
    if (seen->count < sizeof link->echo.start) {
        link->echo.start[seen->count++] = byte;
    }
}

static bool needs_filter(topway_link *link, const struct topway_request *request) {
    const bool is_resync = link->stage == WRITING_RESYNC, has_reply = (link->rules & TOPWAY_HAS_REPLY) != 0;
    const bool is_answered = has_reply || link->acks != TOPWAY_ACKS_OFF;
    struct inspection seen;
    /* Filter a resync even if the line seems not to echo, so that a wrong guess gets corrected. */
    if (is_resync ? link->echo.is_switched_off
                  : link->echo.belief == ECHO_ABSENT || (link->echo.belief == ECHO_UNLIKELY && !is_answered)) {
        return false;
    }
    seen.sink.take = inspect;
    seen.count = seen.recent[0] = seen.recent[1] = seen.recent[2] = 0;
    seen.is_dangerous = is_resync || has_reply;
    seen.link = link;
    topway_frame_stream(request, link->decoder.framing, &seen.sink);
    return seen.is_dangerous;
}

void topway_echo_expect(topway_link *link, const struct topway_request *request, uint32_t length) {
    if (request != NULL && needs_filter(link, request)) {
        link->echo.state = FILTER_MATCHING;
        link->echo.left = length;
    } else if (link->echo.belief == ECHO_PRESENT) {
        topway_add(&link->echo.unfiltered, length);
    }
}

void topway_echo_release(topway_link *link) {
    struct topway_echo_filter *echo = &link->echo;
    if (echo->held != 0) {
        echo->released = 0;
        echo->release_end = echo->held;
        echo->held = 0;
    }
}

void topway_echo_stop(topway_link *link) {
    topway_echo_release(link);
    link->echo.state = FILTER_OFF;
}

/* Drops this many more bytes of the echo, whose start has matched. */
static void count_off(topway_link *link, uint8_t count) {
    const bool is_resync = link->stage == WRITING_RESYNC || link->stage == AWAITING_RESYNC;
    link->echo.held = 0;
    link->echo.left -= count;
    link->echo.state = link->echo.left == 0 ? FILTER_THROUGH : FILTER_COUNTING;
    /* Bytes that match a read prove no echo: they may be its reply, which can have the same bytes. */
    if (is_resync || (link->rules & TOPWAY_HAS_REPLY) == 0) {
        link->echo.belief = ECHO_PRESENT;
    }
}

int topway_echo_next_byte(topway_link *link, struct input *input) {
    struct topway_echo_filter *echo = &link->echo;
    while (!ECHO_HAS_RELEASED(link)) {
        uint8_t byte;
        bool matches;
        if (input->left == 0) {
            return -1;
        }
        byte = *input->next;
        TOPWAY_ASSERT(echo->held < sizeof echo->start);
        matches = echo->state == FILTER_MATCHING && byte == echo->start[echo->held];
        if (!matches && echo->held != 0) {
            /* The byte stays in the input, since it may start the real echo. */
            topway_echo_release(link);
            continue;
        }
        input->next++;
        input->left--;
        if (echo->state == FILTER_COUNTING) {
            count_off(link, 1);
        } else if (!matches) {
            return byte;
        } else if (++echo->held == sizeof echo->start || echo->held == echo->left) {
            count_off(link, echo->held);
        }
    }
    return echo->start[echo->released++];
}

void topway_echo_on_answer(topway_link *link) {
    if (ECHO_HAS_MATCHED(link)) {
        link->echo.belief = ECHO_PRESENT;
    } else if (!ECHO_IS_DECIDED(link) && !link->any_debris) {
        link->echo.belief = ECHO_ABSENT;
    }
    link->echo.unfiltered = 0;
}

void topway_echo_on_waited(topway_link *link) {
    if (link->echo.belief == ECHO_UNKNOWN) {
        link->echo.belief = ECHO_UNLIKELY;
    }
}

bool topway_echo_claim_noise(topway_link *link) {
    const uint16_t own = link->echo.unfiltered < link->decoder.found ? (uint16_t)link->echo.unfiltered : link->decoder.found;
    topway_subtract(&link->echo.unfiltered, own);
    if (link->decoder.dropped != UINT32_MAX) {
        topway_subtract(&link->decoder.dropped, own);
    }
    return own != 0;
}

#endif
