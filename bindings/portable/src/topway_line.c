/* The link's timers, and whether it is in step. */
#include "topway_link.h"

/* A start bit, eight data bits, a parity bit and a stop bit, times a million. */
#define MICROBITS_PER_BYTE 11000000UL
/* A USB adapter may hold received bytes back for this long. */
#define ADAPTER_DELAY_MS 20

uint32_t topway_line_wire_us(const topway_link *link, uint32_t bytes) {
    const uint32_t each = (uint32_t)((MICROBITS_PER_BYTE - 1) / link->baud + 1);
    return bytes > UINT32_MAX / each ? UINT32_MAX : bytes * each;
}

uint32_t topway_line_ms(uint32_t microseconds) {
    return microseconds == 0 ? 0 : (microseconds - 1) / 1000 + 1;
}

/* gap_ms is stored, because a division for each received byte would be too slow on an 8-bit processor. */
void topway_line_set_baud(topway_link *link, uint32_t baud) {
    link->baud = baud;
    link->gap_ms = (uint16_t)(ADAPTER_DELAY_MS + topway_line_ms(topway_line_wire_us(link, 2)));
}

uint32_t topway_line_packet_timeout_ms(const topway_link *link) {
    const uint32_t most_of_timeout = link->timeout_ms - link->timeout_ms / 4;
    return most_of_timeout > link->gap_ms ? most_of_timeout : link->gap_ms;
}

void topway_line_pass_time(topway_link *link, uint32_t now) {
    const uint32_t elapsed_ms = now - link->now;
    if (elapsed_ms != 0) {
        link->now = now;
        topway_add(&link->quiet_ms, elapsed_ms);
        topway_subtract(&link->ms_left, elapsed_ms);
        topway_subtract(&link->backlog_us, elapsed_ms > UINT32_MAX / 1000 ? UINT32_MAX : elapsed_ms * 1000);
        topway_reboots_pass_time(link, elapsed_ms);
    }
}

void topway_line_read_clock(topway_link *link) {
    if (link->callbacks->now_ms != NULL) {
        topway_line_pass_time(link, link->callbacks->now_ms(link->user_context));
    }
}

void topway_line_doubt(topway_link *link) {
    if (link->alignment == IN_STEP) {
        link->alignment = OUT_OF_STEP;
    }
}

void topway_line_unanswered(topway_link *link, uint8_t code) {
    topway_line_doubt(link);
    if (code == link->resync_code) {
        link->alignment = AMBIGUOUS;
    }
}
