/* Each shape of reply, as a blocking call returns it and as on_done gets it. */
#include "script.h"

static void script_every_shape(void) {
    begin(TOPWAY_ACKS_ON, 0);
    turn("AA45 00020000" TAIL, "AA45 CC33C33C" TAIL ACK);
    turn("AA49 00030000" TAIL, "AA49 FEDCBA9876543210" TAIL ACK);
    turn("AA3C 00FFFF21" TAIL, "AA3C 00FFFF21 3F" TAIL ACK);
    turn("AA43 00000080" TAIL, "AA43 3A3E00" TAIL ACK);
    turn("AA91 00000100 0005" TAIL, "AA91 01 CC33C33C" TAIL ACK);
    turn("AA83 00080000 02" TAIL, "AA83 00080000 02 0102 FFFE" TAIL ACK);
    turn("AA9B" TAIL, "AA9B 1A0C140D2D1E" TAIL ACK);
}

static int is_the_time(const topway_rtc_read_reply_fields *time) {
    return time->year == 26 && time->month == 12 && time->day == 20 && time->hour == 13 && time->minute == 45 &&
           time->second == 30;
}

static void blocking_calls_return_them(void) {
    int16_t n16s[2];
    int32_t n32, n32s[2];
    int64_t n64, n64s[1];
    uint16_t page;
    uint8_t level, data[5];
    char text[3], version[5];
    topway_rtc_read_reply_fields time;

    script_every_shape();
    CHECK(topway_n32_read(&lcd, 0x020000, &n32) == TOPWAY_OK && (uint32_t)n32 == 0xCC33C33C);
    CHECK(topway_n64_read(&lcd, 0x030000, &n64) == TOPWAY_OK && (uint64_t)n64 == 0xFEDCBA9876543210);
    CHECK(topway_reg_read(&lcd, 0xFFFF21, &level) == TOPWAY_OK && level == 63);
    CHECK(topway_str_read(&lcd, 0x80, text, sizeof text) == TOPWAY_OK && strcmp(text, ":>") == 0);
    CHECK(topway_flash_read(&lcd, 0x100, 5, data) == TOPWAY_OK && equals_hex(data, 5, "01 CC33C33C"));
    CHECK(topway_successive_read(&lcd, 0x080000, 2, n16s, 2) == TOPWAY_OK && n16s[0] == 0x0102 && n16s[1] == -2);
    CHECK(topway_rtc_read(&lcd, &time) == TOPWAY_OK && is_the_time(&time));

    turn("AA83 00020000 02" TAIL, "AA83 00020000 02 00011170 FFFFFFFE" TAIL ACK);
    turn("AA83 00030000 01" TAIL, "AA83 00030000 01 0102030405060708" TAIL ACK);
    turn("AA32" TAIL, "AA32 0103" TAIL ACK);
    turn(READ_VERSION, VERSION ACK);
    CHECK(topway_successive_read(&lcd, 0x020000, 2, n32s, 4) == TOPWAY_OK && n32s[0] == 70000 && n32s[1] == -2);
    CHECK(topway_successive_read(&lcd, 0x030000, 1, n64s, 8) == TOPWAY_OK && n64s[0] == 0x0102030405060708);
    CHECK(topway_read_pg_id(&lcd, &page) == TOPWAY_OK && page == 259);
    CHECK(topway_read_version(&lcd, version, sizeof version) == TOPWAY_OK && strcmp(version, "1.06") == 0);
    CHECK(is_played_out());
}

