/*
 * What the panel's files share. Internal to the library.
 *
 * Calls run one way: topway_panel.c decides what to send, and gives jobs to the kinds of variable. Both use the list of
 * variables, the sender and the receiver.
 */
#ifndef TOPWAY_PANEL_CORE_H
#define TOPWAY_PANEL_CORE_H

#include "topway_panel.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "topway_codec.h"

/* If GCC knows an object's address, it reaches each member with an AVR instruction that is twice as long. */
#ifdef __AVR__
#define TOPWAY_NOT_INLINED __attribute__((noinline))
#define TOPWAY_HIDE_ADDRESS(pointer) __asm__("" : "+r"(pointer))
#else
#define TOPWAY_NOT_INLINED
#define TOPWAY_HIDE_ADDRESS(pointer) (void)0
#endif

/* A variable's state. */
enum {
    /* Never set or read, so never written. */
    TOPWAY_STATE_EMPTY,
    /* The display is believed to have the value. */
    TOPWAY_STATE_SETTLED,
    /* Editable, and written but not yet read back. */
    TOPWAY_STATE_UNCONFIRMED,
    /* The value differs from what was last sent. */
    TOPWAY_STATE_CHANGED,
    /* The whole value must be sent, whatever was sent before. */
    TOPWAY_STATE_UNSENT
};

/* A variable's flags. */
enum {
    TOPWAY_FLAG_EDITABLE = 1,
    /* It is read at its next turn. */
    TOPWAY_FLAG_DUE = 2,
    /* It has not been read since the last event, or since a button was pressed. */
    TOPWAY_FLAG_UNREAD = 4,
    TOPWAY_FLAG_EDITED = 8,
    /* The reply to its read has no address. */
    TOPWAY_FLAG_UNNUMBERED = 16,
    /* These belong to one kind each. */
    TOPWAY_FLAG_SHIFT_JIS = 32,
    TOPWAY_FLAG_PRESS_WAITS = 64,
    TOPWAY_FLAG_PAGE_WAS_ASKED_FOR = 128
};

/* The jobs of a topway_kind. */
enum {
    /* Begin a write, unless there is nothing to send, and set the next state. */
    TOPWAY_JOB_WRITE,
    /* Begin a read. */
    TOPWAY_JOB_READ,
    /* A reply has arrived in the copy. Give it the form that the same value would have. */
    TOPWAY_JOB_TIDY_READING,
    /* The reading has been dealt with. */
    TOPWAY_JOB_AFTER_READING,
    /* Return about how many bytes a write or a read puts on the line, beyond TOPWAY_FRAME_COST. */
    TOPWAY_JOB_MEASURE
};

/* About the bytes of a frame with an address and no value, and of its ack. */
#define TOPWAY_FRAME_COST 14u
#define TOPWAY_ADDRESS_LENGTH 4u
#define TOPWAY_COPY(variable) ((variable)->bytes + (variable)->size)

/* ---- topway_panel.c ---- */

enum {
    /* Read the marker, until the display answers for the first time. */
    TOPWAY_TASK_FIND,
    TOPWAY_TASK_WRITE_MARKER,
    /* Write what is unsent, and choose the next read. Only this task writes variables. */
    TOPWAY_TASK_FREE,
    /* Read the marker's neighbour. After that reply, no older one can still come. */
    TOPWAY_TASK_DRAIN,
    /* Read the variable `asked`, and read it again if it seems edited. */
    TOPWAY_TASK_READ,
    TOPWAY_TASK_READ_AGAIN,
    /* Read the marker. If it is right, the variable's two readings are an edit. */
    TOPWAY_TASK_VOUCH,
    /* Read the marker, and read it again if it is wrong. */
    TOPWAY_TASK_CHECK,
    TOPWAY_TASK_CHECK_AGAIN
};

#define TOPWAY_READS_A_VARIABLE(panel) ((panel)->task == TOPWAY_TASK_READ || (panel)->task == TOPWAY_TASK_READ_AGAIN)

/* Like topway_panel_init, for a panel that was zeroed and may have variables. */
uint8_t topway_panel_begin(topway_panel *panel, uint32_t baud, topway_framing framing);

