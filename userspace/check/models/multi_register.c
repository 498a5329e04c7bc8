// SPDX-License-Identifier: GPL-2.0
/* Registers named by keys, which a transaction reads and writes at one instant. */
#include "check/models/access.h"
#include "check/models/describe.h"

#define for_each_step(step, history, op)                    \
	for (const uint64_t *(step) = op_args(history, op); \
	     (step) < op_args(history, op) + (op)->nr_args; (step) += TXN_ARGS)

static bool txn_is_key(const struct op *op, uint32_t arg)
{
	return arg % TXN_ARGS == TXN_KEY;
}

/* What a step finds in its register, which an earlier step may have written. */
static uint64_t found_by(const uint64_t *cells, const uint64_t *first, const uint64_t *step)
{
	uint64_t value = cells[step[TXN_KEY]];

	for (; first < step; first += TXN_ARGS) {
		if (first[TXN_ACTION] == TXN_WRITE && first[TXN_KEY] == step[TXN_KEY])
			value = first[TXN_VALUE];
	}
	return value;
}

static const uint64_t *wrong_read(const uint64_t *cells, const struct history *history,
				  const struct op *op)
{
	for_each_step(step, history, op) {
		if (step[TXN_ACTION] == TXN_READ &&
		    found_by(cells, op_args(history, op), step) != step[TXN_VALUE])
			return step;
	}
	return NULL;
}

static bool txn_accepts(const uint64_t *cells, const struct history *history, const struct op *op)
{
	return !wrong_read(cells, history, op);
}

static void txn_apply(struct state *state, const struct history *history, const struct op *op)
{
	for_each_step(step, history, op) {
		if (step[TXN_ACTION] == TXN_WRITE)
			state_set(state, step[TXN_KEY], step[TXN_VALUE]);
	}
}

static bool txn_observes(const struct history *history, const struct op *op)
{
	for_each_step(step, history, op) {
		if (step[TXN_ACTION] == TXN_WRITE)
			return false;
	}
	return true;
}

static bool txn_access(const struct history *history, const struct op *op,
		       struct register_access *access)
{
	const uint64_t *step = op_args(history, op);

	if (history->nr_words != 1 || op->nr_args != TXN_ARGS)
		return false;
	if (step[TXN_ACTION] == TXN_READ) {
		access->test = TEST_EQUALS;
		access->tested = holding(step[TXN_VALUE]);
	} else {
		access->stored = holding(step[TXN_VALUE]);
	}
	access->initial = holding(history->init);
	return true;
}

/* Whether @op writes the register of another's @step, with its very value if @exactly. */
static bool writes(const struct history *history, const struct op *op, const uint64_t *step,
		   bool exactly)
{
	for_each_step(own, history, op) {
		if (own[TXN_ACTION] == TXN_WRITE && own[TXN_KEY] == step[TXN_KEY] &&
		    (!exactly || own[TXN_VALUE] == step[TXN_VALUE]))
			return true;
	}
	return false;
}

static bool txn_disturbs(const struct history *history, const struct op *op, const struct op *other)
{
	for_each_step(step, history, other) {
		if (writes(history, op, step, false))
			return true;
	}
	return false;
}

static bool txn_enables(const uint64_t *cells, const struct history *history, const struct op *op,
			const struct op *blocked)
{
	const uint64_t *wrong = wrong_read(cells, history, blocked);

	return wrong && writes(history, op, wrong, true);
}

static bool txn_supports(const struct history *history, const struct op *op, const struct op *other)
{
	for_each_step(step, history, other) {
		if (step[TXN_ACTION] == TXN_READ && writes(history, op, step, true))
			return true;
	}
	return false;
}

static bool txn_hides(const struct history *history, const struct op *later, const struct op *op)
{
	for_each_step(step, history, op) {
		if (step[TXN_ACTION] == TXN_WRITE && !writes(history, later, step, false))
			return false;
	}
	return true;
}

static void describe_register(const struct description *desc, uint64_t cell)
{
	describe_holds(desc, "register ", cell);
}

static void txn_describe(const struct description *desc)
{
	describe_list(desc, describe_register);
}

static void txn_refuse(const struct description *desc, const struct op *op)
{
	const uint64_t *wrong = wrong_read(desc->cells, desc->history, op);

	if (!wrong)
		return;
	describe_key(desc, "its read of register ", wrong[TXN_KEY]);
	describe_value(desc, " would give ",
		       found_by(desc->cells, op_args(desc->history, op), wrong));
	describe_value(desc, ", not ", wrong[TXN_VALUE]);
}

const struct model multi_register_model = {
	.nr_cells = model_cell_per_key,
	.start = model_start_at_init,
	.is_key = txn_is_key,
	.access = txn_access,
	.accepts = txn_accepts,
	.apply = txn_apply,
	.observes = txn_observes,
	.disturbs = txn_disturbs,
	.enables = txn_enables,
	.supports = txn_supports,
	.hides = txn_hides,
	.describe = txn_describe,
	.refuse = txn_refuse,
};
