// SPDX-License-Identifier: GPL-2.0
#include "check/container.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"
#include "check/sort.h"

/* Lists the operations that name a value, insertions first. Returns how many there are. */
static uint32_t list_by_role(struct container *c, uint32_t *ids)
{
	const struct history *history = c->history;
	uint32_t count = 0;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		c->partner[id] = NO_OP;
		if (!op_inserts(op))
			c->nr_pending_removals += op_pending(op);
		else if (op->outcome != OUTCOME_FULL)
			ids[count++] = id;
	}
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (history->ops[id].outcome == OUTCOME_VALUE)
			ids[count++] = id;
	}
	return count;
}

/* @ids are the operations on one value, insertions first. */
static int pair_value(struct container *c, const uint32_t *ids, uint32_t count,
		      struct check_result *result)
{
	const struct span *spans = c->timeline->spans;
	const struct op *ops = c->history->ops;

	if (!op_inserts(&ops[ids[0]]))
		return result_convict(result, REASON_NEVER_INSERTED, ids, 1);
	if (count == 1) {
		c->nr_stranded += !op_pending(&ops[ids[0]]);
		return 0;
	}
	if (op_inserts(&ops[ids[1]])) {
		c->repeats = true;
		return 0;
	}
	if (count > 2)
		return result_convict(result, REASON_REMOVED_TWICE, ids, 3);
	if (spans[ids[1]].ret < spans[ids[0]].call) {
		const uint32_t culprits[] = { ids[1], ids[0] };

		return result_convict(result, REASON_REMOVED_EARLY, culprits, 2);
	}
	c->partner[ids[0]] = ids[1];
	c->partner[ids[1]] = ids[0];
	return 0;
}

static int pair_values(struct container *c, uint32_t *ids, struct check_result *result)
{
	const uint32_t count = list_by_role(c, ids);
	const struct op *ops = c->history->ops;
	int err = sort_ops(c->history, offsetof(struct op, value), ids, count);
	uint32_t end = 0;

	while (end < count && !err && result->verdict == VERDICT_UNDECIDED) {
		const uint32_t first = end++;

		while (end < count && ops[ids[end]].value == ops[ids[first]].value)
			end++;
		err = pair_value(c, &ids[first], end - first, result);
	}
	return err;
}

int container_pair(struct container *c, const struct history *history,
		   const struct timeline *timeline, struct check_result *result)
{
	uint32_t *ids = reallocarray(NULL, history->nr_ops, sizeof(*ids));
	int err = -ENOMEM;

	*c = (struct container){
		.history = history,
		.timeline = timeline,
		.partner = reallocarray(NULL, history->nr_ops, sizeof(*c->partner)),
	};
	if (ids && c->partner)
		err = pair_values(c, ids, result);
	free(ids);
	return err;
}

void container_free(struct container *c)
{
	free(c->partner);
}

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

uint32_t container_cite_removal(const struct container *c, uint32_t insertion,
				struct check_result *result)
{
	const uint32_t removal = c->partner[insertion];

	if (removal != NO_OP && !op_pending(&c->history->ops[removal]))
		return removal;
	result->pending_removals = c->nr_pending_removals;
	return NO_OP;
}

int container_convict_empty(const struct container *c, uint32_t empty, struct check_result *result)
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

bool container_observes(const struct history *history, const struct op *op)
{
	return op->outcome == OUTCOME_EMPTY;
}
