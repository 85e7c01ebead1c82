/* What the module's bytes mean to a link: events, replies, acks, and acks that may be false. */
#include "topway_link.h"

/* This many resyncs with no ack show that acks are off. Two are not enough: the first reply may be a boot's greeting,
 * which has no ack, and the second one's ack comes after its reply. */
#define RESYNCS_WITHOUT_ACK 3

/* What came just before. An ack is two bare bytes, and the remains of a damaged frame may hold the same two. */
enum context {
    CLEAN,
    AFTER_DEBRIS,
    /* An ack or a nak came after debris. It is held until the next bytes show whether it is real. */
    HOLDING_ACK = TOPWAY_FOUND_ACK,
    HOLDING_NAK = TOPWAY_FOUND_NAK,
    /* The buffered bytes belong to an unfinished frame whose length fits its code. Ignore acks and naks among them. */
    IN_STALLED_FRAME
};

static bool holds_a_verdict(const topway_link *link) {
    return link->context == HOLDING_ACK || link->context == HOLDING_NAK;
}

/* Whether the request's answer can come now. */
static bool awaits_answer(const topway_link *link) {
    return link->stage == AWAITING_ANSWER && !ECHO_IS_DUE(link);
}

/* The awaited answer came, which shows that the module has read that command and all before it. */
static void on_answer(topway_link *link) {
    link->delivery = CONFIRMED;
    link->is_answer_overdue = false;
    link->backlog_us = 0;
    topway_padding_clear(link);
    topway_reboots_on_answer(link);
    topway_echo_on_answer(link);
}

static void on_nak(topway_link *link) {
    /* The nak may have been part of a script's text, and then the real answer is still to come. */
    topway_line_doubt(link);
    if (awaits_answer(link)) {
        topway_line_unanswered(link, link->request.head[0]);
        link->stage = FINISHED;
        link->result = TOPWAY_ERROR_NAK;
    } else if (TOPWAY_WITH_ECHO && link->stage == WRITING_REQUEST && !ECHO_IS_DUE(link)) {
        link->result = TOPWAY_ERROR_NAK;
    }
}

static void on_verdict(topway_link *link, uint8_t verdict, bool is_doubtful) {
    const bool was_owed = link->is_ack_owed;
    /* Before the first resync, an ack or a nak can only be left over from another program. */
    if (link->acks == TOPWAY_ACKS_OFF ||
        (link->acks == TOPWAY_ACKS_AUTO && !link->has_replied && link->stage != AWAITING_RESYNC)) {
        return;
    }
    link->acks = TOPWAY_ACKS_ON;
    link->is_ack_owed = false;
    if (verdict == TOPWAY_FOUND_NAK) {
        on_nak(link);
    } else if (link->stage == AWAITING_RESYNC ||
               (link->stage == AWAITING_ANSWER && (link->rules & TOPWAY_HAS_REPLY) != 0)) {
        link->ack_came_first = true;
    } else if (awaits_answer(link)) {
        /* If this ack is false, the real one must not count as the next write's ack. */
        if (is_doubtful) {
            topway_line_doubt(link);
        }
        on_answer(link);
        topway_job_succeed(link);
    } else {
        link->ack_misses_left = MISSES_IF_SEEN;
        if (!was_owed) {
            topway_line_doubt(link);
        }
    }
}

/* No debris followed the held ack or nak, so it counts. */
static void release_verdict(topway_link *link) {
    const uint8_t verdict = link->context;
    TOPWAY_ASSERT(holds_a_verdict(link));
    link->context = CLEAN;
    on_verdict(link, verdict, true);
}

static bool is_the_reply(const topway_link *link, bool is_foreign) {
    const uint8_t *params = TOPWAY_PARAMS(&link->decoder), rules = link->rules;
    uint8_t index;
    if (!awaits_answer(link) || (rules & TOPWAY_HAS_REPLY) == 0 || params[-1] != link->request.head[0] ||
        (is_foreign && (rules & TOPWAY_IS_UNLISTED) == 0) ||
        ((rules & TOPWAY_REPLY_MAY_BE_SHORTER) == 0 && TOPWAY_PARAMS_LENGTH(&link->decoder) != link->reply_length)) {
        return false;
    }
    for (index = 0; (rules & TOPWAY_REPLY_REPEATS_ADDRESS) != 0 && index < sizeof(uint32_t); index++) {
        if (params[index] != link->request.head[1 + index]) {
            return false;
        }
    }
    return true;
}

static void on_resync_reply(topway_link *link) {
    if (link->alignment == AMBIGUOUS) {
        link->alignment = OUT_OF_STEP;
        link->resync_code =
            link->resync_code == TOPWAY_FIRST_RESYNC_CODE ? TOPWAY_SECOND_RESYNC_CODE : TOPWAY_FIRST_RESYNC_CODE;
    } else {
        link->alignment = IN_STEP;
        link->resync_code = TOPWAY_FIRST_RESYNC_CODE;
    }
    if (link->acks == TOPWAY_ACKS_AUTO && link->resyncs >= RESYNCS_WITHOUT_ACK) {
        link->acks = TOPWAY_ACKS_OFF;
    }
    topway_job_queue(link);
}

