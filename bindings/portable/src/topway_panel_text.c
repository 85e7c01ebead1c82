/* A panel's texts. The bytes after a text's end are all 0, so that equal texts have equal bytes. */
#include "topway_panel_core.h"

/* In a code page of one-byte characters this errs on the safe side: a text that is cut may lose one more character. */
static bool starts_a_pair(uint8_t flags, uint8_t byte) {
    if ((flags & TOPWAY_FLAG_SHIFT_JIS) && byte >= 0xA0) {
        /* The katakana take one byte. */
        return byte >= 0xE0;
    }
    return byte > 0x80;
}

/* Copies as many whole characters as fit. Returns whether that has changed anything. */
static bool fill(const topway_variable *text, uint8_t *to, const uint8_t *from) {
    const uint8_t flags = text->flags;
    uint8_t room = text->size, changes = 0, byte = '\0';
    bool has_ended = false, is_in_a_pair = false;
    while (room-- != 0) {
        if (!has_ended) {
            byte = *from++;
            is_in_a_pair = !is_in_a_pair && starts_a_pair(flags, byte);
            if (room == 0 || (room == 1 && is_in_a_pair && *from != '\0')) {
                byte = '\0';
            }
            has_ended = byte == '\0';
        }
        changes |= *to ^ byte;
        *to++ = byte;
    }
    return changes != 0;
}

unsigned topway_text_kind(topway_panel *panel, topway_variable *text, uint8_t job) {
    uint8_t length = 0;
    while (text->bytes[length++] != '\0') {
    }
    if (job == TOPWAY_JOB_WRITE) {
        topway_sender_begin_at(panel, TOPWAY_STR_WRITE_CODE, text->address, topway_variable_take(text),
                               length);
    } else if (job == TOPWAY_JOB_READ) {
        topway_sender_begin_at(panel, TOPWAY_STR_READ_CODE, text->address, NULL, 0);
    } else if (job == TOPWAY_JOB_TIDY_READING) {
        fill(text, TOPWAY_COPY(text), TOPWAY_COPY(text));
    }
    return length;
}

topway_status topway_text_init(topway_text *text, topway_panel *panel, uint32_t address, unsigned options, char *memory,
                               size_t size) {
    if (text == NULL || panel == NULL || memory == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    if (size < TOPWAY_TEXT_MEMORY(1) || size > TOPWAY_TEXT_MEMORY(TOPWAY_STR_WRITE_MAX_COUNT)) {
        return TOPWAY_ERROR_CAPACITY;
    }
    topway_variable_prepare(&text->variable, topway_text_kind, (uint8_t *)memory, (uint8_t)(size / 2),
                            TOPWAY_TEXT_FLAGS(options));
    if ((options & ~(TOPWAY_EDITABLE | TOPWAY_SHIFT_JIS)) != 0) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    return topway_is_variable(address, 0) ? topway_variable_add(&text->variable, panel, address) : TOPWAY_ERROR_ADDRESS;
}

void topway_text_set(topway_text *text, const char *value) {
    topway_variable *const variable = &text->variable;
    const uint8_t nothing = '\0';
    const bool has_changed = fill(variable, variable->bytes, value == NULL ? &nothing : (const uint8_t *)value);
    if (variable->state == TOPWAY_STATE_EMPTY || (has_changed && (variable->flags & TOPWAY_FLAG_EDITABLE))) {
        variable->state = TOPWAY_STATE_UNSENT;
    } else if (has_changed && variable->state != TOPWAY_STATE_UNSENT) {
        /* A program may build the same text again and again, piece by piece. That is no change. */
        variable->state = topway_variable_equals_copy(variable) ? TOPWAY_STATE_SETTLED : TOPWAY_STATE_CHANGED;
    }
}

const char *topway_text_get(const topway_text *text) {
    return (const char *)text->variable.bytes;
}
