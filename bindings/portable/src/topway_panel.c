/*
 * Decides what the panel sends, and what a reply means.
 *
 * It sends some writes and one read, and then waits for that read's reply. So a reply never arrives while it sends, and
 * a small receive buffer is enough. A sweep reads every editable variable and the marker.
 */
#include "topway_panel_core.h"

/* With the longest text after them, about 256 bytes go out beyond the last reply. */
#define BYTES_BEFORE_A_READ 120u
/* For a reply, beyond the bytes' own time. */
#define TIMEOUT_MS 200u
#define TRIES_FOR_A_VARIABLE 3u
#define MISSES_WHEN_OFFLINE 4u
/* Noise can make the module wait for the rest of a long frame. Quick reads of the marker complete any such frame. */
#define QUICK_TIMEOUT_MS 10u
#define MISSES_WHEN_GONE 255u

#define SHORTEST_SWEEP_MS 100u
/* A sweep takes this many times the time of its bytes, so that the line is mostly free. */
#define SWEEP_STRETCH 5u
/* A shown variable is sent again once in this many sweeps. */
#define SWEEPS_TO_HEAL 8u

#define BITS_IN_256_BYTES 2560UL
#define LONGEST_LINE_MS 10000u

uint8_t topway_panel_begin(topway_panel *panel, uint32_t baud, topway_framing framing) {
    if (!TOPWAY_IS_FRAMING(framing)) {
        return TOPWAY_ERROR_FRAMING;
    }
    if (baud < TOPWAY_BAUD_1200) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    topway_marker_prepare(panel);
    panel->framing = (uint8_t)framing;
    panel->ms_for_256_bytes = (uint16_t)(BITS_IN_256_BYTES * 1000 / baud + 1);
    return TOPWAY_OK;
}

