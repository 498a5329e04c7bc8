// SPDX-License-Identifier: GPL-2.0
#include "check/peel.h"

#include <errno.h>
#include <stdlib.h>

/* The cover of a gap that has been harvested: above any real one, and far from overflow. */
#define HARVESTED (1 << 30)

/*
 * Two binary trees in heap order, with the root at 1 and position or gap P at leaf @leaves + P.
 *
 * @cover counts the cores that hold each gap. A node has the least count below it, minus that of
 * its parent: so a range is lowered by touching O(log n) nodes, and zeroes lead to the free gaps.
 *
 * @reach has, at the call of each push or pop that has no free gap yet, the position of its
 * return. A node has the greatest below it.
 */
struct peeler {
	const struct container *c;
	uint32_t leaves;
	int32_t *cover;
	uint32_t *reach;
	uint8_t *stuck;	 /* for each value, how many of its operations have no free gap yet */
	uint32_t *ready; /* values that can come off */
	uint32_t nr_ready;
};

/* Makes the lesser child of @node 0 again. Returns whether that changed @node. */
static bool settle_cover(struct peeler *p, uint32_t node)
{
	int32_t *child = &p->cover[(size_t)2 * node];
	const int32_t least = child[0] < child[1] ? child[0] : child[1];

	child[0] -= least;
	child[1] -= least;
	p->cover[node] += least;
	return least;
}

static bool settle_reach(struct peeler *p, uint32_t node)
{
	const uint32_t *child = &p->reach[(size_t)2 * node];
	const uint32_t old = p->reach[node];

	p->reach[node] = child[0] > child[1] ? child[0] : child[1];
	return p->reach[node] != old;
}

/* Fills both trees. Returns how many values have a core. */
static int plant(struct peeler *p)
{
	const struct container *c = p->c;
	const struct timeline *timeline = c->timeline;
	int32_t *cover = p->cover + p->leaves;
	uint32_t *reach = p->reach + p->leaves;
	int nr_values = 0;

	for (uint32_t at = 0; at < timeline->nr_events; at++) {
		const uint32_t id = event_op(timeline->events[at]);
		struct span pop;

		if (event_is_return(timeline->events[at]))
			continue;
		p->stuck[id] = container_has_core(c, id);
		if (!p->stuck[id])
			continue;
		nr_values++;
		pop = container_removal(c, id);
		cover[timeline->spans[id].ret]++;
		cover[pop.call]--;
		reach[at] = timeline->spans[id].ret;
		/* The pop of a stranded value comes after every core, where all is free. */
		if (c->partner[id] != NO_OP) {
			reach[pop.call] = pop.ret;
			p->stuck[id]++;
		}
	}
	for (uint32_t gap = 1; gap < p->leaves; gap++)
		cover[gap] = gap < timeline->nr_events ? cover[gap - 1] + cover[gap] : HARVESTED;
	for (uint32_t node = p->leaves - 1; node; node--) {
		settle_cover(p, node);
		settle_reach(p, node);
	}
	return nr_values;
}

/* The last position at or before @at whose operation reaches beyond @gap, or NO_OP. */
static uint32_t last_reaching(const struct peeler *p, uint32_t at, uint32_t gap)
{
	uint32_t node = p->leaves + at;

	while (p->reach[node] <= gap) {
		/* Climb while this is a left child, then step to the subtree just before it. */
		node >>= __builtin_ctz(node);
		if (node == 1)
			return NO_OP;
		node--;
	}
	while (node < p->leaves)
		node = 2 * node + (p->reach[2 * node + 1] > gap);
	return node - p->leaves;
}

/* Gaps @first to @last have become free: tell each operation that has one of them. */
static void release(struct peeler *p, uint32_t first, uint32_t last)
{
	const struct container *c = p->c;

	for (uint32_t at = last_reaching(p, last, first); at != NO_OP;
	     at = last_reaching(p, at, first)) {
		const uint32_t id = event_op(c->timeline->events[at]);
		const uint32_t push = op_inserts(&c->history->ops[id]) ? id : c->partner[id];
		uint32_t node = p->leaves + at;

		p->reach[node] = 0;
		do {
			node /= 2;
		} while (node && settle_reach(p, node));
		if (!--p->stuck[push])
			p->ready[p->nr_ready++] = push;
	}
}

/* Visits the gaps that have become free from left to right, and releases them a run at a time. */
static void harvest(struct peeler *p)
{
	uint32_t first = 0, end = 0;
	uint32_t node = 1;

	while (!p->cover[1]) {
		while (node < p->leaves)
			node = 2 * node + (p->cover[(size_t)2 * node] != 0);
		if (node - p->leaves != end) {
			if (first < end)
				release(p, first, end - 1);
			first = node - p->leaves;
		}
		end = node - p->leaves + 1;

		/* Climb to the nearest ancestor that still has a free gap below it. */
		p->cover[node] = HARVESTED;
		do {
			node /= 2;
		} while (node && settle_cover(p, node));
	}
	if (first < end)
		release(p, first, end - 1);
}

static void remove_core(struct peeler *p, uint32_t push)
{
	uint32_t left = p->leaves + p->c->timeline->spans[push].ret;
	uint32_t right = p->leaves + container_removal(p->c, push).call - 1;

	p->cover[left]--;
	if (right != left)
		p->cover[right]--;
	while (left / 2 != right / 2) {
		if (left % 2 == 0)
			p->cover[left + 1]--;
		if (right % 2 == 1)
			p->cover[right - 1]--;
		left /= 2;
		right /= 2;
		settle_cover(p, left);
		settle_cover(p, right);
	}
	do {
		left /= 2;
	} while (left && settle_cover(p, left));
}

int peel(const struct container *c, uint8_t *stuck)
{
	const uint32_t nr_events = c->timeline->nr_events;
	struct peeler p = { .c = c, .leaves = 2 };
	int nr_left = -ENOMEM;

	/* One more than the events, for the end of the core of a stranded value. */
	while (p.leaves <= nr_events)
		p.leaves *= 2;
	p.stuck = stuck;
	p.cover = calloc(p.leaves, 2 * sizeof(*p.cover));
	p.reach = calloc(p.leaves, 2 * sizeof(*p.reach));
	p.ready = reallocarray(NULL, p.leaves / 2, sizeof(*p.ready));

	if (p.cover && p.reach && p.ready) {
		nr_left = plant(&p);
		for (harvest(&p); p.nr_ready; harvest(&p)) {
			for (; p.nr_ready; nr_left--)
				remove_core(&p, p.ready[--p.nr_ready]);
		}
	}
	free(p.cover);
	free(p.reach);
	free(p.ready);
	return nr_left;
}
