/* What the link does on the line. Each test runs with blocking calls, and again by polling. */
#include "script.h"

#define N16_WRITE "AA3D 00080000 FFFE" TAIL
#define N16_READ "AA3E 00080000" TAIL
#define N16_IS(value) "AA3E" value TAIL
#define SET_9600 "AAE0 55AA5AA5 03 83 00" TAIL
#define PADDING "00000000 00000000 00000000 00000000"

static topway_status write_n16(void) {
    return REQUEST(n16_write, 0x080000, -2);
}

static topway_status read_n16(int16_t *value) {
    topway_status status;
    if (!is_polling) {
        return topway_n16_read(&lcd, 0x080000, value);
    }
    status = finish(topway_start_n16_read(&lcd, 0x080000));
    CHECK(port.has_reply == (status == TOPWAY_OK));
    if (port.has_reply) {
        CHECK(port.reply.id == TOPWAY_REPLY_N16_READ);
        *value = port.reply.fields.n16_read_reply.value;
    }
    return status;
}

static int reads(int16_t expected) {
    int16_t value = 0;
    return read_n16(&value) == TOPWAY_OK && value == expected;
}

static int read_fails_with(topway_status expected) {
    int16_t value = 1234;
    return read_n16(&value) == expected && value == 1234;
}

static topway_link_stats stats(void) {
    topway_link_stats stats = {0};
    CHECK(topway_link_get_stats(&lcd, &stats) == TOPWAY_OK);
    return stats;
}

static void payloads_go_out_as_the_manual_has_them(void) {
    const int16_t points[] = {10, -10};
    const int32_t numbers[] = {70000, -2};
    const uint8_t bitmap[] = {0xF0, 0x0F};
    begin(TOPWAY_ACKS_ON, 0);
    turn("AA42 00000080 486900" TAIL, ACK);
    turn("AA4D 00060000 0002 000A FFF6" TAIL, ACK);
    turn("AA82 00020000 02 00011170 FFFFFFFE" TAIL, ACK);
    turn("AA4A 00030000 000A FFFFFFFFFFFFFFFE" TAIL, ACK);
    turn("AA4B 00040000 00000002" TAIL "F00F", ACK);
    turn("AAEE F00F" TAIL, ACK);
    CHECK(REQUEST(str_write, 0x80, "Hi") == TOPWAY_OK);
    CHECK(REQUEST(g16_write, 0x060000, points, 2) == TOPWAY_OK);
    CHECK(REQUEST(successive_write, 0x020000, numbers, 2, sizeof *numbers) == TOPWAY_OK);
    CHECK(REQUEST(n64_fill, 0x030000, 10, -2) == TOPWAY_OK);
    CHECK(REQUEST(bp1_write, 0x040000, bitmap, 2) == TOPWAY_OK);
    CHECK(REQUEST(raw, 0xEE, bitmap, 2) == TOPWAY_OK);
    CHECK(is_played_out() && !port.has_reply && port.dones == (is_polling ? 6 : 0));
}

static void length_and_crc_framing_are_used_both_ways(void) {
    topway_link_config config = {.framing = TOPWAY_FRAMING_LENGTH, .acks = TOPWAY_ACKS_OFF, .timeout_ms = TIMEOUT_MS};
    begin_with(&config, &all_callbacks, TOPWAY_LINK_MIN_BUFFER_LEN);
    turn("AA0009 3E 00080000" TAIL, "AA0007 3E FFFE" TAIL);
    CHECK(reads(-2) && is_played_out());

    config.framing = TOPWAY_FRAMING_CRC;
    begin_with(&config, &all_callbacks, TOPWAY_LINK_MIN_BUFFER_LEN);
    turn("AA0009 3E 00080000 CC33 3017", "AA0007 3E FFFE CC33 4934");
    turn("AA0009 3E 00080000 CC33 3017", "AA0007 3E FFFF CC33 4934");
    CHECK(reads(-2) && read_fails_with(TOPWAY_ERROR_TIMEOUT) && is_played_out());
    CHECK(stats().dropped_bytes == 10);
}

