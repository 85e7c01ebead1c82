#include <stdio.h>
#include <topway.h>

int main(void) {
    uint8_t frame[TOPWAY_N16_WRITE_MAX_LEN];
    size_t length;
    topway_status status = topway_encode_n16_write(TOPWAY_FRAMING_BASIC, 0x080000, -2, frame, sizeof frame, &length);
    if (status != TOPWAY_OK) {
        fprintf(stderr, "%s\n", topway_status_text(status));
        return 1;
    }
    for (size_t i = 0; i < length; i++) {
        printf("%02X", frame[i]);
    }
    return 0;
}
