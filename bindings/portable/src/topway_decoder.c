/* Finds the module's messages in a stream of bytes. A frame's end is calculated from its layout, not by a search for
 * the tail. */
#include "topway_codec.h"

/* Noise is reported in items of at most this many bytes. */
#define NOISE_RUN 64u
/* Longer than any buffer. A 16-bit sum that would overflow stops here. */
#define TOO_LONG 0xFFFFu

/* What `probe` finds at an offset. It also gives a length, whose meaning depends on the result. */
enum candidate {
    SOUND,
    /* More bytes are needed. The length says how many in all. */
    UNFINISHED,
    /* Not a known message. The length is what its length field claims; with 0, only a tail can show where it ends. */
    UNKNOWN,
    /* The tail is missing. With length 0, the header is missing too. */
    BROKEN
};

static uint16_t pair_at(const uint8_t *bytes) {
    return (uint16_t)((unsigned)bytes[0] << 8 | bytes[1]);
}

uint8_t topway_width_at(const uint8_t *address) {
    return topway_width_of((uint32_t)pair_at(address) << 16 | pair_at(address + 2));
}

bool topway_is_from_module(uint8_t code) {
    topway_params none;
    none.bytes = &code;
    none.known = 0;
    none.requested = 0;
    none.needs_more = none.awaits_nul = false;
    return topway_params_length(code, &none) <= TOPWAY_MAX_PARAMS;
}

static unsigned need(topway_params *params, unsigned length) {
    params->needs_more = true;
    return length;
}

unsigned topway_params_text(topway_params *params, unsigned fixed) {
    unsigned end = fixed;
    while (end < params->known) {
        if (params->bytes[end++] == '\0') {
            return end;
        }
    }
    params->awaits_nul = params->known >= fixed;
    return need(params, params->awaits_nul ? end + 1 : fixed);
}

static unsigned sum(unsigned fixed, uint32_t rest) {
    return rest > TOPWAY_MAX_PARAMS ? TOO_LONG : fixed + (unsigned)rest;
}

unsigned topway_params_requested(topway_params *params, unsigned fixed) {
    unsigned end;
    if (params->known < fixed) {
        return need(params, fixed);
    }
    if (params->requested != 0) {
        return sum(fixed, params->requested);
    }
    /* There is at least one byte of data, so a tail at the very start is data. */
    for (end = fixed + 1; end + TOPWAY_TAIL_LENGTH <= params->known; end++) {
        if (pair_at(params->bytes + end) == TOPWAY_TAIL_START && pair_at(params->bytes + end + 2) == TOPWAY_TAIL_END) {
            return end;
        }
    }
    return need(params, params->known + 1);
}

unsigned topway_params_counted(topway_params *params, unsigned fixed, uint8_t count_width, bool is_sized_by_address) {
    const uint8_t *after_count = params->bytes + fixed;
    uint8_t width;
    if (params->known < fixed) {
        return need(params, fixed);
    }
    width = is_sized_by_address ? topway_width_at(params->bytes) : 1;
    if (width == TOPWAY_NO_WIDTH || width == 0) {
        return TOO_LONG;
    }
    return sum(fixed, (uint32_t)(count_width == 1 ? after_count[-1] : pair_at(after_count - 2)) * width);
}

unsigned topway_params_variable(topway_params *params, unsigned fixed) {
    const uint8_t width = params->known < fixed ? 0 : topway_width_at(params->bytes);
    if (width == TOPWAY_NO_WIDTH) {
        return TOO_LONG;
    }
    return width == 0 ? topway_params_text(params, fixed) : fixed + width;
}

