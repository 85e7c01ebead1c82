/* Prints the deepest stack of the encoders and of each decoder, over all the vectors. */
#include "board.h"
#include "stack.h"
#undef decode_one

unsigned long deepest;
topway_status measured_status;
static unsigned long deepest_decoder[2];

/* Behind a false header, so that recovery is measured too. */
const topway_item *measure_decoding(int from_host, topway_framing framing, const uint8_t *bytes, size_t length) {
    static topway_decoder decoder;
    static uint8_t buffer[200], stream[200] = {0xAA, 0x00, 0x60, 0xEE};
    static topway_item item;
    static const uint8_t *input;
    static size_t left;
    unsigned long deepest_encoder = deepest;

    memcpy(stream + 4, bytes, length);
    input = stream;
    left = 4 + length;
    deepest = deepest_decoder[from_host];
    MEASURE(from_host ? topway_decoder_init_from_host(&decoder, TOPWAY_PROTOCOL_6_12, framing, buffer, sizeof buffer)
                      : topway_decoder_init_from_module(&decoder, framing, buffer, sizeof buffer));
    while (measured_status == TOPWAY_OK) {
        MEASURE(topway_decoder_decode(&decoder, &input, &left, &item));
    }
    MEASURE(topway_decoder_expire(&decoder, &item));
    deepest_decoder[from_host] = deepest;
    deepest = deepest_encoder;
    return decode_one(from_host, framing, bytes, length);
}

static void report(const char *name, unsigned long bytes) {
    say(name);
    say_number(bytes);
    say("\n");
}

int main(void) {
    check_vectors();
    report("stack of any encoder: ", deepest);
    report("stack of the decoder for a module: ", deepest_decoder[0]);
    report("stack of the decoder for a host: ", deepest_decoder[1]);
    return check_summary();
}
