/* How a job and its attempts begin and end. */
#include "topway_link.h"

void topway_job_queue(topway_link *link) {
    topway_echo_stop(link);
    link->stage = QUEUED;
    link->ms_left = link->timeout_ms;
}

static void begin_attempt(topway_link *link) {
    link->resyncs = 0;
    link->has_tried_other_baud = false;
    topway_job_queue(link);
}

void topway_job_begin(topway_link *link, uint8_t task, uint32_t retries) {
    TOPWAY_ASSERT(link->stage == IDLE);
    topway_line_read_clock(link);
    link->task = task;
    link->retries_left = retries;
    link->result = TOPWAY_OK;
    link->any_debris = link->any_oversized = link->has_checked_echo = false;
    begin_attempt(link);
}

void topway_job_wait_in(topway_link *link, uint8_t stage, uint32_t more_ms) {
    link->stage = stage;
    link->ms_left = topway_line_ms(link->backlog_us);
    topway_add(&link->ms_left, more_ms);
}

void topway_job_begin_settling(topway_link *link) {
    topway_job_wait_in(link, SETTLING, 0);
    if (link->acks == TOPWAY_ACKS_ON) {
        link->ms_left = SHORT_WAIT_MS;
    } else if (link->delivery == CONFIRMED) {
        link->ms_left = 0;
    }
}

uint8_t topway_job_end(topway_link *link) {
    link->stage = IDLE;
    topway_echo_stop(link);
    return STEP_DONE;
}

void topway_job_abandon(topway_link *link) {
    const uint8_t stage = link->stage;
    if (stage == IDLE || stage == QUEUED || stage == AWAITING_ECHO || stage == SETTLING || stage == FINISHED) {
        return;
    }
    link->is_answer_overdue = true;
    topway_line_unanswered(link, stage == WRITING_RESYNC || stage == AWAITING_RESYNC ? link->resync_code
                                                                                     : link->request.head[0]);
    topway_reboots_on_missed(link);
    topway_padding_on_abandoned(link);
}

void topway_job_cancel(topway_link *link) {
    topway_job_abandon(link);
    topway_job_end(link);
    link->result = TOPWAY_ERROR_PORT;
}

void topway_job_time_out(topway_link *link) {
    link->stage = FINISHED;
    if (link->task == TASK_SETTLE_ONE_WAY) {
        /* The next write must not wait for an answer that cannot come. */
        link->alignment = IN_STEP;
        link->resync_code = TOPWAY_FIRST_RESYNC_CODE;
        link->is_answer_overdue = false;
        topway_padding_clear(link);
    } else {
        link->result = link->any_oversized ? TOPWAY_ERROR_CAPACITY : TOPWAY_ERROR_TIMEOUT;
    }
}

void topway_job_fail_attempt(topway_link *link) {
    const bool may_repeat = link->stage == AWAITING_RESYNC || (link->rules & TOPWAY_IS_REPEATABLE) != 0;
    TOPWAY_ASSERT(link->stage == AWAITING_RESYNC || link->stage == AWAITING_ANSWER);
    topway_job_abandon(link);
    if (may_repeat && ECHO_HAS_MATCHED(link) && !ECHO_IS_DECIDED(link) && !link->has_checked_echo) {
        /* What was taken for the echo may have been a reply with the same bytes. A resync shows which it was. */
        link->has_checked_echo = true;
    } else if (may_repeat && link->retries_left != 0) {
        link->retries_left--;
    } else {
        topway_job_time_out(link);
        return;
    }
    begin_attempt(link);
}

void topway_job_succeed(topway_link *link) {
    TOPWAY_ASSERT(link->task == TASK_REQUEST && link->stage >= WRITING_REQUEST && link->stage <= AWAITING_ANSWER);
    topway_reboots_on_success(link);
    link->stage = FINISHED;
    /* The command is not in the spec, so the module may send anything after it. */
    if ((link->rules & TOPWAY_IS_UNLISTED) != 0) {
        topway_line_doubt(link);
    }
#if TOPWAY_WITH_BAUD_CHANGE
    if (link->new_baud != 0) {
        topway_job_wait_in(link, CHANGING_BAUD, 0);
    }
#endif
}
