// SPDX-License-Identifier: GPL-2.0
/* The order within batches, for the fast methods. */
#include "check/fast/batches.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "check/fast/lifo.h"
#include "check/fast/pairing.h"
#include "check/fast/schedule.h"
#include "check/result.h"
#include "check/scratch.h"
#include "check/sort.h"

/**
 * struct batches - a walk over the batches
 * @c: the history
 * @lifetime_of: see container_by_removal()
 * @next: the operation to go on from
 * @values: the values of the present batch in order, as indices into &container.lifetimes
 * @count: how many there are
 */
struct batches {
	const struct container *c;
	uint32_t *lifetime_of;
	uint32_t next;
	uint32_t *values;
	uint32_t count;
};

bool batches_exist(const struct history *history)
{
	for (uint32_t id = 0; history->contract.batch && id < history->nr_ops; id++) {
		if (op_continues_batch(history, id))
			return true;
	}
	return false;
}

static struct batches start_walk(const struct container *c)
{
	return (struct batches){ .c = c, .lifetime_of = container_by_removal(c) };
}

/* Moves to the next batch that has several values. They are packed over spent entries. */
static bool next_batch(struct batches *b)
{
	const struct history *history = b->c->history;

	while (b->lifetime_of && b->next < history->nr_ops) {
		b->values = b->lifetime_of + b->next;
		b->count = 0;
		do {
			if (b->lifetime_of[b->next] != NO_OP)
				b->values[b->count++] = b->lifetime_of[b->next];
		} while (++b->next < history->nr_ops && op_continues_batch(history, b->next));
		if (b->count > 1)
			return true;
	}
	return false;
}

static int end_walk(struct batches *b)
{
	const int err = b->lifetime_of ? 0 : -ENOMEM;

	free(b->lifetime_of);
	return err;
}

static struct lifetime *value_at(const struct batches *b, uint32_t i)
{
	return &b->c->lifetimes[b->values[i]];
}

/* The insertion of @older precedes that of @newer, and one batch has them the wrong way round. */
static int report_order(const struct container *c, const struct lifetime *older,
			const struct lifetime *newer, struct check_result *result)
{
	const bool lifo = c->history->model == MODEL_STACK;
	const uint32_t counterexample[] = {
		container_op(c, older->in),
		container_op(c, newer->in),
		container_op(c, lifo ? older->out : newer->out),
		container_op(c, lifo ? newer->out : older->out),
	};

	return result_set_violation(result, lifo ? REASON_NOT_LIFO : REASON_OVERTAKEN,
				    counterexample, 4);
}

/*
 * A batch's values must be enqueued in its order, so each enqueue may be taken to be called no
 * sooner than those before it, and to return no later than those after it. Two values that a legal
 * order then has the wrong way round can trade places. And as they share their dequeue's timestamps,
 * a borrowed time violates no rule that it did not violate for the value that lent it.
 */
int batches_decide_queue(struct container *c, struct check_result *result)
{
	struct batches b = start_walk(c);
	int err = 0;

	while (!err && !result->nr_counterexample && next_batch(&b)) {
		const struct lifetime *latest = value_at(&b, 0);

		for (uint32_t i = 1; i < b.count; i++) {
			struct lifetime *value = value_at(&b, i);

			if (value->in.ret < latest->in.call) {
				err = report_order(c, value, latest, result);
				break;
			}
			if (value->in.call > latest->in.call)
				latest = value;
			value->in.call = latest->in.call;
		}
	}
	return end_walk(&b) ?: err;
}

int batches_delay_removals(struct container *c)
{
	struct batches b = start_walk(c);

	while (next_batch(&b)) {
		for (uint32_t i = 1; i < b.count; i++) {
			const struct lifetime *before = value_at(&b, i - 1);
			const uint32_t taken = MAX(before->in.call, before->out.call);

			value_at(&b, i)->out.call = MAX(value_at(&b, i)->out.call, taken);
		}
	}
	return end_walk(&b);
}

/* Looks for a value that was pushed on another before the batch, and comes after it in the batch. */
static int find_buried(const struct container *c, struct check_result *result)
{
	struct batches b = start_walk(c);
	int err = 0;

	while (!err && !result->nr_counterexample && next_batch(&b)) {
		const struct lifetime *oldest = value_at(&b, 0);

		for (uint32_t i = 1; i < b.count; i++) {
			const struct lifetime *value = value_at(&b, i);

			if (oldest->in.ret < value->in.call && value->in.ret < value->out.call) {
				err = report_order(c, oldest, value, result);
				break;
			}
			if (value->in.ret < oldest->in.ret)
				oldest = value;
		}
	}
	return end_walk(&b) ?: err;
}

/*
 * If a batch was taken at one instant, its values were pushed in the reverse order, and all before
 * it. This narrows their timestamps to say so, and returns false if that cannot be.
 */
static bool narrow_batch(const struct batches *b, struct op *ops)
{
	uint64_t called = 0, returned = UINT64_MAX;

	for (uint32_t i = b->count; i--;) {
		struct op *push = &ops[container_op(b->c, value_at(b, i)->in)];

		push->call = called = MAX(called, push->call);
	}
	for (uint32_t i = 0; i < b->count; i++) {
		struct op *push = &ops[container_op(b->c, value_at(b, i)->in)];
		struct op *pop = &ops[container_op(b->c, value_at(b, i)->out)];

		push->ret = returned = MIN(returned, push->ret);
		push->outcome = OUTCOME_DONE;
		pop->call = MAX(called, pop->call);
		if (push->ret < push->call)
			return false;
	}
	return true;
}

