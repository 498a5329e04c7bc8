// SPDX-License-Identifier: GPL-2.0
/* Looks for overlap within a thread: in one pass if the lines are in order, or else by sorting. */
#include "check/threads.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "check/sort.h"

#define NR_SLOTS 1024
#define PREFETCH_AHEAD 16

static uint64_t end_of(const struct op *op)
{
	return op_pending(op) ? op->call : op->ret;
}

/* Threads that share a slot can only make this fail, and the sort then tells them apart. */
static bool is_in_turn(const struct history *history)
{
	uint64_t free_at[NR_SLOTS] = {};

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];
		uint64_t *slot = &free_at[op->thread % NR_SLOTS];

		if (op->call < *slot && !op_continues_batch(history, id))
			return false;
		*slot = end_of(op);
	}
	return true;
}

/* @latest has, for each thread, one more than the index of the operation that ends last so far. */
static bool sweep(const struct op_keys *keys, const uint64_t *items, uint32_t count,
		  uint32_t *latest, uint32_t pair[static 2])
{
	const struct op *ops = keys->history->ops;

	for (uint32_t i = 0; i < count; i++) {
		const uint32_t id = op_keys_id(keys, items[i]);
		const struct op *op = &ops[id];
		uint32_t *slot = &latest[op->thread];

		if (i + PREFETCH_AHEAD < count)
			__builtin_prefetch(&ops[op_keys_id(keys, items[i + PREFETCH_AHEAD])]);
		if (!*slot || op->call >= end_of(&ops[*slot - 1])) {
			*slot = id + 1;
		} else if (ops[*slot - 1].call < end_of(op)) {
			pair[0] = *slot - 1;
			pair[1] = id;
			return true;
		}
	}
	return false;
}

int find_thread_overlap(const struct history *history, uint32_t pair[static 2])
{
	struct op_keys keys = { .history = history, .field = { offsetof(struct op, call) } };
	uint64_t least = UINT64_MAX, greatest = 0;
	uint32_t last_thread = 0, count = 0;
	int found = -ENOMEM;
	uint32_t *latest;
	uint64_t *items;

	if (!history->nr_ops || is_in_turn(history))
		return 0;
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		least = MIN(least, history->ops[id].call);
		greatest = MAX(greatest, history->ops[id].call);
		last_thread = MAX(last_thread, (uint32_t)history->ops[id].thread);
	}
	op_keys_fit(&keys, least, greatest);
	items = reallocarray(NULL, history->nr_ops, 2 * sizeof(*items));
	latest = calloc(last_thread + 1, sizeof(*latest));
	if (items && latest) {
		for (uint32_t id = 0; id < history->nr_ops; id++) {
			if (!op_continues_batch(history, id))
				items[count++] = op_keys_pack(&keys, history->ops[id].call, 0, id);
		}
		op_keys_sort(&keys, items, items + count, count);
		found = sweep(&keys, items, count, latest, pair);
	}
	free(items);
	free(latest);
	return found;
}
