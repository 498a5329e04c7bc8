// SPDX-License-Identifier: GPL-2.0
/* Pairs each removal with its insertion, by sorting the operations by value. */
#include "check/fast/pairing.h"

#include <errno.h>
#include <stdlib.h>

#include "check/fast/ranks.h"
#include "check/fast/stays/decide.h"
#include "check/result.h"
#include "check/scratch.h"
#include "check/sort.h"

enum repeats_policy {
	LEAVE_OUT,
	GUESS
};

/**
 * struct pairing - one attempt to pair the operations
 * @c: what it builds
 * @policy: what to do with a value that is inserted more than once
 * @has_repeats: there is such a value
 * @keys: how operations are sorted by value; insertions are side 0
 * @returns: where the insertions return, which gives each its place in &container.lifetimes
 */
struct pairing {
	struct container c;
	enum repeats_policy policy;
	bool has_repeats;
	struct op_keys keys;
	struct ranks *returns;
};

static bool names_value(const struct op *op)
{
	return (op_inserts(op) & (op->outcome != OUTCOME_FULL)) | (op->outcome == OUTCOME_VALUE);
}

/* Lists the operations that name a value. Returns how many do. */
static uint32_t list_values(struct pairing *p, uint64_t *items)
{
	struct container *c = &p->c;
	const struct op *ops = c->history->ops;
	const uint32_t nr_ops = c->history->nr_ops;
	uint64_t least = UINT64_MAX, greatest = 0;
	uint32_t count = 0;

	for (uint32_t id = 0; id < nr_ops; id++) {
		const struct op *op = &ops[id];

		if (!names_value(op))
			continue;
		least = op->value < least ? op->value : least;
		greatest = op->value > greatest ? op->value : greatest;
	}
	op_keys_fit(&p->keys, least, greatest);
	for (uint32_t id = 0; id < nr_ops; id++) {
		const struct op *op = &ops[id];

		if (!names_value(op))
			continue;
		items[count++] = op_keys_pack(&p->keys, op->value, !op_inserts(op), id);
		if (op_inserts(op))
			ranks_add(p->returns, c->timeline->spans[id].ret);
	}
	c->nr_lifetimes = ranks_seal(p->returns, c->timeline->nr_events);
	return count;
}

static struct span span_of(const struct pairing *p, uint64_t item)
{
	return p->c.timeline->spans[op_keys_id(&p->keys, item)];
}

static void set_lifetime(struct pairing *p, struct span in, struct span out)
{
	p->c.lifetimes[ranks_before(p->returns, in.ret)] = (struct lifetime){ .in = in,
									      .out = out };
}

/* No removal returns at position 0, so that marks the insertion for compact(). */
static void leave_out(struct pairing *p, uint64_t insertion)
{
	set_lifetime(p, span_of(p, insertion), (struct span){ 0 });
}

static void mark_unremoved(struct pairing *p, uint64_t insertion)
{
	if (span_of(p, insertion).ret >= p->c.first_pending) {
		leave_out(p, insertion);
		return;
	}
	set_lifetime(p, span_of(p, insertion), container_never(&p->c));
	p->c.nr_unremoved++;
}

static int report_violation(const struct pairing *p, enum check_reason reason,
			    const uint64_t *items, uint32_t count, struct check_result *result)
{
	uint32_t *counterexample = reallocarray(NULL, count, sizeof(*counterexample));
	int err;

	if (!counterexample)
		return -ENOMEM;
	for (uint32_t i = 0; i < count; i++)
		counterexample[i] = op_keys_id(&p->keys, items[i]);
	err = result_set_violation(result, reason, counterexample, count);
	free(counterexample);
	return err;
}

static int join(struct pairing *p, uint64_t insertion, uint64_t removal,
		struct check_result *result)
{
	const struct span in = span_of(p, insertion), out = span_of(p, removal);

	if (out.ret < in.call)
		return report_violation(p, REASON_REMOVED_EARLY, (uint64_t[]){ removal, insertion },
					2, result);
	set_lifetime(p, in, out);
	return 0;
}

static void sort_by_call(const struct pairing *p, uint64_t *items, uint64_t *spare, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++)
		items[i] = item_make(span_of(p, items[i]).call, op_keys_id(&p->keys, items[i]));
	sort_items(items, spare, count);
}

/*
 * In order of call, gives each removal of one value the oldest copy, or in a stack the newest that
 * it can have. The copies inside a stack are kept at the start of @insertions, over spent entries.
 */
static int guess(struct pairing *p, uint64_t *insertions, uint32_t nr_insertions, uint32_t count,
		 struct check_result *result)
{
	const bool lifo = p->c.history->model == MODEL_STACK;
	const uint32_t nr_removals = count - nr_insertions;
	uint64_t *spare = scratch_alloc(nr_insertions, sizeof(*spare));
	uint64_t *removals = insertions + nr_insertions;
	uint32_t next = 0, depth = 0;
	int err = 0;

	if (!spare)
		return -ENOMEM;
	sort_by_call(p, insertions, spare, nr_insertions);
	sort_by_call(p, removals, spare, nr_removals);
	free(spare);

