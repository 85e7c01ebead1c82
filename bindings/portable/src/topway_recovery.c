/* What a link does about a module that has rebooted, or that still waits for the rest of a write. */
#include "topway_link.h"

#if TOPWAY_WITH_REBOOT_COUNT

/* A module that is running answers a resync within this. */
#define PROMPT_MS 50

enum presence {
    /* No request has succeeded yet. A boot now loses no values, so it is not counted. */
    UNUSED,
    PRESENT,
    /* Since the last frame, a wait has timed out, or the program has waited for a boot. */
    MISSED,
    /* The last frame came after a long silence, but soon after the resync. If no ack follows, it was a boot's
     * greeting. */
    BACK_PROMPTLY
};

void topway_reboots_pass_time(topway_link *link, uint32_t elapsed_ms) {
    const uint16_t until_long = (uint16_t)(TOPWAY_SHORTEST_BOOT_MS - link->unheard_ms);
    link->unheard_ms = elapsed_ms < until_long ? (uint16_t)(link->unheard_ms + elapsed_ms) : TOPWAY_SHORTEST_BOOT_MS;
}

void topway_reboots_on_success(topway_link *link) {
    if (link->presence == UNUSED) {
        link->presence = PRESENT;
    }
}

void topway_reboots_on_missed(topway_link *link) {
    if (link->presence != UNUSED) {
        link->presence = MISSED;
    }
}

static bool is_prompt(const topway_link *link) {
    const bool is_late = link->stage == AWAITING_RESYNC && link->ms_left < link->timeout_ms &&
                         link->timeout_ms - link->ms_left > PROMPT_MS;
    return !is_late && link->alignment != AMBIGUOUS;
}

void topway_reboots_on_frame(topway_link *link) {
    const bool was_away = link->presence == MISSED && link->unheard_ms == TOPWAY_SHORTEST_BOOT_MS;
    link->unheard_ms = 0;
    if (link->presence != UNUSED) {
        link->presence = PRESENT;
    }
    if (was_away && is_prompt(link)) {
        link->presence = BACK_PROMPTLY;
    } else if (was_away) {
        topway_reboots_on_greeting(link);
    }
}

void topway_reboots_on_missing_ack(topway_link *link) {
    if (link->presence == BACK_PROMPTLY && !link->ack_came_first) {
        topway_reboots_on_greeting(link);
    }
}

#endif

#if TOPWAY_WITH_PADDING

static void raise_to(uint32_t *number, uint32_t least) {
    if (*number < least) {
        *number = least;
    }
}

void topway_padding_on_request(topway_link *link) {
    if (link->request.is_bitmap) {
        raise_to(&link->open_bitmap_length, topway_frame_length(&link->request, link->decoder.framing));
    }
}

void topway_padding_on_abandoned(topway_link *link) {
    uint32_t due = link->stage == WRITING_RESYNC ? 1 : 0;
    if (link->stage == WRITING_REQUEST) {
        due = topway_frame_length(&link->request, link->decoder.framing);
    }
    raise_to(&due, link->open_bitmap_length);
    raise_to(&link->zeros_due, due < TOPWAY_BP1_WRITE_MAX_LEN ? due : TOPWAY_BP1_WRITE_MAX_LEN);
    /* If these zeros are not enough, the module received a corrupt bitmap length. Send more next time. */
    link->open_bitmap_length = link->open_bitmap_length < TOPWAY_BP1_WRITE_MAX_COUNT ? 4 * link->open_bitmap_length : 0;
}

void topway_padding_clear(topway_link *link) {
    link->zeros_due = link->open_bitmap_length = 0;
}

#endif
