/*
 * The panel keeps a TOPWAY Smart LCD equal to your variables. No function waits, does I/O or reads a clock.
 * Nothing here has been tried on hardware. MIT OR Apache-2.0.
 *
 *     topway_panel_init(&panel, 115200, TOPWAY_FRAMING_BASIC);
 *     topway_number_init(&temperature, &panel, 0x080000, 0);
 *     for (;;) {
 *         topway_number_set(&temperature, read_sensor());
 *         while (uart_read(&byte)) topway_panel_receive(&panel, byte, &key);
 *         uart_write(out, topway_panel_send(&panel, now_ms(), out, uart_room()));
 *     }
 *
 * WHAT YOUR CODE MUST DO.
 *  - Keep a variable, and its memory, in one place for as long as its panel is used. Make them static.
 *  - Use a panel and its variables from one task. An interrupt may move bytes, but must not call these functions.
 *  - Pass valid pointers. Only the init functions check for NULL.
 */
#ifndef TOPWAY_PANEL_H
#define TOPWAY_PANEL_H

#include "topway_panel_state.h"

#ifdef __SDCC
/* It warns that its double is a float, as it is on an AVR. */
#pragma disable_warning 93
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The panel ---- */

/** Sets up a panel with no variables. `baud` is the line's rate, from which the panel calculates its timing. */
topway_status topway_panel_init(topway_panel *panel, uint32_t baud, topway_framing framing);

/**
 * Moves the marker, which is the N16 variable by which the panel notices a restart. Call it only if your project uses
 * the default address, and call it before you add variables.
 */
topway_status topway_panel_set_marker(topway_panel *panel, uint32_t address);

typedef enum topway_panel_event {
    TOPWAY_PANEL_NOTHING,
    TOPWAY_PANEL_KEY_DOWN,
    TOPWAY_PANEL_KEY_RELEASE,
    /** The display has answered for the first time, or has restarted. Queue your commands now. */
    TOPWAY_PANEL_STARTED
} topway_panel_event;

typedef struct topway_key {
    uint16_t page;
    uint8_t id;
} topway_key;

/** Takes one received byte. For a key event, it fills in `key`. */
topway_panel_event topway_panel_receive(topway_panel *panel, uint8_t byte, topway_key *key);

/**
 * Writes up to `room` bytes to `out`, and returns how many. You must send them all, in order.
 * Call it often, after you have passed in all received bytes. `now_ms` may start anywhere, and may wrap.
 */
size_t topway_panel_send(topway_panel *panel, uint32_t now_ms, uint8_t *out, size_t room);

/** Whether the edits from before the last key event have been read. Wait for it before you act on an Enter key. */
bool topway_panel_has_read_edits(const topway_panel *panel);

/** Whether the display answers. */
bool topway_panel_is_online(const topway_panel *panel);

/** Shows a page. From then on, a restarted display goes back to the page that it last showed. */
topway_status topway_panel_show_page(topway_panel *panel, uint16_t page);

/** The page that the display shows, or that you have just asked for. It is 0 until the display has answered. */
uint16_t topway_panel_page(const topway_panel *panel);

/* ---- All variables ----
 *
 * An init function adds a variable to a panel. It returns TOPWAY_ERROR_ADDRESS if the address is not of the right kind,
 * or if another variable or the marker has it. A variable is not written until you set it.
 */

/** Options, to be joined with `|`. The operator can change an editable variable, so the panel reads it too. */
#define TOPWAY_EDITABLE 0x100u
/** For a number. A colour is an unsigned N16. */
#define TOPWAY_UNSIGNED 0x200u
/** For a number: the decimals that its element shows, from 0 to 19. With one decimal, 21.5 is sent as 215. */
#define TOPWAY_DECIMALS(count) ((unsigned)(count))
/** For a text in code page 932, whose two-byte characters start with other bytes than in the other code pages. */
#define TOPWAY_SHIFT_JIS 0x400u

/** Whether the operator has changed a variable since the last call. Pass `&set_point.variable`, for example. */
bool topway_was_edited(topway_variable *variable);

/** Whether you have set a variable, or the panel has read an editable one. Until then it is 0 or empty. */
bool topway_has_value(const topway_variable *variable);

/* ---- Numbers ----
 *
 * Values are in the units that the element shows. They are rounded, and one that does not fit is clamped.
 */

/** The address's region gives the width: N16, N32 or N64. */
topway_status topway_number_init(topway_number *number, topway_panel *panel, uint32_t address, unsigned options);
/** These two use no floating-point code. */
void topway_number_set(topway_number *number, int64_t value);
int64_t topway_number_get(const topway_number *number);
/** NaN leaves the number as it is. */
void topway_number_set_double(topway_number *number, double value);
double topway_number_get_double(const topway_number *number);

/** An N32 variable that the project shows as a float. Its bits are sent as they are, also for NaN. */
topway_status topway_float_init(topway_float *number, topway_panel *panel, uint32_t address, unsigned options);
void topway_float_set(topway_float *number, float value);
float topway_float_get(const topway_float *number);

/* ---- Texts, in the display's code page ---- */

/** The memory for a text of up to `length` bytes. It holds the text twice, so that you can set it while it is sent. */
#define TOPWAY_TEXT_MEMORY(length) (2 * ((length) + 1))

/** `size` is TOPWAY_TEXT_MEMORY of a length from 1 to 127. */
topway_status topway_text_init(topway_text *text, topway_panel *panel, uint32_t address, unsigned options, char *memory,
                               size_t size);
/** Copies `value`. One that is too long is cut, and never inside a two-byte character. NULL is an empty text. */
void topway_text_set(topway_text *text, const char *value);
const char *topway_text_get(const topway_text *text);

/* ---- Buttons ---- */

/** An N16 or N32 variable in which keys store a value other than 0. The panel sets it back to 0. */
topway_status topway_button_init(topway_button *button, topway_panel *panel, uint32_t address);
/** The value that a key has stored, once for each press, or else 0. Edits from before the press have been read. */
int32_t topway_button_take(topway_button *button);

/* ---- Graphs ---- */

/** `points` is memory for the graph's `count` points. They start as 0. */
topway_status topway_graph_init(topway_graph *graph, topway_panel *panel, uint32_t address, int16_t *points,
                                uint16_t count);
/** Scrolls the graph by one point. The value is clamped to 16 bits. */
void topway_graph_add(topway_graph *graph, int32_t value);

/* ---- Other commands ---- */

/** A panel can have one queue. A command that waits in `memory` takes 2 bytes more than its parameters. */
topway_status topway_queue_init(topway_queue *queue, topway_panel *panel, uint8_t *memory, uint16_t size);
/**
 * Copies a frame from a topway_encode_* function, in any framing. The panel sends it once, when the display is online.
 * It returns TOPWAY_ERROR_BUSY if the queue is full, and TOPWAY_ERROR_CAPACITY if the command can never fit.
 * To get a reply, pass the received bytes to a topway_decoder as well.
 */
topway_status topway_queue_add(topway_queue *queue, const uint8_t *frame, size_t length);

#ifdef __cplusplus
}
#endif

#endif
