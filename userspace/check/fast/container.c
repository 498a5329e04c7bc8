// SPDX-License-Identifier: GPL-2.0
/* Helpers for the paired insertions and removals of a stack, queue or pool. */
#include "check/fast/container.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/fast/ranks.h"
#include "check/scratch.h"

struct container container_unpaired(const struct history *history, const struct timeline *timeline)
{
	struct container c = { .history = history,
			       .timeline = timeline,
			       .first_pending = timeline->nr_events };

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		c.first_pending -= op_pending(op);
		c.nr_pending_removals += op_pending(op) && !op_inserts(op);
		c.nr_empties += op->outcome == OUTCOME_EMPTY;
		c.nr_peeks += op_peeks(op);
	}
	if (history->contract.spurious & SPURIOUS_EMPTY)
		c.nr_empties = 0;
	return c;
}

uint32_t *container_by_removal(const struct container *c)
{
	uint32_t *lifetime_of = scratch_alloc(c->history->nr_ops, sizeof(*lifetime_of));

	if (!lifetime_of)
		return NULL;
	memset(lifetime_of, 0xff, c->history->nr_ops * sizeof(*lifetime_of));
	for (uint32_t i = 0; i < c->nr_lifetimes; i++) {
		if (c->lifetimes[i].out.ret < c->first_pending)
			lifetime_of[container_op(c, c->lifetimes[i].out)] = i;
	}
	return lifetime_of;
}

int container_index(struct container *c)
{
	struct ranks *calls = ranks_alloc(c->timeline->nr_events);

	if (!calls)
		return -ENOMEM;
	for (uint32_t i = 0; i < c->nr_lifetimes; i++)
		ranks_add(calls, c->lifetimes[i].in.call);
	ranks_seal(calls, c->timeline->nr_events);
	for (uint32_t i = 0; i < c->nr_lifetimes; i++)
		c->by_call[ranks_before(calls, c->lifetimes[i].in.call)] = i;
	free(calls);
	return 0;
}

struct span container_next_pending(const struct container *c, uint32_t *cursor)
{
	while (*cursor < c->timeline->nr_events) {
		const uint32_t id = event_op(c->timeline->events[(*cursor)++]);

		if (!op_inserts(&c->history->ops[id]))
			return c->timeline->spans[id];
	}
	return container_never(c);
}

/*
 * An unremoved value can cause a violation only by staying, and the sooner its
 * insertion returned, the sooner it must leave. So it is optimal to give the earliest pending removal
 * to the earliest such value.
 */
void container_assign_pending(struct container *c)
{
	uint32_t left = c->nr_pending_removals;
	uint32_t cursor = c->first_pending;

	for (uint32_t i = 0; left && i < c->nr_lifetimes; i++) {
		if (!container_is_unremoved(c, &c->lifetimes[i]))
			continue;
		c->lifetimes[i].out = container_next_pending(c, &cursor);
		left--;
	}
}

uint32_t container_chain(const struct container *c, struct span span, struct lifetime *chain)
{
	uint32_t next = 0, count = 0;
	struct lifetime best = { 0 };

	/*
	 * Of the critical intervals that hold the first gap not yet covered, take the one that goes
	 * furthest.
	 */
	for (uint32_t gap = span.call; gap < span.ret; gap = best.out.call) {
		for (; next < c->nr_lifetimes && c->lifetimes[next].in.ret <= gap; next++) {
			const struct lifetime *lifetime = &c->lifetimes[next];

			if (container_has_critical_interval(c, lifetime) &&
			    lifetime->out.call > best.out.call)
				best = *lifetime;
		}
		chain[count++] = best;
	}
	return count;
}

uint32_t container_cite_removal(const struct container *c, const struct lifetime *lifetime,
				struct check_result *result)
{
	if (lifetime->out.ret < c->first_pending)
		return container_op(c, lifetime->out);
	result->pending_removals = c->nr_pending_removals;
	return NO_OP;
}

bool container_observes(const struct history *history, const struct op *op)
{
	return op->outcome == OUTCOME_EMPTY || op_peeks(op);
}
