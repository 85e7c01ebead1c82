/* What the parts of the link share. Internal to the library. docs/link.md explains the rules and the terms.
 * Each file calls only those before it in this row: recovery, echo, line, job, receive, port, step, calls. */
#ifndef TOPWAY_LINK_H
#define TOPWAY_LINK_H

#include "topway_codec.h"

enum task {
    TASK_REQUEST,
    TASK_WAIT_FOR_BOOT,
    TASK_SETTLE,
    /* The module has never replied, so its TX may not be connected. Silence is then not a failure. */
    TASK_SETTLE_ONE_WAY
};

enum stage {
    /* There is no job. */
    IDLE,
    QUEUED,
    WRITING_ZEROS,
    WRITING_RESYNC,
    AWAITING_RESYNC,
    WRITING_REQUEST,
    AWAITING_ECHO,
    AWAITING_ANSWER,
    CHANGING_BAUD,
    SETTLING,
    FINISHED
};

enum alignment { IN_STEP, OUT_OF_STEP, AMBIGUOUS };

/* Whether the module is known to have read all that was written. UNCONFIRMABLE: the last command, such as a reset, may
 * have left the module unable to answer. */
enum delivery { CONFIRMED, UNCONFIRMED, UNCONFIRMABLE };

/* Which call is further up the stack. */
enum running { RUNS_NOTHING, RUNS_POLL, RUNS_BLOCKING_CALL };

enum echo_belief { ECHO_UNKNOWN, ECHO_UNLIKELY, ECHO_ABSENT, ECHO_PRESENT };
enum echo_state { FILTER_OFF, FILTER_MATCHING, FILTER_COUNTING, FILTER_THROUGH };

/* What one step of the link did. */
enum step { STEP_WAITS, STEP_WORKED, STEP_EVENT, STEP_DONE };

/* How many replies in a row may lack a following ack before the link stops waiting for one. */
#define MISSES_IF_ASSUMED 2
#define MISSES_IF_SEEN 4

/* The wait for an echo, or for the ack after a reply. These come at once or not at all. */
#define SHORT_WAIT_MS 100

/* Longer than any reply. So noise that looks like the start of a reply with no length field is skipped at once. */
#define NO_DATA_REPLY 0xFFFFu

/* Received bytes that the link has not taken yet. */
struct input {
    const uint8_t *next;
    size_t left;
};

/* ---- topway_line.c: time, and being in step ---- */

uint32_t topway_line_wire_us(const topway_link *link, uint32_t bytes);
uint32_t topway_line_ms(uint32_t microseconds);
uint32_t topway_line_packet_timeout_ms(const topway_link *link);
void topway_line_set_baud(topway_link *link, uint32_t baud);
/* Brings every timer up to this time. */
void topway_line_pass_time(topway_link *link, uint32_t now);
/* Like topway_line_pass_time, with the time from the now_ms callback, if there is one. */
void topway_line_read_clock(topway_link *link);
void topway_line_doubt(topway_link *link);
void topway_line_unanswered(topway_link *link, uint8_t code);

/* ---- topway_job.c: how a job and its attempts begin and end ---- */

void topway_job_begin(topway_link *link, uint8_t task, uint32_t retries);
void topway_job_queue(topway_link *link);
void topway_job_begin_settling(topway_link *link);
void topway_job_succeed(topway_link *link);
void topway_job_fail_attempt(topway_link *link);
void topway_job_cancel(topway_link *link);
void topway_job_time_out(topway_link *link);
/* Waits in this stage until the written bytes have left the port, and `more_ms` longer. */
void topway_job_wait_in(topway_link *link, uint8_t stage, uint32_t more_ms);
/* The link stops waiting. Records what the module may still send, or may still be waiting for. */
void topway_job_abandon(topway_link *link);
/* Returns STEP_DONE. */
uint8_t topway_job_end(topway_link *link);

/* ---- topway_receive.c: what the module's bytes mean ---- */

/* Takes the unread byte, or else `input`, until an event has gone to its callback, the job is over or nothing is left.
 * Returns whether an event came. */
bool topway_receive(topway_link *link, struct input *input);
/* Gives the unread byte to the decoder, if nothing must see it first. Returns whether that is all there is to do. */
bool topway_receive_within_frame(topway_link *link);
/* How long the line may stay silent before the link must act. */
uint32_t topway_receive_wait_ms(const topway_link *link);

/* ---- topway_port.c: reading and writing ---- */

/* Writes a request, or zeros for NULL. Returns whether the port took it all. */
bool topway_port_write(topway_link *link, const struct topway_request *request);
/* Waits for a byte, unless one is still unread. Counts the bytes that came in a row. Returns false if the port
 * failed. */