/* Checks a whole frame's tail and CRC. A wrong CRC gives UNKNOWN. */
static uint8_t check_end(const topway_decoder *decoder, const uint8_t *frame, unsigned length) {
    const uint8_t *last_pair;
    if (length < TOPWAY_OVERHEAD(TOPWAY_FRAMING_BASIC)) {
        return BROKEN;
    }
    last_pair = frame + length - 2;
    if (pair_at(last_pair - 2) != TOPWAY_TAIL_START) {
        return BROKEN;
    }
    if (TOPWAY_HAS_CRC(decoder->framing)) {
        uint16_t crc = TOPWAY_CRC_INITIAL;
        for (frame += TOPWAY_PARAMS_AT(TOPWAY_FRAMING_CRC) - 1; frame < last_pair; frame++) {
            crc = topway_frame_crc(crc, *frame);
        }
        crc ^= TOPWAY_CRC_FINAL_XOR;
        return last_pair[0] == (uint8_t)crc && last_pair[1] == crc >> 8 ? SOUND : UNKNOWN;
    }
    return pair_at(last_pair) == TOPWAY_TAIL_END ? SOUND : BROKEN;
}

/* Classifies the bytes from `at`. More bytes never change the result, unless it is UNFINISHED. If they end in a text,
 * `text_limit` gets the length at which that text must have ended. */
static uint8_t probe(const topway_decoder *decoder, unsigned at, unsigned *length, unsigned *text_limit) {
    const uint8_t *frame = decoder->buffer + at;
    const unsigned known = decoder->end - at, params_at = TOPWAY_PARAMS_AT(decoder->framing);
    unsigned most = TOPWAY_MAX_PARAMS, claimed = 0, size;
    topway_params params;

    if (known != 0 && frame[0] != TOPWAY_HEADER) {
        *length = 0;
        return BROKEN;
    }
    if (known < params_at) {
        /* A shared byte is not yet a frame, but the next byte makes it one. */
        *length = at == 0 && !decoder->shares_a_byte ? params_at : known + 1;
        return UNFINISHED;
    }
    params.bytes = frame + params_at;
    params.known = known - params_at;
    params.requested = decoder->requested;
    params.needs_more = params.awaits_nul = false;
    if (TOPWAY_HAS_LENGTH(decoder->framing)) {
        const unsigned overhead = TOPWAY_OVERHEAD(TOPWAY_FRAMING_LENGTH);
        /* A length too short for a code and a tail wraps around to a value that no message has. */
        params.requested = (uint16_t)(pair_at(frame + 1) - 1 - TOPWAY_TAIL_LENGTH);
        claimed = params.requested < TOO_LONG - overhead ? params.requested + overhead : TOO_LONG;
        most = params.requested < most ? params.requested : most;
    }

    /* Do not wait for a length that contradicts the layout, so that a corrupt length cannot stall the decoder. */
    size = topway_params_length(frame[params_at - 1], &params);
    if (size <= most) {
        *length = params_at + size;
        if (params.needs_more) {
            *text_limit = params.awaits_nul ? params_at + most : 0;
            return UNFINISHED;
        }
        *length += TOPWAY_TAIL_LENGTH;
        if (claimed == 0 || claimed == *length) {
            return known < *length ? UNFINISHED : check_end(decoder, frame, *length);
        }
    }
    *length = claimed;
    return UNKNOWN;
}

/* The first place from `at` where an ack, a nak or, if asked, a frame may start; or else `end`. */
static unsigned next_start(const topway_decoder *decoder, unsigned at, unsigned end, bool stops_at_header) {
    for (; at < end; at++) {
        const uint8_t byte = decoder->buffer[at];
        if (byte == TOPWAY_ACK >> 8 || byte == TOPWAY_NAK >> 8 || (stops_at_header && byte == TOPWAY_HEADER)) {
            break;
        }
    }
    return at;
}

/*
 * Scans a frame that is not a known message, up to `extent` or, if that is 0, to the first tail.
 * It counts as one frame only if no message starts inside it.
 */
