/* SPDX-License-Identifier: GPL-2.0 */
/* Some of the operations of a history, as a history of their own. */
#ifndef LFBENCH_CHECK_PART_H
#define LFBENCH_CHECK_PART_H

#include "check/timeline.h"

/**
 * struct part - a view that owns none of its memory
 * @history: the operations. If @keys is set, each key in them is replaced by its cell
 * @timeline: their events
 * @ids: the index of each in the whole history, or NULL if this is the whole
 * @keys: the key of each cell, or NULL if the keys were left as they were
 */
struct part {
	struct history history;
	struct timeline timeline;
	const uint32_t *ids;
	const uint64_t *keys;
};

static inline uint32_t part_id(const struct part *part, uint32_t id)
{
	return part->ids ? part->ids[id] : id;
}

#endif /* LFBENCH_CHECK_PART_H */