static void touches_around_a_reply_come_in_order(void) {
    begin(TOPWAY_ACKS_ON, 0);
    arrive(0, KEY_DOWN("01"));
    turn(N16_READ, "AA73 0190 00F0" TAIL N16_IS("FFFE") KEY_DOWN("02") ACK);
    turn(N16_WRITE, "AA77 00020000 FFFFFFFD" TAIL ACK);
    CHECK(reads(-2) && write_n16() == TOPWAY_OK && is_played_out() && port.events == 4);
    CHECK(port.event[0].id == TOPWAY_EVENT_KEY_DOWN && port.event[0].fields.key_down.key == 1);
    CHECK(port.event[1].id == TOPWAY_EVENT_TOUCH_DOWN);
    CHECK(port.event[1].fields.touch_down.x == 400 && port.event[1].fields.touch_down.y == 240);
    CHECK(port.event[2].fields.key_down.page == 1 && port.event[2].fields.key_down.key == 2);
    CHECK(port.event[3].fields.vp_value.address == 0x020000 && port.event[3].fields.vp_value.value == -3);
}

static void with_acks_off_a_write_does_not_wait(void) {
    uint32_t began;
    begin(TOPWAY_ACKS_OFF, 0);
    began = port.now;
    turn(N16_WRITE, "");
    turn(N16_READ, N16_IS("0007"));
    CHECK(write_n16() == TOPWAY_OK && port.now - began <= 1);
    CHECK(reads(7) && is_played_out());
}

static void the_ack_setting_is_found_out(void) {
    begin(TOPWAY_ACKS_AUTO, 0);
    CHECK(stats().acks == TOPWAY_ACKS_AUTO);
    turn(HAND_SHAKE, READY ACK);
    turn(N16_WRITE, NAK);
    CHECK(write_n16() == TOPWAY_ERROR_NAK && is_played_out() && stats().acks == TOPWAY_ACKS_ON);

    begin(TOPWAY_ACKS_AUTO, 0);
    turn(HAND_SHAKE, READY);
    turn(HAND_SHAKE, READY);
    turn(HAND_SHAKE, READY);
    turn(N16_WRITE, "");
    CHECK(write_n16() == TOPWAY_OK && is_played_out() && stats().acks == TOPWAY_ACKS_OFF);
}

static void an_ack_may_lead_its_reply(void) {
    begin(TOPWAY_ACKS_ON, 0);
    turn(N16_READ, ACK N16_IS("0001"));
    turn(N16_WRITE, NAK);
    CHECK(reads(1) && write_n16() == TOPWAY_ERROR_NAK && is_played_out());
}

static void a_refusal_is_not_a_timeout(void) {
    uint32_t began;
    begin(TOPWAY_ACKS_ON, 3);
    began = port.now;
    turn(N16_READ, NAK);
    CHECK(read_fails_with(TOPWAY_ERROR_NAK) && port.now - began < 10 && is_played_out());

    begin(TOPWAY_ACKS_ON, 0);
    turn(N16_READ, "");
    CHECK(read_fails_with(TOPWAY_ERROR_TIMEOUT) && is_played_out());
    CHECK(port.now - began >= TIMEOUT_MS && port.now - began < TIMEOUT_MS + 10);
}

static void a_late_reply_is_not_taken_for_the_next(void) {
    begin(TOPWAY_ACKS_OFF, 0);
    turn_after(N16_READ, TIMEOUT_MS + 30, N16_IS("0001"));
    turn(HAND_SHAKE, READY);
    turn(N16_READ, N16_IS("0002"));
    CHECK(read_fails_with(TOPWAY_ERROR_TIMEOUT) && reads(2) && is_played_out());
}

static void only_what_is_safe_to_repeat_is_retried(void) {
    begin(TOPWAY_ACKS_ON, 1);
    turn(N16_READ, "");
    turn(HAND_SHAKE, READY ACK);
    turn(N16_READ, N16_IS("0003") ACK);
    turn("AA4E 00060000 0064 002A" TAIL, "");
    CHECK(reads(3) && REQUEST(g16_write_rotate, 0x060000, 100, 42) == TOPWAY_ERROR_TIMEOUT && is_played_out());

    begin(TOPWAY_ACKS_ON, 1);
    turn("AA42 00000080 486900" TAIL, "");
    turn(HAND_SHAKE, READY ACK);
    turn("AA42 00000080 486900" TAIL, "");
    CHECK(REQUEST(str_write, 0x80, "Hi") == TOPWAY_ERROR_TIMEOUT && is_played_out());
}

