/* Facts of the protocol, and the generated functions that the library calls. Internal to the library.
 * Generated from the spec by `cargo regenerate`. Do not edit. */
#ifndef TOPWAY_SPEC_H
#define TOPWAY_SPEC_H

#define TOPWAY_HEADER 0xAA
#define TOPWAY_TAIL_START 0xCC33u
#define TOPWAY_TAIL_END 0xC33Cu
#define TOPWAY_ACK 0x3A3Eu
#define TOPWAY_NAK 0x213Eu
#define TOPWAY_CRC_REVERSED_POLYNOMIAL 0xA001u
#define TOPWAY_CRC_INITIAL 0xFFFFu
#define TOPWAY_CRC_FINAL_XOR 0x0000u
#define TOPWAY_MAX_OVERHEAD 8u
#define TOPWAY_MAX_PARAMS 2054u
#define TOPWAY_MAX_RAW_PARAMS 65530u
#define TOPWAY_NEWEST_VERSION_BIT 0x02
#define TOPWAY_SHORTEST_BOOT_MS 2000u
#define TOPWAY_LONGEST_BOOT_MS 5000UL
#define TOPWAY_MARKER_ADDRESS 0x08FDFEUL
#define TOPWAY_MARKER_VALUE 0x7057u
#define TOPWAY_FIRST_RESYNC_CODE TOPWAY_HAND_SHAKE_CODE
#define TOPWAY_SECOND_RESYNC_CODE TOPWAY_READ_VERSION_CODE
#define TOPWAY_FLASH_WRITE_MAX_COUNT 1024u
#define TOPWAY_FLASH_READ_MAX_COUNT 1024u
#define TOPWAY_USR_BIN_READ_MAX_COUNT 1024u
#define TOPWAY_U_DRV_UNLOCK_MAX_COUNT 127u
#define TOPWAY_SUCCESSIVE_WRITE_MAX_COUNT 255u
#define TOPWAY_SUCCESSIVE_READ_MAX_COUNT 255u
#define TOPWAY_VP_BACKUP_MAX_COUNT 32768u
#define TOPWAY_VP_PRELOAD_MAX_COUNT 32768u
#define TOPWAY_BP1_WRITE_MAX_COUNT 98304u
#define TOPWAY_BP1_WRITE_COMPRESS_MAX_COUNT 98304u
#define TOPWAY_G16_WRITE_MAX_COUNT 1024u
#define TOPWAY_G16_WRITE_ROTATE_MAX_COUNT 65535u
#define TOPWAY_STR_WRITE_MAX_COUNT 127u
#define TOPWAY_STR_FILL_MAX_COUNT 1024u
#define TOPWAY_N16_FILL_MAX_COUNT 32768u
#define TOPWAY_N32_FILL_MAX_COUNT 16384u
#define TOPWAY_N64_FILL_MAX_COUNT 8192u
#define TOPWAY_READ_PG_ID_REPLY_FIXED_LEN 2
#define TOPWAY_READ_PG_ID_REPLY_PAGE_AT 0
#define TOPWAY_SET_SYS_CONFIG_FIXED_LEN 7
#define TOPWAY_SEL_PROJECT_FIXED_LEN 1
#define TOPWAY_SEL_PROJECT_PROJECT_MAX 9u
#define TOPWAY_TOUCH_CALIB_FIXED_LEN 4
#define TOPWAY_SCREEN_SAVER_FIXED_LEN 3
#define TOPWAY_SCREEN_SAVER_LEVEL_MAX 63u
#define TOPWAY_BACKLIGHT_CTRL_FIXED_LEN 1
#define TOPWAY_BACKLIGHT_CTRL_LEVEL_MAX 63u
#define TOPWAY_BUZZER_TOUCH_SOUND_FIXED_LEN 1
#define TOPWAY_BUZZER_TOUCH_SOUND_DURATION_MAX 63u
#define TOPWAY_BUZZER_CTRL_FIXED_LEN 5
#define TOPWAY_FLASH_WRITE_FIXED_LEN 6
#define TOPWAY_FLASH_READ_FIXED_LEN 6
#define TOPWAY_USR_BIN_READ_FIXED_LEN 6
#define TOPWAY_RTC_READ_REPLY_FIXED_LEN 6
#define TOPWAY_RTC_READ_REPLY_YEAR_AT 0
#define TOPWAY_RTC_READ_REPLY_MONTH_AT 1
#define TOPWAY_RTC_READ_REPLY_DAY_AT 2
#define TOPWAY_RTC_READ_REPLY_HOUR_AT 3
#define TOPWAY_RTC_READ_REPLY_MINUTE_AT 4
#define TOPWAY_RTC_READ_REPLY_SECOND_AT 5
#define TOPWAY_RTC_SET_FIXED_LEN 6
#define TOPWAY_RTC_SET_YEAR_MAX 99u
#define TOPWAY_RTC_SET_MONTH_MAX 12u
#define TOPWAY_RTC_SET_DAY_MAX 31u
#define TOPWAY_RTC_SET_HOUR_MAX 23u
#define TOPWAY_RTC_SET_MINUTE_MAX 59u
#define TOPWAY_RTC_SET_SECOND_MAX 59u
#define TOPWAY_U_DRV_FORMAT_FIXED_LEN 4
#define TOPWAY_DISP_PAGE_FIXED_LEN 2
#define TOPWAY_DISP_PAGE_PAGE_MAX 999u
#define TOPWAY_SET_ELEMENT_FG_FIXED_LEN 7
#define TOPWAY_SET_ELEMENT_FG_PAGE_MAX 999u
#define TOPWAY_SET_ELEMENT_BG_FIXED_LEN 7
#define TOPWAY_SET_ELEMENT_BG_PAGE_MAX 999u
#define TOPWAY_SET_CODEPAGE_FIXED_LEN 2
#define TOPWAY_SUSPEND_VP_REFRESH_FIXED_LEN 5
#define TOPWAY_SUCCESSIVE_WRITE_FIXED_LEN 5
#define TOPWAY_SUCCESSIVE_READ_FIXED_LEN 5
#define TOPWAY_SUCCESSIVE_READ_REPLY_FIXED_LEN 5
#define TOPWAY_SUCCESSIVE_READ_REPLY_ADDRESS_AT 0
#define TOPWAY_VP_BACKUP_FIXED_LEN 11
#define TOPWAY_VP_BACKUP_OFFSET_MAX 4194303u
#define TOPWAY_VP_PRELOAD_FIXED_LEN 11
#define TOPWAY_VP_PRELOAD_OFFSET_MAX 4194303u
#define TOPWAY_BP1_WRITE_FIXED_LEN 8
#define TOPWAY_BP1_WRITE_COMPRESS_FIXED_LEN 8
#define TOPWAY_G16_WRITE_FIXED_LEN 6
#define TOPWAY_G16_WRITE_ROTATE_FIXED_LEN 8
#define TOPWAY_REG_WRITE_FIXED_LEN 5
#define TOPWAY_REG_READ_FIXED_LEN 4
#define TOPWAY_REG_READ_REPLY_FIXED_LEN 5
#define TOPWAY_REG_READ_REPLY_ADDRESS_AT 0
#define TOPWAY_REG_READ_REPLY_VALUE_AT 4
#define TOPWAY_STR_WRITE_FIXED_LEN 4
#define TOPWAY_STR_READ_FIXED_LEN 4
#define TOPWAY_STR_FILL_FIXED_LEN 6
#define TOPWAY_N16_WRITE_FIXED_LEN 6
#define TOPWAY_N16_READ_FIXED_LEN 4
#define TOPWAY_N16_READ_REPLY_FIXED_LEN 2
#define TOPWAY_N16_READ_REPLY_VALUE_AT 0
#define TOPWAY_N16_FILL_FIXED_LEN 8
#define TOPWAY_N32_WRITE_FIXED_LEN 8
#define TOPWAY_N32_READ_FIXED_LEN 4
#define TOPWAY_N32_READ_REPLY_FIXED_LEN 4
#define TOPWAY_N32_READ_REPLY_VALUE_AT 0
#define TOPWAY_N32_FILL_FIXED_LEN 10
#define TOPWAY_N64_WRITE_FIXED_LEN 12
#define TOPWAY_N64_READ_FIXED_LEN 4
#define TOPWAY_N64_READ_REPLY_FIXED_LEN 8
#define TOPWAY_N64_READ_REPLY_VALUE_AT 0
#define TOPWAY_N64_FILL_FIXED_LEN 14
#define TOPWAY_TOUCH_RELEASE_FIXED_LEN 4
#define TOPWAY_TOUCH_RELEASE_X_AT 0
#define TOPWAY_TOUCH_RELEASE_Y_AT 2
#define TOPWAY_TOUCH_DOWN_FIXED_LEN 4
#define TOPWAY_TOUCH_DOWN_X_AT 0
#define TOPWAY_TOUCH_DOWN_Y_AT 2
#define TOPWAY_VP_VALUE_FIXED_LEN 4
#define TOPWAY_VP_VALUE_ADDRESS_AT 0
#define TOPWAY_KEY_RELEASE_FIXED_LEN 3
#define TOPWAY_KEY_RELEASE_PAGE_AT 0
#define TOPWAY_KEY_RELEASE_KEY_AT 2
#define TOPWAY_KEY_DOWN_FIXED_LEN 3
#define TOPWAY_KEY_DOWN_PAGE_AT 0
#define TOPWAY_KEY_DOWN_KEY_AT 2
#define TOPWAY_REFUSAL(code, position) ((unsigned)(code) << 8 | 0x40 | (position))

