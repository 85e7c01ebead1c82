/* The frame functions that the generated code and the link use. Internal to the library. */
#ifndef TOPWAY_CODEC_H
#define TOPWAY_CODEC_H

#include "topway.h"

#ifdef __SDCC
/* A switch that is off makes code unreachable, on purpose. */
#pragma disable_warning 110
#pragma disable_warning 126
#endif

#define TOPWAY_HAS_CRC(framing) (TOPWAY_WITH_CRC_FRAMING && (framing) == TOPWAY_FRAMING_CRC)
#define TOPWAY_HAS_LENGTH(framing) \
    ((TOPWAY_WITH_LENGTH_FRAMING || TOPWAY_WITH_CRC_FRAMING) && (framing) != TOPWAY_FRAMING_BASIC)
#define TOPWAY_IS_FRAMING(framing) \
    ((framing) == TOPWAY_FRAMING_BASIC || TOPWAY_HAS_CRC(framing) || \
     (TOPWAY_WITH_LENGTH_FRAMING && (framing) == TOPWAY_FRAMING_LENGTH))

/* Where a frame's parameters start: after the header, any length, and the code. */
#define TOPWAY_PARAMS_AT(framing) (TOPWAY_HAS_LENGTH(framing) ? 4u : 2u)
#define TOPWAY_TAIL_LENGTH 4u
#define TOPWAY_OVERHEAD(framing) (TOPWAY_PARAMS_AT(framing) + TOPWAY_TAIL_LENGTH)

/* ---- topway_draft.c ----
 *
 * A draft is a command that is being built, field by field. The first refused field sets the draft's status, and later
 * fields do not change the result. So only the last call of a command returns a status.
 */
typedef struct topway_draft {
    uint8_t fields, item_size;
    /* A bit for each version of the protocol that lacks this command. */
    uint8_t lacking_versions;
    unsigned status;
    /* The bytes from the command's address to the end of its region. */
    uint32_t room;
    struct topway_request request;
} topway_draft;

void topway_draft_begin(topway_draft *draft, uint8_t code);

/* Each of these adds one field. */
void topway_draft_field(topway_draft *draft, bool is_valid);
void topway_draft_any(topway_draft *draft, uint32_t value, uint8_t width);
void topway_draft_u8(topway_draft *draft, uint32_t value, uint8_t least, uint8_t greatest);
void topway_draft_u16(topway_draft *draft, uint16_t value, uint16_t least, uint16_t greatest);
void topway_draft_address(topway_draft *draft, uint32_t address, uint32_t room, uint8_t item_size);
void topway_draft_text(topway_draft *draft, const char *text, uint16_t least, uint16_t greatest);
void topway_draft_count(topway_draft *draft, size_t count, uint8_t width, uint32_t least, uint32_t greatest);
void topway_draft_raw(topway_draft *draft, const uint8_t *data, size_t length);

/* These add no field. If they refuse something, the status names the last field that was added. */
void topway_draft_require(topway_draft *draft, bool holds);
void topway_draft_fit(topway_draft *draft, size_t count);
void topway_draft_bytes(topway_draft *draft, uint32_t value, uint8_t width);
void topway_draft_items(topway_draft *draft, const void *items, size_t count, uint8_t item_size);

topway_status topway_draft_encode(topway_draft *draft, topway_framing framing, uint8_t *out, size_t capacity,
                                  size_t *written);

/* ---- topway_frame.c ---- */

/* Receives a frame's bytes. To give `take` more state, make this the first member of a larger struct. */
typedef struct topway_sink {
    void (*take)(struct topway_sink *sink, uint8_t byte);
    uint16_t crc;
} topway_sink;

uint32_t topway_frame_length(const struct topway_request *request, uint8_t framing);
void topway_frame_stream(const struct topway_request *request, uint8_t framing, topway_sink *sink);
uint16_t topway_frame_crc(uint16_t crc, uint8_t byte);
/* Copies `length` bytes of big-endian numbers to numbers in this machine's order. */
void topway_frame_copy(void *to, const uint8_t *from, size_t length, uint8_t item_size);
/* The same, for one number. */
void topway_frame_number(void *to, const uint8_t *from, uint8_t width);
/* Sign-extends a big-endian number of `width` bytes. If `width` is 0, the result is 0. */
void topway_frame_widen(int64_t *to, const uint8_t *from, uint8_t width);

/* Saturating arithmetic. */
void topway_add(uint32_t *total, uint32_t more);
void topway_subtract(uint32_t *total, uint32_t less);

/* ---- topway_decoder.c ---- */

