/*
 * The contents of a panel and its variables. They are here only so that you can allocate them: use no member but
 * `variable`. No switch of topway_config.h changes them.
 */
#ifndef TOPWAY_PANEL_STATE_H
#define TOPWAY_PANEL_STATE_H

#include "topway.h"

typedef struct topway_panel topway_panel;
typedef struct topway_variable topway_variable;

/* Big-endian, without the first byte, which is always 0. */
typedef uint8_t topway_short_address[3];

/* Does one job for one kind of variable. It is a pointer, so that a program links only the kinds that it uses. */
typedef unsigned topway_kind(topway_panel *panel, topway_variable *variable, uint8_t job);

struct topway_variable {
    topway_variable *next;
    topway_kind *kind;
    /* `size` bytes of the value, then `size` bytes of its copy: what was last sent or read. Numbers are big-endian. */
    uint8_t *bytes;
    topway_short_address address;
    uint8_t size, state, flags;
};

typedef struct topway_number {
    topway_variable variable;
    unsigned options;
    uint8_t memory[2 * TOPWAY_N64_ITEM_SIZE];
} topway_number;

typedef struct topway_float {
    topway_variable variable;
    uint8_t memory[2 * TOPWAY_N32_ITEM_SIZE];
} topway_float;

typedef struct topway_text {
    topway_variable variable;
} topway_text;

typedef struct topway_button {
    topway_variable variable;
    int32_t press;
    uint8_t memory[2 * TOPWAY_N32_ITEM_SIZE];
} topway_button;

#define TOPWAY_PRIVATE_POINTS_IN_A_WRITE 16u

typedef struct topway_graph {
    topway_variable variable;
    /* A ring, in which the leftmost point is at `oldest`. */
    int16_t *points;
    uint16_t count, oldest;
    /* How many of the newest points the display has not scrolled in yet. */
    uint16_t unscrolled;
    /* The points to write again. The run wraps from the right end to the left. */
    uint16_t rewrite_from, rewrite_count;
    /* The parameters that are being sent: a count, and points. */
    uint8_t params[2 + 2 * TOPWAY_PRIVATE_POINTS_IN_A_WRITE];
} topway_graph;

typedef struct topway_queue {
    topway_variable variable;
    /* The variable's bytes hold each command as its length, its code and its parameters. The first `sent` of the `used`
     * bytes are the command that was begun last. */
    uint16_t capacity, used, sent;
} topway_queue;

/* The frame that is going out. */
struct topway_panel_sender {
    /* The code, and any address and count. A numbered reply repeats them all. */
    uint8_t head[6];
    /* The body is the head and the payload. Its length is 0 while there is no frame to send. */
    uint8_t head_length, body_length;
    /* The next byte's place in a frame that has a length field. */
    uint8_t at;
    uint16_t crc;
    const uint8_t *payload;
};

/* The frame that is coming in. */
struct topway_panel_receiver {
    uint8_t stage, code;
    /* The next byte's place in the parameters or in the tail, and the length of the parameters as far as it is known. */
    uint8_t at, end;
    /* The frame has the code of the read that waits for its reply. */
    bool may_be_answer;
    /* The first parameters: enough for a key, or for the marker's reply. */
    uint8_t params[7];
    uint16_t crc;
};

struct topway_panel {
    uint8_t framing, task;
    bool is_waiting, is_marker_due;
    /* Reads in a row that got no reply. */
    uint8_t misses;
    /* Bytes sent since the last reply. It stops at 255. */
    uint8_t unanswered;
    uint8_t sweeps, page_writes;
    /* The time that 256 bytes take on the line. It is 0 until the panel is set up. */
    uint16_t ms_for_256_bytes;
    uint16_t now_ms, ms_to_timeout, ms_to_sweep;
    topway_short_address marker;
    uint16_t first_reading_crc;
    /* The last variable that was written, and the last that was read. For `asked`, NULL is the marker. */
    topway_variable *written, *asked;
    struct topway_panel_sender sender;
    struct topway_panel_receiver receiver;
    /* The page is an editable variable, and the first in the list. */
    topway_variable page;
    uint8_t page_memory[4];
};

#endif
