/* A panel's queue of other commands. It takes its turns like a variable. */
#include "topway_panel_core.h"

/* No variable has this address. */
#define QUEUE_ADDRESS TOPWAY_REG_LAST
/* A code and the parameters of the longest text command. More could overrun the module's buffer. */
#define LONGEST_BODY (1u + TOPWAY_STR_FILL_FIXED_LEN + TOPWAY_STR_ITEM_SIZE)

static unsigned queue_kind(topway_panel *panel, topway_variable *variable, uint8_t job) {
    topway_queue *const queue = (topway_queue *)variable;
    uint8_t *const bytes = variable->bytes;
    uint16_t index;
    if (job != TOPWAY_JOB_WRITE) {
        return 0;
    }
    /* Only now is the last command known to have gone out. */
    queue->used -= queue->sent;
    for (index = 0; index < queue->used; index++) {
        bytes[index] = bytes[index + queue->sent];
    }
    queue->sent = 0;
    if (queue->used == 0) {
        variable->state = TOPWAY_STATE_EMPTY;
    } else {
        queue->sent = (uint16_t)(1 + bytes[0]);
        topway_sender_begin(panel, bytes[1], bytes + 2, (uint8_t)(bytes[0] - 1));
    }
    return 0;
}

topway_status topway_queue_init(topway_queue *queue, topway_panel *panel, uint8_t *memory, uint16_t size) {
    if (queue == NULL || panel == NULL || memory == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    topway_variable_prepare(&queue->variable, queue_kind, memory, 0, 0);
    queue->capacity = size;
    queue->used = queue->sent = 0;
    return topway_variable_add(&queue->variable, panel, QUEUE_ADDRESS);
}

topway_status topway_queue_add(topway_queue *queue, const uint8_t *frame, size_t length) {
    size_t code_at, body_length;
    uint8_t *entry;
    if (frame == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    if (length > LONGEST_BODY + TOPWAY_MAX_OVERHEAD - 1) {
        return TOPWAY_ERROR_CAPACITY;
    }
    /* The length of a short frame starts with 0, and no command has that code. */
    code_at = length > 1 && frame[1] == 0 ? 3 : 1;
    if (length <= code_at + TOPWAY_TAIL_LENGTH || frame[0] != TOPWAY_HEADER ||
        TOPWAY_PAIR_AT(frame + length - TOPWAY_TAIL_LENGTH) != TOPWAY_TAIL_START) {
        return TOPWAY_ERROR_BAD_TAIL;
    }
    body_length = length - code_at - TOPWAY_TAIL_LENGTH;
    if (body_length >= (size_t)(queue->capacity - queue->used)) {
        return body_length >= queue->capacity ? TOPWAY_ERROR_CAPACITY : TOPWAY_ERROR_BUSY;
    }
    entry = queue->variable.bytes + queue->used;
    entry[0] = (uint8_t)body_length;
    topway_frame_copy(entry + 1, frame + code_at, body_length, 1);
    queue->used = (uint16_t)(queue->used + 1 + body_length);
    queue->variable.state = TOPWAY_STATE_UNSENT;
    return TOPWAY_OK;
}