/* A reply came while the link was in step, so any ack before it was its own. */
static void learn_ack_order(topway_link *link) {
    if (link->ack_misses_left == MISSES_IF_ASSUMED && link->ack_came_first && !link->has_replied) {
        link->ack_misses_left = 0;
        link->acks_lead = true;
    } else if (link->ack_misses_left == 0 && link->acks_lead != link->ack_came_first) {
        /* Wrongly assuming that no ack follows a reply would shift every ack by one command. So one counterexample is
         * enough to drop that assumption. */
        link->ack_misses_left = MISSES_IF_ASSUMED;
    }
}

/* Returns whether the last frame was the awaited reply. */
static bool offer_reply(topway_link *link, bool is_foreign) {
    const bool is_for_resync =
        link->stage == AWAITING_RESYNC && TOPWAY_CODE(&link->decoder) == link->resync_code && !is_foreign;
    if (!is_for_resync && !is_the_reply(link, is_foreign)) {
        return false;
    }
    if (link->alignment == IN_STEP) {
        learn_ack_order(link);
    }
    on_answer(link);
    if (is_for_resync) {
        on_resync_reply(link);
    } else {
        topway_job_succeed(link);
    }
    if (link->acks != TOPWAY_ACKS_OFF) {
        link->is_ack_owed = link->ack_misses_left != 0;
    }
    link->has_replied = true;
    return true;
}

static void on_stray_reply(topway_link *link, uint8_t code) {
    if (code == link->resync_code && link->alignment == AMBIGUOUS) {
        /* This answers an earlier resync. So the module was only slow, and is not waiting for bitmap data. */
        topway_padding_clear(link);
    } else if (code == link->resync_code && code == TOPWAY_FIRST_RESYNC_CODE) {
        topway_reboots_on_greeting(link);
    }
    topway_line_doubt(link);
}

static void report_event(const topway_link *link) {
    const topway_decoder *decoder = &link->decoder;
    topway_item item;
    if (link->callbacks->on_event != NULL) {
        const uint8_t *params = TOPWAY_PARAMS(decoder);
        topway_decoder_label(decoder, &item,
                             topway_parse_event(params[-1], params, TOPWAY_PARAMS_LENGTH(decoder), &item.fields));
        link->callbacks->on_event(link->user_context, &item);
    }
}

/* Returns whether it was an event. */
static bool on_frame(topway_link *link, uint8_t kind) {
    const uint8_t code = TOPWAY_CODE(&link->decoder);
    const bool is_foreign = kind == TOPWAY_FOUND_FOREIGN_FRAME;
    TOPWAY_ASSERT(link->decoder.found >= TOPWAY_OVERHEAD(TOPWAY_FRAMING_BASIC));
    if (!is_foreign) {
        topway_reboots_on_frame(link);
        if (topway_is_event(code)) {
            report_event(link);
            return true;
        }
    }
    if (offer_reply(link, is_foreign)) {
        return false;
    }
    if (is_foreign) {
        (void)topway_echo_claim_noise(link);
        link->any_debris = true;
    } else {
        on_stray_reply(link, code);
    }
    return false;
}

static bool awaits_reply_of_variable_size(const topway_link *link) {
    return awaits_answer(link) && (link->rules & TOPWAY_REPLY_MAY_BE_SHORTER) != 0;
}

static void on_oversized(topway_link *link) {
    const uint8_t code = TOPWAY_CODE(&link->decoder);
    link->oversized_frames++;
    if (topway_is_event(code)) {
        link->oversized_events++;
    }
    link->any_oversized |= awaits_reply_of_variable_size(link) && code == link->request.head[0];
    topway_decoder_skip_text(&link->decoder);
}

/* Returns whether the job failed. */
static bool on_text_skipped(topway_link *link) {
    /* A retry would bring the same text. */
    if (!link->any_oversized || !awaits_answer(link)) {
        return false;
    }
    topway_job_abandon(link);
    topway_job_time_out(link);
    return true;
}

static void on_junk(topway_link *link, uint8_t reason, bool has_expired) {
    const topway_decoder *decoder = &link->decoder;
    const bool is_own = topway_echo_claim_noise(link);
    bool is_debris = false, may_be_a_tail = false;
    uint16_t index;
    for (index = 0; index < decoder->found; index++) {
        is_debris |= decoder->buffer[index] == 0 || decoder->buffer[index] > 0x7F;
        /* The tail starts with a binary byte and then a printable one. A single fault cannot destroy both, so a damaged
         * frame holds debris or this printable byte. */
        may_be_a_tail |= decoder->buffer[index] == (uint8_t)TOPWAY_TAIL_START;
    }
    if (TOPWAY_HAS_LENGTH(decoder->framing) && has_expired && reason == TOPWAY_ERROR_CUT_SHORT &&
        decoder->found >= TOPWAY_PARAMS_AT(TOPWAY_FRAMING_LENGTH)) {
        /* A length that fits its code is unlikely to be noise, so the bytes that follow belong to that frame. */
        link->context = IN_STALLED_FRAME;
    } else if (link->context != IN_STALLED_FRAME && (is_debris || (may_be_a_tail && holds_a_verdict(link)))) {
        link->context = AFTER_DEBRIS;
    }
    link->any_debris |= is_debris;
    if (reason == TOPWAY_ERROR_TOO_LARGE && !is_own) {
        on_oversized(link);
    }
}