/* A reply's pointers hold only in here. */
static void check_reply(void) {
    static const int64_t values[] = {0x0102, -2};
    const topway_fields *got = &port.reply.fields;
    CHECK(port.has_reply);
    switch (port.reply.id) {
    case TOPWAY_REPLY_N32_READ: CHECK((uint32_t)got->n32_read_reply.value == 0xCC33C33C); break;
    case TOPWAY_REPLY_N64_READ: CHECK((uint64_t)got->n64_read_reply.value == 0xFEDCBA9876543210); break;
    case TOPWAY_REPLY_REG_READ: CHECK(got->reg_read_reply.address == 0xFFFF21 && got->reg_read_reply.value == 63); break;
    case TOPWAY_REPLY_STR_READ: CHECK(got->str_read_reply.text_length == 2 && !strcmp(got->str_read_reply.text, ":>")); break;
    case TOPWAY_REPLY_FLASH_READ: CHECK(equals_hex(got->flash_read_reply.data, got->flash_read_reply.data_length, "01 CC33C33C")); break;
    case TOPWAY_REPLY_SUCCESSIVE_READ: CHECK(has_values(&got->successive_read_reply.values, values, 2)); break;
    default: CHECK(port.reply.id == TOPWAY_REPLY_RTC_READ && is_the_time(&got->rtc_read_reply));
    }
}

static void on_done_gets_them(void) {
    script_every_shape();
    port.in_done = check_reply;
    CHECK(finish(topway_start_n32_read(&lcd, 0x020000)) == TOPWAY_OK);
    CHECK(finish(topway_start_n64_read(&lcd, 0x030000)) == TOPWAY_OK);
    CHECK(finish(topway_start_reg_read(&lcd, 0xFFFF21)) == TOPWAY_OK);
    CHECK(finish(topway_start_str_read(&lcd, 0x80)) == TOPWAY_OK);
    CHECK(finish(topway_start_flash_read(&lcd, 0x100, 5)) == TOPWAY_OK);
    CHECK(finish(topway_start_successive_read(&lcd, 0x080000, 2)) == TOPWAY_OK);
    CHECK(finish(topway_start_rtc_read(&lcd)) == TOPWAY_OK);
    CHECK(is_played_out() && port.dones == 7);
}

static void a_failed_read_writes_nothing(void) {
    const topway_link_config config = {.acks = TOPWAY_ACKS_OFF, .timeout_ms = TIMEOUT_MS};
    topway_link_stats stats;
    begin_with(&config, &all_callbacks, TOPWAY_LINK_MIN_BUFFER_LEN);
    CHECK_STATUS(topway_flash_read(&lcd, 0, 27, out), TOPWAY_ERROR_CAPACITY);
    CHECK_STATUS(topway_successive_read(&lcd, 0x080000, 2, out, 4), TOPWAY_ERROR_ARGUMENT);
    CHECK_STATUS(topway_successive_read(&lcd, 0x80, 2, out, 2), TOPWAY_REFUSED_SUCCESSIVE_READ_ADDRESS);
    CHECK_STATUS(topway_successive_read(&lcd, 0x080000, 0, out, 2), TOPWAY_REFUSED_SUCCESSIVE_READ_COUNT);

    turn("AA43 00000080" TAIL, "AA43 486900" TAIL);
    CHECK_STATUS(topway_str_read(&lcd, 0x80, (char *)out, 2), TOPWAY_ERROR_CAPACITY);

    turn("AA43 00000080" TAIL, "AA43 41414141414141414141 41414141414141414141 41414141414141414141 00" TAIL);
    CHECK_STATUS(topway_str_read(&lcd, 0x80, (char *)out, sizeof out), TOPWAY_ERROR_CAPACITY);
    CHECK(topway_link_get_stats(&lcd, &stats) == TOPWAY_OK && stats.oversized_frames == 1);

    /* More values than were asked for, and then another address's. */
    turn(HAND_SHAKE, READY);
    turn("AA83 00080000 01" TAIL, "AA83 00080000 02 0102 0304" TAIL "AA83 00080002 01 0102" TAIL);
    CHECK_STATUS(topway_successive_read(&lcd, 0x080000, 1, out, 2), TOPWAY_ERROR_TIMEOUT);
    CHECK(is_played_out());
}

void check_link_replies(void) {
    blocking_calls_return_them();
    on_done_gets_them();
    a_failed_read_writes_nothing();
}
