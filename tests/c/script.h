/* A port that plays a script, on a clock that moves only when the link waits. Bytes are written in hex. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include "check.h"

#define TAIL " CC33C33C "
#define ACK " 3A3E "
#define NAK " 213E "
#define HAND_SHAKE "AA30" TAIL
#define READY "AA30 546F7077617920484D5420526561647900" TAIL
#define READ_VERSION "AA31" TAIL
#define VERSION "AA31 312E303600" TAIL
#define KEY_DOWN(key) "AA79 0001" key TAIL

enum { TIMEOUT_MS = 100, MAX_EVENTS = 8 };

extern struct port {
    uint32_t now;
    /* What the module does with the port. */
    int write_fails, read_fails, set_baud_fails, babbles;
    uint32_t write_takes_ms;
    /* What the link did with it. */
    uint32_t baud;
    size_t sent_at_baud_change, events, dones;
    topway_item event[MAX_EVENTS];
    topway_status done_status;
    int has_reply;
    topway_item reply;
    /* Run inside the callbacks. */
    void (*in_event)(const topway_item *event);
    void (*in_done)(void);
} port;

extern topway_link lcd;
extern const topway_callbacks all_callbacks, polling_callbacks;
/* Whether REQUEST and the like poll, rather than block. */
extern int is_polling;

/* A new script and link. The clock is about to wrap. */
void begin(topway_acks acks, uint32_t retries);
void begin_with(const topway_link_config *config, const topway_callbacks *callbacks, size_t capacity);
/* The link must write `request` next, and `delay_ms` after that the module sends `answer`. */
void turn_after(const char *request, uint32_t delay_ms, const char *answer);
void turn(const char *request, const char *answer);
void arrive(uint32_t delay_ms, const char *bytes);
/* Whether the link wrote all that the script says, and nothing else. */
int is_played_out(void);
int equals_hex(const uint8_t *bytes, size_t length, const char *hex);

/* Hands over what has arrived, and moves the clock on by a millisecond. */
topway_status poll_once(void);
/* Polls until a request that `started` is over, and returns its status. */
topway_status finish(topway_status started);

#define REQUEST(name, ...) (is_polling ? finish(topway_start_##name(&lcd, __VA_ARGS__)) : topway_##name(&lcd, __VA_ARGS__))

#endif
