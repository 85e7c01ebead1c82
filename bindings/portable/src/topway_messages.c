/* What a module sends: how long each message is, and its fields.
 * Generated from the spec by `cargo regenerate`. Do not edit. */
#include "topway_codec.h"

unsigned topway_params_length(uint8_t code, topway_params *params) {
    switch (code) {
    case TOPWAY_HAND_SHAKE_REPLY_CODE:
    case TOPWAY_READ_VERSION_REPLY_CODE:
    case TOPWAY_STR_READ_REPLY_CODE:
        return topway_params_text(params, 0);
    case TOPWAY_READ_PG_ID_REPLY_CODE:
    case TOPWAY_N16_READ_REPLY_CODE:
        return 2;
    case TOPWAY_FLASH_READ_REPLY_CODE:
    case TOPWAY_USR_BIN_READ_REPLY_CODE:
        return topway_params_requested(params, 0);
    case TOPWAY_RTC_READ_REPLY_CODE:
        return 6;
    case TOPWAY_SUCCESSIVE_READ_REPLY_CODE:
        return topway_params_counted(params, 5, 1, true);
    case TOPWAY_REG_READ_REPLY_CODE:
        return 5;
    case TOPWAY_N32_READ_REPLY_CODE:
    case TOPWAY_TOUCH_RELEASE_CODE:
    case TOPWAY_TOUCH_DOWN_CODE:
        return 4;
    case TOPWAY_N64_READ_REPLY_CODE:
        return 8;
    case TOPWAY_VP_VALUE_CODE:
        return topway_params_variable(params, 4);
    case TOPWAY_KEY_RELEASE_CODE:
    case TOPWAY_KEY_DOWN_CODE:
        return 3;
    default:
        return TOPWAY_MAX_PARAMS + 1;
    }
}

bool topway_is_event(uint8_t code) {
    return code == TOPWAY_TOUCH_RELEASE_CODE ||
           code == TOPWAY_TOUCH_DOWN_CODE ||
           code == TOPWAY_VP_VALUE_CODE ||
           code == TOPWAY_KEY_RELEASE_CODE ||
           code == TOPWAY_KEY_DOWN_CODE;
}

uint8_t topway_width_of(uint32_t address) {
    const uint16_t page = (uint16_t)(address >> 16);
    if (page <= TOPWAY_STR_LAST >> 16) {
        return 0;
    }
    if (page >= TOPWAY_N32_FIRST >> 16 && page <= TOPWAY_N32_LAST >> 16) {
        return 4;
    }
    if (page >= TOPWAY_N64_FIRST >> 16 && page <= TOPWAY_N64_LAST >> 16) {
        return 8;
    }
    if (page >= TOPWAY_N16_FIRST >> 16 && page <= TOPWAY_N16_LAST >> 16) {
        return 2;
    }
    return TOPWAY_NO_WIDTH;
}

static void topway_parse_hand_shake_reply(const uint8_t *params, unsigned length,
                                          topway_hand_shake_reply_fields *fields) {
    fields->text = (const char *)params;
    fields->text_length = length - 1;
}

static void topway_parse_read_version_reply(const uint8_t *params, unsigned length,
                                            topway_read_version_reply_fields *fields) {
    fields->text = (const char *)params;
    fields->text_length = length - 1;
}

static void topway_parse_read_pg_id_reply(const uint8_t *params, unsigned length,
                                          topway_read_pg_id_reply_fields *fields) {
    topway_frame_number(&fields->page, params, 2);
    (void)length;
}

static void topway_parse_flash_read_reply(const uint8_t *params, unsigned length,
                                          topway_flash_read_reply_fields *fields) {
    fields->data = params;
    fields->data_length = length;
}

static void topway_parse_usr_bin_read_reply(const uint8_t *params, unsigned length,
                                            topway_usr_bin_read_reply_fields *fields) {
    fields->data = params;
    fields->data_length = length;
}

void topway_parse_rtc_read_reply(const uint8_t *params, unsigned length, topway_rtc_read_reply_fields *fields) {
    fields->year = params[0];
    fields->month = params[1];
    fields->day = params[2];
    fields->hour = params[3];
    fields->minute = params[4];
    fields->second = params[5];
    (void)length;
}

static void topway_parse_successive_read_reply(const uint8_t *params, unsigned length,
                                               topway_successive_read_reply_fields *fields) {
    topway_frame_number(&fields->address, params, 4);
    fields->values.bytes = params + 5;
    fields->values.value_size = topway_width_at(params);
    fields->values.count = (length - 5) / fields->values.value_size;
}

static void topway_parse_reg_read_reply(const uint8_t *params, unsigned length, topway_reg_read_reply_fields *fields) {
    topway_frame_number(&fields->address, params, 4);
    fields->value = params[4];
    (void)length;
}

static void topway_parse_str_read_reply(const uint8_t *params, unsigned length, topway_str_read_reply_fields *fields) {
    fields->text = (const char *)params;
    fields->text_length = length - 1;
}

static void topway_parse_n16_read_reply(const uint8_t *params, unsigned length, topway_n16_read_reply_fields *fields) {
    topway_frame_number(&fields->value, params, 2);
    (void)length;
}

static void topway_parse_n32_read_reply(const uint8_t *params, unsigned length, topway_n32_read_reply_fields *fields) {
    topway_frame_number(&fields->value, params, 4);
    (void)length;
}

static void topway_parse_n64_read_reply(const uint8_t *params, unsigned length, topway_n64_read_reply_fields *fields) {
    topway_frame_number(&fields->value, params, 8);
    (void)length;
}

