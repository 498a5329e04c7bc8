// SPDX-License-Identifier: GPL-2.0
#include "check/timeline.h"

#include <errno.h>
#include <stdlib.h>

#include "check/sort.h"

int timeline_alloc(struct timeline *timeline, const struct history *history)
{
	*timeline = (struct timeline){
		.events = reallocarray(NULL, history->nr_ops, 2 * sizeof(*timeline->events)),
		.spans = reallocarray(NULL, history->nr_ops, sizeof(*timeline->spans)),
	};
	return timeline->events && timeline->spans ? 0 : -ENOMEM;
}

void timeline_free(struct timeline *timeline)
{
	free(timeline->events);
	free(timeline->spans);
}

static void merge(struct timeline *timeline, const struct history *history, const uint32_t *calls,
		  const uint32_t *returns, uint32_t nr_returned)
{
	const struct op *ops = history->ops;
	uint32_t ret = 0;

	for (uint32_t call = 0; call < history->nr_ops; call++) {
		while (ret < nr_returned && ops[returns[ret]].ret < ops[calls[call]].call)
			timeline_append(timeline, returns[ret++] << 1 | 1);
		timeline_append(timeline, calls[call] << 1);
	}
	while (ret < history->nr_ops)
		timeline_append(timeline, returns[ret++] << 1 | 1);
}

/* Calls and returns are sorted apart and then merged, which halves the memory of the sort. */
int timeline_build(struct timeline *timeline, const struct history *history)
{
	const uint32_t nr_ops = history->nr_ops;
	uint32_t first_pending = nr_ops;
	uint32_t nr_returned = 0;
	uint32_t *returns;
	uint32_t *calls;
	int err;

	err = timeline_alloc(timeline, history);
	if (err)
		return err;
	calls = calloc(nr_ops, 2 * sizeof(*calls));
	if (!calls)
		return -ENOMEM;
	returns = calls + nr_ops;

	for (uint32_t id = 0; id < nr_ops; id++) {
		calls[id] = id;
		returns[op_pending(&history->ops[id]) ? --first_pending : nr_returned++] = id;
	}
	err = sort_ops(history, offsetof(struct op, call), calls, nr_ops);
	if (!err)
		err = sort_ops(history, offsetof(struct op, ret), returns, nr_returned);
	if (!err)
		merge(timeline, history, calls, returns, nr_returned);
	free(calls);
	return err;
}

uint32_t timeline_overlapped(const struct timeline *timeline, const struct history *history)
{
	/* Of the operations called so far: the last return, and the last of any other thread. */
	uint32_t last = 0, last_thread = 0, last_other = 0;
	uint32_t overlapped = 0;

	for (uint32_t at = 0; at < timeline->nr_events; at++) {
		const uint32_t id = event_op(timeline->events[at]);
		const uint32_t thread = history->ops[id].thread;
		const struct span span = timeline->spans[id];

		if (event_is_return(timeline->events[at])) {
			overlapped += (thread == last_thread ? last_other : last) > span.call;
		} else if (span.ret > last) {
			if (thread != last_thread)
				last_other = last;
			last = span.ret;
			last_thread = thread;
		} else if (thread != last_thread && span.ret > last_other) {
			last_other = span.ret;
		}
	}
	return overlapped;
}
