// SPDX-License-Identifier: GPL-2.0
/*
 * The FIFO queue.
 *
 * Apart from the shared tests of container.h, a history is linearizable unless some value went in
 * wholly before another, which came out wholly before it.
 */
#include "check/model.h"
#include "check/pairing.h"
#include "check/result.h"

/* The values are in a row that never wraps, and leave zeroes behind so that states compare. */
enum {
	NR_DEQUEUED,
	NR_ENQUEUED,
	FIRST_VALUE
};

static uint32_t queue_nr_cells(const struct history *history)
{
	return FIRST_VALUE + history->nr_ops;
}

static bool queue_accepts(const uint64_t *cells, const struct history *history, const struct op *op)
{
	if (op->kind == OP_ENQUEUE)
		return true;
	if (cells[NR_DEQUEUED] == cells[NR_ENQUEUED])
		return op->outcome == OUTCOME_EMPTY;
	return op_pending(op) || (op->outcome == OUTCOME_VALUE &&
				  op->value == cells[FIRST_VALUE + cells[NR_DEQUEUED]]);
}

static void queue_apply(struct state *state, const struct history *history, const struct op *op)
{
	const unsigned int counter = op->kind == OP_ENQUEUE ? NR_ENQUEUED : NR_DEQUEUED;
	const uint64_t count = state->cells[counter];

	state_set(state, FIRST_VALUE + count, op->kind == OP_ENQUEUE ? op->value : 0);
	state_set(state, counter, count + 1);
}

/*
 * A stranded value can only do harm by staying, and the sooner its enqueue returned, the sooner it
 * must leave. So nothing beats giving the earliest pending dequeue to the earliest such value.
 */
static void adopt_stranded(struct container *c)
{
	const uint32_t *events = c->timeline->events;
	uint32_t left = c->nr_pending_removals;
	uint32_t call = 0;

	for (uint32_t at = 0; left && at < c->timeline->nr_events; at++) {
		const uint32_t id = event_op(events[at]);

		if (!event_is_return(events[at]) || !container_is_stranded(c, id))
			continue;
		call = container_next_pending(c, call);
		container_join(c, id, event_op(events[call++]));
		left--;
	}
}

static int convict_overtaking(const struct container *c, uint32_t first, uint32_t second,
			      struct check_result *result)
{
	const uint32_t culprits[] = {
		first,
		second,
		c->partner[second],
		container_cite_removal(c, first, result),
	};

	return result_convict(result, REASON_OVERTAKEN, culprits, 4);
}

static int check_order(struct container *c, struct check_result *result)
{
	/* Of the values enqueued so far, the one whose dequeue is called last. */
	uint32_t slowest = NO_OP, slowest_call = 0;

	adopt_stranded(c);
	for (uint32_t at = 0; at < c->timeline->nr_events; at++) {
		const uint32_t event = c->timeline->events[at];
		struct span dequeue;

		if (!container_is_value(c, event_op(event)))
			continue;
		dequeue = container_removal(c, event_op(event));
		if (!event_is_return(event)) {
			if (dequeue.ret < slowest_call)
				return convict_overtaking(c, slowest, event_op(event), result);
		} else if (dequeue.call > slowest_call) {
			slowest = event_op(event);
			slowest_call = dequeue.call;
		}
	}
	return container_conclude(c, result);
}

static int queue_decide(const struct history *history, const struct timeline *timeline,
			struct check_result *result)
{
	return pair_and_decide(history, timeline, check_order, result);
}

const struct model queue_model = {
	.nr_cells = queue_nr_cells,
	.accepts = queue_accepts,
	.apply = queue_apply,
	.observes = container_observes,
	.decide = queue_decide,
};
