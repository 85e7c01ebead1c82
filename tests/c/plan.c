/* Many variables at once. */
#include "script.h"

#define COUNT(array) (sizeof array / sizeof *array)
#define SCRATCH scratch, sizeof scratch
#define TEXT_FRAME "AA42 00000080 486900" TAIL
#define FILL_FRAME "AA47 00020000 0002 00011170" TAIL
#define RUN_FRAME "AA82 00080000 03 0001 FFFE 0003" TAIL

static uint8_t scratch[32];
static topway_change changes[7];

static void mix_changes(void) {
    static const topway_change mixed[COUNT(changes)] = {
        {.address = 0x080004, .value = 3},     {.address = 0x080000, .value = 9}, {.address = 0x020004, .value = 70000},
        {.address = 0x80, .text = "Hi"},       {.address = 0x080002, .value = -2},
        {.address = 0x020000, .value = 70000}, {.address = 0x080000, .value = 1},
    };
    memcpy(changes, mixed, sizeof changes);
}

static void an_update_merges_and_the_last_value_wins(void) {
    begin(TOPWAY_ACKS_ON, 0);
    mix_changes();
    for (int round = 0; round < 2; round++) {
        turn(TEXT_FRAME, ACK);
        turn(FILL_FRAME, KEY_DOWN("01") ACK);
        turn(RUN_FRAME, ACK);
        CHECK(topway_update(&lcd, changes, COUNT(changes), SCRATCH) == TOPWAY_OK && is_played_out());
    }
    CHECK(topway_update(&lcd, NULL, 0, NULL, 0) == TOPWAY_OK && is_played_out() && port.events == 2);

    turn(TEXT_FRAME, NAK);
    CHECK(topway_update(&lcd, changes, COUNT(changes), SCRATCH) == TOPWAY_ERROR_NAK && is_played_out());
}

static void without_scratch_memory_values_go_singly(void) {
    topway_change pair[] = {{.address = 0x080000, .value = 1}, {.address = 0x080002, .value = 2}};
    begin(TOPWAY_ACKS_OFF, 0);
    turn("AA3D 00080000 0001" TAIL "AA3D 00080002 0002" TAIL, "");
    CHECK(topway_update(&lcd, pair, 2, NULL, 0) == TOPWAY_OK && is_played_out());
}

static void one_bad_change_stops_them_all(void) {
    static char too_long[129];
    static const struct {
        topway_change change;
        topway_status status;
    } cases[] = {
        {{.address = 0x080001}, TOPWAY_ERROR_ADDRESS},
        {{.address = 0x060000}, TOPWAY_ERROR_ADDRESS},
        {{.address = 0x080000, .value = 32768}, TOPWAY_ERROR_VALUE},
        {{.address = 0x020000, .value = INT32_MIN - 1LL}, TOPWAY_ERROR_VALUE},
        {{.address = 0x080000, .text = ""}, TOPWAY_ERROR_VALUE},
        {{.address = 0x80}, TOPWAY_ERROR_VALUE},
        {{.address = 0x80, .text = too_long}, TOPWAY_ERROR_VALUE},
        {{.address = 0x080000, .reserved = {too_long}}, TOPWAY_ERROR_ARGUMENT},
    };
    memset(too_long, 'a', 128);
    begin(TOPWAY_ACKS_OFF, 0);
    for (size_t index = 0; index < COUNT(cases); index++) {
        mix_changes();
        changes[6] = cases[index].change;
        CHECK_STATUS(topway_update(&lcd, changes, COUNT(changes), SCRATCH), cases[index].status);
    }
    CHECK_STATUS(topway_update(&lcd, NULL, 1, SCRATCH), TOPWAY_ERROR_NULL);
    CHECK_STATUS(topway_update(&lcd, changes, 1, NULL, 1), TOPWAY_ERROR_NULL);
    CHECK(is_played_out());
}

static int encodes(topway_plan *plan, const char *frame) {
    uint8_t bytes[32];
    size_t length;
    return topway_encode_plan(plan, bytes, sizeof bytes, &length) == TOPWAY_OK && equals_hex(bytes, length, frame);
}

static void a_plan_is_encoded_without_a_link(void) {
    topway_plan plan = {{NULL}};
    mix_changes();
    CHECK_STATUS(topway_plan_changes(NULL, TOPWAY_FRAMING_BASIC, changes, 1, SCRATCH), TOPWAY_ERROR_NULL);
    CHECK_STATUS(topway_plan_changes(&plan, 3, changes, 1, SCRATCH), TOPWAY_ERROR_FRAMING);
    CHECK_STATUS(topway_encode_plan(&plan, OUTPUT), TOPWAY_ERROR_NULL);
    CHECK_STATUS(topway_plan_confirm(&plan), TOPWAY_ERROR_NULL);

    CHECK(topway_plan_changes(&plan, TOPWAY_FRAMING_BASIC, changes, COUNT(changes), SCRATCH) == TOPWAY_OK);
    CHECK(encodes(&plan, TEXT_FRAME) && encodes(&plan, FILL_FRAME));
    CHECK_STATUS(topway_encode_plan(&plan, out, 16, &written), TOPWAY_ERROR_CAPACITY);
    CHECK_STATUS(topway_encode_plan(&plan, NULL, 17, &written), TOPWAY_ERROR_NULL);
    CHECK(encodes(&plan, RUN_FRAME));
    CHECK_STATUS(topway_encode_plan(&plan, OUTPUT), TOPWAY_END);
    CHECK_STATUS(topway_encode_plan(&plan, OUTPUT), TOPWAY_END);
}

