// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the layers of a stack from the bottom up. A value can be at the bottom if each of its
 * operations has a gap outside the critical intervals of the other remaining values. Taking it away
 * only uncovers gaps, so the choice does not matter. Values with no critical interval go on top.
 *
 * The gaps between two ends of critical intervals are all alike, and count as one point. A point is
 * visited when one value is left over it, for that value's peeks, and again when none is.
 */
#include <errno.h>
#include <stdlib.h>

#include "check/fast/ranks.h"
#include "check/fast/stays/order.h"
#include "check/fast/stays/trees.h"
#include "check/scratch.h"
#include "check/sort.h"

/**
 * struct layer - a value that has a critical interval
 * @value: its index in &stays.values
 * @first: the number of its first operation; the others follow
 * @blocked: how many of them have no gap yet
 * @gone: it has been taken away
 */
struct layer {
	uint32_t value;
	uint32_t first;
	uint32_t blocked;
	bool gone;
};

/**
 * struct pile - the values that are left
 * @layers: the values, and one more whose &layer.first is @nr_ops
 * @criticals: the critical interval of each, in points
 * @spans: the narrowed span of each of their operations, in points
 * @layer_of: the layer of each operation, or %NO_OP once it has a gap
 * @items: the items of the three finders, then room to sort them
 * @visited: for each point, whether it has had its first visit
 * @ready: the layers that can be at the bottom
 * @nr_layers: the length of @criticals
 * @nr_ops: the length of @spans
 * @nr_points: the length of @visited
 * @nr_ready: the length of @ready
 * @counts: how many critical intervals cover each point, plus one once it has been visited
 * @owners: finds critical intervals
 * @all: finds operations
 * @own: finds the operations of one layer
 */
struct pile {
	struct layer *layers;
	struct span *criticals;
	struct span *spans;
	uint32_t *layer_of;
	uint64_t *items;
	bool *visited;
	uint32_t *ready;
	uint32_t nr_layers;
	uint32_t nr_ops;
	uint32_t nr_points;
	uint32_t nr_ready;
	struct counts counts;
	struct finder owners;
	struct finder all;
	struct finder own;
};

static struct span in_points(const struct ranks *ends, struct span span)
{
	return (struct span){ ranks_before(ends, span.call + 1), ranks_before(ends, span.ret) + 1 };
}

static void add_op(struct pile *p, const struct ranks *ends, struct span span)
{
	p->spans[p->nr_ops] = in_points(ends, span);
	p->layer_of[p->nr_ops++] = p->nr_layers;
}

static void add_layer(struct pile *p, const struct stays *s, const struct ranks *ends,
		      uint32_t value)
{
	const struct stay *stay = &s->values[value];

	p->layers[p->nr_layers] =
		(struct layer){ .value = value, .first = p->nr_ops, .blocked = 2 + stay->nr_peeks };
	p->criticals[p->nr_layers] = in_points(ends, stay_critical(stay));
	add_op(p, ends, stay->in);
	/* A peek needs no narrowing: one that sticks out has every gap of the push or pop. */
	for (uint32_t i = 0; i < stay->nr_peeks; i++)
		add_op(p, ends, s->timeline->spans[s->peeks[stay->first_peek + i]]);
	add_op(p, ends, stay->out);
	p->nr_layers++;
}

/* Puts the values with no critical interval at the start of @order. */
static int add_layers(struct pile *p, const struct stays *s, uint32_t *order)
{
	const uint32_t last = s->timeline->nr_events + 1;
	struct ranks *ends = ranks_alloc(last);

	if (!ends)
		return -ENOMEM;
	for (const struct stay *stay = s->values; stay < s->values + s->nr_values; stay++) {
		if (stay->in.ret < stay->out.call) {
			ranks_add(ends, stay->in.ret);
			ranks_add(ends, stay->out.call);
		}
	}
	p->nr_points = ranks_seal(ends, last) + 1;
	for (uint32_t value = 0; value < s->nr_values; value++) {
		if (s->values[value].in.ret < s->values[value].out.call)
			add_layer(p, s, ends, value);
		else
			*order++ = value;
	}
	p->layers[p->nr_layers].first = p->nr_ops;
	free(ends);
	return 0;
}

