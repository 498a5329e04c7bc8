// SPDX-License-Identifier: GPL-2.0
#include "check/pairing.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"
#include "check/sort.h"

enum repeats_policy {
	LEAVE_OUT,
	GUESS
};

struct pairing {
	struct container c;
	enum repeats_policy policy;
	bool has_repeats;
};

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

static int join(struct container *c, uint32_t insertion, uint32_t removal,
		struct check_result *result)
{
	const uint32_t culprits[] = { removal, insertion };

	if (c->timeline->spans[removal].ret < c->timeline->spans[insertion].call)
		return result_convict(result, REASON_REMOVED_EARLY, culprits, 2);
	container_join(c, insertion, removal);
	return 0;
}

/*
 * In order of call, gives each removal of one value the oldest copy, or in a stack the newest that
 * it can have. The copies inside a stack are kept at the start of @insertions, over spent entries.
 */
static int guess(struct container *c, uint32_t *insertions, uint32_t nr_insertions, uint32_t count,
		 struct check_result *result)
{
	const struct span *spans = c->timeline->spans;
	const bool lifo = c->history->model == MODEL_STACK;
	const uint32_t nr_removals = count - nr_insertions;
	uint32_t *removals = insertions + nr_insertions;
	uint32_t next = 0, depth = 0;
	int err;

	err = sort_ops(c->history, offsetof(struct op, call), insertions, nr_insertions);
	if (!err)
		err = sort_ops(c->history, offsetof(struct op, call), removals, nr_removals);

	for (uint32_t i = 0; i < nr_removals && !err && !result->nr_culprits; i++) {
		while (lifo && next < nr_insertions &&
		       spans[insertions[next]].call < spans[removals[i]].ret)
			insertions[depth++] = insertions[next++];
		err = join(c, insertions[depth ? --depth : next++], removals[i], result);
	}
	return err;
}

/* @ids are the operations on one value, insertions first. */
static int pair_value(struct pairing *p, uint32_t *ids, uint32_t count, struct check_result *result)
{
	struct container *c = &p->c;
	uint32_t nr_insertions = 0;

	while (nr_insertions < count && op_inserts(&c->history->ops[ids[nr_insertions]]))
		nr_insertions++;
	if (!nr_insertions)
		return result_convict(result, REASON_NEVER_INSERTED, ids, 1);
	if (count > 2 * nr_insertions)
		return result_convict(result, REASON_REMOVED_TOO_OFTEN, ids, 2 * nr_insertions + 1);
	if (nr_insertions == 1)
		return count == 1 ? 0 : join(c, ids[0], ids[1], result);

	p->has_repeats = true;
	if (p->policy == GUESS)
		return guess(c, ids, nr_insertions, count, result);
	for (uint32_t i = 0; i < nr_insertions; i++)
		c->partner[ids[i]] = ids[i];
	return 0;
}

static int pair_values(struct pairing *p, uint32_t *ids, struct check_result *result)
{
	const struct history *history = p->c.history;
	const uint32_t count = list_by_role(&p->c, ids);
	int err = sort_ops(history, offsetof(struct op, value), ids, count);
	uint32_t end = 0;

	while (end < count && !err && !result->nr_culprits) {
		const uint32_t first = end++;

		while (end < count &&
		       history->ops[ids[end]].value == history->ops[ids[first]].value)
			end++;
		err = pair_value(p, &ids[first], end - first, result);
	}
	for (uint32_t id = 0; id < history->nr_ops; id++)
		p->c.nr_stranded += p->c.partner[id] == NO_OP && container_is_value(&p->c, id);
	return err;
}

static int attempt(struct pairing *p, order_test *test, struct check_result *result)
{
	const uint32_t nr_ops = p->c.history->nr_ops;
	uint32_t *ids = reallocarray(NULL, nr_ops, sizeof(*ids));
	uint32_t *partner = reallocarray(NULL, nr_ops, sizeof(*partner));
	int err = -ENOMEM;

	p->c.partner = partner;
	if (ids && partner)
		err = pair_values(p, ids, result);
	free(ids);
	if (!err && !result->nr_culprits)
		err = test(&p->c, result);
	free(partner);
	return err;
}

int pair_and_decide(const struct history *history, const struct timeline *timeline,
		    order_test *test, struct check_result *result)
{
	const struct container unpaired = { .history = history, .timeline = timeline };
	struct pairing certain = { .c = unpaired, .policy = LEAVE_OUT };
	struct pairing guessed = { .c = unpaired, .policy = GUESS };
	struct check_result trial = { 0 };
	int err = attempt(&certain, test, result);

	if (err || !certain.has_repeats || result->verdict == VERDICT_NOT_LINEARIZABLE)
		return err;

	err = attempt(&guessed, test, &trial);
	result->verdict = trial.verdict == VERDICT_LINEARIZABLE ? trial.verdict : VERDICT_UNDECIDED;
	check_result_free(&trial);
	return err;
}