static uint8_t walk(topway_decoder *decoder, unsigned reach, unsigned extent) {
    uint8_t reason;
    unsigned at, from = 1;
    for (;; decoder->clear = (uint16_t)at) {
        unsigned length, text_limit;
        uint8_t inner;
        at = extent != 0 && decoder->clear >= extent ? extent : decoder->clear + 1u;
        if (at == extent || extent == 0) {
            const uint8_t end = check_end(decoder, decoder->buffer, at);
            if (end == SOUND) {
                decoder->found = (uint16_t)at;
                return TOPWAY_FOUND_FOREIGN_FRAME;
            }
            if (end == UNKNOWN) {
                /* The tail is in the right place, so an ack can start only where the CRC should be. */
                from = at - 2;
                reason = TOPWAY_ERROR_BAD_CRC;
                break;
            }
            if (extent != 0 || at >= TOPWAY_MAX_FRAME_LEN) {
                reason = TOPWAY_ERROR_BAD_TAIL;
                break;
            }
        }
        inner = probe(decoder, at, &length, &text_limit);
        if (inner == UNFINISHED && length <= reach && at <= reach - length) {
            return TOPWAY_FOUND_NOTHING;
        }
        /* Stop at an inner frame that is valid, or that would fit at the buffer's start. Ignore one that can never
         * fit. */
        if (inner == SOUND || (inner == UNFINISHED && (length <= reach || at == decoder->end))) {
            reason = TOPWAY_ERROR_CUT_SHORT;
            break;
        }
    }
    /* With no extent, the scan passed no tail. So these bytes hold no frame, and only an ack can end the skip. */
    decoder->found = (uint16_t)next_start(decoder, from, at, extent != 0);
    return reason;
}

/* Classifies the front of the buffer. `reach` is the most bytes that the buffer can hold, or 0 if no more will come. */
static uint8_t scan(topway_decoder *decoder, unsigned reach) {
    unsigned length, text_limit = 0;
    const uint8_t candidate = probe(decoder, 0, &length, &text_limit);
    uint8_t reason = TOPWAY_ERROR_NOISE;

    if (candidate == SOUND) {
        decoder->found = (uint16_t)length;
        return TOPWAY_FOUND_MESSAGE;
    }
    if (candidate == UNFINISHED && length <= reach) {
        decoder->awaits_nul = text_limit != 0;
        decoder->needed = (uint16_t)(!decoder->awaits_nul ? length : text_limit < reach ? text_limit : reach);
        return TOPWAY_FOUND_NOTHING;
    }
    if (decoder->shares_a_byte) {
        decoder->found = 1;
        return TOPWAY_FOUND_SHARED_BYTE;
    }
    if (candidate == UNFINISHED) {
        reason = reach == 0 ? TOPWAY_ERROR_CUT_SHORT : TOPWAY_ERROR_TOO_LARGE;
    } else if (candidate == UNKNOWN) {
        if (length <= reach || length <= decoder->end) {
            return walk(decoder, reach, length);
        }
        reason = TOPWAY_ERROR_BAD_LENGTH;
    } else if (length != 0) {
        reason = TOPWAY_ERROR_BAD_TAIL;
    } else if (decoder->end >= 2) {
        const uint16_t pair = pair_at(decoder->buffer);
        if (pair == TOPWAY_ACK || pair == TOPWAY_NAK) {
            decoder->found = 2;
            return pair == TOPWAY_ACK ? TOPWAY_FOUND_ACK : TOPWAY_FOUND_NAK;
        }
    }
    length = next_start(decoder, 1, decoder->end < NOISE_RUN ? decoder->end : NOISE_RUN, true);
    if (length == decoder->end && length < NOISE_RUN && length < reach) {
        return TOPWAY_FOUND_NOTHING;
    }
    decoder->found = (uint16_t)length;
    return reason;
}

/* Removes the last item from the buffer. */
static void release(topway_decoder *decoder) {
    const uint16_t length = (uint16_t)(decoder->found - decoder->shares_a_byte);
    uint16_t at;
    decoder->found = 0;
    decoder->clear = decoder->clear > length ? (uint16_t)(decoder->clear - length) : 0;
    decoder->end -= length;
    for (at = 0; at < decoder->end; at++) {
        decoder->buffer[at] = decoder->buffer[at + length];
    }
}

