/*
 * Converts a sketch's texts, which the Arduino IDE saves as UTF-8, to the display's code page.
 *
 *     #include <TopwayUtf8.h>
 *     line = topwayFromUtf8("18°C", topwayCp1252);
 */
#ifndef TOPWAY_UTF8_H
#define TOPWAY_UTF8_H

#include "TopwayCodePages.h"

/** A character that the code page lacks, or that is not valid UTF-8, becomes a question mark. */
inline String topwayFromUtf8(const String &text, const TopwayCodePage &page) {
    String converted;
    const uint8_t *next = reinterpret_cast<const uint8_t *>(text.c_str());
    while (next != nullptr && *next != '\0') {
        const uint8_t first = *next++;
        if (first < 0x80) {
            converted += static_cast<char>(first);
            continue;
        }
        /* No table has a character of four bytes. */
        const unsigned expected = (first & 0xE0) == 0xC0 ? 1 : (first & 0xF0) == 0xE0 ? 2 : 0;
        uint16_t character = first & 0x1F;
        unsigned following = 0;
        for (; (*next & 0xC0) == 0x80; following++) {
            character = static_cast<uint16_t>(character << 6 | (*next++ & 0x3F));
        }
        char byte = '?';
        for (uint8_t index = 0; index < 0x80 && expected != 0 && following == expected && character != 0; index++) {
            if (pgm_read_word(&page.characters[index]) == character) {
                byte = static_cast<char>(0x80 + index);
            }
        }
        converted += byte;
    }
    return converted;
}

#endif