/* Copies the operations, with positions for timestamps and with distinct values. */
static void copy_paired(const struct container *c, struct op *ops)
{
	for (uint32_t id = 0; id < c->history->nr_ops; id++) {
		ops[id] = c->history->ops[id];
		ops[id].call = c->timeline->spans[id].call;
		ops[id].ret = c->timeline->spans[id].ret;
		if (op_inserts(&ops[id]) || ops[id].outcome == OUTCOME_VALUE)
			ops[id].outcome = OUTCOME_FULL;
	}
	for (uint32_t i = 0; i < c->nr_lifetimes; i++) {
		const uint32_t ids[] = { container_op(c, c->lifetimes[i].in),
					 container_op(c, c->lifetimes[i].out) };

		for (unsigned int side = 0; side < 2 && ids[side] != NO_OP; side++) {
			ops[ids[side]].outcome = c->history->ops[ids[side]].outcome;
			ops[ids[side]].value = i;
		}
	}
}

/* Checks the history with its batches narrowed, and then treated as separate pops. */
static int check_narrowed(const struct container *c, struct check_result *result)
{
	struct history narrowed = *c->history;
	struct batches b = start_walk(c);
	struct timeline timeline = {};
	bool possible = true;
	int err;

	narrowed.contract.batch = 0;
	narrowed.contract.ordered_ties = false;
	narrowed.ops = scratch_alloc(narrowed.nr_ops, sizeof(*narrowed.ops));
	if (narrowed.ops)
		copy_paired(c, narrowed.ops);
	while (narrowed.ops && possible && next_batch(&b))
		possible = narrow_batch(&b, narrowed.ops);
	err = end_walk(&b) ?: narrowed.ops ? 0 : -ENOMEM;

	result->verdict = VERDICT_UNDECIDED;
	if (!err && possible)
		err = timeline_build(&timeline, &narrowed)
			      ?: pair_and_decide(&narrowed, &timeline, &lifo_rules, result);
	result_retract_violation(result);
	timeline_free(&timeline);
	free(narrowed.ops);
	return err;
}

int batches_decide_stack(const struct container *c, struct check_result *result)
{
	uint32_t *const witness = result->witness;
	int err = find_buried(c, result);

	if (err || result->nr_counterexample)
		return err;
	result->witness = NULL;
	err = check_narrowed(c, result);
	result->witness = witness;
	return err;
}

/* The places that go with each place of an order. */
enum {
	MOVED_PUSH,
	MOVED_POP,
	ITSELF,
	NR_PLACES
};

/*
 * A value that is pushed after the first pop of its batch can come and go just before that pop. All
 * are then nested, and the narrowed timestamps let them trade places. @items has room for three for
 * each value.
 */
static void reorder_batch(const struct batches *b, uint32_t *when, uint64_t *items,
			  struct schedule *schedule)
{
	uint64_t *pushes = items, *pops = pushes + b->count, *spare = pops + b->count;
	uint32_t first = UINT32_MAX;

	for (uint32_t i = 0; i < b->count; i++)
		first = MIN(first, when[container_op(b->c, value_at(b, i)->out)]);
	for (uint32_t i = 0; i < b->count; i++) {
		uint32_t *push = &when[container_op(b->c, value_at(b, i)->in)];
		uint32_t *pop = &when[container_op(b->c, value_at(b, i)->out)];

		pushes[i] = *push > first ? first - ITSELF + MOVED_PUSH : *push;
		pops[i] = *push > first ? first - ITSELF + MOVED_POP : *pop;
		*push = *pop = NO_OP;
	}
	sort_items(pushes, spare, b->count);
	sort_items(pops, spare, b->count);
	for (uint32_t i = 0; i < b->count; i++) {
		schedule_add(schedule, pushes[i],
			     container_op(b->c, value_at(b, b->count - 1 - i)->in));
		schedule_add(schedule, pops[i], container_op(b->c, value_at(b, i)->out));
	}
}

int batches_stack_witness(const struct container *c, struct check_result *result)
{
	uint32_t *when = scratch_alloc(c->history->nr_ops, sizeof(*when));
	uint64_t *items = scratch_alloc(c->nr_lifetimes, 3 * sizeof(*items));
	struct batches b = start_walk(c);
	struct schedule schedule;
	int err = schedule_init(&schedule, c->history);

	if (!err)
		err = when && items ? check_narrowed(c, result) : -ENOMEM;
	if (!err) {
		for (uint32_t i = 0; i < result->nr_witness; i++)
			when[result->witness[i]] = i * NR_PLACES + ITSELF;
		while (next_batch(&b))
			reorder_batch(&b, when, items, &schedule);
		for (uint32_t i = 0; i < result->nr_witness; i++) {
			if (when[result->witness[i]] != NO_OP)
				schedule_add(&schedule, i * NR_PLACES + ITSELF, result->witness[i]);
		}
		result->nr_witness = 0;
		schedule_write(&schedule, result);
	}
	schedule_free(&schedule);
	free(items);
	free(when);
	return end_walk(&b) ?: err;
}