static void a_plan_runs_on_a_polled_link(void) {
    topway_change others[] = {{.address = 0x080000, .value = 7}, {.address = 0x080002, .value = 8}};
    topway_plan plan;
    begin(TOPWAY_ACKS_ON, 0);
    mix_changes();
    turn(TEXT_FRAME, ACK);
    turn(FILL_FRAME, ACK);
    turn(RUN_FRAME, ACK);
    CHECK(topway_plan_changes(&plan, TOPWAY_FRAMING_BASIC, changes, COUNT(changes), SCRATCH) == TOPWAY_OK);
    CHECK_STATUS(topway_start_plan(NULL, &plan), TOPWAY_ERROR_NULL);
    CHECK_STATUS(topway_start_plan(&lcd, NULL), TOPWAY_ERROR_NULL);
    for (int command = 0; command < 3; command++) {
        CHECK(topway_start_plan(&lcd, &plan) == TOPWAY_OK);
        /* Neither may touch the scratch memory, which the started command needs. */
        CHECK_STATUS(topway_start_plan(&lcd, &plan), TOPWAY_ERROR_BUSY);
        CHECK_STATUS(topway_update(&lcd, others, 2, SCRATCH), TOPWAY_ERROR_BUSY);
        CHECK(finish(TOPWAY_OK) == TOPWAY_OK);
    }
    CHECK(topway_start_plan(&lcd, &plan) == TOPWAY_END && is_played_out());
}

static void reads_are_merged_and_keep_their_order(void) {
    topway_reading readings[] = {
        {.address = 0x080004}, {.address = 0x030000}, {.address = 0x080000},
        {.address = 0x020000}, {.address = 0x080004}, {.address = 0x081000},
    };
    begin(TOPWAY_ACKS_ON, 0);
    turn("AA45 00020000" TAIL, "AA45 FFFEEE90" TAIL ACK);
    turn("AA49 00030000" TAIL, "AA49 0000000100000000" TAIL ACK);
    turn("AA83 00080000 03" TAIL, "AA83 00080000 03 0001 0002 FFFD" TAIL ACK);
    turn("AA3E 00081000" TAIL, "AA3E FFFE" TAIL ACK);
    CHECK(topway_get_many(&lcd, readings, COUNT(readings)) == TOPWAY_OK && is_played_out());
    CHECK(readings[0].value == -3 && readings[1].value == 0x100000000 && readings[2].value == 1);
    CHECK(readings[3].value == -70000 && readings[4].value == -3 && readings[5].value == -2);

    turn("AA45 00020000" TAIL, NAK);
    CHECK(topway_get_many(&lcd, readings, COUNT(readings)) == TOPWAY_ERROR_NAK);
    CHECK(readings[0].address == 0x080004 && readings[3].address == 0x020000 && readings[3].value == -70000);

    readings[5].address = 0x80;
    CHECK_STATUS(topway_get_many(&lcd, readings, COUNT(readings)), TOPWAY_ERROR_ADDRESS);
    CHECK_STATUS(topway_get_many(&lcd, NULL, 1), TOPWAY_ERROR_NULL);
    CHECK(topway_get_many(&lcd, NULL, 0) == TOPWAY_OK && is_played_out());
}

static void reads_are_split_to_fit_the_buffer(void) {
    const topway_link_config config = {.acks = TOPWAY_ACKS_OFF};
    topway_reading readings[] = {{.address = 0x080000}, {.address = 0x080002}, {.address = 0x080012}, {.address = 0x080014}};
    /* All eleven would come in 33 bytes. */
    begin_with(&config, &all_callbacks, 32);
    turn("AA83 00080000 02" TAIL, "AA83 00080000 02 0001 0002" TAIL);
    turn("AA83 00080012 02" TAIL, "AA83 00080012 02 0003 0004" TAIL);
    CHECK(topway_get_many(&lcd, readings, 4) == TOPWAY_OK && is_played_out());
    CHECK(readings[0].value == 1 && readings[1].value == 2 && readings[2].value == 3 && readings[3].value == 4);
}

void check_plans(void) {
    an_update_merges_and_the_last_value_wins();
    without_scratch_memory_values_go_singly();
    one_bad_change_stops_them_all();
    a_plan_is_encoded_without_a_link();
    a_plan_runs_on_a_polled_link();
    reads_are_merged_and_keep_their_order();
    reads_are_split_to_fit_the_buffer();
}
