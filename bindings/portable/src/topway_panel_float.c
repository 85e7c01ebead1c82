/* The panel's floating-point code. */
#include "topway_panel_core.h"

#define TWO_TO_THE_64 18446744073709551616.0

static double scale_of(unsigned options) {
    double scale = 1;
    uint8_t decimals;
    for (decimals = TOPWAY_DECIMALS_OF(options); decimals != 0; decimals--) {
        scale *= 10;
    }
    return scale;
}

void topway_number_store_double(topway_variable *variable, unsigned options, double value) {
    const bool is_negative = value < 0;
    const double scaled = (is_negative ? -value : value) * scale_of(options);
    uint64_t magnitude = UINT64_MAX, bits;
    if (scaled < TWO_TO_THE_64) {
        magnitude = (uint64_t)scaled;
        magnitude += scaled - (double)magnitude >= 0.5;
    } else if (!(scaled > 0)) {
        /* Only NaN fails both comparisons. */
        return;
    }
    bits = is_negative ? 0 - magnitude : magnitude;
    topway_number_store(variable, options & TOPWAY_UNSIGNED, &bits, sizeof bits, is_negative && magnitude != 0);
}

void topway_number_set_double(topway_number *number, double value) {
    topway_number_store_double(&number->variable, number->options, value);
}

double topway_number_get_double(const topway_number *number) {
    bool is_negative;
    const double magnitude = (double)topway_number_load(number, &is_negative) / scale_of(number->options);
    return is_negative ? -magnitude : magnitude;
}

topway_status topway_float_init(topway_float *number, topway_panel *panel, uint32_t address, unsigned options) {
    if (number == NULL || panel == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    topway_variable_prepare(&number->variable, topway_number_kind, number->memory, TOPWAY_N32_ITEM_SIZE,
                            TOPWAY_FLAGS_FOR(options));
    if ((options & ~TOPWAY_EDITABLE) != 0) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    if (!topway_is_variable(address, TOPWAY_N32_ITEM_SIZE)) {
        return TOPWAY_ERROR_ADDRESS;
    }
    return topway_variable_add(&number->variable, panel, address);
}

void topway_float_set(topway_float *number, float value) {
    uint8_t bytes[sizeof value];
    topway_frame_number(bytes, (const uint8_t *)&value, sizeof value);
    topway_variable_set(&number->variable, bytes);
}

float topway_float_get(const topway_float *number) {
    float value;
    topway_frame_number(&value, number->memory, sizeof value);
    return value;
}
