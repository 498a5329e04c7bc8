// SPDX-License-Identifier: GPL-2.0
/* A tree of counts with addition over a range, and a tree that finds spans. */
#include "check/fast/stays/trees.h"

#include <errno.h>
#include <stdlib.h>

#include "check/sort.h"

static uint32_t leaves_for(uint32_t count)
{
	uint32_t leaves = 1;

	while (leaves < count)
		leaves *= 2;
	return leaves;
}

static void recount(struct count_node *nodes, size_t node)
{
	const int32_t left = nodes[2 * node].least, right = nodes[2 * node + 1].least;

	nodes[node].least = nodes[node].added + (left < right ? left : right);
}

int counts_init(struct counts *counts, uint32_t nr_points, const struct span *spans,
		uint32_t nr_spans)
{
	struct count_node *leaf;
	int32_t count = 0;

	counts->leaves = leaves_for(nr_points);
	counts->nodes = calloc(counts->leaves, 2 * sizeof(*counts->nodes));
	if (!counts->nodes)
		return -ENOMEM;
	leaf = counts->nodes + counts->leaves;
	for (uint32_t i = 0; i < nr_spans; i++) {
		leaf[spans[i].call].least++;
		leaf[spans[i].ret].least--;
	}
	for (uint32_t point = 0; point < counts->leaves; point++) {
		count += leaf[point].least;
		leaf[point].least = point < nr_points ? count : COUNT_NEVER;
	}
	for (uint32_t node = counts->leaves - 1; node; node--)
		recount(counts->nodes, node);
	return 0;
}

static void add(struct count_node *node, int32_t change)
{
	node->added += change;
	node->least += change;
}

void counts_add(struct counts *counts, struct span span, int32_t change)
{
	uint32_t first = counts->leaves + span.call, last = counts->leaves + span.ret - 1;
	struct count_node *nodes = counts->nodes;

	add(&nodes[first], change);
	if (last != first)
		add(&nodes[last], change);
	for (; first / 2 != last / 2; first /= 2, last /= 2) {
		if (!(first & 1))
			add(&nodes[first + 1], change);
		if (last & 1)
			add(&nodes[last - 1], change);
		recount(nodes, first / 2);
		recount(nodes, last / 2);
	}
	for (first /= 2; first; first /= 2) {
		const int32_t old = nodes[first].least;

		recount(nodes, first);
		if (nodes[first].least == old)
			break;
	}
}

uint32_t counts_lowest(const struct counts *counts)
{
	const struct count_node *nodes = counts->nodes;
	size_t node = 1;

	while (node < counts->leaves)
		node = 2 * node + (nodes[2 * node + 1].least < nodes[2 * node].least);
	return node - counts->leaves;
}

static uint32_t reach_below(const uint32_t *reach, size_t node)
{
	return reach[2 * node] > reach[2 * node + 1] ? reach[2 * node] : reach[2 * node + 1];
}

int finder_init(struct finder *finder, const uint64_t *items, uint32_t count,
		const struct span *spans)
{
	finder->items = items;
	finder->leaves = leaves_for(count);
	finder->reach = calloc(finder->leaves, 2 * sizeof(*finder->reach));
	if (!finder->reach)
		return -ENOMEM;
	for (uint32_t i = 0; i < count; i++)
		finder->reach[finder->leaves + i] = spans[item_tag(items[i])].ret;
	for (uint32_t node = finder->leaves - 1; node; node--)
		finder->reach[node] = reach_below(finder->reach, node);
	return 0;
}

uint32_t finder_find(const struct finder *finder, uint32_t from, uint32_t to, uint32_t point)
{
	size_t node = finder->leaves + from;

	if (from >= to)
		return NO_OP;
	/* Each subtree is the largest that starts where the last one ended. */
	for (node >>= __builtin_ctzl(node); finder->reach[node] <= point;) {
		node++;
		node >>= __builtin_ctzl(node);
		if (node == 1)
			return NO_OP;
	}
	while (node < finder->leaves)
		node = 2 * node + (finder->reach[2 * node] <= point);
	node -= finder->leaves;
	return node < to && item_key(finder->items[node]) <= point ? node : NO_OP;
}

void finder_remove(struct finder *finder, uint32_t index)
{
	uint32_t node = finder->leaves + index;

	finder->reach[node] = 0;
	for (node /= 2; node && finder->reach[node] != reach_below(finder->reach, node); node /= 2)
		finder->reach[node] = reach_below(finder->reach, node);
}
