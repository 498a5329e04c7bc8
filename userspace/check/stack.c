// SPDX-License-Identifier: GPL-2.0
/* The LIFO stack. */
#include <errno.h>
#include <stdlib.h>

#include "check/model.h"
#include "check/peel.h"
#include "check/shrink.h"

/* Cell N holds the Nth value from the bottom. A pop leaves 0 behind so that states compare. */
enum {
	DEPTH
};

static uint32_t stack_nr_cells(const struct history *history)
{
	return 1 + history->nr_ops;
}

static bool stack_accepts(const uint64_t *cells, const struct history *history, const struct op *op)
{
	if (op->kind == OP_PUSH)
		return true;
	if (!cells[DEPTH])
		return op->outcome == OUTCOME_EMPTY;
	return op_pending(op) || (op->outcome == OUTCOME_VALUE && op->value == cells[cells[DEPTH]]);
}

static void stack_apply(struct state *state, const struct history *history, const struct op *op)
{
	const uint64_t depth = state->cells[DEPTH];

	if (op->kind == OP_PUSH) {
		state_set(state, depth + 1, op->value);
		state_set(state, DEPTH, depth + 1);
	} else {
		state_set(state, depth, 0);
		state_set(state, DEPTH, depth - 1);
	}
}

/*
 * No fast rule is known for which stranded values the pending pops took, so the question is
 * bracketed. A history that fails without those values fails; one that passes with them all still
 * on the stack passes. Anything between is left to the search.
 */
static int check_order(struct container *c, uint8_t *stuck, struct check_result *result)
{
	uint32_t empty;
	int nr_left;

	c->skip_stranded = c->nr_stranded && c->nr_pending_removals;
	empty = container_false_empty(c);
	if (empty != NO_OP)
		return container_convict_empty(c, empty, result);
	nr_left = peel(c, stuck);
	if (nr_left)
		return nr_left < 0 ? nr_left : shrink_and_convict(c, stuck, result);

	if (c->skip_stranded) {
		c->skip_stranded = false;
		if (container_false_empty(c) != NO_OP)
			return 0;
		nr_left = peel(c, stuck);
		if (nr_left)
			return nr_left < 0 ? nr_left : 0;
	}
	result->verdict = VERDICT_LINEARIZABLE;
	return 0;
}

static int stack_decide(const struct history *history, const struct timeline *timeline,
			struct check_result *result)
{
	struct container c;
	int err = container_pair(&c, history, timeline, result);

	if (!err && result->verdict == VERDICT_UNDECIDED && !c.repeats) {
		uint8_t *stuck = malloc(history->nr_ops);

		err = stuck ? check_order(&c, stuck, result) : -ENOMEM;
		free(stuck);
	}
	container_free(&c);
	return err;
}

const struct model stack_model = {
	.nr_cells = stack_nr_cells,
	.accepts = stack_accepts,
	.apply = stack_apply,
	.observes = container_observes,
	.decide = stack_decide,
};
