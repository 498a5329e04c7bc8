/* SPDX-License-Identifier: GPL-2.0 */
/* One attempt to order the accesses to a register, over all of its history or a window of it. */
#ifndef LFBENCH_CHECK_SEARCH_BLOCKS_H
#define LFBENCH_CHECK_SEARCH_BLOCKS_H

#include "check/models/access.h"
#include "check/search/search.h"

/* The values that some operation tests for are numbered from 1. No test tells the others apart. */
#define UNTESTED 0
#define NOT_STORED UINT32_MAX

/* A &struct register_access with its values numbered. One that does not matter neither tests nor stores. */
struct use {
	enum access_test test;
	uint32_t tested;
	uint32_t stored;
};

/**
 * struct register_history - the history of a register
 * @part: its operations
 * @uses: what each does
 * @nr_values: one more than the highest number of a value
 * @initial: the value at the start
 */
struct register_history {
	const struct part *part;
	struct use *uses;
	uint32_t nr_values;
	uint32_t initial;
};

/**
 * struct attempt - what to try, in positions on the timeline
 * @from: where to start. Unless that is 0, the register may hold anything there, and whatever is in
 *        progress may have taken effect already. A failure then still holds for the whole history
 * @until: how far to get
 * @horizon: as for search_part(). It is at least @until, and no pending operation returns before it
 * @patience: give up after this many moves that get no further
 * @equals_only: leave out the operations that only need a value to differ. A failure still holds
 */
struct attempt {
	uint32_t from;
	uint32_t until;
	uint32_t horizon;
	uint64_t patience;
	bool equals_only;
};

/**
 * blocks_search() - make an attempt
 * @reg: the history
 * @attempt: what to try
 * @budget: pays for it, and gets its memory back
 * @path: as for search_part(), but an order that is bound to fail later is given up early, so
 *        &search_path.furthest may fall short of the first return that no order gets past
 *
 * Return: %VERDICT_UNDECIDED if the budget or the patience has run out.
 */
enum verdict blocks_search(const struct register_history *reg, const struct attempt *attempt,
			   struct budget *budget, struct search_path *path);

#endif /* LFBENCH_CHECK_SEARCH_BLOCKS_H */