#define TOPWAY_NO_WIDTH 0xFF
#define TOPWAY_NOT_ON_THE_WIRE 0x100

/* The length of a module's parameters. For a code that no message has, it is more than TOPWAY_MAX_PARAMS. */
unsigned topway_params_length(uint8_t code, topway_params *params);
bool topway_is_event(uint8_t code);
/* The size in bytes of the variable at this address: 0 for a string, or TOPWAY_NO_WIDTH. */
uint8_t topway_width_of(uint32_t address);
/* Each returns the message's id. The parameters must be those of a valid frame. */
unsigned topway_parse_reply(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields);
unsigned topway_parse_event(uint8_t code, const uint8_t *params, unsigned length, topway_fields *fields);
/* A bit for the version, or 0 if it is unknown or lacks the framing. */
uint8_t topway_version_bit(topway_protocol protocol, uint8_t framing);

void topway_draft_str_address(topway_draft *draft, uint32_t address);
void topway_draft_n32_address(topway_draft *draft, uint32_t address);
void topway_draft_n64_address(topway_draft *draft, uint32_t address);
void topway_draft_bp1_address(topway_draft *draft, uint32_t address);
void topway_draft_g16_address(topway_draft *draft, uint32_t address);
void topway_draft_n16_address(topway_draft *draft, uint32_t address);
void topway_draft_reg_address(topway_draft *draft, uint32_t address);
void topway_draft_flash_address(topway_draft *draft, uint32_t address);
void topway_draft_usr_bin_address(topway_draft *draft, uint32_t address);
void topway_draft_number_address(topway_draft *draft, uint32_t address);
void topway_draft_variable_address(topway_draft *draft, uint32_t address);
uint32_t topway_baud_on_the_wire(uint32_t number);
void topway_parse_rtc_read_reply(const uint8_t *params, unsigned length, topway_rtc_read_reply_fields *fields);

#endif