/* ---- topway_panel_variables.c ---- */

/* A zeroed panel has no marker yet. */
void topway_marker_prepare(topway_panel *panel);
void topway_fill(void *start, size_t length, uint8_t byte);
/* `memory` has twice `size` bytes. */
void topway_variable_prepare(topway_variable *variable, topway_kind *kind, uint8_t *memory, uint8_t size,
                             uint8_t flags);
/* Adds a variable whose address is known to suit it. */
uint8_t topway_variable_add(topway_variable *variable, topway_panel *panel, uint32_t address);
void topway_put_address(topway_short_address to, uint32_t address);
/* Whether a variable of `width` bytes, or a text if that is 0, starts at this address. */
bool topway_is_variable(uint32_t address, uint8_t width);
void topway_variable_set(topway_variable *variable, const uint8_t *bytes);
bool topway_variable_equals_copy(const topway_variable *variable);
/* Copies the value, so that it can be set while the copy is sent. */
const uint8_t *topway_variable_take(topway_variable *variable);
/* The operator may have edited something, so all editable variables are read at once. */
void topway_panel_expect_edits(topway_panel *panel);

#define TOPWAY_FLAGS_FOR(options) \
    (uint8_t)(((options) & TOPWAY_EDITABLE ? TOPWAY_FLAG_EDITABLE : 0) | \
              ((options) & TOPWAY_SHIFT_JIS ? TOPWAY_FLAG_SHIFT_JIS : 0))

/* ---- topway_panel_sender.c ---- */

/* Each begins a frame. The payload must stay as it is until the frame has been sent. The address is a short one. */
void topway_sender_begin(topway_panel *panel, uint8_t code, const uint8_t *payload, uint8_t length);
void topway_sender_begin_at(topway_panel *panel, uint8_t code, const uint8_t *address, const uint8_t *payload,
                            uint8_t length);
void topway_sender_begin_read(topway_panel *panel, const uint8_t *address);
uint8_t topway_sender_next(topway_panel *panel);
/* One of the four bytes that end a frame. The last two need the CRC of all before them. */
uint8_t topway_tail_byte(const topway_panel *panel, uint8_t index, uint16_t crc);

#define TOPWAY_IS_SENDING(panel) ((panel)->sender.body_length != 0)

/* ---- topway_panel_receiver.c ---- */

/* Returns whether the byte ends an intact frame. The value in a variable's reply goes to that variable's copy. */
bool topway_receiver_take(topway_panel *panel, uint8_t byte);
/* Whether that frame is the reply to the read that was sent last. */
bool topway_receiver_has_answer(const topway_panel *panel);

#define TOPWAY_PAIR_AT(bytes) ((uint16_t)((unsigned)(bytes)[0] << 8 | (bytes)[1]))

/* ---- The kinds ---- */

unsigned topway_number_kind(topway_panel *panel, topway_variable *number, uint8_t job);
unsigned topway_text_kind(topway_panel *panel, topway_variable *text, uint8_t job);

/* Gets the page ready for a display that has started. */
void topway_page_prepare(topway_panel *panel);

#define TOPWAY_DECIMALS_OF(options) ((uint8_t)(options))
#define TOPWAY_MAX_DECIMALS 19u

/* Each sets a number from a value in the units shown. `integer` has `size` bytes, in this machine's order. */
void topway_number_store(topway_variable *variable, unsigned options, const void *integer, uint8_t size,
                         bool is_negative);
void topway_number_store_double(topway_variable *variable, unsigned options, double value);
/* The magnitude of the number that the display holds, without regard to decimals. */
uint64_t topway_number_load(const topway_number *number, bool *is_negative);

#define TOPWAY_NUMBER_FLAGS(options, width) \
    (uint8_t)(TOPWAY_FLAGS_FOR(options) | ((width) == TOPWAY_N64_ITEM_SIZE ? TOPWAY_FLAG_UNNUMBERED : 0))
#define TOPWAY_TEXT_FLAGS(options) (uint8_t)(TOPWAY_FLAGS_FOR(options) | TOPWAY_FLAG_UNNUMBERED)

#ifdef __cplusplus
}
#endif

#endif
