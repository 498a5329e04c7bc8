/* SPDX-License-Identifier: GPL-2.0 */
/* Sets of operations in progress. Those that overlap have different slots, and a slot is a bit. */
#ifndef LFBENCH_CHECK_SEARCH_SLOTS_H
#define LFBENCH_CHECK_SEARCH_SLOTS_H

#include <stdbool.h>
#include <stdint.h>

#define NO_SLOT UINT32_MAX
#define MASK_BITS 64

static inline bool test_slot(const uint64_t *mask, uint32_t slot)
{
	return mask[slot / MASK_BITS] >> slot % MASK_BITS & 1;
}

static inline void flip_slot(uint64_t *mask, uint32_t slot)
{
	mask[slot / MASK_BITS] ^= 1ULL << slot % MASK_BITS;
}

/* The first slot in @mask at or after @slot, or NO_SLOT. */
static inline uint32_t first_slot_from(const uint64_t *mask, uint32_t nr_slots, uint32_t slot)
{
	for (; slot < nr_slots; slot += MASK_BITS - slot % MASK_BITS) {
		const uint64_t bits = mask[slot / MASK_BITS] >> slot % MASK_BITS;

		if (bits)
			return slot + __builtin_ctzll(bits);
	}
	return NO_SLOT;
}

#endif /* LFBENCH_CHECK_SEARCH_SLOTS_H */
