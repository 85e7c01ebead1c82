/* Included ahead of the vectors, so that the stack is painted around each call that they make into the library. */
#include "check.h"

enum { PAINTED_WORDS = 256, PAINT = 0x5EED5EED };

extern unsigned long deepest;
extern topway_status measured_status;

#define MEASURE(call)                                                                 \
    do {                                                                              \
        volatile uint32_t *top;                                                       \
        int depth;                                                                    \
        __asm__ volatile("mov %0, sp" : "=r"(top));                                   \
        for (depth = PAINTED_WORDS; depth > 0; depth--) top[-depth] = PAINT;          \
        measured_status = call;                                                       \
        for (depth = PAINTED_WORDS; depth > 0 && top[-depth] == PAINT; depth--) {}    \
        if (4ul * (unsigned)depth > deepest) deepest = 4ul * (unsigned)depth;         \
    } while (0)

#undef CHECK_ENCODED
#define CHECK_ENCODED(call, bytes, length) \
    MEASURE(call);                         \
    check_encoded(measured_status, bytes, length, "", __LINE__)

const topway_item *measure_decoding(int from_host, topway_framing framing, const uint8_t *bytes, size_t length);
#define decode_one measure_decoding