uint8_t topway_decoder_next(topway_decoder *decoder, bool has_expired) {
    uint8_t kind;
    TOPWAY_ASSERT(decoder->found <= decoder->end && decoder->end <= decoder->capacity);
    TOPWAY_ASSERT(decoder->needed <= decoder->capacity && (decoder->needed == 0 || decoder->found == 0));
    TOPWAY_ASSERT(decoder->skip_left == 0 || decoder->found == decoder->end);
    if (has_expired) {
        decoder->skip_left = 0;
    } else if (decoder->end < decoder->needed) {
        return TOPWAY_FOUND_NOTHING;
    }
    do {
        if (decoder->found != 0) {
            release(decoder);
        }
        decoder->needed = 0;
        kind = decoder->end == 0 ? TOPWAY_FOUND_NOTHING : scan(decoder, has_expired ? 0 : decoder->capacity);
        if (kind == TOPWAY_FOUND_NOTHING) {
            break;
        }
        if (kind >= TOPWAY_FOUND_FOREIGN_FRAME) {
            topway_add(&decoder->dropped, decoder->found);
        }
        /* If a frame lost its last CRC byte and that byte equals the header, the next frame's header completes it. So
         * keep that byte: it may start the next frame. */
        decoder->shares_a_byte = kind == TOPWAY_FOUND_MESSAGE && decoder->buffer[decoder->found - 1] == TOPWAY_HEADER;
    } while (kind == TOPWAY_FOUND_SHARED_BYTE);
    return kind;
}

/* The frame ends with the tail after its text's NUL. */
static void count_off(topway_decoder *decoder, uint8_t byte) {
    const bool ends_the_text = byte == '\0' && decoder->skip_left > TOPWAY_TAIL_LENGTH;
    decoder->skip_left = (uint8_t)(ends_the_text ? TOPWAY_TAIL_LENGTH : decoder->skip_left - 1u);
}

void topway_decoder_skip_text(topway_decoder *decoder) {
    /* Only a text is found to be too long as late as this. Its NUL cannot have come earlier, or the tail would fit. */
    unsigned at = decoder->capacity - TOPWAY_TAIL_LENGTH;
    if (decoder->end > at && decoder->capacity < TOPWAY_MAX_EVENT_LEN) {
        decoder->skip_left = (uint8_t)(TOPWAY_MAX_EVENT_LEN - at);
        do {
            count_off(decoder, decoder->buffer[at]);
        } while (++at < decoder->end);
        topway_add(&decoder->dropped, (uint16_t)(decoder->end - decoder->found));
        decoder->found = decoder->end;
    }
}

void topway_decoder_push(topway_decoder *decoder, uint8_t byte) {
    TOPWAY_ASSERT(decoder->found == 0 && decoder->end < decoder->capacity);
    if (decoder->skip_left != 0) {
        count_off(decoder, byte);
        topway_add(&decoder->dropped, 1);
        return;
    }
    decoder->buffer[decoder->end++] = byte;
    if (byte == '\0' && decoder->awaits_nul) {
        decoder->needed = 0;
    }
}

bool topway_decoder_is_in_a_frame(const topway_decoder *decoder) {
    return decoder->skip_left != 0 || decoder->end != (decoder->found != 0 ? decoder->found : decoder->shares_a_byte);
}

void topway_decoder_expect(topway_decoder *decoder, uint16_t data_length) {
    decoder->requested = data_length;
    decoder->needed = 0;
}

void topway_decoder_label(const topway_decoder *decoder, topway_item *item, unsigned id) {
    item->id = id;
    item->status = TOPWAY_OK;
    item->bytes = decoder->buffer;
    item->length = decoder->found;
}

