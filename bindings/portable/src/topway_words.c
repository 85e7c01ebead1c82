/* Finds the text for a status. */
#include "topway_codec.h"

#ifdef __AVR__
#define STATUS_OF(row) pgm_read_word(&(row)->status)
#define TEXT_OF(row) ((const char *)pgm_read_word(&(row)->text))
#elif !defined(STATUS_OF)
#define STATUS_OF(row) ((row)->status)
#define TEXT_OF(row) ((row)->text)
#endif

static const char *find(const struct topway_words *row, topway_status status) {
    while (TEXT_OF(row) != NULL && STATUS_OF(row) != status) {
        row++;
    }
    return TEXT_OF(row);
}

const char *topway_status_field(topway_status status) {
    return find(topway_refused_fields, status);
}

const char *topway_status_text(topway_status status) {
    const char *text = find(topway_general_texts, status);
    if (text == NULL) {
#if TOPWAY_WITH_REFUSAL_TEXTS
        text = find(topway_refusal_texts, status);
#else
        text = topway_status_field(status) != NULL ? topway_any_refusal_text : NULL;
#endif
    }
    return text != NULL ? text : topway_unknown_status_text;
}
