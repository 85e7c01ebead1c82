/* What a job writes next, and what it does when its time is up. docs/link.md has the diagram. */
#include "topway_link.h"

/* Added to a reply's parameters when calculating the timeout: its framing, an ack, and a greeting's text. */
#define ANSWER_OVERHEAD_BYTES 32u
/* Ends a job whose link goes out of step again after every resync. */
#define MAX_RESYNCS 8
/* No port holds more than this. */
#define MAX_BACKLOG_BYTES 0x100000UL

/* The ack that follows an old reply must not be taken for the ack of this write. */
static bool awaits_old_ack(const topway_link *link) {
    return link->is_ack_owed && link->task == TASK_REQUEST && (link->rules & TOPWAY_HAS_REPLY) == 0 &&
           link->acks == TOPWAY_ACKS_ON && link->alignment == IN_STEP;
}

uint32_t topway_step_wait_ms(const topway_link *link) {
    uint16_t hold_ms = 0;
    if (link->stage != QUEUED || awaits_old_ack(link)) {
        return link->ms_left;
    }
    /* A line that echoes is half duplex: wait, so that this write does not collide with the module's bytes. */
    if (ECHO_BELIEF(link) == ECHO_PRESENT && link->quiet_ms < link->gap_ms &&
        (link->is_ack_owed || topway_decoder_is_in_a_frame(&link->decoder))) {
        hold_ms = (uint16_t)(link->gap_ms - link->quiet_ms);
    }
    return hold_ms < link->ms_left ? hold_ms : link->ms_left;
}

static void on_missing_ack(topway_link *link) {
    topway_reboots_on_missing_ack(link);
    link->is_ack_owed = false;
    link->acks_lead = link->ack_came_first;
    if (link->ack_misses_left != 0 && --link->ack_misses_left != 0) {
        topway_line_doubt(link);
    }
}

static bool needs_resync(const topway_link *link) {
    /* A read that is not repeatable gets no retry if its reply is mistaken for its echo. So detect the echo first. */
    const bool is_only_chance = (link->rules & (TOPWAY_HAS_REPLY | TOPWAY_IS_REPEATABLE)) == TOPWAY_HAS_REPLY;
    return link->alignment != IN_STEP || link->acks == TOPWAY_ACKS_AUTO ||
           (!ECHO_IS_DECIDED(link) && is_only_chance && link->resyncs == 0);
}

/* Writes a request, or zeros for NULL. If the port fails, the job is cancelled. */
static bool transmit(topway_link *link, uint8_t stage, const struct topway_request *request) {
    const uint32_t length = request == NULL ? PIECE_LENGTH : topway_frame_length(request, link->decoder.framing);
    const uint32_t most_us = topway_line_wire_us(link, MAX_BACKLOG_BYTES);
    if (link->backlog_us > most_us) {
        link->backlog_us = most_us;
    }
    topway_add(&link->backlog_us, topway_line_wire_us(link, length));
    link->stage = stage;
    topway_echo_expect(link, request, length);
    if (!topway_port_write(link, request)) {
        topway_job_cancel(link);
        return false;
    }
    /* Flow control may have delayed the write, so the wait for the answer starts only now. */
    topway_line_read_clock(link);
    return true;
}

static void await_answer(topway_link *link, uint8_t stage, uint16_t reply_length) {
    topway_job_wait_in(link, stage, link->timeout_ms);
    topway_add(&link->ms_left, topway_line_ms(topway_line_wire_us(link, reply_length + ANSWER_OVERHEAD_BYTES)));
}

static void write_resync(topway_link *link) {
    topway_draft resync;
    topway_draft_begin(&resync, link->resync_code);
    link->resyncs++;
    if (transmit(link, WRITING_RESYNC, &resync.request)) {
        await_answer(link, AWAITING_RESYNC, 0);
    }
}

static void write_request(topway_link *link) {
    TOPWAY_ASSERT(link->alignment == IN_STEP && link->acks != TOPWAY_ACKS_AUTO && !ARE_ZEROS_DUE(link));
    /* The last request's reply length was kept until now, in case that reply came late. */
    topway_decoder_expect(&link->decoder,
                          (link->rules & TOPWAY_REPLY_HAS_NO_LENGTH) != 0 ? link->reply_length : NO_DATA_REPLY);
    topway_padding_on_request(link);
#if TOPWAY_WITH_BAUD_CHANGE
    if (link->new_baud != 0) {
        link->other_baud = link->new_baud;
    }
#endif
    if (!transmit(link, WRITING_REQUEST, &link->request)) {
        return;
    }
    if (link->result == TOPWAY_ERROR_NAK) {
        link->stage = FINISHED;
    } else if ((link->rules & TOPWAY_HAS_REPLY) != 0 || link->acks != TOPWAY_ACKS_OFF) {
        await_answer(link, AWAITING_ANSWER, link->reply_length);
    } else {
        link->delivery = (link->rules & TOPWAY_MAY_SILENCE) != 0 ? UNCONFIRMABLE : UNCONFIRMED;
        if (ECHO_STATE(link) == FILTER_OFF) {
            topway_job_succeed(link);
        } else {
            topway_job_wait_in(link, AWAITING_ECHO, ECHO_IS_DECIDED(link) ? link->timeout_ms : SHORT_WAIT_MS);
        }
    }
}

