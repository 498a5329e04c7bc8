/* SPDX-License-Identifier: GPL-2.0 */
/* Two binary trees in heap order, with the root at 1 and leaf N at @leaves + N. */
#ifndef LFBENCH_CHECK_FAST_STAYS_TREES_H
#define LFBENCH_CHECK_FAST_STAYS_TREES_H

#include "check/timeline.h"

/* Above any count, and far from overflow. */
#define COUNT_NEVER (1 << 30)

/**
 * struct count_node - a subtree of counts
 * @added: what has been added to all of its leaves at once
 * @least: its least count, leaving out what has been added to the nodes above
 */
struct count_node {
	int32_t added;
	int32_t least;
};

/**
 * struct counts - for each point, how many spans cover it
 * @nodes: the tree, to pass to free()
 * @leaves: a power of two
 */
struct counts {
	struct count_node *nodes;
	uint32_t leaves;
};

/* Counts @spans that all end before the last of @nr_points points. Returns 0 or -ENOMEM. */
__must_check int counts_init(struct counts *counts, uint32_t nr_points, const struct span *spans,
			     uint32_t nr_spans);

/* Adds @change to every point of @span, which is not empty. */
void counts_add(struct counts *counts, struct span span, int32_t change);

static inline int32_t counts_least(const struct counts *counts)
{
	return counts->nodes[1].least;
}

/* The first point that has the least count. */
uint32_t counts_lowest(const struct counts *counts);

/**
 * struct finder - spans, to be found by a point that they cover
 * @items: the start of each span and its number, by item_make(); sorted within each range that is
 *         searched
 * @reach: the tree, to pass to free(). A node has the last end of the spans that are left below it
 * @leaves: a power of two
 */
struct finder {
	const uint64_t *items;
	uint32_t *reach;
	uint32_t leaves;
};

/* Starts with the @count spans that @items names. Returns 0 or -ENOMEM. */
__must_check int finder_init(struct finder *finder, const uint64_t *items, uint32_t count,
			     const struct span *spans);

/* Where a span that covers @point is in the items from @from to before @to, or %NO_OP. */
uint32_t finder_find(const struct finder *finder, uint32_t from, uint32_t to, uint32_t point);

/* Forgets the span at @index in the items. */
void finder_remove(struct finder *finder, uint32_t index);

#endif /* LFBENCH_CHECK_FAST_STAYS_TREES_H */
