#include "script.h"

enum { MAX_BYTES = 600, MAX_TURNS = 16, PATIENCE_MS = 20000 };

struct port port;
topway_link lcd;
int is_polling;

static struct {
    uint8_t expected[MAX_BYTES], incoming[MAX_BYTES];
    uint32_t due[MAX_BYTES];
    size_t expected_length, sent, incoming_length, taken, turns, played;
    int strayed;
    struct {
        size_t after;
        uint32_t delay_ms;
        const char *answer;
    } turn[MAX_TURNS];
} script;

static size_t append_hex(uint8_t *bytes, size_t length, const char *hex) {
    for (size_t digits = 0; *hex && length < MAX_BYTES; hex++) {
        if (*hex != ' ') {
            int digit = *hex <= '9' ? *hex - '0' : *hex - 'A' + 10;
            bytes[length] = (uint8_t)(digits % 2 ? bytes[length] << 4 | digit : digit);
            length += digits++ % 2;
        }
    }
    return length;
}

int equals_hex(const uint8_t *bytes, size_t length, const char *hex) {
    uint8_t expected[MAX_BYTES];
    return append_hex(expected, 0, hex) == length && memcmp(bytes, expected, length) == 0;
}

void turn_after(const char *request, uint32_t delay_ms, const char *answer) {
    script.expected_length = append_hex(script.expected, script.expected_length, request);
    script.turn[script.turns].after = script.expected_length;
    script.turn[script.turns].delay_ms = delay_ms;
    script.turn[script.turns++].answer = answer;
}

void turn(const char *request, const char *answer) {
    turn_after(request, 2, answer);
}

void arrive(uint32_t delay_ms, const char *bytes) {
    size_t at = script.incoming_length;
    script.incoming_length = append_hex(script.incoming, at, bytes);
    while (at < script.incoming_length) {
        script.due[at++] = port.now + delay_ms;
    }
}

int is_played_out(void) {
    return !script.strayed && script.sent == script.expected_length;
}

static int take(uint8_t *byte) {
    if (script.taken == script.incoming_length || (int32_t)(port.now - script.due[script.taken]) < 0) {
        return 0;
    }
    *byte = script.incoming[script.taken++];
    return 1;
}

static int32_t write_port(void *context, const uint8_t *bytes, size_t length) {
    script.strayed |= context != &port;
    if (port.write_fails) {
        return -1;
    }
    port.now += port.write_takes_ms;
    for (size_t at = 0; at < length; at++) {
        script.strayed |= script.sent >= script.expected_length || script.expected[script.sent++] != bytes[at];
        if (script.played < script.turns && script.sent == script.turn[script.played].after) {
            arrive(script.turn[script.played].delay_ms, script.turn[script.played].answer);
            script.played++;
        }
    }
    return 0;
}

static int32_t read_port(void *context, uint8_t *byte, uint32_t timeout_ms) {
    script.strayed |= context != &port;
    if (port.read_fails || timeout_ms > PATIENCE_MS) {
        return -1;
    }
    if (port.babbles) {
        *byte = 'x';
        port.now++;
        return 1;
    }
    for (; !take(byte); timeout_ms--, port.now++) {
        if (timeout_ms == 0) {
            return 0;
        }
    }
    return 1;
}

static uint32_t now_ms(void *context) {
    return ((struct port *)context)->now;
}

static void on_event(void *context, const topway_item *event) {
    ((struct port *)context)->event[port.events++ % MAX_EVENTS] = *event;
    if (port.in_event) {
        port.in_event(event);
    }
}

static void on_done(void *context, topway_status status, const topway_item *reply) {
    ((struct port *)context)->dones++;
    port.done_status = status;
    port.has_reply = reply != NULL;
    if (reply) {
        port.reply = *reply;
    }
    if (port.in_done) {
        port.in_done();
    }
}

static int32_t set_baud(void *context, uint32_t baud) {
    ((struct port *)context)->baud = baud;
    port.sent_at_baud_change = script.sent;
    return port.set_baud_fails;
}

const topway_callbacks all_callbacks = {write_port, read_port, now_ms, on_event, on_done, set_baud, {NULL}};
const topway_callbacks polling_callbacks = {write_port, NULL, NULL, on_event, on_done, set_baud, {NULL}};

void begin_with(const topway_link_config *config, const topway_callbacks *callbacks, size_t capacity) {
    static uint8_t buffer[TOPWAY_MAX_EVENT_LEN];
    memset(&script, 0, sizeof script);
    memset(&port, 0, sizeof port);
    memset(&lcd, 0xA5, sizeof lcd);
    port.now = UINT32_MAX - 50;
    /* At the array's end, where the sanitizer sees an overrun. */
    CHECK(topway_link_init(&lcd, config, callbacks, &port, buffer + sizeof buffer - capacity, capacity) == TOPWAY_OK);
}

void begin(topway_acks acks, uint32_t retries) {
    const topway_link_config config = {.acks = acks, .timeout_ms = TIMEOUT_MS, .retries = retries};
    begin_with(&config, is_polling ? &polling_callbacks : &all_callbacks, TOPWAY_MAX_EVENT_LEN);
}

topway_status poll_once(void) {
    uint8_t bytes[MAX_BYTES];
    size_t length = 0;
    topway_status status;
    while (take(bytes + length)) {
        length++;
    }
    status = topway_link_poll(&lcd, port.now, length ? bytes : NULL, length);
    port.now++;
    return status;
}

topway_status finish(topway_status started) {
    size_t dones = port.dones;
    if (started != TOPWAY_OK) {
        return started;
    }
    for (int polls = 0; polls < PATIENCE_MS && poll_once() == TOPWAY_PENDING; polls++) {}
    return port.dones > dones ? port.done_status : TOPWAY_PENDING;
}
