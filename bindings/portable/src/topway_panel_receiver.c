/*
 * Follows the incoming frames one byte at a time, so that no buffer has to hold them. Acks and noise are passed over.
 *
 * It also follows frames that the panel has no use for, such as the echo of a text. Otherwise their data could be taken
 * for a key.
 */
#include "topway_panel_core.h"

enum { BETWEEN_FRAMES, LENGTH_HIGH, LENGTH_LOW, CODE, PARAMS, TEXT, TAIL };

#define NO_LAYOUT 0xFFu

/* The length of the parameters that come before any value of varying size. */
static uint8_t fixed_length(uint8_t code) {
    if (code == TOPWAY_SUCCESSIVE_READ_REPLY_CODE) {
        return TOPWAY_SUCCESSIVE_READ_REPLY_FIXED_LEN;
    }
    if (code == TOPWAY_KEY_DOWN_CODE || code == TOPWAY_KEY_RELEASE_CODE) {
        return TOPWAY_KEY_DOWN_FIXED_LEN;
    }
    if (code == TOPWAY_READ_PG_ID_REPLY_CODE) {
        return TOPWAY_READ_PG_ID_REPLY_FIXED_LEN;
    }
    if (code == TOPWAY_N64_READ_REPLY_CODE) {
        return TOPWAY_N64_READ_REPLY_FIXED_LEN;
    }
    if (code == TOPWAY_G16_WRITE_CODE) {
        return TOPWAY_G16_WRITE_FIXED_LEN;
    }
    if (code == TOPWAY_VP_VALUE_CODE || code == TOPWAY_STR_WRITE_CODE || code == TOPWAY_N64_WRITE_CODE) {
        return TOPWAY_ADDRESS_LENGTH;
    }
    return code == TOPWAY_STR_READ_REPLY_CODE ? 0 : NO_LAYOUT;
}

/* The length of the value after the fixed parameters, 0 for a text, or TOPWAY_NO_WIDTH if there is none. */
static uint8_t value_length(const struct topway_panel_receiver *receiver) {
    if (receiver->code == TOPWAY_G16_WRITE_CODE) {
        const uint8_t points = receiver->params[TOPWAY_G16_WRITE_FIXED_LEN - 1];
        return points <= TOPWAY_PRIVATE_POINTS_IN_A_WRITE ? (uint8_t)(TOPWAY_G16_ITEM_SIZE * points) : TOPWAY_NO_WIDTH;
    }
    if (receiver->code == TOPWAY_SUCCESSIVE_READ_REPLY_CODE || receiver->end == TOPWAY_ADDRESS_LENGTH) {
        return topway_width_at(receiver->params);
    }
    return TOPWAY_NO_WIDTH;
}

static uint8_t after_code(topway_panel *panel, uint8_t code) {
    struct topway_panel_receiver *const receiver = &panel->receiver;
    receiver->code = code;
    receiver->at = 0;
    receiver->end = fixed_length(code);
    receiver->crc = TOPWAY_CRC_INITIAL;
    receiver->may_be_answer = panel->is_waiting && code == panel->sender.head[0];
    if (receiver->end == NO_LAYOUT) {
        return BETWEEN_FRAMES;
    }
    return receiver->end == 0 ? TEXT : PARAMS;
}

static void store(topway_panel *panel, uint8_t byte) {
    struct topway_panel_receiver *const receiver = &panel->receiver;
    const uint8_t at = receiver->at++;
    if (at < sizeof receiver->params) {
        receiver->params[at] = byte;
    }
    if (receiver->may_be_answer && TOPWAY_READS_A_VARIABLE(panel)) {
        const bool is_numbered = receiver->code == TOPWAY_SUCCESSIVE_READ_REPLY_CODE;
        const uint8_t index = (uint8_t)(at - (is_numbered ? TOPWAY_SUCCESSIVE_READ_REPLY_FIXED_LEN : 0));
        if (index < panel->asked->size) {
            TOPWAY_COPY(panel->asked)[index] = byte;
        }
    }
}

static uint8_t after_param(struct topway_panel_receiver *receiver) {
    if (receiver->at == receiver->end && receiver->end == fixed_length(receiver->code)) {
        const uint8_t length = value_length(receiver);
        if (length == 0) {
            return TEXT;
        }
        if (length != TOPWAY_NO_WIDTH) {
            receiver->end += length;
        }
    }
    return receiver->at == receiver->end ? TAIL : PARAMS;
}

static uint8_t after_text_byte(const struct topway_panel_receiver *receiver, uint8_t byte) {
    if (byte == '\0') {
        return TAIL;
    }
    return receiver->at < TOPWAY_ADDRESS_LENGTH + TOPWAY_STR_ITEM_SIZE ? TEXT : BETWEEN_FRAMES;
}

bool topway_receiver_take(topway_panel *panel, uint8_t byte) {
    struct topway_panel_receiver *const receiver = &panel->receiver;
    const uint8_t stage = receiver->stage;
    uint8_t next = BETWEEN_FRAMES;
    bool is_in_crc = stage >= CODE;

    if (stage == LENGTH_HIGH) {
        next = byte == 0 ? LENGTH_LOW : BETWEEN_FRAMES;
    } else if (stage == LENGTH_LOW) {
        /* The layout says where the frame ends, so a damaged length cannot stall the receiver. */
        next = CODE;
    } else if (stage == CODE) {
        next = after_code(panel, byte);
    } else if (stage == PARAMS || stage == TEXT) {
        store(panel, byte);
        next = stage == TEXT ? after_text_byte(receiver, byte) : after_param(receiver);
        if (next == TAIL) {
            receiver->at = 0;
        }
    } else if (stage == TAIL && byte == topway_tail_byte(panel, receiver->at, receiver->crc)) {
        if (++receiver->at == TOPWAY_TAIL_LENGTH) {
            receiver->stage = BETWEEN_FRAMES;
            return true;
        }
        is_in_crc = receiver->at <= 2;
        next = TAIL;
    }

    /* In every framing, the CRC of an answer is what tells two readings apart. */
    if (is_in_crc && (receiver->may_be_answer || TOPWAY_HAS_CRC(panel->framing))) {
        receiver->crc = topway_frame_crc(receiver->crc, byte);
    }
    /* The byte that breaks a frame may start the next. */
    if (next == BETWEEN_FRAMES && byte == TOPWAY_HEADER) {
        next = TOPWAY_HAS_LENGTH(panel->framing) ? LENGTH_HIGH : CODE;
    }
    receiver->stage = next;
    return false;
}

bool topway_receiver_has_answer(const topway_panel *panel) {
    uint8_t index;
    if (panel->receiver.code == TOPWAY_SUCCESSIVE_READ_REPLY_CODE) {
        for (index = 0; index < TOPWAY_SUCCESSIVE_READ_REPLY_FIXED_LEN; index++) {
            if (panel->receiver.params[index] != panel->sender.head[1 + index]) {
                return false;
            }
        }
    }
    return panel->receiver.may_be_answer;
}
