// SPDX-License-Identifier: GPL-2.0
/* A map that starts empty. */
#include "check/models/access.h"
#include "check/models/describe.h"

/* The cells of each key. One that has no value holds 0, so that states compare. */
enum {
	PRESENT,
	VALUE,
	KEY_CELLS
};

static uint32_t map_nr_cells(const struct history *history)
{
	return KEY_CELLS * history->nr_words;
}

static uint64_t first_cell(const struct history *history, const struct op *op)
{
	return KEY_CELLS * op_args(history, op)[0];
}

/* What the operation stores or returned: either follows the key. */
static uint64_t value_of(const struct history *history, const struct op *op)
{
	return op_args(history, op)[1];
}

static bool map_observes(const struct history *history, const struct op *op)
{
	return op->kind == OP_MAP_LOOKUP || op->outcome == OUTCOME_FALSE ||
	       op->outcome == OUTCOME_EMPTY;
}

static bool suits(const struct history *history, const struct op *op, bool present, uint64_t value)
{
	if (op->kind == OP_MAP_STORE)
		return true;
	if (op->kind == OP_MAP_INSERT)
		return present == (op->outcome == OUTCOME_FALSE);
	if (op->outcome == OUTCOME_VALUE)
		return present && value == value_of(history, op);
	return present == op_pending(op);
}

static bool map_accepts(const uint64_t *cells, const struct history *history, const struct op *op)
{
	const uint64_t *key = cells + first_cell(history, op);

	return suits(history, op, key[PRESENT], key[VALUE]);
}

static void map_apply(struct state *state, const struct history *history, const struct op *op)
{
	const bool present = op->kind != OP_MAP_ERASE;

	state_set(state, first_cell(history, op) + PRESENT, present);
	state_set(state, first_cell(history, op) + VALUE, present ? value_of(history, op) : 0);
}

/* An erase that never returned leaves the key without a value, whatever it found. */
static bool map_access(const struct history *history, const struct op *op,
		       struct register_access *access)
{
	if (op->kind == OP_MAP_INSERT && op->outcome == OUTCOME_FALSE)
		access->test = TEST_DIFFERS;
	else if (op->kind == OP_MAP_INSERT || (op->kind != OP_MAP_STORE && !op_pending(op)))
		access->test = TEST_EQUALS;
	if (op->outcome == OUTCOME_VALUE)
		access->tested = holding(value_of(history, op));
	if (op->kind == OP_MAP_INSERT || op->kind == OP_MAP_STORE)
		access->stored = holding(value_of(history, op));
	return history->nr_words == 1;
}

static bool map_supports(const struct history *history, const struct op *op, const struct op *other)
{
	const bool present = op->kind != OP_MAP_ERASE;

	return other->kind != OP_MAP_STORE &&
	       suits(history, other, present, present ? value_of(history, op) : 0);
}

static bool map_enables(const uint64_t *cells, const struct history *history, const struct op *op,
			const struct op *blocked)
{
	return !map_observes(history, op) && map_supports(history, op, blocked);
}

static bool map_hides(const struct history *history, const struct op *later, const struct op *op)
{
	return first_cell(history, later) == first_cell(history, op);
}

/* A part has one key. */
static bool map_resets(const struct op *op)
{
	return op->kind == OP_MAP_ERASE;
}

static void describe_entry(const struct description *desc, uint64_t key)
{
	const uint64_t *cells = desc->cells + KEY_CELLS * key;

	describe_key(desc, "key ", key);
	if (cells[PRESENT])
		describe_value(desc, " holds ", cells[VALUE]);
	else
		fputs(" has no value", desc->out);
}

static void map_describe(const struct description *desc)
{
	describe_list(desc, describe_entry);
}

static void map_refuse(const struct description *desc, const struct op *op)
{
	const bool present = desc->cells[first_cell(desc->history, op) + PRESENT];

	describe_entry(desc, op_args(desc->history, op)[0]);
	if (op->kind == OP_MAP_INSERT)
		fprintf(desc->out, ", so insert would return %s", present ? "false" : "true");
	else if (present && op->outcome == OUTCOME_VALUE)
		describe_value(desc, ", not ", value_of(desc->history, op));
}

const struct model map_model = {
	.nr_cells = map_nr_cells,
	.is_key = model_first_is_key,
	.access = map_access,
	.accepts = map_accepts,
	.apply = map_apply,
	.observes = map_observes,
	.enables = map_enables,
	.supports = map_supports,
	.hides = map_hides,
	.resets = map_resets,
	.describe = map_describe,
	.refuse = map_refuse,
};