static void topway_parse_touch_release(const uint8_t *params, unsigned length, topway_touch_release_fields *fields) {
    topway_frame_number(&fields->x, params, 2);
    topway_frame_number(&fields->y, params + 2, 2);
    (void)length;
}

static void topway_parse_touch_down(const uint8_t *params, unsigned length, topway_touch_down_fields *fields) {
    topway_frame_number(&fields->x, params, 2);
    topway_frame_number(&fields->y, params + 2, 2);
    (void)length;
}

static void topway_parse_vp_value(const uint8_t *params, unsigned length, topway_vp_value_fields *fields) {
    const uint8_t width = topway_width_at(params);
    topway_frame_number(&fields->address, params, 4);
    topway_frame_widen(&fields->value, params + 4, width);
    fields->text = width == 0 ? (const char *)params + 4 : NULL;
    fields->text_length = width == 0 ? length - 5 : 0;
}

static void topway_parse_key_release(const uint8_t *params, unsigned length, topway_key_release_fields *fields) {
    topway_frame_number(&fields->page, params, 2);
    fields->key = params[2];
    (void)length;
}

static void topway_parse_key_down(const uint8_t *params, unsigned length, topway_key_down_fields *fields) {
    topway_frame_number(&fields->page, params, 2);
    fields->key = params[2];
    (void)length;
}

unsigned topway_parse_reply(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields) {
    switch (code) {
    case TOPWAY_HAND_SHAKE_REPLY_CODE:
        topway_parse_hand_shake_reply(params, length, &fields->hand_shake_reply);
        return TOPWAY_REPLY_HAND_SHAKE;
    case TOPWAY_READ_VERSION_REPLY_CODE:
        topway_parse_read_version_reply(params, length, &fields->read_version_reply);
        return TOPWAY_REPLY_READ_VERSION;
    case TOPWAY_READ_PG_ID_REPLY_CODE:
        topway_parse_read_pg_id_reply(params, length, &fields->read_pg_id_reply);
        return TOPWAY_REPLY_READ_PG_ID;
    case TOPWAY_FLASH_READ_REPLY_CODE:
        topway_parse_flash_read_reply(params, length, &fields->flash_read_reply);
        return TOPWAY_REPLY_FLASH_READ;
    case TOPWAY_USR_BIN_READ_REPLY_CODE:
        topway_parse_usr_bin_read_reply(params, length, &fields->usr_bin_read_reply);
        return TOPWAY_REPLY_USR_BIN_READ;
    case TOPWAY_RTC_READ_REPLY_CODE:
        topway_parse_rtc_read_reply(params, length, &fields->rtc_read_reply);
        return TOPWAY_REPLY_RTC_READ;
    case TOPWAY_SUCCESSIVE_READ_REPLY_CODE:
        topway_parse_successive_read_reply(params, length, &fields->successive_read_reply);
        return TOPWAY_REPLY_SUCCESSIVE_READ;
    case TOPWAY_REG_READ_REPLY_CODE:
        topway_parse_reg_read_reply(params, length, &fields->reg_read_reply);
        return TOPWAY_REPLY_REG_READ;
    case TOPWAY_STR_READ_REPLY_CODE:
        topway_parse_str_read_reply(params, length, &fields->str_read_reply);
        return TOPWAY_REPLY_STR_READ;
    case TOPWAY_N16_READ_REPLY_CODE:
        topway_parse_n16_read_reply(params, length, &fields->n16_read_reply);
        return TOPWAY_REPLY_N16_READ;
    case TOPWAY_N32_READ_REPLY_CODE:
        topway_parse_n32_read_reply(params, length, &fields->n32_read_reply);
        return TOPWAY_REPLY_N32_READ;
    case TOPWAY_N64_READ_REPLY_CODE:
        topway_parse_n64_read_reply(params, length, &fields->n64_read_reply);
        return TOPWAY_REPLY_N64_READ;
    default:
        return TOPWAY_ITEM_UNKNOWN;
    }
}

unsigned topway_parse_event(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields) {
    switch (code) {
    case TOPWAY_TOUCH_RELEASE_CODE:
        topway_parse_touch_release(params, length, &fields->touch_release);
        return TOPWAY_EVENT_TOUCH_RELEASE;
    case TOPWAY_TOUCH_DOWN_CODE:
        topway_parse_touch_down(params, length, &fields->touch_down);
        return TOPWAY_EVENT_TOUCH_DOWN;
    case TOPWAY_VP_VALUE_CODE:
        topway_parse_vp_value(params, length, &fields->vp_value);
        return TOPWAY_EVENT_VP_VALUE;
    case TOPWAY_KEY_RELEASE_CODE:
        topway_parse_key_release(params, length, &fields->key_release);
        return TOPWAY_EVENT_KEY_RELEASE;
    case TOPWAY_KEY_DOWN_CODE:
        topway_parse_key_down(params, length, &fields->key_down);
        return TOPWAY_EVENT_KEY_DOWN;
    default:
        return TOPWAY_ITEM_UNKNOWN;
    }
}

uint8_t topway_version_bit(topway_protocol protocol, uint8_t framing) {
    if (protocol == TOPWAY_PROTOCOL_5_04 && framing != TOPWAY_FRAMING_LENGTH && framing != TOPWAY_FRAMING_CRC) {
        return 0x01;
    }
    if (protocol == TOPWAY_PROTOCOL_6_12 || protocol == 0) {
        return 0x02;
    }
    (void)framing;
    return 0;
}
