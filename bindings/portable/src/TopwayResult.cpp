/* An ESP8266 keeps constants in RAM unless they are PROGMEM, and plain C code cannot read those. So TopwayResult has a
 * copy of the texts in PROGMEM. The linker drops whichever copy is not used. */
#if defined(ARDUINO) && defined(ESP8266)

#include "TopwayResult.h"

extern "C" {
#include "topway_codec.h"
}

#undef TOPWAY_IN_FLASH
#define TOPWAY_IN_FLASH PROGMEM
#define STATUS_OF(row) pgm_read_word(&(row)->status)
#define TEXT_OF(row) static_cast<const char *>(pgm_read_ptr(&(row)->text))

namespace topwayInFlash {
#include "topway_statuses.c"
#include "topway_words.c"
} // namespace topwayInFlash

const __FlashStringHelper *TopwayResult::reason() const {
    return reinterpret_cast<const __FlashStringHelper *>(topwayInFlash::topway_status_text(status_));
}

#endif
