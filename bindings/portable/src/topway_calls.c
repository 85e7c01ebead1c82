/* The calls of a link: setting it up, starting a job, and running it by polling or by blocking. */
#include "topway_link.h"

#define DEFAULT_TIMEOUT_MS 1000

static bool is_initialised(const topway_link *link) {
    return link != NULL && link->callbacks != NULL;
}

static unsigned check_idle(const topway_link *link) {
    if (!is_initialised(link)) {
        return TOPWAY_ERROR_NULL;
    }
    return link->running == RUNS_NOTHING ? TOPWAY_OK : TOPWAY_ERROR_BUSY;
}

/* A callback of a blocking call must not start a job, because nothing would poll that job. */
static unsigned check_startable(const topway_link *link) {
    if (!is_initialised(link)) {
        return TOPWAY_ERROR_NULL;
    }
    return link->running != RUNS_BLOCKING_CALL && link->stage == IDLE ? TOPWAY_OK : TOPWAY_ERROR_BUSY;
}

unsigned topway_call_check(const topway_link *link) {
    const unsigned status = check_idle(link);
    if (status != TOPWAY_OK) {
        return status;
    }
    if (link->stage != IDLE) {
        return TOPWAY_ERROR_BUSY;
    }
    return link->callbacks->read != NULL && link->callbacks->now_ms != NULL ? TOPWAY_OK : TOPWAY_ERROR_NULL;
}

static unsigned check_config(const topway_link_config *config) {
    if ((config->reserved[0] | config->reserved[1] | config->reserved[2] | config->reserved[3]) != 0) {
        return TOPWAY_ERROR_ARGUMENT;
    }
    if (!TOPWAY_IS_FRAMING(config->framing)) {
        return TOPWAY_ERROR_FRAMING;
    }
    if (topway_version_bit(config->protocol, (uint8_t)config->framing) == 0) {
        return TOPWAY_ERROR_PROTOCOL;
    }
    return config->retries > UINT8_MAX || config->acks > TOPWAY_ACKS_OFF ? TOPWAY_ERROR_ARGUMENT : TOPWAY_OK;
}

