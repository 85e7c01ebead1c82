/* The link's reads and writes of the port. */
#include "topway_link.h"

bool topway_port_read(topway_link *link, uint32_t timeout_ms, uint16_t *in_a_row) {
    if (!link->has_unread_byte) {
        const int32_t count = link->callbacks->read(link->user_context, &link->unread_byte, timeout_ms);
        if (count < 0) {
            return false;
        }
        link->has_unread_byte = count > 0;
    }
    if (!link->has_unread_byte) {
        *in_a_row = 0;
    } else if (*in_a_row != UINT16_MAX) {
        ++*in_a_row;
    }
    return true;
}

/* The echo of a long request could overflow the port, so a blocking call reads it between the pieces. */
static bool take_in_echo(topway_link *link) {
    uint16_t in_a_row = 0;
    while (link->running == RUNS_BLOCKING_CALL && ECHO_BELIEF(link) != ECHO_ABSENT) {
        if (!topway_port_read(link, 0, &in_a_row)) {
            return false;
        }
        topway_line_read_clock(link);
        while (topway_receive(link, NULL)) {
        }
        if (IS_DRAINED(in_a_row)) {
            break;
        }
    }
    return true;
}

struct port_sink {
    topway_sink sink;
    uint8_t length;
    bool works;
    topway_link *link;
    uint8_t piece[PIECE_LENGTH];
};

static bool write_piece(struct port_sink *port) {
    const topway_link *link = port->link;
    return port->works && link->callbacks->write(link->user_context, port->piece, port->length) == 0;
}

static void add_to_piece(topway_sink *sink, uint8_t byte) {
    struct port_sink *port = (struct port_sink *)sink;
    if (port->length == PIECE_LENGTH) {
        port->works = write_piece(port) && take_in_echo(port->link);
        port->length = 0;
    }
    port->piece[port->length++] = byte;
}

bool topway_port_write(topway_link *link, const struct topway_request *request) {
    struct port_sink port;
    port.sink.take = add_to_piece;
    port.length = 0;
    port.works = true;
    port.link = link;
    if (!TOPWAY_WITH_PADDING || request != NULL) {
        topway_frame_stream(request, link->decoder.framing, &port.sink);
    } else {
        while (port.length < PIECE_LENGTH) {
            add_to_piece(&port.sink, 0);
        }
    }
    return write_piece(&port);
}
