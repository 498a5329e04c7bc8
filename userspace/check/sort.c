// SPDX-License-Identifier: GPL-2.0
/*
 * A radix sort from the most significant digit, so that all passes but the first stay in the cache.
 * Each digit is fitted to the range of its bucket, which takes clustered keys in few passes.
 */
#include "check/sort.h"

#include <string.h>

#include "check/scratch.h"

/* Up to here, counting digits costs more than sorting by insertion. */
#define INSERTION_MAX 32
/* A pass over more items than the cache holds must not write to too many places at once. */
#define CACHED_MAX (1U << 15)
#define WIDE_DIGIT_BITS 12
#define NARROW_DIGIT_BITS 10

static unsigned int bit_length(uint64_t number)
{
	return number ? 64 - __builtin_clzll(number) : 0;
}

/* @from may be @to. */
static void insert_all(uint64_t *to, const uint64_t *from, uint32_t count)
{
	for (uint32_t i = 0; i < count; i++) {
		const uint64_t item = from[i];
		uint32_t at = i;

		for (; at && to[at - 1] > item; at--)
			to[at] = to[at - 1];
		to[at] = item;
	}
}

/*
 * Sorts @from into @to, which is either @from or @other. Each level takes at least 6 of the 64
 * bits, which bounds the recursion.
 */
static void radix_sort(uint64_t *from, uint64_t *other, uint64_t *to, uint32_t count)
{
	const unsigned int most = count > CACHED_MAX ? NARROW_DIGIT_BITS : WIDE_DIGIT_BITS;
	const unsigned int bits = bit_length(count) < most ? bit_length(count) : most;
	uint64_t least = from[0], greatest = from[0];
	uint32_t next[1U << WIDE_DIGIT_BITS];
	uint32_t nr_digits, done = 0, start = 0;
	unsigned int shift;
	bool sorted = true;

	for (uint32_t i = 1; i < count; i++) {
		sorted &= from[i] >= greatest;
		least = from[i] < least ? from[i] : least;
		greatest = from[i] > greatest ? from[i] : greatest;
	}
	if (sorted) {
		if (to != from)
			memcpy(to, from, count * sizeof(*to));
		return;
	}

	shift = bit_length((greatest - least) >> bits);
	nr_digits = ((greatest - least) >> shift) + 1;
	memset(next, 0, nr_digits * sizeof(*next));
	for (uint32_t i = 0; i < count; i++)
		next[(from[i] - least) >> shift]++;
	for (uint32_t digit = 0, total = 0; digit < nr_digits; digit++) {
		const uint32_t size = next[digit];

		next[digit] = total;
		total += size;
	}
	for (uint32_t i = 0; i < count; i++)
		other[next[(from[i] - least) >> shift]++] = from[i];

	/* One insertion sort finishes a whole row of small buckets. */
	for (uint32_t digit = 0; digit < nr_digits; start = next[digit++]) {
		if (next[digit] - start <= INSERTION_MAX)
			continue;
		insert_all(to + done, other + done, start - done);
		radix_sort(other + start, from + start, to + start, next[digit] - start);
		done = next[digit];
	}
	insert_all(to + done, other + done, count - done);
}

void sort_items(uint64_t *items, uint64_t *spare, uint32_t count)
{
	if (count <= INSERTION_MAX)
		insert_all(items, items, count);
	else
		radix_sort(items, spare, items, count);
}

void op_keys_fit(struct op_keys *keys, uint64_t least, uint64_t greatest)
{
	keys->least = least;
	keys->id_bits = bit_length(keys->history->nr_ops - 1);
	keys->dropped = bit_length((greatest - least) >> (63 - keys->id_bits));
}

static uint64_t whole_key(const struct op_keys *keys, uint64_t item)
{
	const char *op = (const char *)&keys->history->ops[op_keys_id(keys, item)];
	uint64_t key;

	memcpy(&key, op + keys->field[op_keys_side(keys, item)], sizeof(key));
	return key - keys->least;
}

static uint64_t with_key(const struct op_keys *keys, uint64_t item, uint64_t key)
{
	return (key << 1 | op_keys_side(keys, item)) << keys->id_bits | op_keys_id(keys, item);
}

void op_keys_sort(const struct op_keys *keys, uint64_t *items, uint64_t *spare, uint32_t count)
{
	const uint64_t low_bits = (1ULL << keys->dropped) - 1;
	uint32_t rank = 0;

	sort_items(items, spare, count);
	if (!keys->dropped)
		return;

	/* Sort each tie again by the bits that were dropped, and put its rank in place of a key. */
	for (uint32_t first = 0, end = 0; first < count; first = end) {
		const uint64_t high = items[first];

		for (; end < count && op_keys_equal(keys, items[end], high); end++) {
			if (end + PREFETCH_AHEAD < count)
				__builtin_prefetch(keys->history->ops +
						   op_keys_id(keys, items[end + PREFETCH_AHEAD]));
			items[end] = with_key(keys, items[end],
					      whole_key(keys, items[end]) & low_bits);
		}
		sort_items(items + first, spare, end - first);
		for (uint32_t i = first; i < end; i++) {
			const bool last = i + 1 == end ||
					  !op_keys_equal(keys, items[i], items[i + 1]);

			items[i] = with_key(keys, items[i], rank);
			rank += last;
		}
	}
}
