/*
 * The least firmware with a link, five commands and touch events: by polling if POLLING is defined, and otherwise
 * blocking. Its port plays back a module's answers, so that it runs. With PAINTED it prints its deepest stack.
 */
#include "board.h"
#include <topway.h>

#ifdef PAINTED
#include "stack.h"
unsigned long deepest;
topway_status measured_status;
#define CALL(call) MEASURE(call); failures |= measured_status > TOPWAY_PENDING
#else
#define CALL(call) failures |= (call) > TOPWAY_PENDING
#endif

static topway_link lcd;
static uint8_t key;
static int16_t value;
/* In place of a UART's receive register. */
static const char *answer;
static uint8_t answer_length;

static int32_t write_port(void *context, const uint8_t *bytes, size_t length) {
    static const char touch_and_reply[] = "\xAA\x79\x00\x01\x04\xCC\x33\xC3\x3C\xAA\x3E\xFF\xFE\xCC\x33\xC3\x3C";
    (void)context;
    if (length > 1 && bytes[1] == TOPWAY_N16_READ_CODE) {
        answer = touch_and_reply;
        answer_length = sizeof touch_and_reply - 1;
    }
    return 0;
}

static void on_event(void *context, const topway_item *event) {
    (void)context;
    if (event->id == TOPWAY_EVENT_KEY_DOWN) {
        key = event->fields.key_down.key;
    }
}

#ifdef POLLING
static void on_done(void *context, topway_status status, const topway_item *reply) {
    (void)context, (void)status;
    if (reply) {
        value = reply->fields.n16_read_reply.value;
    }
}

static const topway_callbacks callbacks = {.write = write_port, .on_event = on_event, .on_done = on_done};
#define SEND(name, ...) CALL(topway_start_##name(&lcd, __VA_ARGS__)); CALL(topway_link_poll(&lcd, 0, NULL, 0))
#else
static int32_t read_port(void *context, uint8_t *byte, uint32_t timeout_ms) {
    (void)context, (void)timeout_ms;
    if (answer_length == 0) {
        return 0;
    }
    answer_length--;
    *byte = (uint8_t)*answer++;
    return 1;
}

static uint32_t now_ms(void *context) {
    (void)context;
    return 0;
}

static const topway_callbacks callbacks = {.write = write_port, .read = read_port, .now_ms = now_ms, .on_event = on_event};
#define SEND(name, ...) CALL(topway_##name(&lcd, __VA_ARGS__))
#endif

int main(void) {
    static const topway_link_config config = {.acks = TOPWAY_ACKS_OFF};
    static uint8_t buffer[TOPWAY_LINK_MIN_BUFFER_LEN];
    int failures = 0;

    CALL(topway_link_init(&lcd, &config, &callbacks, NULL, buffer, sizeof buffer));
    SEND(disp_page, 1);
    SEND(backlight_ctrl, 32);
    SEND(str_write, 0x80, "Hi");
    SEND(n16_write, 0x080000, -2);
#ifdef POLLING
    SEND(n16_read, 0x080000);
    CALL(topway_link_poll(&lcd, 0, (const uint8_t *)answer, answer_length));
#else
    SEND(n16_read, 0x080000, &value);
    CALL(topway_wait_for_event(&lcd, 0));
#endif
#ifdef PAINTED
    say_number(deepest);
#endif
    return failures || key != 4 || value != -2;
}
