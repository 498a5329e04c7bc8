// SPDX-License-Identifier: GPL-2.0
/* One register with read, write and compare-and-set. A snapshot is one whose reads can tear. */
#include "check/fast/zones.h"
#include "check/models/access.h"
#include "check/models/describe.h"
#include "check/result.h"

/* A number of operations in progress at once, pending ones included. */
#define CROWD 16

/* What a read returned, which is stored where its arguments would be, or what a CAS looks for. */
static uint64_t expected(const struct history *history, const struct op *op)
{
	return op_args(history, op)[0];
}

static uint64_t stored(const struct history *history, const struct op *op)
{
	return op_args(history, op)[op->nr_args - 1];
}

static bool writes(const struct op *op)
{
	return op->kind == OP_REGISTER_WRITE || op->kind == OP_UPDATE;
}

static bool register_observes(const struct history *history, const struct op *op)
{
	return !op->nr_args || op->outcome == OUTCOME_FALSE ||
	       (op->kind == OP_REGISTER_CAS && expected(history, op) == stored(history, op));
}

static bool register_accepts(const uint64_t *cells, const struct history *history,
			     const struct op *op)
{
	if (op->outcome == OUTCOME_TORN)
		return false;
	return writes(op) || (cells[0] == expected(history, op)) != (op->outcome == OUTCOME_FALSE);
}

static void register_apply(struct state *state, const struct history *history, const struct op *op)
{
	state_set(state, 0, stored(history, op));
}

static bool register_access(const struct history *history, const struct op *op,
			    struct register_access *access)
{
	if (!writes(op)) {
		access->test = op->outcome == OUTCOME_FALSE ? TEST_DIFFERS : TEST_EQUALS;
		access->tested = holding(expected(history, op));
	}
	if (!register_observes(history, op))
		access->stored = holding(stored(history, op));
	access->initial = holding(history->init);
	return op->outcome != OUTCOME_TORN;
}

static bool register_supports(const struct history *history, const struct op *op,
			      const struct op *other)
{
	const uint64_t value = stored(history, op);

	return !writes(other) && register_accepts(&value, history, other);
}

static bool register_enables(const uint64_t *cells, const struct history *history,
			     const struct op *op, const struct op *blocked)
{
	return !register_observes(history, op) && register_supports(history, op, blocked);
}

static bool register_hides(const struct history *history, const struct op *later,
			   const struct op *op)
{
	return true;
}

static void register_describe(const struct description *desc)
{
	describe_value(desc, "the register holds ", desc->cells[0]);
}

static void register_refuse(const struct description *desc, const struct op *op)
{
	register_describe(desc);
	if (op->outcome == OUTCOME_FALSE)
		fputs(", so the cas would succeed", desc->out);
	else
		describe_value(desc, ", not ", expected(desc->history, op));
}

static bool is_crowded(const struct timeline *timeline)
{
	uint32_t in_progress = 0;

	for (uint32_t at = 0; at < timeline->nr_events && in_progress <= CROWD; at++)
		in_progress += event_is_return(timeline->events[at]) ? -1 : 1;
	return in_progress > CROWD;
}

/* Where the search is cheap it gets a violation, to explain it alike with and without a CAS. */
static int register_decide(const struct history *history, const struct timeline *timeline,
			   struct check_result *result)
{
	const int err = zones_decide(history, timeline, result);

	if (result->verdict == VERDICT_NOT_LINEARIZABLE && !is_crowded(timeline))
		result_retract_violation(result);
	return err;
}

static void snapshot_describe(const struct description *desc)
{
	describe_value(desc, "every word holds ", desc->cells[0]);
}

static void snapshot_refuse(const struct description *desc, const struct op *op)
{
	snapshot_describe(desc);
	if (op->outcome == OUTCOME_TORN)
		fputs(", so no two differ", desc->out);
	else
		describe_value(desc, ", not ", expected(desc->history, op));
}

const struct model register_model = {
	.nr_cells = model_one_cell,
	.start = model_start_at_init,
	.access = register_access,
	.accepts = register_accepts,
	.apply = register_apply,
	.observes = register_observes,
	.enables = register_enables,
	.supports = register_supports,
	.hides = register_hides,
	.describe = register_describe,
	.refuse = register_refuse,
	.decide = register_decide,
};

const struct model snapshot_model = {
	.nr_cells = model_one_cell,
	.access = register_access,
	.accepts = register_accepts,
	.apply = register_apply,
	.observes = register_observes,
	.enables = register_enables,
	.supports = register_supports,
	.hides = register_hides,
	.describe = snapshot_describe,
	.refuse = snapshot_refuse,
	.decide = zones_decide,
};
