// SPDX-License-Identifier: GPL-2.0
#include "check/container.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"

/* Where the core that starts at position @at ends, or 0 if none starts there. */
static uint32_t core_end(const struct container *c, uint32_t at)
{
	const uint32_t event = c->timeline->events[at];

	if (!event_is_return(event) || !container_has_core(c, event_op(event)))
		return 0;
	return container_removal(c, event_op(event)).call;
}

uint32_t container_false_empty(const struct container *c)
{
	const struct timeline *timeline = c->timeline;
	uint32_t covered_until = 0;
	uint32_t last_free = 0; /* gap 0 follows a call, so no core holds it */

	for (uint32_t at = 0; at < timeline->nr_events; at++) {
		const uint32_t id = event_op(timeline->events[at]);
		const uint32_t end = core_end(c, at);

		if (event_is_return(timeline->events[at]) &&
		    c->history->ops[id].outcome == OUTCOME_EMPTY &&
		    last_free < timeline->spans[id].call)
			return id;
		if (end > covered_until)
			covered_until = end;
		if (covered_until <= at)
			last_free = at;
	}
	return NO_OP;
}

uint32_t container_next_pending(const struct container *c, uint32_t from)
{
	for (; from < c->timeline->nr_events; from++) {
		const uint32_t event = c->timeline->events[from];
		const struct op *op = &c->history->ops[event_op(event)];

		if (!event_is_return(event) && !op_inserts(op) && op_pending(op))
			return from;
	}
	return c->timeline->nr_events;
}

uint32_t container_cite_removal(const struct container *c, uint32_t insertion,
				struct check_result *result)
{
	const uint32_t removal = c->partner[insertion];

	if (removal != NO_OP && !op_pending(&c->history->ops[removal]))
		return removal;
	result->pending_removals = c->nr_pending_removals;
	return NO_OP;
}

static int convict_empty(const struct container *c, uint32_t empty, struct check_result *result)
{
	const struct span span = c->timeline->spans[empty];
	uint32_t *culprits = reallocarray(NULL, c->history->nr_ops, 2 * sizeof(*culprits));
	uint32_t best = 0, best_end = 0;
	uint32_t uncovered = span.call;
	uint32_t count = 0;
	int err;

	if (!culprits)
		return -ENOMEM;
	culprits[count++] = empty;

	/* Of the cores that hold the first gap not yet covered, take the one that goes furthest. */
	for (uint32_t at = 0; uncovered < span.ret; at++) {
		const uint32_t end = core_end(c, at);

		if (end > best_end) {
			best = event_op(c->timeline->events[at]);
			best_end = end;
		}
		if (at == uncovered) {
			culprits[count++] = best;
			culprits[count++] = container_cite_removal(c, best, result);
			uncovered = best_end;
		}
	}
	err = result_convict(result, REASON_NOT_EMPTY, culprits, count);
	free(culprits);
	return err;
}

int container_conclude(const struct container *c, struct check_result *result)
{
	const uint32_t empty = container_false_empty(c);

	if (empty != NO_OP)
		return convict_empty(c, empty, result);
	result->verdict = VERDICT_LINEARIZABLE;
	return 0;
}

bool container_observes(const struct history *history, const struct op *op)
{
	return op->outcome == OUTCOME_EMPTY;
}
