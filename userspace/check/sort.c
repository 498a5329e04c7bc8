// SPDX-License-Identifier: GPL-2.0
#include "check/sort.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Up to here, clearing the counters of a radix sort costs more than sorting by insertion. */
#define INSERTION_MAX 64
#define DIGIT_BITS 11
#define DIGIT_MASK ((1U << DIGIT_BITS) - 1)

/*
 * An item is an index with as much of its key as fits above it, so that a pass moves one word.
 * A wider key is sorted in two rounds, low part first.
 */
#define ID_BITS HISTORY_INDEX_BITS
#define PART_BITS (64 - ID_BITS)

static uint64_t key_of(const struct history *history, size_t field, uint32_t id)
{
	uint64_t key;

	memcpy(&key, (const char *)&history->ops[id] + field, sizeof(key));
	return key;
}

static void insertion_sort(const struct history *history, size_t field, uint32_t *ids,
			   uint32_t count)
{
	for (uint32_t i = 1; i < count; i++) {
		const uint32_t id = ids[i];
		const uint64_t key = key_of(history, field, id);
		uint32_t to = i;

		for (; to && key_of(history, field, ids[to - 1]) > key; to--)
			ids[to] = ids[to - 1];
		ids[to] = id;
	}
}

static void radix_pass(const uint64_t *from, uint64_t *to, uint32_t count, unsigned int shift)
{
	uint32_t next[DIGIT_MASK + 1] = { 0 };
	uint32_t total = 0;

	for (uint32_t i = 0; i < count; i++)
		next[from[i] >> shift & DIGIT_MASK]++;
	for (uint32_t digit = 0; digit <= DIGIT_MASK; digit++) {
		const uint32_t size = next[digit];

		next[digit] = total;
		total += size;
	}
	for (uint32_t i = 0; i < count; i++)
		to[next[from[i] >> shift & DIGIT_MASK]++] = from[i];
}

/* Sorts on the digits that have a bit in @varying. Returns whichever array holds the result. */
static const uint64_t *radix_sort(uint64_t *items, uint64_t *spare, uint32_t count,
				  uint64_t varying)
{
	while (varying) {
		const unsigned int shift = __builtin_ctzll(varying);
		uint64_t *sorted = spare;

		radix_pass(items, sorted, count, shift);
		spare = items;
		items = sorted;
		varying &= ~((uint64_t)DIGIT_MASK << shift);
	}
	return items;
}

int sort_ops(const struct history *history, size_t field, uint32_t *ids, uint32_t count)
{
	uint64_t varying = 0;
	uint64_t *items;

	if (count <= INSERTION_MAX) {
		insertion_sort(history, field, ids, count);
		return 0;
	}

	items = reallocarray(NULL, count, 2 * sizeof(*items));
	if (!items)
		return -ENOMEM;
	for (uint32_t i = 1; i < count; i++)
		varying |= key_of(history, field, ids[i]) ^ key_of(history, field, ids[0]);

	for (unsigned int low = 0; low < 64 && varying >> low; low += PART_BITS) {
		const uint64_t *sorted;

		for (uint32_t i = 0; i < count; i++)
			items[i] = key_of(history, field, ids[i]) >> low << ID_BITS | ids[i];
		sorted = radix_sort(items, items + count, count, varying >> low << ID_BITS);
		for (uint32_t i = 0; i < count; i++)
			ids[i] = sorted[i] & ((1U << ID_BITS) - 1);
	}
	free(items);
	return 0;
}