/* What a decoder found. For bytes that are not a frame, it returns a TOPWAY_ERROR_* that says why. */
enum {
    TOPWAY_FOUND_NOTHING,
    TOPWAY_FOUND_MESSAGE,
    TOPWAY_FOUND_ACK,
    TOPWAY_FOUND_NAK,
    /* The last byte of the previous frame, which turned out not to be the header of another. */
    TOPWAY_FOUND_SHARED_BYTE,
    /* A well-formed frame that is not a module's message. This kind and all higher numbers count as dropped. */
    TOPWAY_FOUND_FOREIGN_FRAME
};

/* The part of a frame's parameters that has arrived. */
typedef struct topway_params {
    const uint8_t *bytes;
    unsigned known;
    /* The expected data length of a reply that has no length field; 0 if the request is not known. */
    unsigned requested;
    /* Set if the returned length is only the number of bytes needed to find the real length. */
    bool needs_more;
    /* Set if all that is missing for the length is a text's NUL. */
    bool awaits_nul;
} topway_params;

/* The lengths of parameters whose first `fixed` bytes are followed by a text, a reply's data, or values. */
unsigned topway_params_text(topway_params *params, unsigned fixed);
unsigned topway_params_requested(topway_params *params, unsigned fixed);
unsigned topway_params_counted(topway_params *params, unsigned fixed, uint8_t count_width, bool is_sized_by_address);
unsigned topway_params_variable(topway_params *params, unsigned fixed);

void topway_decoder_reset(topway_decoder *decoder, uint8_t framing, uint8_t *buffer, size_t capacity);
void topway_decoder_expect(topway_decoder *decoder, uint16_t data_length);
uint8_t topway_decoder_next(topway_decoder *decoder, bool has_expired);
/* The last topway_decoder_next must have found nothing. */
void topway_decoder_push(topway_decoder *decoder, uint8_t byte);
bool topway_decoder_is_in_a_frame(const topway_decoder *decoder);
/* Call it after TOPWAY_ERROR_TOO_LARGE. If a text was too long, the decoder drops all of its frame. */
void topway_decoder_skip_text(topway_decoder *decoder);

/* Of the frame that was last found. Its code is the byte before its parameters. */
#define TOPWAY_PARAMS(decoder) ((decoder)->buffer + TOPWAY_PARAMS_AT((decoder)->framing))
#define TOPWAY_PARAMS_LENGTH(decoder) ((decoder)->found - TOPWAY_OVERHEAD((decoder)->framing))
#define TOPWAY_CODE(decoder) (TOPWAY_PARAMS(decoder)[-1])

bool topway_is_from_module(uint8_t code);
/* As topway_width_of, for an address in a frame. */
uint8_t topway_width_at(const uint8_t *address);

/* Sets all of an item but its fields. */
void topway_decoder_label(const topway_decoder *decoder, topway_item *item, unsigned id);

/* ---- topway_calls.c ---- */

/* Flags that tell the link how a request is answered. */
enum {
    TOPWAY_HAS_REPLY = 1,
    /* The reply may be shorter than its given length. */
    TOPWAY_REPLY_MAY_BE_SHORTER = 2,
    /* Nothing in the reply says how long it is. */
    TOPWAY_REPLY_HAS_NO_LENGTH = 4,
    TOPWAY_REPLY_REPEATS_ADDRESS = 8,
    TOPWAY_IS_REPEATABLE = 16,
    /* The command is not in the spec. */
    TOPWAY_IS_UNLISTED = 32,
    /* The module may answer nothing for a while afterwards. */
    TOPWAY_MAY_SILENCE = 64
};

topway_status topway_call_start(topway_link *link, const topway_draft *draft, uint8_t rules, uint16_t reply_length);
topway_status topway_call_start_at_baud(topway_link *link, const topway_draft *draft, uint8_t rules,
                                        uint16_t reply_length, uint32_t baud);
/* Whether a blocking call may begin. */
unsigned topway_call_check(const topway_link *link);
/* If `started` is TOPWAY_OK, blocks until the request is finished. */
unsigned topway_call_finish(topway_link *link, unsigned started);
/* Copies the reply's parameters, after the first `skipped`. */
unsigned topway_call_copy_reply(const topway_link *link, uint8_t skipped, void *to, size_t capacity, uint8_t item_size);
/* Whether an array's numbers have the size of the variables at `address`. */
unsigned topway_check_value_size(uint32_t address, size_t value_size, unsigned refused_address);

/* ---- topway_words.c ---- */

#ifdef __AVR__
#include <avr/pgmspace.h>
#define TOPWAY_IN_FLASH PROGMEM
#else
#define TOPWAY_IN_FLASH
#endif

/* A row of a table, which ends with a row that has no text. */
struct topway_words {
    uint16_t status;
    const char *text;
};

extern const struct topway_words topway_general_texts[], topway_refusal_texts[], topway_refused_fields[];
extern const char topway_unknown_status_text[], topway_any_refusal_text[];

#include "topway_spec.h"

#endif