static void the_port_follows_a_baud_change(void) {
    begin(TOPWAY_ACKS_ON, 0);
    turn(SET_9600, ACK);
    turn(N16_READ, N16_IS("0004") ACK);
    CHECK(REQUEST(set_sys_config, 9600, 1, TOPWAY_TOUCH_REPORT_KEY) == TOPWAY_OK);
    CHECK(port.baud == 9600 && port.sent_at_baud_change == 13 && stats().baud == 9600);
    CHECK(reads(4) && is_played_out());

    begin(TOPWAY_ACKS_ON, 0);
    turn(SET_9600, ACK);
    port.set_baud_fails = 1;
    CHECK(REQUEST(set_sys_config, 9600, 1, TOPWAY_TOUCH_REPORT_KEY) == TOPWAY_ERROR_PORT && is_played_out());
}

static void a_baud_change_needs_its_callback(void) {
    static topway_callbacks callbacks;
    const topway_link_config config = {.acks = TOPWAY_ACKS_ON};
    callbacks = all_callbacks;
    callbacks.set_baud = NULL;
    begin_with(&config, &callbacks, TOPWAY_LINK_MIN_BUFFER_LEN);
    turn("AAE0 55AA5AA5 07 83 00" TAIL, ACK);
    CHECK(REQUEST(set_sys_config, 9600, 1, TOPWAY_TOUCH_REPORT_KEY) == TOPWAY_ERROR_NULL);
    CHECK(REQUEST(set_sys_config, 115200, 1, TOPWAY_TOUCH_REPORT_KEY) == TOPWAY_OK && is_played_out());
}

static void the_link_outlives_a_failed_write(void) {
    begin(TOPWAY_ACKS_OFF, 0);
    port.write_fails = 1;
    CHECK(read_fails_with(TOPWAY_ERROR_PORT));
    port.write_fails = 0;
    turn(PADDING HAND_SHAKE, READY);
    turn(N16_READ, N16_IS("0005"));
    CHECK(reads(5) && is_played_out());
}

static void time_in_a_held_up_write_is_not_the_modules(void) {
    const topway_link_config config = {.acks = TOPWAY_ACKS_ON, .timeout_ms = TIMEOUT_MS};
    begin_with(&config, &all_callbacks, TOPWAY_LINK_MIN_BUFFER_LEN);
    port.write_takes_ms = 5 * TIMEOUT_MS;
    turn_after(N16_WRITE, 20, ACK);
    CHECK(write_n16() == TOPWAY_OK && is_played_out());
}

static void dawdle(const topway_item *event) {
    (void)event;
    port.now += 5 * TIMEOUT_MS;
}

static void a_reply_that_waited_in_the_port_is_no_timeout(void) {
    begin(TOPWAY_ACKS_OFF, 0);
    port.in_event = dawdle;
    turn(N16_READ, KEY_DOWN("01") N16_IS("0006"));
    CHECK(reads(6) && port.events == 1);
}

static void a_boot_is_waited_for_and_a_reboot_counted(void) {
    begin(TOPWAY_ACKS_OFF, 0);
    turn(HAND_SHAKE, "");
    turn(HAND_SHAKE, READY);
    turn(READ_VERSION, VERSION);
    CHECK(REQUEST(wait_for_boot, 5 * TIMEOUT_MS) == TOPWAY_OK && is_played_out() && stats().reboots == 0);
    arrive(0, "6869" READY);
    turn(HAND_SHAKE, READY);
    turn(N16_WRITE, "");
    CHECK(write_n16() == TOPWAY_OK && is_played_out() && stats().reboots == 1 && stats().dropped_bytes == 2);

    begin(TOPWAY_ACKS_OFF, 0);
    turn(HAND_SHAKE HAND_SHAKE, "");
    CHECK(REQUEST(wait_for_boot, 2 * TIMEOUT_MS) == TOPWAY_ERROR_TIMEOUT && is_played_out());
}

void check_link_exchanges(void) {
    for (is_polling = 0; is_polling <= 1; is_polling++) {
        payloads_go_out_as_the_manual_has_them();
        length_and_crc_framing_are_used_both_ways();
        touches_around_a_reply_come_in_order();
        with_acks_off_a_write_does_not_wait();
        the_ack_setting_is_found_out();
        an_ack_may_lead_its_reply();
        a_refusal_is_not_a_timeout();
        a_late_reply_is_not_taken_for_the_next();
        only_what_is_safe_to_repeat_is_retried();
        the_port_follows_a_baud_change();
        a_baud_change_needs_its_callback();
        the_link_outlives_a_failed_write();
        time_in_a_held_up_write_is_not_the_modules();
        a_reply_that_waited_in_the_port_is_no_timeout();
        a_boot_is_waited_for_and_a_reboot_counted();
    }
    is_polling = 0;
}
