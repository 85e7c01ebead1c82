/* A panel's buttons. A button is an editable number that the panel keeps at 0, and a press is an edit of it. */
#include "topway_panel_core.h"

static int32_t value_of(const topway_button *button) {
    int16_t narrow;
    int32_t wide;
    topway_frame_number(&narrow, button->memory, sizeof narrow);
    topway_frame_number(&wide, button->memory, sizeof wide);
    return button->variable.size == sizeof narrow ? narrow : wide;
}

/* The operator may have edited a setting just before the press. So a press waits until all are read once more. */
static void follow_press(topway_panel *panel, topway_button *button) {
    topway_variable *const variable = &button->variable;
    if (variable->state != TOPWAY_STATE_SETTLED || value_of(button) == 0) {
        variable->flags &= (uint8_t)~TOPWAY_FLAG_PRESS_WAITS;
    } else if ((variable->flags & TOPWAY_FLAG_PRESS_WAITS) == 0) {
        variable->flags |= TOPWAY_FLAG_PRESS_WAITS;
        topway_panel_expect_edits(panel);
    } else if (!topway_panel_has_read_edits(panel)) {
        variable->flags |= TOPWAY_FLAG_DUE;
    } else {
        button->press = value_of(button);
        variable->state = TOPWAY_STATE_UNSENT;
    }
}

static unsigned button_kind(topway_panel *panel, topway_variable *variable, uint8_t job) {
    if (job == TOPWAY_JOB_AFTER_READING) {
        follow_press(panel, (topway_button *)variable);
    } else if (job == TOPWAY_JOB_WRITE) {
        /* A restart loses the edits before a waiting press, so the press is dropped too. */
        topway_fill(variable->bytes, variable->size, 0);
    }
    return topway_number_kind(panel, variable, job);
}

topway_status topway_button_init(topway_button *button, topway_panel *panel, uint32_t address) {
    const uint8_t width = address >= TOPWAY_N16_FIRST ? TOPWAY_N16_ITEM_SIZE : TOPWAY_N32_ITEM_SIZE;
    if (button == NULL || panel == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    topway_variable_prepare(&button->variable, button_kind, button->memory, width, TOPWAY_FLAG_EDITABLE);
    /* A press from before the program started is cleared, and does not count. */
    button->variable.state = TOPWAY_STATE_UNSENT;
    button->press = 0;
    if (!topway_is_variable(address, width)) {
        return TOPWAY_ERROR_ADDRESS;
    }
    return topway_variable_add(&button->variable, panel, address);
}

int32_t topway_button_take(topway_button *button) {
    const int32_t press = button->press;
    button->press = 0;
    return press;
}
