/* A panel's graphs. A new point scrolls the graph. That is not safe to repeat, so healing writes the points instead. */
#include "topway_panel_core.h"

/* With more new points than this, writing them all is the quicker way to catch up. */
#define MOST_UNSCROLLED 16u

static uint8_t *put_pair(uint8_t *to, uint16_t pair) {
    *to++ = (uint8_t)(pair >> 8);
    *to++ = (uint8_t)pair;
    return to;
}

/* `index` counts from the left. */
static uint16_t point_at(const topway_graph *graph, uint16_t index) {
    const uint16_t to_ring_end = (uint16_t)(graph->count - graph->oldest);
    return (uint16_t)graph->points[index < to_ring_end ? graph->oldest + index : index - to_ring_end];
}

static void begin_scroll(topway_panel *panel, topway_graph *graph) {
    put_pair(put_pair(graph->params, graph->count), point_at(graph, (uint16_t)(graph->count - graph->unscrolled--)));
    topway_sender_begin_at(panel, TOPWAY_G16_WRITE_ROTATE_CODE, graph->variable.address, graph->params,
                           TOPWAY_G16_WRITE_ROTATE_FIXED_LEN - TOPWAY_ADDRESS_LENGTH);
    /* The points that are still wrong move left too. */
    if (graph->rewrite_count != 0) {
        graph->rewrite_from = (uint16_t)((graph->rewrite_from == 0 ? graph->count : graph->rewrite_from) - 1);
    }
}

static void begin_rewrite(topway_panel *panel, topway_graph *graph) {
    const uint8_t *const first = graph->variable.address;
    topway_short_address address;
    uint8_t *end = graph->params + 2, count = 0;
    topway_put_address(address, ((uint32_t)first[0] << 16 | TOPWAY_PAIR_AT(first + 1)) +
                                    (uint32_t)graph->rewrite_from * TOPWAY_G16_ITEM_SIZE);
    do {
        end = put_pair(end, point_at(graph, graph->rewrite_from++));
        count++;
    } while (--graph->rewrite_count != 0 && graph->rewrite_from < graph->count && count < TOPWAY_PRIVATE_POINTS_IN_A_WRITE);
    if (graph->rewrite_count == 0 || graph->rewrite_from == graph->count) {
        graph->rewrite_from = 0;
    }
    put_pair(graph->params, count);
    topway_sender_begin_at(panel, TOPWAY_G16_WRITE_CODE, address, graph->params, (uint8_t)(end - graph->params));
}

static unsigned graph_kind(topway_panel *panel, topway_variable *variable, uint8_t job) {
    topway_graph *const graph = (topway_graph *)variable;
    if (job == TOPWAY_JOB_WRITE) {
        if (variable->state == TOPWAY_STATE_UNSENT) {
            graph->rewrite_count = graph->count;
        }
        if (graph->unscrolled != 0) {
            begin_scroll(panel, graph);
        } else {
            begin_rewrite(panel, graph);
        }
        variable->state = graph->unscrolled != 0 || graph->rewrite_count != 0 ? TOPWAY_STATE_CHANGED : TOPWAY_STATE_SETTLED;
    }
    /* The frames around the points add about a byte for each. */
    return graph->count * (TOPWAY_G16_ITEM_SIZE + 1u);
}

topway_status topway_graph_init(topway_graph *graph, topway_panel *panel, uint32_t address, int16_t *points,
                                uint16_t count) {
    if (graph == NULL || panel == NULL || points == NULL) {
        return TOPWAY_ERROR_NULL;
    }
    topway_variable_prepare(&graph->variable, graph_kind, NULL, 0, 0);
    graph->points = points;
    graph->count = count;
    graph->oldest = graph->unscrolled = graph->rewrite_from = graph->rewrite_count = 0;
    topway_fill(points, count * sizeof *points, 0);
    if (count == 0) {
        return TOPWAY_ERROR_CAPACITY;
    }
    if (address < TOPWAY_G16_FIRST || address > TOPWAY_G16_LAST + 1 - (uint32_t)count * TOPWAY_G16_ITEM_SIZE) {
        return TOPWAY_ERROR_ADDRESS;
    }
    return topway_variable_add(&graph->variable, panel, address);
}

void topway_graph_add(topway_graph *graph, int32_t value) {
    topway_variable *const variable = &graph->variable;
    if (graph->count == 0) {
        return;
    }
    graph->points[graph->oldest] = (int16_t)(value < INT16_MIN ? INT16_MIN : value > INT16_MAX ? INT16_MAX : value);
    graph->oldest = (uint16_t)(graph->oldest + 1 == graph->count ? 0 : graph->oldest + 1);
    graph->unscrolled++;
    if (variable->state == TOPWAY_STATE_EMPTY || graph->unscrolled > MOST_UNSCROLLED || graph->unscrolled > graph->count) {
        graph->unscrolled = 0;
        variable->state = TOPWAY_STATE_UNSENT;
    } else if (variable->state == TOPWAY_STATE_SETTLED) {
        variable->state = TOPWAY_STATE_CHANGED;
    }
}
