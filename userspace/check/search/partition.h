/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Partitioning a history by key (P-compositionality). Keys that no operation uses together are
 * separate objects, and linearizability is local, so the whole history passes exactly when every
 * part does. The same goes for &history.objects, whatever the model.
 */
#ifndef LFBENCH_CHECK_SEARCH_PARTITION_H
#define LFBENCH_CHECK_SEARCH_PARTITION_H

#include "check/part.h"

/**
 * struct partition - the parts of a history
 * @whole: the history
 * @nr_parts: how many there are
 * @bounds: where each part starts in the arrays below; NULL if the one part is @whole
 * @ops: the operations, part by part
 * @ids: the index of each in @whole
 * @spans: the span of each in its part
 * @events: the events, part by part
 * @keys: the keys, part by part
 * @pool: the values of @whole, with cells for keys
 */
struct partition {
	const struct part *whole;
	uint32_t nr_parts;
	struct bound *bounds;
	struct op *ops;
	uint32_t *ids;
	struct span *spans;
	uint32_t *events;
	uint64_t *keys;
	uint64_t *pool;
};

/**
 * partition_build() - split a history, in linear time and memory
 * @partition: initialised here; needs partition_free() even after a failure
 * @whole: the history, which is not empty
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int partition_build(struct partition *partition, const struct part *whole);

/**
 * partition_part() - one of the parts, valid until partition_free()
 * @partition: the partition
 * @index: which
 */
struct part partition_part(const struct partition *partition, uint32_t index);

/**
 * partition_free() - release a partition
 * @partition: the partition
 */
void partition_free(struct partition *partition);

#endif /* LFBENCH_CHECK_SEARCH_PARTITION_H */
