/* Runs the link's traces by polling. tests/vectors/link/README.md describes them. */
#include "traces.h"

/* Nothing may happen for this long after the last line. */
enum { QUIET_END_MS = 1500 };
/* Just short of where the link's clock wraps. */
#define CLOCK_START (UINT32_MAX - 50)

static struct {
    topway_link link;
    /* What must happen next. A run stops at the first line that does not. */
    const struct trace_line *next;
    size_t bytes_matched;
    uint16_t ms;
    int has_strayed, next_write_fails;
} run;

static int is_next(enum verb verb) {
    return run.next->verb == verb && run.next->ms == run.ms;
}

static void expect(int holds) {
    run.has_strayed |= !holds;
    run.next += !run.has_strayed;
}

static int has_next_bytes(const topway_item *item) {
    return item ? item->length == run.next->length && memcmp(item->bytes, run.next->bytes, item->length) == 0
                : run.next->length == 0;
}

static int32_t write_port(void *context, const uint8_t *bytes, size_t length) {
    (void)context;
    if (run.next_write_fails) {
        run.next_write_fails = 0;
        return -1;
    }
    for (size_t at = 0; at < length && !run.has_strayed; at++) {
        run.has_strayed = !is_next(OUT) || run.next->bytes[run.bytes_matched++] != bytes[at];
        if (!run.has_strayed && run.bytes_matched == run.next->length) {
            run.bytes_matched = 0;
            run.next++;
        }
    }
    return 0;
}

static void on_event(void *context, const topway_item *event) {
    (void)context;
    expect(is_next(EVENT) && has_next_bytes(event));
}

static void on_done(void *context, topway_status status, const topway_item *reply) {
    (void)context;
    expect(is_next(DONE) && run.next->number == status && has_next_bytes(reply));
}

static int32_t set_baud(void *context, uint32_t baud) {
    (void)context;
    expect(is_next(BAUD) && run.next->number == baud);
    return 0;
}

static void poll_link(const uint8_t *bytes, size_t length) {
    run.has_strayed |= topway_link_poll(&run.link, (uint32_t)(CLOCK_START + run.ms), bytes, length) > TOPWAY_PENDING;
}

static void apply_next_input(void) {
    const struct trace_line *line = run.next;
    topway_status status;
    if (line->verb == STATS) {
        expect(line->run(&run.link) == TOPWAY_OK);
        return;
    }
    run.next++;
    switch (line->verb) {
    case CALL:
        status = line->run(&run.link);
        if (status != TOPWAY_OK) {
            expect(is_next(BUSY) && status == TOPWAY_ERROR_BUSY);
        }
        break;
    case CANCEL: run.has_strayed |= topway_link_cancel(&run.link) != TOPWAY_OK; break;
    case DAMAGE: run.has_strayed |= topway_link_report_damage(&run.link) != TOPWAY_OK; break;
    case FAIL: run.next_write_fails = 1; break;
    default: break;
    }
    poll_link(line->bytes, line->length);
}

static uint32_t now_ms(void *context) {
    (void)context;
    return (uint32_t)(CLOCK_START + run.ms);
}

static void run_trace(const struct trace *trace) {
    static const topway_callbacks callbacks = {write_port, NULL, now_ms, on_event, on_done, set_baud, {NULL}};
    static uint8_t buffer[TOPWAY_MAX_EVENT_LEN];
    memset(&run, 0, sizeof run);
    run.next = trace->lines;
    CHECK(topway_link_init(&run.link, &trace->config, &callbacks, NULL, buffer, trace->buffer_length) == TOPWAY_OK);
    CHECK(topway_link_set_echo(&run.link, trace->echo) == TOPWAY_OK);
    for (; !run.has_strayed && run.ms <= run.next->ms + (run.next->verb == END ? QUIET_END_MS : 0); run.ms++) {
        if (run.next->ms != run.ms || run.next->verb >= STATS) {
            poll_link(NULL, 0);
        }
        while (!run.has_strayed && run.next->ms == run.ms && run.next->verb <= STATS) {
            apply_next_input();
        }
    }
    check(!run.has_strayed && run.next->verb == END, trace->file, run.next->line_in_file);
}

void check_traces(void) {
    const struct trace *trace = traces;
    for (; trace->lines; trace++) {
        run_trace(trace);
    }
    CHECK(trace - traces >= 50);
}
