/* The bytes around a command, and small helpers for numbers. */
#include "topway_codec.h"

/* Byte `i` of big-endian numbers is byte `i ^ swap` of this machine's. */
static uint8_t swap_for(uint8_t item_size) {
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 1 ? (uint8_t)(item_size - 1) : 0;
}

void topway_frame_copy(void *to, const uint8_t *from, size_t length, uint8_t item_size) {
    while (length-- != 0) {
        ((uint8_t *)to)[length] = from[length ^ swap_for(item_size)];
    }
}

void topway_frame_number(void *to, const uint8_t *from, uint8_t width) {
    topway_frame_copy(to, from, width, width);
}

/* Works byte by byte, because 64-bit shifts take much flash on small processors. */
void topway_frame_widen(int64_t *to, const uint8_t *from, uint8_t width) {
    const uint8_t sign = width != 0 && from[0] >= 0x80 ? 0xFF : 0x00;
    uint8_t index = sizeof *to;
    while (index-- != 0) {
        ((uint8_t *)to)[index ^ swap_for(sizeof *to)] = width != 0 ? from[--width] : sign;
    }
}

void topway_add(uint32_t *total, uint32_t more) {
    *total = more > UINT32_MAX - *total ? UINT32_MAX : *total + more;
}

void topway_subtract(uint32_t *total, uint32_t less) {
    *total -= less > *total ? *total : less;
}

uint16_t topway_frame_crc(uint16_t crc, uint8_t byte) {
    uint8_t bit;
    crc ^= byte;
    for (bit = 0; bit < 8; bit++) {
        crc = (uint16_t)((crc & 1) != 0 ? (crc >> 1) ^ TOPWAY_CRC_REVERSED_POLYNOMIAL : crc >> 1);
    }
    return crc;
}

uint32_t topway_frame_length(const struct topway_request *request, uint8_t framing) {
    const uint8_t without_payload = (uint8_t)(TOPWAY_OVERHEAD(framing) - 1 + request->head_length);
    return (uint32_t)request->payload_length + without_payload;
}

static void put(topway_sink *sink, uint8_t byte) {
    if (TOPWAY_WITH_CRC_FRAMING) {
        sink->crc = topway_frame_crc(sink->crc, byte);
    }
    sink->take(sink, byte);
}

static void put_all(topway_sink *sink, const uint8_t *bytes, size_t length, uint8_t item_size) {
    size_t index;
    for (index = 0; index < length; index++) {
        put(sink, bytes[index ^ swap_for(item_size)]);
    }
}

static void put_pair(topway_sink *sink, uint16_t pair) {
    put(sink, (uint8_t)(pair >> 8));
    put(sink, (uint8_t)pair);
}

void topway_frame_stream(const struct topway_request *request, uint8_t framing, topway_sink *sink) {
    const size_t in_frame = request->is_bitmap ? 0 : request->payload_length;
    sink->crc = 0;
    put(sink, TOPWAY_HEADER);
    if (TOPWAY_HAS_LENGTH(framing)) {
        put_pair(sink, (uint16_t)(request->head_length + in_frame + TOPWAY_TAIL_LENGTH));
    }
    sink->crc = TOPWAY_CRC_INITIAL;
    put_all(sink, request->head, request->head_length, 1);
    put_all(sink, request->payload, in_frame, request->item_size);
    put_pair(sink, TOPWAY_TAIL_START);
    sink->crc ^= TOPWAY_CRC_FINAL_XOR;
    /* The CRC goes low byte first. */
    put_pair(sink, TOPWAY_HAS_CRC(framing) ? (uint16_t)((unsigned)sink->crc << 8 | sink->crc >> 8) : TOPWAY_TAIL_END);
    put_all(sink, request->payload, request->payload_length - in_frame, 1);
}

topway_status topway_values_get(const topway_values *values, size_t index, int64_t *value) {
    if (values == NULL || value == NULL || (values->bytes == NULL && values->count != 0)) {
        return TOPWAY_ERROR_NULL;
    }
    if (index >= values->count || (values->value_size != 2 && values->value_size != 4 && values->value_size != 8)) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    topway_frame_widen(value, values->bytes + index * values->value_size, (uint8_t)values->value_size);
    return TOPWAY_OK;
}
