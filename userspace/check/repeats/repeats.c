// SPDX-License-Identifier: GPL-2.0
/* Numbers the values of a stack or queue, and has a pairing of their copies confirmed. */
#include "check/repeats/repeats.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/explain/witness.h"
#include "check/models/model.h"
#include "check/repeats/copies.h"

static bool applies(const struct history *history)
{
	if (history->model != MODEL_STACK && history->model != MODEL_QUEUE)
		return false;
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const enum op_kind kind = history->ops[id].kind;

		if (kind != OP_PUSH && kind != OP_POP && kind != OP_ENQUEUE && kind != OP_DEQUEUE)
			return false;
	}
	return true;
}

static enum role role_of(const struct history *history, const struct op *op)
{
	if (op_is_void(history, op))
		return ROLE_VOID;
	if (op_inserts(op))
		return ROLE_INSERTION;
	if (op_pending(op))
		return ROLE_PENDING_REMOVAL;
	return op->outcome == OUTCOME_EMPTY ? ROLE_EMPTY : ROLE_REMOVAL;
}

static int compare_values(const void *a, const void *b, void *context)
{
	const struct op *ops = context;
	const uint64_t x = ops[*(const uint32_t *)a].value, y = ops[*(const uint32_t *)b].value;

	return (x > y) - (x < y);
}

/* @ids has room for every operation. */
static void number_values(struct copies *c, uint32_t *ids)
{
	struct op *ops = c->history->ops;
	uint32_t count = 0;

	for (uint32_t id = 0; id < c->history->nr_ops; id++) {
		c->roles[id] = role_of(c->history, &ops[id]);
		if (c->roles[id] == ROLE_INSERTION || c->roles[id] == ROLE_REMOVAL)
			ids[count++] = id;
	}
	qsort_r(ids, count, sizeof(*ids), compare_values, ops);
	c->nr_values = 1;
	for (uint32_t i = 0; i < count; i++) {
		c->nr_values += !i || ops[ids[i]].value != ops[ids[i - 1]].value;
		c->values[ids[i]] = c->nr_values - 1;
	}
}

/* Gives each copy a value of its own, and each pending removal that took one a late return. */
static void rename_copies(const struct copies *c, const uint32_t *taken, struct op *ops)
{
	for (uint32_t id = 0; id < c->history->nr_ops; id++) {
		struct op *op = &ops[id];

		*op = c->history->ops[id];
		op->value = taken[id] == NO_OP ? id : taken[id];
		if (c->roles[id] == ROLE_PENDING_REMOVAL) {
			op->outcome = taken[id] == NO_OP ? OUTCOME_FULL : OUTCOME_VALUE;
			op->ret = UINT64_MAX;
		}
	}
}

/* The method for distinct values turns the pairing into an order, which must then replay. */
static int confirm(const struct part *part, const struct copies *c, const uint32_t *taken,
		   struct check_result *result)
{
	struct history renamed = part->history;
	struct check_result found = { .witness = calloc(renamed.nr_ops, sizeof(*found.witness)) };
	struct timeline timeline = { 0 };
	int err = -ENOMEM;

	renamed.ops = calloc(renamed.nr_ops, sizeof(*renamed.ops));
	if (renamed.ops && found.witness) {
		rename_copies(c, taken, renamed.ops);
		err = timeline_build(&timeline, &renamed);
	}
	if (!err)
		err = model_of(&renamed)->decide(&renamed, &timeline, &found);
	if (!err && found.verdict == VERDICT_LINEARIZABLE)
		err = witness_replay(part, found.witness, found.nr_witness);
	if (!err && found.verdict == VERDICT_LINEARIZABLE) {
		result->verdict = VERDICT_LINEARIZABLE;
		if (result->witness) {
			result->nr_witness = found.nr_witness;
			memcpy(result->witness, found.witness,
			       found.nr_witness * sizeof(*found.witness));
		}
	}
	check_result_free(&found);
	timeline_free(&timeline);
	free(renamed.ops);
	return err;
}

int repeats_decide(const struct part *part, struct budget *budget, struct check_result *result)
{
	const uint32_t nr_ops = part->history.nr_ops;
	struct copies c = { .history = &part->history, .timeline = &part->timeline };
	uint32_t *taken;
	int err = -ENOMEM;

	if (!applies(&part->history))
		return 0;
	c.roles = calloc(nr_ops, sizeof(*c.roles));
	c.values = calloc(nr_ops, sizeof(*c.values));
	taken = calloc(nr_ops, sizeof(*taken));
	if (c.roles && c.values && taken) {
		number_values(&c, taken);
		err = counting_refute(&c, result);
	}
	if (!err && result->verdict == VERDICT_UNDECIDED && matching_find(&c, budget, taken))
		err = confirm(part, &c, taken, result);
	free(taken);
	free(c.values);
	free(c.roles);
	return err;
}