bool topway_port_read(topway_link *link, uint32_t timeout_ms, uint16_t *in_a_row);
/* A timeout may expire only when the port is empty, or when input never stops. See "The drain rule" in docs/link.md. */
#define IS_DRAINED(in_a_row) ((in_a_row) == 0 || (in_a_row) > 4096)

/* ---- topway_step.c: what to write next, and when to give up ---- */

/* After STEP_DONE, the link's `result` is the job's status. */
uint8_t topway_step(topway_link *link, bool was_fed, bool is_drained);
uint32_t topway_step_wait_ms(const topway_link *link);

/* ---- topway_echo.c: taking the host's own bytes out of the input ---- */

#if TOPWAY_WITH_ECHO
#define ECHO_BELIEF(link) ((link)->echo.belief)
#define ECHO_STATE(link) ((link)->echo.state)
#define ECHO_HELD(link) ((link)->echo.held)
#define ECHO_HAS_RELEASED(link) ((link)->echo.released != (link)->echo.release_end)
/* Call it before each write, with NULL for zeros. */
void topway_echo_expect(topway_link *link, const struct topway_request *request, uint32_t length);
void topway_echo_release(topway_link *link);
void topway_echo_stop(topway_link *link);
/* The next byte that is the module's, or -1. */
int topway_echo_next_byte(topway_link *link, struct input *input);
void topway_echo_on_answer(topway_link *link);
void topway_echo_on_waited(topway_link *link);
/* Takes the host's own bytes out of the count of dropped ones. Returns whether the last noise had any. */
bool topway_echo_claim_noise(topway_link *link);
#else
#define ECHO_BELIEF(link) ((uint8_t)ECHO_ABSENT)
#define ECHO_STATE(link) ((uint8_t)FILTER_OFF)
#define ECHO_HELD(link) 0
#define ECHO_HAS_RELEASED(link) false
#define topway_echo_expect(link, request, length) ((void)0)
#define topway_echo_release(link) ((void)0)
#define topway_echo_stop(link) ((void)0)
#define topway_echo_next_byte(link, input) ((input)->left == 0 ? -1 : ((input)->left--, *(input)->next++))
#define topway_echo_on_answer(link) ((void)0)
#define topway_echo_on_waited(link) ((void)0)
#define topway_echo_claim_noise(link) false
#endif

#define ECHO_IS_DECIDED(link) (ECHO_BELIEF(link) >= ECHO_ABSENT)
#define ECHO_HAS_MATCHED(link) (ECHO_STATE(link) >= FILTER_COUNTING)
/* The echo comes before the answer. So while the echo is still expected, nothing counts as the answer. */
#define ECHO_IS_DUE(link) (ECHO_BELIEF(link) == ECHO_PRESENT && ECHO_STATE(link) == FILTER_MATCHING)

/* ---- topway_recovery.c: counting reboots, and zeros for a module that still waits for bytes ---- */

#if TOPWAY_WITH_REBOOT_COUNT
#define REBOOTS(link) ((link)->reboots)
void topway_reboots_pass_time(topway_link *link, uint32_t elapsed_ms);
void topway_reboots_on_success(topway_link *link);
void topway_reboots_on_missed(topway_link *link);
void topway_reboots_on_frame(topway_link *link);
void topway_reboots_on_missing_ack(topway_link *link);
#define topway_reboots_on_answer(link) ((link)->unheard_ms = 0)
#define topway_reboots_on_greeting(link) ((link)->reboots++)
#else
#define REBOOTS(link) 0
#define topway_reboots_pass_time(link, elapsed_ms) ((void)0)
#define topway_reboots_on_success(link) ((void)0)
#define topway_reboots_on_missed(link) ((void)0)
#define topway_reboots_on_frame(link) ((void)0)
#define topway_reboots_on_missing_ack(link) ((void)0)
#define topway_reboots_on_answer(link) ((void)0)
#define topway_reboots_on_greeting(link) ((void)0)
#endif

/* How many bytes go to the write callback at a time. Zeros are also sent in pieces of this size. */
#define PIECE_LENGTH 16u

#if TOPWAY_WITH_PADDING
#define ARE_ZEROS_DUE(link) ((link)->zeros_due != 0)
void topway_padding_on_request(topway_link *link);
void topway_padding_on_abandoned(topway_link *link);
void topway_padding_clear(topway_link *link);
#define topway_padding_on_written(link) topway_subtract(&(link)->zeros_due, PIECE_LENGTH)
#else
#define ARE_ZEROS_DUE(link) false
#define topway_padding_on_request(link) ((void)0)
#define topway_padding_on_abandoned(link) ((void)0)
#define topway_padding_clear(link) ((void)0)
#define topway_padding_on_written(link) ((void)0)
#endif

#endif
