// SPDX-License-Identifier: GPL-2.0
/*
 * A linearizable history stays so without a peek, an empty result, or all the operations on a
 * value. So whatever still fails after such drops proves that the whole history fails.
 */
#include "check/fast/stays/shrink.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/fast/stays/order.h"
#include "check/result.h"
#include "check/scratch.h"
#include "check/sort.h"

/* How many operations all the trials together may have. */
#define BASE_WORK 2000000
#define WORK_PER_OP 12

/**
 * struct suspects - operations that are known to fail
 * @s: the history
 * @ids: the empty results and the values in order of call, each value with its insertion first
 * @count: how many there are
 * @kept: room for a selection of them
 * @ops: room for a copy of that selection and of a pending removal
 * @work: how many more operations may be tried
 */
struct suspects {
	const struct stays *s;
	uint32_t *ids;
	uint32_t count;
	uint32_t *kept;
	struct op *ops;
	int64_t work;
};

static int list_suspects(struct suspects *p)
{
	const struct stays *s = p->s;
	const uint32_t count = s->nr_values + s->nr_empties;
	uint64_t *items = scratch_alloc(count, 2 * sizeof(*items));

	if (!items)
		return -ENOMEM;
	for (uint32_t i = 0; i < s->nr_values; i++)
		items[i] = item_make(s->values[i].in.call, i);
	for (uint32_t i = s->nr_values; i < count; i++)
		items[i] = item_make(s->timeline->spans[s->empties[i - s->nr_values]].call, i);
	sort_items(items, items + count, count);
	for (uint32_t i = 0; i < count; i++) {
		const struct stay *stay;

		p->ids[p->count++] = event_op(s->timeline->events[item_key(items[i])]);
		if (item_tag(items[i]) >= s->nr_values)
			continue;
		stay = &s->values[item_tag(items[i])];
		for (uint32_t peek = 0; peek < stay->nr_peeks; peek++)
			p->ids[p->count++] = s->peeks[stay->first_peek + peek];
		if (!stay_is_unremoved(s, stay))
			p->ids[p->count++] = stay->removal;
	}
	free(items);
	return 0;
}

static struct op op_at_positions(const struct stays *s, uint32_t id)
{
	struct op op = s->history->ops[id];

	op.call = s->timeline->spans[id].call;
	op.ret = s->timeline->spans[id].ret;
	return op;
}

/* As order_exists(), for the first @count operations that are kept. */
static int passes(struct suspects *p, uint32_t count)
{
	struct history history = *p->s->history;
	struct check_result result = { 0 };
	struct stays stays = { 0 };
	struct timeline timeline;
	int found;

	history.ops = p->ops;
	history.contract.ordered_ties = false;
	for (history.nr_ops = 0; history.nr_ops < count; history.nr_ops++)
		p->ops[history.nr_ops] = op_at_positions(p->s, p->kept[history.nr_ops]);
	if (p->s->nr_pending)
		p->ops[history.nr_ops++] = op_at_positions(p->s, p->s->pending[0]);
	found = timeline_build(&timeline, &history);
	if (!found)
		found = stays_build(&stays, &history, &timeline, &result);
	if (!found)
		found = order_exists(&stays, NULL);
	stays_free(&stays);
	timeline_free(&timeline);
	return found;
}

static const struct op *suspect(const struct suspects *p, uint32_t index)
{
	return &p->s->history->ops[p->ids[index]];
}

/* Drops a range of the suspects, or only the peeks in it, if the rest still fails. */
static int try_dropping(struct suspects *p, uint32_t from, uint32_t to, bool only_peeks)
{
	uint32_t count = 0;
	int found;

	p->work -= p->count;
	for (uint32_t i = 0; i < p->count; i++) {
		if (i < from || i >= to || (only_peeks && !op_peeks(suspect(p, i))))
			p->kept[count++] = p->ids[i];
	}
	if (!count || count == p->count)
		return 0;
	found = passes(p, count);
	if (!found) {
		memcpy(p->ids, p->kept, count * sizeof(*p->ids));
		p->count = count;
	}
	return found < 0 ? found : 0;
}

/* Tries each range of about @size suspects. */
static int drop_ranges(struct suspects *p, uint32_t size, bool only_peeks)
{
	int err = 0;

	for (uint32_t from = 0; from < p->count && p->work > 0 && !err;) {
		const uint32_t before = p->count;
		uint32_t to = earlier_of(from + size, before);

		while (!only_peeks && to < before && !op_inserts(suspect(p, to)) &&
		       suspect(p, to)->outcome != OUTCOME_EMPTY)
			to++;
		err = try_dropping(p, from, to, only_peeks);
		from = to - (before - p->count);
	}
	return err;
}

static int shrink(struct suspects *p)
{
	int err = 0;

	for (int only_peeks = 0; only_peeks < 2; only_peeks++) {
		for (uint32_t size = p->count; size > 1 && !err;) {
			size = (earlier_of(size, p->count) + 1) / 2;
			err = drop_ranges(p, size, only_peeks);
		}
	}
	return err ?: drop_ranges(p, 1, false);
}

static int report(const struct suspects *p, struct check_result *result)
{
	uint32_t nr_empties = 0, empty = 0;
	int unremoved = 0;

	for (uint32_t i = 0; i < p->count; i++) {
		const struct op *op = suspect(p, i);

		unremoved += op_inserts(op) - (op_removes(op) && op->outcome == OUTCOME_VALUE);
		if (op->outcome == OUTCOME_EMPTY) {
			nr_empties++;
			empty = i;
		}
	}
	result->pending_removals = unremoved ? p->s->nr_pending : 0;
	/* If the work ran out, an empty result may be left that is not to blame. */
	if (nr_empties != 1 || p->work <= 0)
		return result_set_violation(result, REASON_OUT_OF_TURN, p->ids, p->count);
	p->kept[0] = p->ids[empty];
	for (uint32_t i = 0; i < p->count; i++) {
		if (i != empty)
			p->kept[i + (i < empty)] = p->ids[i];
	}
	return result_set_violation(result, REASON_NOT_EMPTY, p->kept, p->count);
}

int shrink_and_report(const struct stays *s, struct check_result *result)
{
	const uint32_t nr_ops = s->history->nr_ops;
	struct suspects p = {
		.s = s,
		.ids = scratch_alloc(nr_ops, sizeof(*p.ids)),
		.kept = scratch_alloc(nr_ops, sizeof(*p.kept)),
		.ops = scratch_alloc(nr_ops, sizeof(*p.ops)),
		.work = BASE_WORK + (int64_t)WORK_PER_OP * nr_ops,
	};
	int err = p.ids && p.kept && p.ops ? list_suspects(&p) : -ENOMEM;

	if (!err)
		err = shrink(&p);
	if (!err)
		err = report(&p, result);
	free(p.ids);
	free(p.kept);
	free(p.ops);
	return err;
}