/* Returns whether it wrote anything. */
static bool leave_queue(topway_link *link) {
    TOPWAY_ASSERT(link->stage == QUEUED && link->resyncs <= MAX_RESYNCS);
    TOPWAY_ASSERT(ECHO_STATE(link) == FILTER_OFF && ECHO_HELD(link) == 0 && !ECHO_HAS_RELEASED(link));
    if (awaits_old_ack(link)) {
        on_missing_ack(link);
    }
    link->ack_came_first = link->any_debris = false;
    if (ARE_ZEROS_DUE(link)) {
        if (transmit(link, WRITING_ZEROS, NULL)) {
            topway_padding_on_written(link);
            topway_job_queue(link);
        }
    } else if (needs_resync(link)) {
        if (link->resyncs == MAX_RESYNCS) {
            topway_job_time_out(link);
            return false;
        }
        write_resync(link);
    } else if (link->task == TASK_REQUEST) {
        write_request(link);
    } else if (link->task == TASK_WAIT_FOR_BOOT) {
        link->stage = FINISHED;
        return false;
    } else {
        topway_job_begin_settling(link);
        return false;
    }
    return true;
}

#if TOPWAY_WITH_BAUD_CHANGE
/* Changes the port to the other baud rate of the last change. */
static uint8_t swap_baud(topway_link *link) {
    const uint32_t old = link->baud;
    topway_line_set_baud(link, link->other_baud);
    link->other_baud = old == link->baud ? 0 : old;
    if (link->callbacks->set_baud != NULL && link->callbacks->set_baud(link->user_context, link->baud) != 0) {
        topway_job_cancel(link);
        return STEP_DONE;
    }
    return STEP_WORKED;
}
#endif

/* `was_fed` says whether any input came. Unless the port `is_drained`, the answer may be waiting in it. */
uint8_t topway_step(topway_link *link, bool was_fed, bool is_drained) {
    const bool is_time_up = link->ms_left == 0 && is_drained;
    TOPWAY_ASSERT(link->running != RUNS_NOTHING && link->ack_misses_left <= MISSES_IF_SEEN);
    TOPWAY_ASSERT(link->alignment != IN_STEP || link->resync_code == TOPWAY_FIRST_RESYNC_CODE);
#if TOPWAY_WITH_BAUD_CHANGE
    if (link->stage == AWAITING_RESYNC && is_time_up && link->other_baud != 0 && !link->has_tried_other_baud) {
        /* This costs no retry, since the resync may only have gone out at the wrong speed. */
        topway_job_abandon(link);
        link->has_tried_other_baud = true;
        topway_job_queue(link);
        return swap_baud(link);
    }
    if (link->stage == CHANGING_BAUD && link->ms_left == 0) {
        link->stage = FINISHED;
        return swap_baud(link);
    }
#endif
    if ((link->stage == AWAITING_RESYNC || link->stage == AWAITING_ANSWER) && is_time_up) {
        topway_job_fail_attempt(link);
    } else if (TOPWAY_WITH_ECHO && link->stage == AWAITING_ECHO && (ECHO_STATE(link) == FILTER_THROUGH || is_time_up)) {
        topway_echo_on_waited(link);
        topway_job_succeed(link);
    }
    /* Read all earlier input before a write, so that none of it is taken for the answer. */
    if (link->stage == QUEUED && !ECHO_HAS_RELEASED(link) &&
        (link->ms_left == 0 || (!was_fed && topway_step_wait_ms(link) == 0)) && leave_queue(link)) {
        return link->stage == IDLE ? STEP_DONE : STEP_WORKED;
    }
    if (link->stage == SETTLING && (link->ms_left == 0 || (link->acks == TOPWAY_ACKS_ON && !link->is_ack_owed))) {
        link->stage = FINISHED;
    }
    return link->stage == FINISHED ? topway_job_end(link) : STEP_WAITS;
}
