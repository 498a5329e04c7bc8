// SPDX-License-Identifier: GPL-2.0
/* Groups the keys of a history by union-find, and builds a part for each group. */
#include "check/search/partition.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/models/model.h"

/* Up to here, a search of the whole costs less than partitioning it. */
#define TINY_HISTORY 8

struct bound {
	uint32_t op;
	uint32_t key;
	uint32_t nr_events; /* distributed so far */
};

struct key {
	uint32_t parent; /* in a union-find forest; never a later key */
	uint32_t part;
	uint32_t cell;
};

/* Keys are numbered from 0 in the order that they are met. */
struct keyring {
	const struct history *history;
	const struct model *model;
	struct budget budget;
	struct tuples names;
	struct key *keys;
	uint32_t room;
	uint32_t nr_groups;
	uint32_t *key_of; /* for each operation, one of its keys */
};

static uint32_t root_of(struct key *keys, uint32_t key)
{
	while (keys[key].parent != key) {
		keys[key].parent = keys[keys[key].parent].parent;
		key = keys[key].parent;
	}
	return key;
}

static void join(struct keyring *ring, uint32_t a, uint32_t b)
{
	a = root_of(ring->keys, a);
	b = root_of(ring->keys, b);
	if (a == b)
		return;
	ring->keys[a > b ? a : b].parent = a > b ? b : a;
	ring->nr_groups--;
}

/* Returns NO_OP if there is no memory. */
static uint32_t number_key(struct keyring *ring, const uint64_t *name)
{
	const uint32_t known = ring->names.count;
	const uint32_t key = tuples_add(&ring->names, name) - 1;

	if (key != known)
		return key;
	if (key == ring->room) {
		struct key *keys = budget_grow(&ring->budget, ring->keys, &ring->room,
					       sizeof(*keys));

		if (!keys)
			return NO_OP;
		ring->keys = keys;
	}
	ring->keys[key].parent = key;
	ring->nr_groups++;
	return key;
}

/* A key of the model belongs to one object, so a name is the two together. */
static const uint64_t *name_key(const struct history *history, uint32_t id, uint32_t arg,
				uint64_t name[static 2])
{
	name[0] = op_args(history, &history->ops[id])[arg];
	name[1] = history->objects ? history->objects[id] : 0;
	return name;
}

/* For a model with no keys of its own. */
static int group_objects(struct keyring *ring)
{
	for (uint32_t id = 0; id < ring->history->nr_ops; id++) {
		ring->key_of[id] = number_key(ring, &ring->history->objects[id]);
		if (ring->key_of[id] == NO_OP)
			return -ENOMEM;
	}
	return 0;
}

static int group_keys(struct keyring *ring)
{
	const struct history *history = ring->history;
	uint64_t name[2];

	if (!ring->model->is_key)
		return group_objects(ring);
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		ring->key_of[id] = NO_OP;
		for (uint32_t arg = 0; arg < op->nr_args; arg++) {
			uint32_t key;

			if (!ring->model->is_key(op, arg))
				continue;
			key = number_key(ring, name_key(history, id, arg, name));
			if (key == NO_OP)
				return -ENOMEM;
			if (ring->key_of[id] != NO_OP)
				join(ring, key, ring->key_of[id]);
			ring->key_of[id] = key;
		}
		/* Nothing more can be learnt once every index is in one group. */
		if (ring->nr_groups == 1 && ring->names.count == history->nr_words &&
		    !history->objects)
			break;
	}
	return 0;
}

/* One block, with the most strictly aligned arrays first. */
static int alloc_arrays(struct partition *partition, size_t nr_keys)
{
	const struct history *history = &partition->whole->history;
	const size_t nr_ops = history->nr_ops;
	const size_t per_op = sizeof(struct op) + sizeof(struct span) + 3 * sizeof(uint32_t);
	const size_t bounds = (partition->nr_parts + 1) * sizeof(struct bound);

	partition->ops =
		malloc(nr_ops * per_op + (nr_keys + history->pool_len) * sizeof(uint64_t) + bounds);
	if (!partition->ops)
		return -ENOMEM;
	partition->keys = (uint64_t *)(partition->ops + nr_ops);
	partition->pool = partition->keys + nr_keys;
	partition->spans = (struct span *)(partition->pool + history->pool_len);
	partition->ids = (uint32_t *)(partition->spans + nr_ops);
	partition->events = partition->ids + nr_ops;
	partition->bounds = memset(partition->events + 2 * nr_ops, 0, bounds);
	if (history->pool_len)
		memcpy(partition->pool, history->pool, history->pool_len * sizeof(uint64_t));
	return 0;
}

