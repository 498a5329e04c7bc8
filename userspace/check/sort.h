/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sorting in linear time. An item is one 64-bit word, with a key above a tag that says what the key
 * belongs to, so equal keys come out in order of tag.
 */
#ifndef LFBENCH_CHECK_SORT_H
#define LFBENCH_CHECK_SORT_H

#include "history/history.h"

/**
 * sort_items() - sort words into ascending order
 * @items: the words
 * @spare: room for as many, which is overwritten
 * @count: how many there are
 */
void sort_items(uint64_t *items, uint64_t *spare, uint32_t count);

/* An item whose key is a position on a timeline, or anything else of 32 bits. */
static inline uint64_t item_make(uint32_t key, uint32_t tag)
{
	return (uint64_t)key << 32 | tag;
}

static inline uint32_t item_key(uint64_t item)
{
	return item >> 32;
}

static inline uint32_t item_tag(uint64_t item)
{
	return (uint32_t)item;
}

/**
 * struct op_keys - how 64-bit fields of operations are packed into items
 * @history: the history
 * @field: the offset in &struct op of the key on side 0 and on side 1; side 0 wins a tie
 * @least: no key is smaller
 * @id_bits: the low bits of an item, which index &history.ops; the next bit is the side
 * @dropped: how many low bits of a key do not fit in an item
 */
struct op_keys {
	const struct history *history;
	size_t field[2];
	uint64_t least;
	unsigned int id_bits;
	unsigned int dropped;
};

/**
 * op_keys_fit() - choose the packing
 * @keys: has its history, which is not empty, and its fields
 * @least: the smallest key
 * @greatest: the greatest key
 */
void op_keys_fit(struct op_keys *keys, uint64_t least, uint64_t greatest);

static inline uint64_t op_keys_pack(const struct op_keys *keys, uint64_t key, bool side,
				    uint32_t id)
{
	return ((key - keys->least) >> keys->dropped << 1 | side) << keys->id_bits | id;
}

static inline uint32_t op_keys_id(const struct op_keys *keys, uint64_t item)
{
	return item & ((1U << keys->id_bits) - 1);
}

static inline bool op_keys_side(const struct op_keys *keys, uint64_t item)
{
	return item >> keys->id_bits & 1;
}

/**
 * op_keys_sort() - sort packed items by their whole keys, then by side, then by operation
 * @keys: the packing
 * @items: the items. Afterwards op_keys_equal() holds for neighbours with the same key
 * @spare: room for as many, which is overwritten
 * @count: how many there are
 */
void op_keys_sort(const struct op_keys *keys, uint64_t *items, uint64_t *spare, uint32_t count);

static inline bool op_keys_equal(const struct op_keys *keys, uint64_t a, uint64_t b)
{
	return (a ^ b) >> keys->id_bits <= 1;
}

#endif /* LFBENCH_CHECK_SORT_H */
