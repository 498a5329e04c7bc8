// SPDX-License-Identifier: GPL-2.0
/* Sorts the events of a history, and counts the operations that overlap. */
#include "check/timeline.h"

#include <errno.h>
#include <stdlib.h>

#include "check/scratch.h"
#include "check/sort.h"

/*
 * The events and the spans are one block, which is just large enough to be the scratch space of a
 * sort.
 */
int timeline_alloc(struct timeline *timeline, const struct history *history)
{
	const size_t nr_ops = history->nr_ops;
	uint32_t *block = scratch_alloc(nr_ops, 2 * sizeof(*block) + sizeof(struct span));

	*timeline = (struct timeline){ .events = block };
	if (!block)
		return -ENOMEM;
	timeline->spans = (struct span *)(block + 2 * nr_ops);
	return 0;
}

void timeline_free(struct timeline *timeline)
{
	free(timeline->events);
}

/* Lists the events that have a timestamp. Returns how many there are. */
static uint32_t list_events(struct op_keys *keys, uint64_t *items)
{
	const struct op *ops = keys->history->ops;
	const uint32_t nr_ops = keys->history->nr_ops;
	uint64_t least = UINT64_MAX, greatest = 0;
	uint32_t count = 0;

	for (uint32_t id = 0; id < nr_ops; id++) {
		const uint64_t last = op_pending(&ops[id]) ? ops[id].call : ops[id].ret;

		least = ops[id].call < least ? ops[id].call : least;
		greatest = last > greatest ? last : greatest;
	}
	op_keys_fit(keys, least, greatest);
	for (uint32_t id = 0; id < nr_ops; id++) {
		items[count++] = op_keys_pack(keys, ops[id].call, false, id);
		if (!op_pending(&ops[id]))
			items[count++] = op_keys_pack(keys, ops[id].ret, true, id);
	}
	return count;
}

/* @items has room for two for each operation. */
static void append_pending(struct timeline *timeline, const struct history *history,
			   uint64_t *items)
{
	uint32_t count = 0;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (op_pending(&history->ops[id]))
			items[count++] = item_make(timeline->spans[id].call, id);
	}
	sort_items(items, items + count, count);
	for (uint32_t i = 0; i < count; i++)
		timeline_append(timeline, item_tag(items[i]) << 1 | 1);
}

/* Where an event goes among those with its timestamp, under &contract.ordered_ties. */
static unsigned int place_in_tie(const struct op *op, bool is_return)
{
	if (!op_pending(op) && op->call == op->ret)
		return 1;
	return is_return ? 0 : 2;
}

static void order_ties(const struct op_keys *keys, uint64_t *items, uint64_t *spare, uint32_t count)
{
	const uint64_t event_mask = (2ULL << keys->id_bits) - 1;

	for (uint32_t first = 0, end = 0; first < count; first = end) {
		while (end < count && op_keys_equal(keys, items[first], items[end]))
			end++;
		/* Calls alone, or returns alone, are in order already. */
		if (op_keys_side(keys, items[first]) == op_keys_side(keys, items[end - 1]))
			continue;
		for (uint64_t *item = items + first; item < items + end; item++) {
			const uint64_t place =
				place_in_tie(&keys->history->ops[op_keys_id(keys, *item)],
					     op_keys_side(keys, *item));

			*item = place << (keys->id_bits + 1) | (*item & event_mask);
		}
		sort_items(items + first, spare, end - first);
	}
}

int timeline_build(struct timeline *timeline, const struct history *history)
{
	struct op_keys keys = {
		.history = history,
		.field = { offsetof(struct op, call), offsetof(struct op, ret) },
	};
	const int err = timeline_alloc(timeline, history);
	uint64_t *items;
	uint32_t count;

	if (err)
		return err;
	items = scratch_alloc(history->nr_ops, 2 * sizeof(*items));
	if (!items)
		return -ENOMEM;

	count = list_events(&keys, items);
	op_keys_sort(&keys, items, (uint64_t *)timeline->events, count);
	if (history->contract.ordered_ties)
		order_ties(&keys, items, (uint64_t *)timeline->events, count);
	for (uint32_t at = 0; at < count; at++) {
		if (at + PREFETCH_AHEAD < count)
			__builtin_prefetch(timeline->spans +
					   op_keys_id(&keys, items[at + PREFETCH_AHEAD]));
		timeline_append(timeline,
				op_keys_id(&keys, items[at]) << 1 | op_keys_side(&keys, items[at]));
	}
	if (count < 2 * history->nr_ops)
		append_pending(timeline, history, items);
	free(items);
	return 0;
}

/* Nothing shows that an operation which never returned ran for any longer than its call. */
static uint64_t last_seen(const struct op *op)
{
	return op_pending(op) ? op->call : op->ret;
}

/**
 * struct overlaps - a sweep over the calls, a run of consecutive calls by one thread at a time
 * @first: the position of the first call of the run
 * @leader: of the operations before the run, the one that was seen last, or NULL
 * @second: likewise, among those of other threads than the leader's
 * @count: the overlapped operations before the run
 * @margin: 1 if operations that only touch do not overlap, and else 0
 */
struct overlaps {
	uint32_t first;
	const struct op *leader;
	const struct op *second;
	uint32_t count;
	uint64_t margin;
};

/* The run ends before position @end, where another thread calls @next, unless that is NULL. */
static inline void count_run(struct overlaps *o, const uint32_t *events, const struct op *ops,
			     uint32_t end, const struct op *next)
{
	const struct op *longest = &ops[event_op(events[o->first])];
	const bool leads = o->leader && o->leader->thread == longest->thread;
	const struct op *rival = leads ? o->second : o->leader;

	for (; o->first < end; o->first++) {
		const struct op *op = &ops[event_op(events[o->first])];

		if (event_is_return(events[o->first]))
			continue;
		o->count += (rival && last_seen(rival) >= op->call + o->margin) ||
			    (next && last_seen(op) >= next->call + o->margin);
		if (last_seen(op) > last_seen(longest))
			longest = op;
	}
	if (!o->leader || last_seen(longest) > last_seen(o->leader)) {
		o->second = rival;
		o->leader = longest;
	} else if (!leads && (!o->second || last_seen(longest) > last_seen(o->second))) {
		o->second = longest;
	}
}

uint32_t timeline_overlapped(const struct timeline *timeline, const struct history *history)
{
	const uint32_t *events = timeline->events;
	const struct op *ops = history->ops;
	uint32_t thread = ops[event_op(events[0])].thread;
	struct overlaps overlaps = { .margin = history->contract.ordered_ties };

	for (uint32_t at = 1; at < timeline->nr_events; at++) {
		const struct op *op = &ops[event_op(events[at])];

		if (at + 2 * PREFETCH_AHEAD < timeline->nr_events) {
			const struct op *ahead = &ops[event_op(events[at + 2 * PREFETCH_AHEAD])];

			/* An operation may straddle two cache lines. */
			__builtin_prefetch(&ahead->call);
			__builtin_prefetch((const char *)(ahead + 1) - 1);
		}
		if (event_is_return(events[at]) || op->thread == thread)
			continue;
		count_run(&overlaps, events, ops, at, op);
		thread = op->thread;
	}
	count_run(&overlaps, events, ops, timeline->nr_events, NULL);
	return overlaps.count;
}
