/* The C panel behind one function, so that a test can load another build of it. portable.rs has the other half. */
#include "topway_panel.h"
#include <stdlib.h>
#include <string.h>

enum { OPEN, CLOSE, ADD_NUMBER, ADD_TEXT, ADD_BUTTON, ADD_GRAPH, SET, SET_DOUBLE, SET_TEXT, GET, GET_DOUBLE, GET_TEXT };
enum { WAS_EDITED = GET_TEXT + 1, TAKE_PRESS, BEEP, SHOW_PAGE, PAGE, IS_ONLINE, HAS_READ_EDITS, RECEIVE, SEND };

struct entry {
    struct entry *next;
    uint32_t address;
    int kind;
    void *object, *memory;
};

struct rig {
    topway_panel panel;
    topway_queue queue;
    uint8_t commands[24];
    struct entry *entries;
};

/* Each object has a block of its own, so that the sanitizer sees an overrun. It is not zeroed, as on a stack. */
static void *dirty(size_t size) {
    void *const block = malloc(size);
    if (block == NULL) {
        abort();
    }
    return memset(block, 0xA5, size);
}

static bool add(struct rig *rig, int kind, uint32_t address, size_t count, const uint8_t *how) {
    struct entry *const entry = dirty(sizeof *entry);
    const unsigned options = (how[0] ? TOPWAY_EDITABLE : 0) | (how[1] ? TOPWAY_UNSIGNED : 0) | TOPWAY_DECIMALS(how[2]);
    struct entry **last = &rig->entries;
    while (*last != NULL) {
        last = &(*last)->next;
    }
    *last = entry;
    *entry = (struct entry){NULL, address, kind, NULL, NULL};
    if (kind == ADD_NUMBER) {
        return topway_number_init(entry->object = dirty(sizeof(topway_number)), &rig->panel, address, options) == TOPWAY_OK;
    }
    if (kind == ADD_BUTTON) {
        return topway_button_init(entry->object = dirty(sizeof(topway_button)), &rig->panel, address) == TOPWAY_OK;
    }
    if (kind == ADD_TEXT) {
        entry->object = dirty(sizeof(topway_text));
        entry->memory = dirty(TOPWAY_TEXT_MEMORY(count));
        return topway_text_init(entry->object, &rig->panel, address, options, entry->memory, TOPWAY_TEXT_MEMORY(count)) ==
               TOPWAY_OK;
    }
    entry->object = dirty(sizeof(topway_graph));
    entry->memory = dirty(count * sizeof(int16_t));
    return topway_graph_init(entry->object, &rig->panel, address, entry->memory, (uint16_t)count) == TOPWAY_OK;
}

static int64_t on_variable(const struct entry *entry, int call, int64_t number, uint8_t *bytes) {
    double real;
    if (call == SET && entry->kind == ADD_GRAPH) {
        topway_graph_add(entry->object, (int32_t)number);
    } else if (call == SET) {
        topway_number_set(entry->object, number);
    } else if (call == SET_DOUBLE) {
        memcpy(&real, &number, sizeof real);
        topway_number_set_double(entry->object, real);
    } else if (call == SET_TEXT) {
        topway_text_set(entry->object, (const char *)bytes);
    } else if (call == GET) {
        number = topway_number_get(entry->object);
    } else if (call == GET_DOUBLE) {
        real = topway_number_get_double(entry->object);
        memcpy(&number, &real, sizeof real);
    } else if (call == GET_TEXT) {
        number = (int64_t)strlen(topway_text_get(entry->object));
        memcpy(bytes, topway_text_get(entry->object), (size_t)number);
    } else {
        number = call == WAS_EDITED ? topway_was_edited(entry->object) : topway_button_take(entry->object);
    }
    return number;
}

static void close_rig(struct rig *rig) {
    while (rig->entries != NULL) {
        struct entry *const entry = rig->entries;
        rig->entries = entry->next;
        free(entry->object);
        free(entry->memory);
        free(entry);
    }
    free(rig);
}

int64_t panel_rig_call(struct rig **handle, int call, uint32_t word, int64_t number, uint8_t *bytes) {
    struct rig *const rig = call == OPEN ? *handle = dirty(sizeof *rig) : *handle;
    const struct entry *entry;
    uint8_t frame[TOPWAY_BUZZER_CTRL_MAX_LEN];
    size_t length = 0;
    topway_key key = {0, 0};
    switch (call) {
    case OPEN:
        rig->entries = NULL;
        return topway_panel_init(&rig->panel, word, (topway_framing)number) |
               topway_queue_init(&rig->queue, &rig->panel, rig->commands, sizeof rig->commands);
    case CLOSE:
        close_rig(rig);
        return 0;
    case ADD_NUMBER:
    case ADD_TEXT:
    case ADD_BUTTON:
    case ADD_GRAPH:
        return add(rig, call, word, (size_t)number, bytes);
    case BEEP:
        /* Any framing will do. */
        topway_encode_buzzer_ctrl(word % 3, (uint8_t)word, 1, 1, 5, 5, frame, sizeof frame, &length);
        return topway_queue_add(&rig->queue, frame, length) == TOPWAY_OK;
    case SHOW_PAGE:
        return topway_panel_show_page(&rig->panel, (uint16_t)word);
    case PAGE:
        return topway_panel_page(&rig->panel);
    case IS_ONLINE:
        return topway_panel_is_online(&rig->panel);
    case HAS_READ_EDITS:
        return topway_panel_has_read_edits(&rig->panel);
    case RECEIVE:
        number = topway_panel_receive(&rig->panel, (uint8_t)word, &key);
        return number << 24 | key.page << 8 | key.id;
    case SEND:
        return (int64_t)topway_panel_send(&rig->panel, word, bytes, (size_t)number);
    default:
        for (entry = rig->entries; entry->address != word; entry = entry->next) {
        }
        return on_variable(entry, call, number, bytes);
    }
}