topway_status topway_panel_init(topway_panel *panel, uint32_t baud, topway_framing framing) {
    if (panel == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    topway_fill(panel, sizeof *panel, 0);
    return topway_panel_begin(panel, baud, framing);
}

bool topway_panel_is_online(const topway_panel *panel) {
    return panel->task != TOPWAY_TASK_FIND && panel->misses < MISSES_WHEN_OFFLINE;
}

TOPWAY_NOT_INLINED static uint16_t line_ms(const topway_panel *panel, uint16_t bytes) {
    const uint32_t ms = (uint32_t)bytes * panel->ms_for_256_bytes / 256;
    return ms < LONGEST_LINE_MS ? (uint16_t)ms : LONGEST_LINE_MS;
}

/* ---- Sending ---- */

static void begin_sweep(topway_panel *panel) {
    uint16_t bytes = 2 * TOPWAY_FRAME_COST;
    uint8_t turn = ++panel->sweeps;
    topway_variable *variable;
    for (variable = &panel->page; variable != NULL; variable = variable->next) {
        const unsigned cost = TOPWAY_FRAME_COST + variable->kind(panel, variable, TOPWAY_JOB_MEASURE);
        if (variable->flags & TOPWAY_FLAG_EDITABLE) {
            variable->flags |= TOPWAY_FLAG_DUE;
            bytes = (uint16_t)(bytes + cost + (variable->flags & TOPWAY_FLAG_UNNUMBERED ? 3 : 1) * TOPWAY_FRAME_COST);
        } else if (variable->state != TOPWAY_STATE_EMPTY) {
            bytes = (uint16_t)(bytes + cost / SWEEPS_TO_HEAL + 1);
            if (turn++ % SWEEPS_TO_HEAL == 0) {
                variable->state = TOPWAY_STATE_UNSENT;
            }
        }
    }
    panel->is_marker_due = true;
    panel->ms_to_sweep = (uint16_t)(SHORTEST_SWEEP_MS + SWEEP_STRETCH * line_ms(panel, bytes));
}

/* Starts after the last variable that was written, so that all get their turn. */
static bool begin_next_write(topway_panel *panel) {
    topway_variable *variable = panel->written;
    do {
        variable = variable == NULL ? &panel->page : variable->next;
        if (variable != NULL && variable->state >= TOPWAY_STATE_CHANGED) {
            variable->kind(panel, variable, TOPWAY_JOB_WRITE);
            if (TOPWAY_IS_SENDING(panel)) {
                panel->written = variable;
                return true;
            }
        }
    } while (variable != panel->written);
    return false;
}

static bool choose_next_read(topway_panel *panel) {
    topway_variable *variable = panel->asked;
    do {
        variable = variable == NULL ? &panel->page : variable->next;
        if (variable == NULL ? panel->is_marker_due : (variable->flags & TOPWAY_FLAG_DUE) != 0) {
            panel->asked = variable;
            if (variable == NULL) {
                panel->task = TOPWAY_TASK_CHECK;
            } else {
                panel->task = variable->flags & TOPWAY_FLAG_UNNUMBERED ? TOPWAY_TASK_DRAIN : TOPWAY_TASK_READ;
            }
            return true;
        }
    } while (variable != panel->asked);
    return false;
}

static void begin_read(topway_panel *panel) {
    const bool is_quick = panel->misses >= MISSES_WHEN_OFFLINE && panel->misses < MISSES_WHEN_GONE;
    uint16_t bytes = (uint16_t)(2 * TOPWAY_FRAME_COST + (panel->misses == 0 ? panel->unanswered : 0));
    if (TOPWAY_READS_A_VARIABLE(panel)) {
        panel->asked->kind(panel, panel->asked, TOPWAY_JOB_READ);
        bytes += panel->asked->size;
    } else {
        topway_sender_begin_read(panel, panel->marker);
        if (panel->task == TOPWAY_TASK_DRAIN) {
            /* The address's last byte. */
            panel->sender.head[TOPWAY_ADDRESS_LENGTH] ^= TOPWAY_N16_ITEM_SIZE;
        }
    }
    panel->is_waiting = true;
    panel->receiver.may_be_answer = false;
    panel->ms_to_timeout = (uint16_t)((is_quick ? QUICK_TIMEOUT_MS : TIMEOUT_MS) + line_ms(panel, bytes));
}

/* The same read is sent again, so a late reply still counts. After some tries, only the marker is read. */
static void count_miss(topway_panel *panel) {
    if (panel->misses < MISSES_WHEN_GONE) {
        panel->misses++;
    }
    if (panel->misses >= TRIES_FOR_A_VARIABLE && panel->task != TOPWAY_TASK_FIND) {
        panel->task = TOPWAY_TASK_CHECK;
    }
}

/* The value borrows the page's copy, which is free now. A constant would take RAM on an AVR. */
static void begin_marker_write(topway_panel *panel) {
    uint8_t *const value = TOPWAY_COPY(&panel->page);
    value[0] = TOPWAY_MARKER_VALUE >> 8;
    value[1] = TOPWAY_MARKER_VALUE & 0xFF;
    topway_sender_begin_at(panel, TOPWAY_N16_WRITE_CODE, panel->marker, value, TOPWAY_N16_ITEM_SIZE);
    panel->task = TOPWAY_TASK_FREE;
}

static bool begin_next_frame(topway_panel *panel) {
    if (panel->is_waiting) {
        if (panel->ms_to_timeout != 0) {
            return false;
        }
        count_miss(panel);
    } else if (panel->task == TOPWAY_TASK_WRITE_MARKER) {
        begin_marker_write(panel);
        return true;
    } else if (panel->task == TOPWAY_TASK_FREE) {
        if (panel->ms_to_sweep == 0) {
            begin_sweep(panel);
        }
        if (panel->unanswered >= BYTES_BEFORE_A_READ) {
            panel->is_marker_due = true;
        } else if (begin_next_write(panel)) {
            return true;
        }
        if (!choose_next_read(panel)) {
            return false;
        }
    }
    begin_read(panel);
    return true;
}

static void count_down(uint16_t *ms, uint16_t passed) {
    *ms = *ms > passed ? (uint16_t)(*ms - passed) : 0;
}

TOPWAY_NOT_INLINED size_t topway_panel_send(topway_panel *panel, uint32_t now_ms, uint8_t *out, size_t room) {
    uint16_t passed;
    size_t count = 0;
    TOPWAY_HIDE_ADDRESS(panel);
    if (panel->ms_for_256_bytes == 0) {
        return 0;
    }
    passed = (uint16_t)((uint16_t)now_ms - panel->now_ms);
    panel->now_ms = (uint16_t)now_ms;
    count_down(&panel->ms_to_sweep, passed);
    if (!TOPWAY_IS_SENDING(panel)) {
        count_down(&panel->ms_to_timeout, passed);
    }
    while (count < room && (TOPWAY_IS_SENDING(panel) || begin_next_frame(panel))) {
        out[count++] = topway_sender_next(panel);
        if (panel->unanswered < UINT8_MAX) {
            panel->unanswered++;
        }
    }
    return count;
}

/* ---- Receiving ---- */

/* Editable variables are sent again only to a display that has lost them. Otherwise an edit could be overwritten. */
static void send_again(topway_panel *panel, uint8_t unless_flags) {
    topway_variable *variable;
    for (variable = &panel->page; variable != NULL; variable = variable->next) {
        if (variable->state != TOPWAY_STATE_EMPTY && (variable->flags & unless_flags) == 0) {
            variable->state = TOPWAY_STATE_UNSENT;
        }
    }
}

static void restore(topway_panel *panel) {
    send_again(panel, 0);
    topway_page_prepare(panel);
    /* The page goes first, because entering a page can change variables. */
    panel->written = panel->asked = NULL;
    panel->ms_to_sweep = 0;
    panel->task = TOPWAY_TASK_WRITE_MARKER;
}

static void finish_reading(topway_panel *panel) {
    topway_variable *const variable = panel->asked;
    variable->flags &= (uint8_t) ~(TOPWAY_FLAG_DUE | TOPWAY_FLAG_UNREAD);
    variable->kind(panel, variable, TOPWAY_JOB_AFTER_READING);
}

/* If the program has set the variable meanwhile, its value wins. */
static void accept_reading(topway_panel *panel) {
    topway_variable *const variable = panel->asked;
    uint8_t index;
    if (variable->state <= TOPWAY_STATE_SETTLED) {
        for (index = 0; index < variable->size; index++) {
            variable->bytes[index] = TOPWAY_COPY(variable)[index];
        }
        if (variable->state == TOPWAY_STATE_SETTLED) {
            variable->flags |= TOPWAY_FLAG_EDITED;
        }
        variable->state = TOPWAY_STATE_SETTLED;
    }
    finish_reading(panel);
}

static void hear_variable(topway_panel *panel, uint8_t task) {
    topway_variable *const variable = panel->asked;
    bool is_equal;
    variable->kind(panel, variable, TOPWAY_JOB_TIDY_READING);
    is_equal = variable->state != TOPWAY_STATE_EMPTY && topway_variable_equals_copy(variable);
    if (is_equal || variable->state > TOPWAY_STATE_SETTLED) {
        if (variable->state == TOPWAY_STATE_UNCONFIRMED) {
            variable->state = is_equal ? TOPWAY_STATE_SETTLED : TOPWAY_STATE_UNSENT;
        }
        finish_reading(panel);
    } else if (task == TOPWAY_TASK_READ) {
        /* The second reading overwrites the first, so the two are compared by their CRCs. */
        panel->first_reading_crc = panel->receiver.crc;
        panel->task = TOPWAY_TASK_READ_AGAIN;
    } else if (panel->receiver.crc == panel->first_reading_crc) {
        panel->task = TOPWAY_TASK_VOUCH;
    }
}

/* Returns whether the display has started. Noise can change one reply, so it takes two wrong markers to say so. */
static bool hear_marker(topway_panel *panel, uint8_t task) {
    const uint8_t *const value = panel->receiver.params + TOPWAY_SUCCESSIVE_READ_REPLY_FIXED_LEN;
    const bool is_right = TOPWAY_PAIR_AT(value) == TOPWAY_MARKER_VALUE;
    if (task == TOPWAY_TASK_FIND || (task == TOPWAY_TASK_CHECK_AGAIN && !is_right)) {
        restore(panel);
        return true;
    }
    panel->is_marker_due = false;
    if (!is_right) {
        panel->task = TOPWAY_TASK_CHECK_AGAIN;
    } else if (task == TOPWAY_TASK_VOUCH) {
        accept_reading(panel);
    }
    return false;
}

static topway_panel_event hear_answer(topway_panel *panel) {
    const uint8_t task = panel->task;
    const bool is_variable = TOPWAY_READS_A_VARIABLE(panel);
    if (panel->misses >= MISSES_WHEN_OFFLINE) {
        send_again(panel, TOPWAY_FLAG_EDITABLE);
    }
    panel->is_waiting = false;
    panel->misses = panel->unanswered = 0;
    panel->task = TOPWAY_TASK_FREE;
    if (is_variable) {
        hear_variable(panel, task);
    } else if (task == TOPWAY_TASK_DRAIN) {
        panel->task = TOPWAY_TASK_READ;
    } else if (hear_marker(panel, task)) {
        return TOPWAY_PANEL_STARTED;
    }
    return TOPWAY_PANEL_NOTHING;
}

/* An event is only a hint that something may have been edited. */
static topway_panel_event hear_event(topway_panel *panel, topway_key *key) {
    const uint8_t code = panel->receiver.code, *const params = panel->receiver.params;
    const bool is_key = code == TOPWAY_KEY_DOWN_CODE || code == TOPWAY_KEY_RELEASE_CODE;
    if (is_key || code == TOPWAY_VP_VALUE_CODE) {
        topway_panel_expect_edits(panel);
    }
    if (!is_key || TOPWAY_PAIR_AT(params + TOPWAY_KEY_DOWN_PAGE_AT) > TOPWAY_DISP_PAGE_PAGE_MAX) {
        return TOPWAY_PANEL_NOTHING;
    }
    key->page = TOPWAY_PAIR_AT(params + TOPWAY_KEY_DOWN_PAGE_AT);
    key->id = params[TOPWAY_KEY_DOWN_KEY_AT];
    return code == TOPWAY_KEY_DOWN_CODE ? TOPWAY_PANEL_KEY_DOWN : TOPWAY_PANEL_KEY_RELEASE;
}

TOPWAY_NOT_INLINED topway_panel_event topway_panel_receive(topway_panel *panel, uint8_t byte, topway_key *key) {
    TOPWAY_HIDE_ADDRESS(panel);
    if (!topway_receiver_take(panel, byte)) {
        return TOPWAY_PANEL_NOTHING;
    }
    return topway_receiver_has_answer(panel) ? hear_answer(panel) : hear_event(panel, key);
}
