/* Uses the constants of the awkward project, beside the system's own macros. */
#include "ui.h"
#include "ui.h"
#include <limits.h>
#include <stdio.h>

int main(void) {
    static const topway_link_config config = {.framing = PROJECT_FRAMING, .acks = PROJECT_ACKS};
    uint8_t frame[TOPWAY_N16_WRITE_MAX_LEN];
    size_t length, index;
    if (topway_encode_n16_write(config.framing, VP_IF, -2, frame, sizeof frame, &length) != TOPWAY_OK) {
        return 1;
    }
    for (index = 0; index < length - 2; index++) {
        printf("%02X", frame[index]);
    }
    printf(" %d %d\n", (int)PG_MENU_0010, (int)WIDTH_OF_VP_040000);
    return 0;
}