topway_status topway_link_init(topway_link *link, const topway_link_config *config, const topway_callbacks *callbacks,
                               void *context, uint8_t *buffer, size_t capacity) {
    uint8_t framing = TOPWAY_FRAMING_BASIC;
    size_t index;
    unsigned status;
    if (link == NULL || buffer == NULL || callbacks == NULL || callbacks->write == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    for (index = 0; index < sizeof callbacks->reserved / sizeof *callbacks->reserved; index++) {
        if (callbacks->reserved[index] != NULL) {
            return TOPWAY_ERROR_ARGUMENT;
        }
    }
    if (capacity < TOPWAY_LINK_MIN_BUFFER_LEN) {
        return TOPWAY_ERROR_CAPACITY;
    }
    status = config == NULL ? TOPWAY_OK : check_config(config);
    if (status != TOPWAY_OK) {
        return status;
    }

    /* Zero is the initial value of every state. */
    for (index = 0; index < sizeof *link; index++) {
        ((uint8_t *)link)[index] = 0;
    }
    link->resync_code = TOPWAY_FIRST_RESYNC_CODE;
    link->ack_misses_left = MISSES_IF_ASSUMED;
    link->callbacks = callbacks;
    link->user_context = context;
    link->version_bit = TOPWAY_NEWEST_VERSION_BIT;
    link->timeout_ms = DEFAULT_TIMEOUT_MS;
    if (config != NULL) {
        framing = (uint8_t)config->framing;
        link->version_bit = topway_version_bit(config->protocol, framing);
        link->acks = (uint8_t)config->acks;
        link->retries = (uint8_t)config->retries;
        if (config->timeout_ms != 0) {
            link->timeout_ms = config->timeout_ms;
        }
    }
    topway_line_set_baud(link, config != NULL && config->baud != 0 ? config->baud : TOPWAY_DEFAULT_BAUD);
    topway_decoder_reset(&link->decoder, framing, buffer, capacity);
    link->decoder.requested = NO_DATA_REPLY;
    return TOPWAY_OK;
}

topway_status topway_link_set_echo(topway_link *link, topway_echo echo) {
    unsigned status = check_startable(link);
    if (status != TOPWAY_ERROR_NULL && (echo > TOPWAY_ECHO_OFF || (!TOPWAY_WITH_ECHO && echo == TOPWAY_ECHO_ON))) {
        status = TOPWAY_ERROR_ARGUMENT;
    }
#if TOPWAY_WITH_ECHO
    if (status == TOPWAY_OK) {
        link->echo.is_switched_off = echo == TOPWAY_ECHO_OFF;
        link->echo.belief = echo == TOPWAY_ECHO_AUTO ? ECHO_UNKNOWN : echo == TOPWAY_ECHO_ON ? ECHO_PRESENT : ECHO_ABSENT;
    }
#endif
    return status;
}

topway_status topway_link_get_stats(const topway_link *link, topway_link_stats *stats) {
    if (!is_initialised(link) || stats == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    stats->dropped_bytes = link->decoder.dropped;
    stats->oversized_frames = link->oversized_frames;
    stats->reboots = REBOOTS(link);
    stats->baud = link->baud;
    stats->acks = link->acks;
    stats->reserved[0] = stats->reserved[1] = stats->reserved[2] = 0;
    return TOPWAY_OK;
}

topway_status topway_link_cancel(topway_link *link) {
    const unsigned status = check_idle(link);
    if (status == TOPWAY_OK) {
        topway_job_cancel(link);
    }
    return status;
}

topway_status topway_link_report_damage(topway_link *link) {
    if (!is_initialised(link)) {
        return TOPWAY_ERROR_NULL;
    }
    link->is_damaged = true;
    return TOPWAY_OK;
}

/* ---- Starting ---- */

static void begin(topway_link *link, uint8_t task, uint8_t rules, uint32_t retries) {
    link->rules = rules;
    link->request.head[0] = 0;
#if TOPWAY_WITH_BAUD_CHANGE
    link->new_baud = 0;
#endif
    topway_job_begin(link, task, retries);
}

topway_status topway_call_start(topway_link *link, const topway_draft *draft, uint8_t rules, uint16_t reply_length) {
    const unsigned status = check_startable(link);
    if (draft->status != TOPWAY_OK) {
        return draft->status;
    }
    if (status != TOPWAY_ERROR_NULL && (draft->lacking_versions & link->version_bit) != 0) {
        return TOPWAY_ERROR_PROTOCOL;
    }
    if (status != TOPWAY_OK) {
        return status;
    }
    if ((rules & TOPWAY_REPLY_MAY_BE_SHORTER) == 0 &&
        reply_length > link->decoder.capacity - TOPWAY_OVERHEAD(link->decoder.framing)) {
        return TOPWAY_ERROR_CAPACITY;
    }
    begin(link, TASK_REQUEST, rules, link->retries);
    link->request = draft->request;
    link->reply_length = reply_length;
    return TOPWAY_OK;
}

topway_status topway_call_start_at_baud(topway_link *link, const topway_draft *draft, uint8_t rules,
                                        uint16_t reply_length, uint32_t baud) {
    topway_status status;
    /* If the link cannot change its own baud rate, it would lose contact with the module. */
    if (draft->status == TOPWAY_OK && is_initialised(link) && baud != link->baud &&
        (!TOPWAY_WITH_BAUD_CHANGE || link->callbacks->set_baud == NULL)) {
        return TOPWAY_ERROR_NULL;
    }
    status = topway_call_start(link, draft, rules, reply_length);
#if TOPWAY_WITH_BAUD_CHANGE
    if (status == TOPWAY_OK) {
        link->new_baud = baud;
    }
#endif
    return status;
}

static topway_status start_raw(topway_link *link, uint8_t code, const uint8_t *data, size_t length, uint8_t rules) {
    topway_draft draft;
    topway_draft_begin(&draft, code);
    topway_draft_raw(&draft, data, length);
    return topway_call_start(link, &draft, rules | TOPWAY_IS_UNLISTED | TOPWAY_MAY_SILENCE, 0);
}

topway_status topway_start_raw(topway_link *link, uint8_t code, const uint8_t *data, size_t data_length) {
    return start_raw(link, code, data, data_length, 0);
}

topway_status topway_start_raw_query(topway_link *link, uint8_t code, const uint8_t *data, size_t data_length) {
    return start_raw(link, code, data, data_length, TOPWAY_HAS_REPLY | TOPWAY_REPLY_MAY_BE_SHORTER);
}

topway_status topway_start_wait_for_boot(topway_link *link, uint32_t timeout_ms) {
    const unsigned status = check_startable(link);
    if (status == TOPWAY_OK) {
        begin(link, TASK_WAIT_FOR_BOOT, 0, timeout_ms == 0 ? 0 : (timeout_ms - 1) / link->timeout_ms);
        topway_line_doubt(link);
        topway_reboots_on_missed(link);
    }
    return status;
}

topway_status topway_start_settle(topway_link *link) {
    const unsigned status = check_startable(link);
    bool may_be_one_way, confirms_writes;
    if (status != TOPWAY_OK) {
        return status;
    }
    may_be_one_way = !link->has_replied && link->alignment == IN_STEP;
    begin(link, may_be_one_way ? TASK_SETTLE_ONE_WAY : TASK_SETTLE, 0, 0);
    confirms_writes = link->delivery == UNCONFIRMED;
    if (confirms_writes && !may_be_one_way) {
        link->retries_left = link->retries;
    }
    if (confirms_writes || (link->is_answer_overdue && link->acks != TOPWAY_ACKS_AUTO)) {
        topway_line_doubt(link);
    } else {
        topway_job_begin_settling(link);
    }
    return TOPWAY_OK;
}

/* ---- Polling ---- */

static void report_done(const topway_link *link) {
    const topway_decoder *decoder = &link->decoder;
    const bool has_reply = link->result == TOPWAY_OK && (link->rules & TOPWAY_HAS_REPLY) != 0;
    topway_item reply;
    if (link->callbacks->on_done == NULL) {
        return;
    }
    if (has_reply) {
        const uint8_t *params = TOPWAY_PARAMS(decoder);
        topway_decoder_label(decoder, &reply, TOPWAY_ITEM_UNKNOWN);
        if ((link->rules & TOPWAY_IS_UNLISTED) != 0) {
            reply.bytes = params;
            reply.length = TOPWAY_PARAMS_LENGTH(decoder);
        } else {
            reply.id = topway_parse_reply(params[-1], params, TOPWAY_PARAMS_LENGTH(decoder), &reply.fields);
        }
    }
    link->callbacks->on_done(link->user_context, link->result, has_reply ? &reply : NULL);
}

topway_status topway_link_poll(topway_link *link, uint32_t now_ms, const uint8_t *bytes, size_t length) {
    const unsigned status = check_idle(link);
    struct input input;
    bool was_fed;
    uint8_t step;
    if (status != TOPWAY_OK) {
        return status;
    }
    if (bytes == NULL && length != 0) {
        return TOPWAY_ERROR_NULL;
    }
    input.next = bytes;
    input.left = length;
    link->running = RUNS_POLL;
    topway_line_pass_time(link, link->callbacks->now_ms != NULL ? link->callbacks->now_ms(link->user_context) : now_ms);
    do {
        /* A byte left unread by a blocking call comes first. The answer may be in `input` behind it, so do not time out
         * yet. */
        const bool is_drained = !link->has_unread_byte || input.left == 0;
        was_fed = link->has_unread_byte || input.left != 0;
        step = topway_receive(link, &input) ? STEP_EVENT : topway_step(link, was_fed, is_drained);
        if (step == STEP_DONE) {
            report_done(link);
        }
    } while (step != STEP_WAITS || was_fed);
    link->running = RUNS_NOTHING;
    return link->stage == IDLE ? TOPWAY_OK : TOPWAY_PENDING;
}

/* ---- Blocking ---- */

/* Blocks until the job is finished. With no job, blocks until an event comes or `patience_ms` has passed. */
static uint8_t block(topway_link *link, uint32_t patience_ms) {
    const bool has_job = link->stage != IDLE;
    uint32_t wait_ms = 0;
    uint16_t in_a_row = 0;
    uint8_t step = STEP_WORKED;
    bool was_fed = false;
    link->running = RUNS_BLOCKING_CALL;
    if (!has_job) {
        /* There is no job, so its timer is free to use. */
        topway_line_read_clock(link);
        link->ms_left = patience_ms;
    }
    do {
        const bool only_took_a_byte = was_fed && step == STEP_WAITS;
        uint32_t now;
        if (!topway_port_read(link, wait_ms, &in_a_row)) {
            topway_job_cancel(link);
            break;
        }
        was_fed = link->has_unread_byte;
        now = link->callbacks->now_ms(link->user_context);
        /* One more byte of the same frame in the same millisecond changes nothing else. An 8-bit processor needs this
         * shortcut to keep up with the line. */
        if (only_took_a_byte && now == link->now && !IS_DRAINED(in_a_row) && topway_receive_within_frame(link)) {
            continue;
        }
        topway_line_pass_time(link, now);
        step = topway_receive(link, NULL) ? STEP_EVENT : topway_step(link, was_fed, IS_DRAINED(in_a_row));
        wait_ms = step == STEP_WAITS ? topway_step_wait_ms(link) : 0;
        if (wait_ms != 0) {
            const uint32_t silence_ms = topway_receive_wait_ms(link);
            wait_ms = silence_ms < wait_ms ? silence_ms : wait_ms;
        }
        if (!has_job && (step == STEP_EVENT || (link->ms_left == 0 && IS_DRAINED(in_a_row)))) {
            link->result = step == STEP_EVENT ? TOPWAY_OK : TOPWAY_PENDING;
            break;
        }
    } while (step != STEP_DONE);
    link->running = RUNS_NOTHING;
    return link->result;
}

unsigned topway_call_finish(topway_link *link, unsigned started) {
    return started == TOPWAY_OK ? block(link, 0) : started;
}

unsigned topway_call_copy_reply(const topway_link *link, uint8_t skipped, void *to, size_t capacity, uint8_t item_size) {
    const size_t length = TOPWAY_PARAMS_LENGTH(&link->decoder) - skipped;
    if (length > capacity) {
        return TOPWAY_ERROR_CAPACITY;
    }
    topway_frame_copy(to, TOPWAY_PARAMS(&link->decoder) + skipped, length, item_size);
    return TOPWAY_OK;
}

unsigned topway_check_value_size(uint32_t address, size_t value_size, unsigned refused_address) {
    const uint8_t width = topway_width_of(address);
    if (width == TOPWAY_NO_WIDTH || width == 0) {
        return refused_address;
    }
    return width == value_size ? TOPWAY_OK : TOPWAY_ERROR_ARGUMENT;
}

topway_status topway_wait_for_event(topway_link *link, uint32_t timeout_ms) {
    const unsigned status = topway_call_check(link);
    return status == TOPWAY_OK ? block(link, timeout_ms) : status;
}

topway_status topway_wait_for_boot(topway_link *link, uint32_t timeout_ms) {
    const unsigned status = topway_call_check(link);
    return status == TOPWAY_OK ? topway_call_finish(link, (unsigned)topway_start_wait_for_boot(link, timeout_ms)) : status;
}

topway_status topway_settle(topway_link *link) {
    const unsigned status = topway_call_check(link);
    return status == TOPWAY_OK ? topway_call_finish(link, (unsigned)topway_start_settle(link)) : status;
}

topway_status topway_raw(topway_link *link, uint8_t code, const uint8_t *data, size_t data_length) {
    const unsigned status = topway_call_check(link);
    return status == TOPWAY_OK ? topway_call_finish(link, (unsigned)topway_start_raw(link, code, data, data_length)) : status;
}

topway_status topway_raw_query(topway_link *link, uint8_t code, const uint8_t *data, size_t data_length, uint8_t *reply,
                               size_t capacity, size_t *reply_length) {
    unsigned status = topway_call_check(link);
    if (status != TOPWAY_OK) {
        return status;
    }
    if (reply == NULL || reply_length == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    status = topway_call_finish(link, (unsigned)topway_start_raw_query(link, code, data, data_length));
    if (status == TOPWAY_OK) {
        status = topway_call_copy_reply(link, 0, reply, capacity, 1);
    }
    if (status == TOPWAY_OK) {
        *reply_length = TOPWAY_PARAMS_LENGTH(&link->decoder);
    }
    return status;
}
