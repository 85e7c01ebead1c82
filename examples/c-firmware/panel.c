/*
 * A thermostat's screen on a bare Cortex-M, as a panel. Key 1 is warmer and any other is cooler.
 * So that a test can run it, it ends a second after the display has restarted. Real firmware would loop for ever.
 */
#include "board.h"
#include <topway_panel.h>

/* These must match the module's project. `topway project PATH --emit c` prints them. */
enum { MAIN_PAGE = 0, KEY_WARMER = 1 };
#define STATUS_TEXT 0x000080
#define TEMPERATURE 0x080000
#define SET_POINT 0x080002

static topway_panel panel;
/* In tenths of a degree. */
static topway_number temperature, set_point;
static topway_text status;
static char status_memory[TOPWAY_TEXT_MEMORY(16)];

static int set_up(void) {
    return topway_panel_init(&panel, 115200, TOPWAY_FRAMING_BASIC) == TOPWAY_OK &&
           topway_text_init(&status, &panel, STATUS_TEXT, 0, status_memory, sizeof status_memory) == TOPWAY_OK &&
           topway_number_init(&temperature, &panel, TEMPERATURE, 0) == TOPWAY_OK &&
           topway_number_init(&set_point, &panel, SET_POINT, TOPWAY_EDITABLE) == TOPWAY_OK &&
           topway_panel_show_page(&panel, MAIN_PAGE) == TOPWAY_OK;
}

int main(void) {
    const int16_t measured = 205;
    uint32_t starts = 0, started_at = 0;

    board_init();
    if (!set_up()) {
        return 1;
    }
    topway_number_set(&set_point, 210);

    while (starts < 2 || board_ms() - started_at < 1000) {
        uint8_t byte;
        topway_key key;
        while (uart_get(&byte)) {
            const topway_panel_event event = topway_panel_receive(&panel, byte, &key);
            if (event == TOPWAY_PANEL_KEY_DOWN) {
                topway_number_set(&set_point, topway_number_get(&set_point) + (key.id == KEY_WARMER ? 5 : -5));
            } else if (event == TOPWAY_PANEL_STARTED) {
                starts++;
                started_at = board_ms();
            }
        }

        topway_number_set(&temperature, measured);
        topway_text_set(&status, measured < topway_number_get(&set_point) ? "Heating" : "Idle");

        if (topway_panel_send(&panel, board_ms(), &byte, (size_t)uart_has_room()) != 0) {
            uart_put(byte);
        }
    }
    say("the screen is right again after a restart\n");
    return 0;
}
