/* SPDX-License-Identifier: GPL-2.0 */
/* The gaps of a timeline that no critical interval has covered so far, which are called free. */
#ifndef LFBENCH_CHECK_FAST_STAYS_GAPS_H
#define LFBENCH_CHECK_FAST_STAYS_GAPS_H

#include "check/timeline.h"

/**
 * struct gaps - a set of gaps that only shrinks
 * @words: a bit for each free gap. Word 0 stands before the first gap, and is never emptied
 * @after: for each word, itself unless it is empty, and else a later word with none but empty ones
 *         in between
 * @before: the same towards the start
 */
struct gaps {
	uint64_t *words;
	uint32_t *after;
	uint32_t *before;
};

/**
 * gaps_init() - start with every gap free
 * @gaps: needs gaps_free() even after a failure
 * @last: the last gap, which must never be covered
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int gaps_init(struct gaps *gaps, uint32_t last);

void gaps_free(struct gaps *gaps);

/* The first free gap from @gap on. */
uint32_t gaps_next(struct gaps *gaps, uint32_t gap);

/* The last free gap of @span, or its first gap if none is free. */
uint32_t gaps_last(struct gaps *gaps, struct span span);

/* Covers the gaps of @span, if it has any. */
void gaps_cover(struct gaps *gaps, struct span span);

#endif /* LFBENCH_CHECK_FAST_STAYS_GAPS_H */