	for (uint32_t i = 0; i < nr_removals && !err && !result->nr_counterexample; i++) {
		while (lifo && next < nr_insertions &&
		       item_key(insertions[next]) < span_of(p, removals[i]).ret)
			insertions[depth++] = insertions[next++];
		err = join(p, insertions[depth ? --depth : next++], removals[i], result);
	}
	while (depth)
		mark_unremoved(p, insertions[--depth]);
	while (next < nr_insertions)
		mark_unremoved(p, insertions[next++]);
	return err;
}

/* @items are the operations on one value, insertions first. */
static int pair_value(struct pairing *p, uint64_t *items, uint32_t count,
		      struct check_result *result)
{
	uint32_t nr_insertions = 0;

	while (nr_insertions < count && !op_keys_side(&p->keys, items[nr_insertions]))
		nr_insertions++;
	if (!nr_insertions)
		return report_violation(p, REASON_NEVER_INSERTED, items, 1, result);
	if (count > 2 * nr_insertions)
		return report_violation(p, REASON_REMOVED_TOO_OFTEN, items, 2 * nr_insertions + 1,
					result);
	if (count == 1) {
		mark_unremoved(p, items[0]);
		return 0;
	}
	if (nr_insertions == 1)
		return join(p, items[0], items[1], result);

	p->has_repeats = true;
	if (p->policy == GUESS)
		return guess(p, items, nr_insertions, count, result);
	for (uint32_t i = 0; i < nr_insertions; i++)
		leave_out(p, items[i]);
	return 0;
}

static void compact(struct container *c)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < c->nr_lifetimes; i++) {
		if (c->lifetimes[i].out.ret)
			c->lifetimes[count++] = c->lifetimes[i];
	}
	c->nr_lifetimes = count;
}

static int pair_values(struct pairing *p, uint64_t *items, struct check_result *result)
{
	struct container *c = &p->c;
	const uint32_t count = list_values(p, items);
	const uint32_t room = c->nr_lifetimes > count / 2 ? c->nr_lifetimes : count / 2 + 1;
	uint32_t end = 0, fetched = 0;
	int err = 0;

	/*
	 * Until they are filled, the lifetimes are the scratch space of the sort, at two items
	 * each.
	 */
	c->lifetimes = scratch_alloc(room, sizeof(*c->lifetimes));
	if (!c->lifetimes)
		return -ENOMEM;
	op_keys_sort(&p->keys, items, (uint64_t *)c->lifetimes, count);

	while (end < count && !err && !result->nr_counterexample) {
		const uint32_t first = end++;

		while (end < count && op_keys_equal(&p->keys, items[first], items[end]))
			end++;
		for (; fetched < count && fetched < end + PREFETCH_AHEAD; fetched++)
			__builtin_prefetch(c->timeline->spans +
					   op_keys_id(&p->keys, items[fetched]));
		err = pair_value(p, &items[first], end - first, result);
	}
	return err;
}

static int apply_rules(struct pairing *p, const struct container_rules *rules,
		       struct check_result *result)
{
	struct container *c = &p->c;
	int err;

	compact(c);
	c->by_call = scratch_alloc(c->nr_lifetimes, sizeof(*c->by_call));
	err = c->by_call ? container_index(c) : -ENOMEM;
	if (!err)
		err = rules->decide(c, result);
	if (!err && result->witness && result->verdict == VERDICT_LINEARIZABLE &&
	    (p->policy == GUESS || !p->has_repeats))
		err = rules->witness(c, result);
	free(c->by_call);
	return err;
}

static int attempt(struct pairing *p, const struct container_rules *rules,
		   struct check_result *result)
{
	uint64_t *items = scratch_alloc(p->c.history->nr_ops, sizeof(*items));
	int err = -ENOMEM;

	p->keys = (struct op_keys){
		.history = p->c.history,
		.field = { offsetof(struct op, value), offsetof(struct op, value) },
	};
	p->returns = ranks_alloc(p->c.timeline->nr_events);
	if (items && p->returns)
		err = pair_values(p, items, result);
	free(p->returns);
	free(items);
	if (!err && !result->nr_counterexample)
		err = apply_rules(p, rules, result);
	free(p->c.lifetimes);
	return err;
}

int pair_and_decide(const struct history *history, const struct timeline *timeline,
		    const struct container_rules *rules, struct check_result *result)
{
	const struct container unpaired = container_unpaired(history, timeline);
	struct pairing p = { .c = unpaired, .policy = LEAVE_OUT };
	int err;

	if (unpaired.nr_peeks)
		return stays_decide(history, timeline, result);
	err = attempt(&p, rules, result);
	if (err || !p.has_repeats || result->verdict == VERDICT_NOT_LINEARIZABLE)
		return err;

	p = (struct pairing){ .c = unpaired, .policy = GUESS };
	result->verdict = VERDICT_UNDECIDED;
	err = attempt(&p, rules, result);
	result_retract_violation(result);
	return err;
}