static int plant_trees(struct pile *p)
{
	uint64_t *all = p->items, *own = all + p->nr_ops, *spare = own + p->nr_ops;
	uint64_t *owners = spare + p->nr_ops;

	for (uint32_t op = 0; op < p->nr_ops; op++) {
		all[op] = item_make(p->spans[op].call, op);
		own[op] = all[op];
	}
	for (uint32_t i = 0; i < p->nr_layers; i++) {
		owners[i] = item_make(p->criticals[i].call, i);
		sort_items(own + p->layers[i].first, spare, p->layers[i].blocked);
	}
	sort_items(all, spare, p->nr_ops);
	sort_items(owners, spare, p->nr_layers);
	if (counts_init(&p->counts, p->nr_points, p->criticals, p->nr_layers) ||
	    finder_init(&p->owners, owners, p->nr_layers, p->criticals) ||
	    finder_init(&p->all, all, p->nr_ops, p->spans))
		return -ENOMEM;
	return finder_init(&p->own, own, p->nr_ops, p->spans);
}

/* Gives @point to the operations in a range of @finder that have it. */
static void unblock(struct pile *p, struct finder *finder, uint32_t from, uint32_t to,
		    uint32_t point)
{
	for (uint32_t at = finder_find(finder, from, to, point); at != NO_OP;
	     at = finder_find(finder, at + 1, to, point)) {
		uint32_t *layer = &p->layer_of[item_tag(finder->items[at])];

		finder_remove(finder, at);
		if (*layer != NO_OP && !--p->layers[*layer].blocked)
			p->ready[p->nr_ready++] = *layer;
		*layer = NO_OP;
	}
}

/* The one remaining layer whose critical interval covers @point. */
static const struct layer *owner_of(struct pile *p, uint32_t point)
{
	for (uint32_t at = 0;; at++) {
		const struct layer *layer;

		at = finder_find(&p->owners, at, p->nr_layers, point);
		layer = &p->layers[item_tag(p->owners.items[at])];
		if (!layer->gone)
			return layer;
		finder_remove(&p->owners, at);
	}
}

static void visit_lowest(struct pile *p)
{
	const uint32_t point = counts_lowest(&p->counts);
	const bool uncovered = counts_least(&p->counts) == p->visited[point];

	if (uncovered) {
		unblock(p, &p->all, 0, p->nr_ops, point);
	} else {
		const struct layer *layer = owner_of(p, point);

		unblock(p, &p->own, layer->first, layer[1].first, point);
	}
	p->visited[point] = true;
	counts_add(&p->counts, (struct span){ point, point + 1 }, uncovered ? COUNT_NEVER : 1);
}

/* Fills the order backwards from @end. */
static bool remove_bottoms(struct pile *p, uint32_t *end)
{
	for (uint32_t left = p->nr_layers; left; left--) {
		uint32_t bottom;

		while (!p->nr_ready && counts_least(&p->counts) <= 1)
			visit_lowest(p);
		if (!p->nr_ready)
			return false;
		bottom = p->ready[--p->nr_ready];
		p->layers[bottom].gone = true;
		counts_add(&p->counts, p->criticals[bottom], -1);
		*--end = p->layers[bottom].value;
	}
	return true;
}

int order_find_layers(const struct stays *s, uint32_t *order)
{
	const size_t nr_values = s->nr_values, nr_ops = 2 * nr_values + s->nr_peeks;
	struct pile p = {
		.layers = scratch_alloc(nr_values + 1, sizeof(*p.layers)),
		.criticals = scratch_alloc(nr_values, sizeof(*p.criticals)),
		.spans = scratch_alloc(nr_ops, sizeof(*p.spans)),
		.layer_of = scratch_alloc(nr_ops, sizeof(*p.layer_of)),
		.items = scratch_alloc(3 * nr_ops + nr_values, sizeof(*p.items)),
		.visited = calloc(2 * nr_values + 1, sizeof(*p.visited)),
		.ready = scratch_alloc(nr_values, sizeof(*p.ready)),
	};
	int found = -ENOMEM;

	if (p.layers && p.criticals && p.spans && p.layer_of && p.items && p.visited && p.ready &&
	    !add_layers(&p, s, order) && !plant_trees(&p))
		found = remove_bottoms(&p, order + nr_values);
	free(p.layers);
	free(p.criticals);
	free(p.spans);
	free(p.layer_of);
	free(p.items);
	free(p.visited);
	free(p.ready);
	free(p.counts.nodes);
	free(p.owners.reach);
	free(p.all.reach);
	free(p.own.reach);
	return found;
}
