// SPDX-License-Identifier: GPL-2.0
/* The LIFO stack. */
#include <errno.h>
#include <stdlib.h>

#include "check/deadlines.h"
#include "check/model.h"
#include "check/pairing.h"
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

static int check_nesting(const struct container *c, uint8_t *stuck, struct check_result *result)
{
	const int nr_left = peel(c, stuck);

	if (nr_left)
		return nr_left < 0 ? nr_left : shrink_and_convict(c, stuck, result);
	return container_conclude(c, result);
}

/*
 * No fast rule is known for which stranded values the pending pops took, so the question is
 * bracketed. A history that fails without those values fails; one that passes with a guess at the
 * answer passes. Anything between is left to the search.
 */
static int check_with_pending(struct container *c, uint8_t *stuck, struct check_result *result)
{
	int nr_left;
	int err;

	c->skip_stranded = true;
	err = check_nesting(c, stuck, result);
	c->skip_stranded = false;
	if (err || result->verdict == VERDICT_NOT_LINEARIZABLE)
		return err;

	result->verdict = VERDICT_UNDECIDED;
	err = deadlines_meet(c, result);
	if (err || result->verdict == VERDICT_NOT_LINEARIZABLE || container_false_empty(c) != NO_OP)
		return err;
	nr_left = peel(c, stuck);
	if (!nr_left)
		result->verdict = VERDICT_LINEARIZABLE;
	return nr_left < 0 ? nr_left : 0;
}

static int check_order(struct container *c, struct check_result *result)
{
	uint8_t *stuck = malloc(c->history->nr_ops);
	int err;

	if (!stuck)
		return -ENOMEM;
	if (c->nr_stranded && c->nr_pending_removals)
		err = check_with_pending(c, stuck, result);
	else
		err = check_nesting(c, stuck, result);
	free(stuck);
	return err;
}

static int stack_decide(const struct history *history, const struct timeline *timeline,
			struct check_result *result)
{
	return pair_and_decide(history, timeline, check_order, result);
}

const struct model stack_model = {
	.nr_cells = stack_nr_cells,
	.accepts = stack_accepts,
	.apply = stack_apply,
	.observes = container_observes,
	.decide = stack_decide,
};
