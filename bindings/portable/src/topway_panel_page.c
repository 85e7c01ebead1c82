/* The page, which the panel treats as an editable variable. */
#include "topway_panel_core.h"

/* A page that does not exist, or that jumps on at once, never reads back. Then the panel takes the display's page. */
#define MOST_WRITES 5u

static unsigned page_kind(topway_panel *panel, topway_variable *page, uint8_t job) {
    if (job == TOPWAY_JOB_READ) {
        topway_sender_begin(panel, TOPWAY_READ_PG_ID_CODE, NULL, 0);
    } else if (job == TOPWAY_JOB_WRITE) {
        if ((page->flags & TOPWAY_FLAG_PAGE_WAS_ASKED_FOR) && panel->page_writes < MOST_WRITES) {
            panel->page_writes++;
            topway_sender_begin(panel, TOPWAY_DISP_PAGE_CODE, topway_variable_take(page), TOPWAY_DISP_PAGE_FIXED_LEN);
        } else {
            page->state = TOPWAY_STATE_EMPTY;
        }
    }
    return 0;
}

TOPWAY_NOT_INLINED void topway_page_prepare(topway_panel *panel) {
    TOPWAY_HIDE_ADDRESS(panel);
    panel->page.kind = page_kind;
    panel->page.bytes = panel->page_memory;
    panel->page.size = TOPWAY_DISP_PAGE_FIXED_LEN;
    panel->page.flags |= TOPWAY_FLAG_EDITABLE;
    panel->page_writes = 0;
}

topway_status topway_panel_show_page(topway_panel *panel, uint16_t page) {
    uint8_t bytes[TOPWAY_DISP_PAGE_FIXED_LEN];
    if (page > TOPWAY_DISP_PAGE_PAGE_MAX) {
        return TOPWAY_REFUSED_DISP_PAGE_PAGE;
    }
    topway_page_prepare(panel);
    panel->page.flags |= TOPWAY_FLAG_PAGE_WAS_ASKED_FOR;
    /* The operator may just have left this very page. If so, the next reading differs and the page is written. */
    if (panel->page.state == TOPWAY_STATE_SETTLED) {
        panel->page.state = TOPWAY_STATE_UNCONFIRMED;
    }
    bytes[0] = (uint8_t)(page >> 8);
    bytes[1] = (uint8_t)page;
    topway_variable_set(&panel->page, bytes);
    return TOPWAY_OK;
}

uint16_t topway_panel_page(const topway_panel *panel) {
    return TOPWAY_PAIR_AT(panel->page_memory);
}
