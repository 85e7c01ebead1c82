/* Gives out a frame of the panel one byte at a time, so that no buffer has to hold it. */
#include "topway_panel_core.h"

/* After the header and the length. */
#define BODY_AT 3

TOPWAY_NOT_INLINED void topway_sender_begin(topway_panel *panel, uint8_t code, const uint8_t *payload, uint8_t length) {
    struct topway_panel_sender *const sender = &panel->sender;
    sender->head[0] = code;
    sender->head_length = 1;
    sender->body_length = (uint8_t)(1 + length);
    sender->payload = payload;
    sender->at = 0;
    sender->crc = TOPWAY_CRC_INITIAL;
}

TOPWAY_NOT_INLINED void topway_sender_begin_at(topway_panel *panel, uint8_t code, const uint8_t *address,
                                               const uint8_t *payload, uint8_t length) {
    uint8_t *const head = panel->sender.head;
    topway_sender_begin(panel, code, payload, (uint8_t)(TOPWAY_ADDRESS_LENGTH + length));
    head[1] = 0;
    head[2] = address[0];
    head[3] = address[1];
    head[4] = address[2];
    panel->sender.head_length = 1 + TOPWAY_ADDRESS_LENGTH;
}

TOPWAY_NOT_INLINED void topway_sender_begin_read(topway_panel *panel, const uint8_t *address) {
    const uint8_t count = 1;
    topway_sender_begin_at(panel, TOPWAY_SUCCESSIVE_READ_CODE, address, NULL, sizeof count);
    panel->sender.head[panel->sender.head_length++] = count;
}

uint8_t topway_tail_byte(const topway_panel *panel, uint8_t index, uint16_t crc) {
    uint16_t pair = index < 2 ? TOPWAY_TAIL_START : TOPWAY_TAIL_END;
    if (index >= 2 && TOPWAY_HAS_CRC(panel->framing)) {
        /* The CRC goes low byte first. */
        pair = crc ^ TOPWAY_CRC_FINAL_XOR;
        index++;
    }
    return (uint8_t)(index % 2 == 0 ? pair >> 8 : pair);
}

uint8_t topway_sender_next(topway_panel *panel) {
    struct topway_panel_sender *const sender = &panel->sender;
    uint8_t at = sender->at++, byte;
    if (at == 0) {
        sender->at = TOPWAY_HAS_LENGTH(panel->framing) ? 1 : BODY_AT;
        return TOPWAY_HEADER;
    }
    if (at < BODY_AT) {
        /* The length is never more than its low byte. */
        return at == 1 ? 0 : (uint8_t)(sender->body_length + TOPWAY_TAIL_LENGTH);
    }
    at -= BODY_AT;
    if (at < sender->body_length) {
        byte = at < sender->head_length ? sender->head[at] : sender->payload[at - sender->head_length];
    } else {
        at -= sender->body_length;
        byte = topway_tail_byte(panel, at, sender->crc);
        if (at == TOPWAY_TAIL_LENGTH - 1) {
            sender->body_length = 0;
        }
        if (at >= 2) {
            return byte;
        }
    }
    if (TOPWAY_HAS_CRC(panel->framing)) {
        sender->crc = topway_frame_crc(sender->crc, byte);
    }
    return byte;
}
