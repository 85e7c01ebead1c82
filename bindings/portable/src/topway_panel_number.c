/* A panel's numbers. Floating-point code is in another file, because some linkers take whole files. */
#include "topway_panel_core.h"

/*
 * An N64 is not read with successive_read. The echo of that request looks like the start of its reply, and the receiver
 * would take the real reply for the rest of the value.
 */
unsigned topway_number_kind(topway_panel *panel, topway_variable *number, uint8_t job) {
    const bool is_n64 = number->size == TOPWAY_N64_ITEM_SIZE;
    if (job == TOPWAY_JOB_WRITE) {
        const uint8_t narrow_code = number->size == TOPWAY_N16_ITEM_SIZE ? TOPWAY_N16_WRITE_CODE : TOPWAY_N32_WRITE_CODE;
        topway_sender_begin_at(panel, is_n64 ? TOPWAY_N64_WRITE_CODE : narrow_code, number->address,
                               topway_variable_take(number), number->size);
    } else if (job == TOPWAY_JOB_READ && is_n64) {
        topway_sender_begin_at(panel, TOPWAY_N64_READ_CODE, number->address, NULL, 0);
    } else if (job == TOPWAY_JOB_READ) {
        topway_sender_begin_read(panel, number->address);
    }
    return number->size;
}

/* Holds any 64-bit integer times 10 to the 19th, with its sign. Bytes take far less flash than 64-bit arithmetic. */
#define WIDE 17u

void topway_number_store(topway_variable *variable, unsigned options, const void *integer, uint8_t size,
                         bool is_negative) {
    const uint8_t sign = is_negative ? 0xFF : 0x00;
    uint8_t wide[WIDE], *const end = wide + WIDE, *const kept = end - variable->size, *byte, decimals;
    bool fits;

    topway_fill(wide, WIDE, sign);
    topway_frame_number(end - size, (const uint8_t *)integer, size);
    for (decimals = TOPWAY_DECIMALS_OF(options); decimals != 0; decimals--) {
        unsigned carry = 0;
        for (byte = end; byte != wide; carry >>= 8) {
            carry += *--byte * 10u;
            *byte = (uint8_t)carry;
        }
    }

    /* A variable that is in no panel has no size. */
    if (variable->size == 0) {
        return;
    }
    fits = options & TOPWAY_UNSIGNED ? !is_negative : (*kept ^ sign) < 0x80;
    for (byte = wide; byte != kept; byte++) {
        fits &= *byte == sign;
    }
    if (!fits) {
        /* The greatest number is FF FF or 7F FF, and the least is 00 00 or 80 00. */
        topway_fill(kept, variable->size, (uint8_t)~sign);
        *kept ^= options & TOPWAY_UNSIGNED ? 0x00 : 0x80;
    }
    topway_variable_set(variable, kept);
}

topway_status topway_number_init(topway_number *number, topway_panel *panel, uint32_t address, unsigned options) {
    const uint8_t width = topway_width_of(address);
    const bool is_number = width != 0 && topway_is_variable(address, width);
    if (number == NULL || panel == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    number->options = options;
    topway_variable_prepare(&number->variable, topway_number_kind, number->memory,
                            is_number ? width : TOPWAY_N64_ITEM_SIZE, TOPWAY_NUMBER_FLAGS(options, width));
    if ((options & ~(TOPWAY_EDITABLE | TOPWAY_UNSIGNED)) > TOPWAY_MAX_DECIMALS) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    return is_number ? topway_variable_add(&number->variable, panel, address) : TOPWAY_ERROR_ADDRESS;
}

void topway_number_set(topway_number *number, int64_t value) {
    topway_number_store(&number->variable, number->options, &value, sizeof value, value < 0);
}

uint64_t topway_number_load(const topway_number *number, bool *is_negative) {
    uint64_t bits;
    uint8_t index;
    *is_negative = (number->options & TOPWAY_UNSIGNED) == 0 && number->memory[0] >= 0x80;
    bits = *is_negative ? UINT64_MAX : 0;
    for (index = 0; index < number->variable.size; index++) {
        bits = bits << 8 | number->memory[index];
    }
    return *is_negative ? 0 - bits : bits;
}

/* Divides 16 bits at a time. A 64-bit division would add most of a kilobyte of flash. */
static uint64_t divide_by_ten(uint64_t number, uint32_t *rest) {
    uint64_t quotient = 0;
    uint8_t part;
    *rest = 0;
    for (part = 0; part < 4; part++) {
        *rest = *rest << 16 | (uint32_t)(number >> 48);
        number <<= 16;
        quotient = quotient << 16 | *rest / 10;
        *rest %= 10;
    }
    return quotient;
}

int64_t topway_number_get(const topway_number *number) {
    bool is_negative;
    uint64_t magnitude = topway_number_load(number, &is_negative);
    uint32_t first_decimal = 0;
    uint8_t decimals;
    for (decimals = TOPWAY_DECIMALS_OF(number->options); decimals != 0; decimals--) {
        magnitude = divide_by_ten(magnitude, &first_decimal);
    }
    magnitude += first_decimal >= 5;
    if (magnitude > INT64_MAX) {
        return is_negative ? INT64_MIN : INT64_MAX;
    }
    return is_negative ? -(int64_t)magnitude : (int64_t)magnitude;
}
