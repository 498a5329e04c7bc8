// SPDX-License-Identifier: GPL-2.0
/*
 * A value counts from the call of its insertion to the return of its removal. The count therefore
 * does not depend on the order in which operations take effect, and one sweep checks every refusal.
 */
#include "check/capacity.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"
#include "check/tuples.h"

static int change_at(const struct history *history, uint32_t event)
{
	const struct op *op = &history->ops[event_op(event)];

	if (event_is_return(event))
		return -(op->outcome == OUTCOME_VALUE && op_removes(op));
	return op_inserts(op) && op->outcome != OUTCOME_FULL;
}

/* The greatest count during @span, given the count at its end. */
static uint64_t peak_of(const struct history *history, const struct timeline *timeline,
			struct span span, uint64_t count)
{
	uint64_t peak = count;

	for (uint32_t at = span.ret; at > span.call; at--) {
		count -= change_at(history, timeline->events[at]);
		peak = count > peak ? count : peak;
	}
	return peak;
}

/*
 * A pool that starts full has room only because items are out, so the counterexample needs the
 * latest removals of enough of those.
 */
static int report_refusal(const struct history *history, const struct timeline *timeline,
			  uint32_t refused, struct check_result *result)
{
	const struct contract *contract = &history->contract;
	struct budget budget = { .bytes = SIZE_MAX };
	struct tuples seen = { .budget = &budget, .width = 1 };
	uint32_t *cited = calloc(history->nr_ops, sizeof(*cited));
	uint32_t first = history->nr_ops - 1;
	uint64_t left = contract->items;
	int err;

	if (!cited)
		return -ENOMEM;
	cited[first] = refused;
	for (uint32_t at = timeline->spans[refused].call; at-- && left >= contract->capacity;) {
		const uint32_t id = event_op(timeline->events[at]);
		const int change = change_at(history, timeline->events[at]);
		const uint64_t *value = &history->ops[id].value;
		const uint32_t known = seen.count;

		if (change && *value < contract->items && tuples_add(&seen, value) > known &&
		    change < 0) {
			cited[--first] = id;
			left--;
		}
	}
	err = budget.spent ? -ENOMEM
			   : result_set_violation(result, REASON_NOT_FULL, cited + first,
						  history->nr_ops - first);
	tuples_free(&seen);
	free(cited);
	return err;
}

int capacity_check(const struct history *history, const struct timeline *timeline,
		   struct check_result *result)
{
	const struct contract *contract = &history->contract;
	uint64_t count = contract->items;
	uint32_t full_until = 0; /* the end of the last gap in which the capacity was reached */

	if (!contract->capacity || contract->spurious & SPURIOUS_FULL)
		return 0;
	for (uint32_t at = 0; at < timeline->nr_events; at++) {
		const uint32_t event = timeline->events[at], id = event_op(event);
		const struct op *op = &history->ops[id];
		const int change = change_at(history, event);

		if (op->outcome == OUTCOME_FULL && op_inserts(op) && event_is_return(event) &&
		    full_until <= timeline->spans[id].call) {
			result->most_counted = peak_of(history, timeline, timeline->spans[id],
						       count);
			return report_refusal(history, timeline, id, result);
		}
		/* More removals than values are the model's to report. */
		if (change < 0 && !count)
			break;
		count += change;
		if (count >= contract->capacity)
			full_until = at + 1;
	}
	return 0;
}
