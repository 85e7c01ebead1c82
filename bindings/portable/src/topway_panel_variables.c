/* A panel's list of variables, and what all kinds of variable have in common. */
#include "topway_panel_core.h"

/* Volatile, or the compiler would call memset, which is much larger. */
void topway_fill(void *start, size_t length, uint8_t byte) {
    volatile uint8_t *next = (volatile uint8_t *)start;
    while (length-- != 0) {
        *next++ = byte;
    }
}

TOPWAY_NOT_INLINED void topway_variable_prepare(topway_variable *variable, topway_kind *kind, uint8_t *memory,
                                                uint8_t size, uint8_t flags) {
    variable->kind = kind;
    variable->bytes = memory;
    variable->size = size;
    variable->state = TOPWAY_STATE_EMPTY;
    variable->flags = flags;
    topway_fill(memory, 2u * size, 0);
}

void topway_put_address(topway_short_address to, uint32_t address) {
    to[0] = (uint8_t)(address >> 16);
    to[1] = (uint8_t)(address >> 8);
    to[2] = (uint8_t)address;
}

TOPWAY_NOT_INLINED void topway_marker_prepare(topway_panel *panel) {
    if (panel->marker[0] == 0) {
        topway_put_address(panel->marker, TOPWAY_MARKER_ADDRESS);
    }
}

static bool is_same(const uint8_t *one, const uint8_t *other, uint8_t length) {
    while (length != 0 && *one++ == *other++) {
        length--;
    }
    return length == 0;
}

/* Two variables at one address would overwrite each other for ever. One that is added twice would close the list. */
uint8_t topway_variable_add(topway_variable *variable, topway_panel *panel, uint32_t address) {
    topway_variable *last = &panel->page;
    const uint8_t *taken = panel->marker;
    topway_put_address(variable->address, address);
    topway_marker_prepare(panel);
    while (!is_same(taken, variable->address, sizeof variable->address)) {
        if (last->next == NULL) {
            last->next = variable;
            variable->next = NULL;
            return TOPWAY_OK;
        }
        last = last->next;
        taken = last->address;
    }
    return TOPWAY_ERROR_ADDRESS;
}

bool topway_is_variable(uint32_t address, uint8_t width) {
    const uint8_t alignment = width == 0 ? TOPWAY_STR_ITEM_SIZE : width;
    return width != TOPWAY_NO_WIDTH && topway_width_of(address) == width && (uint8_t)address % alignment == 0;
}

topway_status topway_panel_set_marker(topway_panel *panel, uint32_t address) {
    const topway_variable *variable;
    topway_short_address marker;
    bool is_free = topway_is_variable(address, TOPWAY_N16_ITEM_SIZE);
    topway_put_address(marker, address);
    for (variable = panel->page.next; variable != NULL; variable = variable->next) {
        is_free = is_free && !is_same(variable->address, marker, sizeof marker);
    }
    if (!is_free) {
        return TOPWAY_ERROR_ADDRESS;
    }
    topway_put_address(panel->marker, address);
    return TOPWAY_OK;
}

void topway_variable_set(topway_variable *variable, const uint8_t *bytes) {
    uint8_t index;
    for (index = 0; index < variable->size; index++) {
        if (variable->bytes[index] != bytes[index] || variable->state == TOPWAY_STATE_EMPTY) {
            variable->bytes[index] = bytes[index];
            variable->state = TOPWAY_STATE_UNSENT;
        }
    }
}

bool topway_variable_equals_copy(const topway_variable *variable) {
    return is_same(variable->bytes, TOPWAY_COPY(variable), variable->size);
}

const uint8_t *topway_variable_take(topway_variable *variable) {
    const uint8_t *value = variable->bytes;
    uint8_t *copy = TOPWAY_COPY(variable), left;
    for (left = variable->size; left != 0; left--) {
        *copy++ = *value++;
    }
    variable->state = TOPWAY_STATE_SETTLED;
    if (variable->flags & TOPWAY_FLAG_EDITABLE) {
        variable->state = TOPWAY_STATE_UNCONFIRMED;
        variable->flags |= TOPWAY_FLAG_DUE;
    }
    return TOPWAY_COPY(variable);
}

void topway_panel_expect_edits(topway_panel *panel) {
    topway_variable *variable;
    for (variable = &panel->page; variable != NULL; variable = variable->next) {
        if (variable->flags & TOPWAY_FLAG_EDITABLE) {
            variable->flags |= TOPWAY_FLAG_DUE | TOPWAY_FLAG_UNREAD;
        }
    }
}

bool topway_panel_has_read_edits(const topway_panel *panel) {
    const topway_variable *variable = &panel->page;
    while (variable != NULL && (variable->flags & TOPWAY_FLAG_UNREAD) == 0) {
        variable = variable->next;
    }
    return variable == NULL;
}

bool topway_was_edited(topway_variable *variable) {
    const bool was_edited = (variable->flags & TOPWAY_FLAG_EDITED) != 0;
    variable->flags &= (uint8_t)~TOPWAY_FLAG_EDITED;
    return was_edited;
}

bool topway_has_value(const topway_variable *variable) {
    return variable->state != TOPWAY_STATE_EMPTY;
}