static void lay_out(struct partition *partition, struct keyring *ring)
{
	struct bound *bounds = partition->bounds;
	struct key *keys = ring->keys;
	uint32_t nr_parts = 0;

	for (uint32_t key = 0; key < ring->names.count; key++) {
		keys[key].part = keys[key].parent == key ? nr_parts++ : keys[keys[key].parent].part;
		keys[key].cell = bounds[keys[key].part + 1].key++;
	}
	for (uint32_t id = 0; id < ring->history->nr_ops; id++)
		bounds[keys[ring->key_of[id]].part + 1].op++;
	for (uint32_t part = 0; part < nr_parts; part++) {
		bounds[part + 1].op += bounds[part].op;
		bounds[part + 1].key += bounds[part].key;
	}
	for (uint32_t key = 0; key < ring->names.count; key++)
		partition->keys[bounds[keys[key].part].key + keys[key].cell] =
			ring->names.words[(size_t)key * ring->names.width];
}

static void rename_keys(struct partition *partition, struct keyring *ring, uint32_t id)
{
	const struct op *op = &ring->history->ops[id];
	uint64_t name[2];

	for (uint32_t arg = 0; ring->model->is_key && arg < op->nr_args; arg++) {
		if (!ring->model->is_key(op, arg))
			continue;
		name_key(ring->history, id, arg, name);
		partition->pool[op->first + arg] =
			ring->keys[tuples_find(&ring->names, name) - 1].cell;
	}
}

/* Gives each event to its part, where the operations are numbered in order of call. */
static void distribute_events(struct partition *partition, struct keyring *ring, uint32_t *index_of,
			      uint32_t *nr_called)
{
	const struct timeline *timeline = &partition->whole->timeline;

	for (uint32_t at = 0; at < timeline->nr_events; at++) {
		const uint32_t id = event_op(timeline->events[at]);
		const bool is_return = event_is_return(timeline->events[at]);
		const uint32_t part = ring->keys[ring->key_of[id]].part;
		struct bound *bound = &partition->bounds[part];
		struct timeline own = {
			.events = partition->events + 2 * bound->op,
			.nr_events = bound->nr_events++,
			.spans = partition->spans + bound->op,
		};

		if (!is_return) {
			index_of[id] = nr_called[part]++;
			partition->ops[bound->op + index_of[id]] = ring->history->ops[id];
			partition->ids[bound->op + index_of[id]] = id;
			rename_keys(partition, ring, id);
		}
		timeline_append(&own, index_of[id] << 1 | is_return);
	}
}

int partition_build(struct partition *partition, const struct part *whole)
{
	const struct history *history = &whole->history;
	const size_t nr_ops = history->nr_ops;
	/* Keys that are small indices can serve as cells just as they are. */
	const bool indexed = history->nr_words && !history->objects;
	const bool has_keys = model_of(history)->is_key;
	struct keyring ring;
	int err;

	*partition = (struct partition){ .whole = whole, .nr_parts = 1 };
	if ((!has_keys && !history->objects) || (indexed && nr_ops <= TINY_HISTORY))
		return 0;

	ring = (struct keyring){
		.history = history,
		.model = model_of(history),
		.budget = { .bytes = SIZE_MAX },
		.names = { .budget = &ring.budget, .width = 1 + (has_keys && history->objects) },
		.key_of = calloc(nr_ops, 3 * sizeof(*ring.key_of)),
	};
	err = ring.key_of ? group_keys(&ring) : -ENOMEM;
	if (!err && ring.keys && (!indexed || ring.nr_groups > 1)) {
		partition->nr_parts = ring.nr_groups;
		err = alloc_arrays(partition, ring.names.count);
		if (!err) {
			lay_out(partition, &ring);
			distribute_events(partition, &ring, ring.key_of + nr_ops,
					  ring.key_of + 2 * nr_ops);
		}
	}
	free(ring.key_of);
	free(ring.keys);
	tuples_free(&ring.names);
	return err;
}

struct part partition_part(const struct partition *partition, uint32_t index)
{
	struct part part = *partition->whole;
	const struct bound *bound;

	if (!partition->bounds)
		return part;
	bound = &partition->bounds[index];
	part.history.ops = partition->ops + bound->op;
	part.history.nr_ops = bound[1].op - bound->op;
	part.history.objects = NULL;
	part.history.pool = partition->pool;
	part.timeline.events = partition->events + 2 * bound->op;
	part.timeline.nr_events = bound->nr_events;
	part.timeline.spans = partition->spans + bound->op;
	part.ids = partition->ids + bound->op;
	if (model_of(&part.history)->is_key) {
		part.history.nr_words = bound[1].key - bound->key;
		part.keys = partition->keys + bound->key;
	}
	return part;
}

void partition_free(struct partition *partition)
{
	free(partition->ops);
}