void topway_decoder_reset(topway_decoder *decoder, uint8_t framing, uint8_t *buffer, size_t capacity) {
    decoder->framing = framing;
    decoder->shares_a_byte = decoder->awaits_nul = false;
    decoder->skip_left = 0;
    decoder->capacity = capacity < TOO_LONG ? (uint16_t)capacity : TOO_LONG - 1;
    decoder->end = decoder->found = decoder->clear = decoder->requested = decoder->needed = 0;
    decoder->buffer = buffer;
    decoder->dropped = 0;
}

topway_status topway_decoder_init_from_module(topway_decoder *decoder, topway_framing framing, uint8_t *buffer,
                                              size_t capacity) {
    if (!TOPWAY_IS_FRAMING(framing)) {
        return TOPWAY_ERROR_FRAMING;
    }
    if (decoder == NULL || buffer == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    if (capacity < TOPWAY_MAX_OVERHEAD) {
        return TOPWAY_ERROR_CAPACITY;
    }
    topway_decoder_reset(decoder, (uint8_t)framing, buffer, capacity);
    return TOPWAY_OK;
}

static bool is_initialised(const topway_decoder *decoder) {
    return decoder != NULL && decoder->buffer != NULL;
}

static topway_status next_item(topway_decoder *decoder, bool has_expired, topway_item *item) {
    const uint8_t kind = topway_decoder_next(decoder, has_expired);
    if (kind == TOPWAY_FOUND_NOTHING) {
        return TOPWAY_PENDING;
    }
    topway_decoder_label(decoder, item, TOPWAY_ITEM_UNKNOWN);
    if (kind == TOPWAY_FOUND_MESSAGE) {
        const uint8_t code = TOPWAY_CODE(decoder), *params = TOPWAY_PARAMS(decoder);
        item->id = topway_is_event(code) ? topway_parse_event(code, params, TOPWAY_PARAMS_LENGTH(decoder), &item->fields)
                                         : topway_parse_reply(code, params, TOPWAY_PARAMS_LENGTH(decoder), &item->fields);
    } else if (kind == TOPWAY_FOUND_ACK || kind == TOPWAY_FOUND_NAK) {
        item->id = kind == TOPWAY_FOUND_ACK ? TOPWAY_ITEM_ACK : TOPWAY_ITEM_NAK;
    } else if (kind != TOPWAY_FOUND_FOREIGN_FRAME) {
        item->id = TOPWAY_ITEM_SKIPPED;
        item->status = kind;
    } else if (topway_is_from_module(TOPWAY_CODE(decoder))) {
        item->id = TOPWAY_ITEM_INVALID;
        item->status = TOPWAY_ERROR_LAYOUT;
    }
    return TOPWAY_OK;
}

topway_status topway_decoder_decode(topway_decoder *decoder, const uint8_t **input, size_t *length, topway_item *item) {
    if (!is_initialised(decoder) || input == NULL || *input == NULL || length == NULL || item == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    while (next_item(decoder, false, item) == TOPWAY_PENDING) {
        if (*length == 0) {
            return TOPWAY_PENDING;
        }
        topway_decoder_push(decoder, *(*input)++);
        --*length;
    }
    return TOPWAY_OK;
}

topway_status topway_decoder_expire(topway_decoder *decoder, topway_item *item) {
    return is_initialised(decoder) && item != NULL ? next_item(decoder, true, item) : TOPWAY_ERROR_NULL;
}

topway_status topway_decoder_expect_data_len(topway_decoder *decoder, uint16_t length) {
    if (!is_initialised(decoder)) {
        return TOPWAY_ERROR_NULL;
    }
    topway_decoder_expect(decoder, length);
    return TOPWAY_OK;
}

topway_status topway_decoder_dropped(const topway_decoder *decoder, uint32_t *count) {
    if (!is_initialised(decoder) || count == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    *count = decoder->dropped;
    return TOPWAY_OK;
}