static void on_damage(topway_link *link) {
    link->is_damaged = false;
    link->context = AFTER_DEBRIS;
    link->any_debris = true;
    /* Retry or fail: a text that lost a byte still looks valid, and some ports report a loss before the bytes around
     * it. */
    if (awaits_reply_of_variable_size(link)) {
        topway_job_fail_attempt(link);
    }
}

/* Takes the next thing in the decoder, and returns whether there was any. A frame is left as the `waiting_frame`. */
static bool take_decoded(topway_link *link, bool has_expired) {
    const uint8_t kind = topway_decoder_next(&link->decoder, has_expired);
    if (kind == TOPWAY_FOUND_NOTHING) {
        if (link->context == IN_STALLED_FRAME) {
            link->context = AFTER_DEBRIS;
        }
        return false;
    }
    if (kind == TOPWAY_FOUND_MESSAGE || kind == TOPWAY_FOUND_FOREIGN_FRAME) {
        link->waiting_frame = kind;
        if (holds_a_verdict(link)) {
            release_verdict(link);
        }
        link->context = CLEAN;
    } else if (kind != TOPWAY_FOUND_ACK && kind != TOPWAY_FOUND_NAK) {
        on_junk(link, kind, has_expired);
    } else if (link->context == CLEAN) {
        on_verdict(link, kind, false);
    } else if (link->context != IN_STALLED_FRAME) {
        link->context = kind;
    }
    return true;
}

/* After this much silence, the link drops a partial frame, or releases the bytes that the echo filter holds. */
static uint32_t patience_ms(const topway_link *link) {
    /* The held byte may be the last CRC byte of a frame, equal to the header by chance. Do not delay that frame for
     * long. */
    const bool may_end_a_frame = ECHO_HELD(link) == 1 && topway_decoder_is_in_a_frame(&link->decoder);
    return may_end_a_frame ? link->gap_ms : topway_line_packet_timeout_ms(link);
}

/* Takes one step with the input. Returns false if there was nothing to do. */
static bool advance(topway_link *link, struct input *input) {
    int byte;
    if (ECHO_HELD(link) != 0 && link->quiet_ms >= patience_ms(link)) {
        topway_echo_release(link);
    }
    while (!take_decoded(link, link->is_damaged)) {
        if (link->is_damaged) {
            on_damage(link);
            return true;
        }
        byte = topway_echo_next_byte(link, input);
        if (byte >= 0) {
            const bool ends_a_skip = link->decoder.skip_left == 1;
            topway_decoder_push(&link->decoder, (uint8_t)byte);
            if (ends_a_skip && on_text_skipped(link)) {
                return true;
            }
        } else if (link->quiet_ms < link->gap_ms) {
            return false;
        } else if (link->quiet_ms >= patience_ms(link) && take_decoded(link, true)) {
            return true;
        } else if (holds_a_verdict(link) && !topway_decoder_is_in_a_frame(&link->decoder)) {
            release_verdict(link);
            return true;
        } else {
            return false;
        }
    }
    return true;
}

bool topway_receive(topway_link *link, struct input *input) {
    struct input unread;
    bool is_event = false;
    unread.next = &link->unread_byte;
    unread.left = link->has_unread_byte;
    if (input == NULL || link->has_unread_byte) {
        input = &unread;
    }
    if (input->left != 0) {
        link->quiet_ms = 0;
    }
    /* A reply must stay in the buffer until the caller has seen it. */
    while (!is_event && link->stage != FINISHED) {
        const uint8_t frame = link->waiting_frame;
        if (frame != TOPWAY_FOUND_NOTHING) {
            link->waiting_frame = TOPWAY_FOUND_NOTHING;
            is_event = on_frame(link, frame);
        } else if (!advance(link, input)) {
            break;
        }
    }
    link->has_unread_byte = unread.left != 0;
    return is_event;
}

bool topway_receive_within_frame(topway_link *link) {
    topway_decoder *decoder = &link->decoder;
    const bool is_filtered = ECHO_STATE(link) == FILTER_MATCHING || ECHO_STATE(link) == FILTER_COUNTING;
    if (is_filtered || ECHO_HAS_RELEASED(link) || link->is_damaged || decoder->skip_left == 1) {
        return false;
    }
    topway_decoder_push(decoder, link->unread_byte);
    link->has_unread_byte = false;
    return decoder->end < decoder->needed || decoder->skip_left != 0;
}

uint32_t topway_receive_wait_ms(const topway_link *link) {
    uint32_t limit_ms = link->gap_ms;
    if (ECHO_HELD(link) != 0 || topway_decoder_is_in_a_frame(&link->decoder)) {
        limit_ms = patience_ms(link);
    } else if (!holds_a_verdict(link)) {
        return UINT32_MAX;
    }
    topway_subtract(&limit_ms, link->quiet_ms);
    return limit_ms;
}
