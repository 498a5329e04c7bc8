/* SPDX-License-Identifier: GPL-2.0 */
/* Sets of a model's variables, by their indices. */
#ifndef LFBENCH_PROVE_VARSET_H
#define LFBENCH_PROVE_VARSET_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_VARIABLES 512

#define VARSET_WORDS (MAX_VARIABLES / 64)

struct varset {
	uint64_t words[VARSET_WORDS];
};

static inline struct varset varset_of(unsigned int index)
{
	struct varset set = {};

	set.words[index / 64] = UINT64_C(1) << index % 64;
	return set;
}

static inline bool varset_has(struct varset set, unsigned int index)
{
	return set.words[index / 64] >> index % 64 & 1;
}

static inline struct varset varset_or(struct varset a, struct varset b)
{
	for (unsigned int i = 0; i < VARSET_WORDS; i++)
		a.words[i] |= b.words[i];
	return a;
}

static inline struct varset varset_and(struct varset a, struct varset b)
{
	for (unsigned int i = 0; i < VARSET_WORDS; i++)
		a.words[i] &= b.words[i];
	return a;
}

static inline struct varset varset_minus(struct varset a, struct varset b)
{
	for (unsigned int i = 0; i < VARSET_WORDS; i++)
		a.words[i] &= ~b.words[i];
	return a;
}

/* Returns -1 for the empty set. */
int varset_first(struct varset set);

static inline bool varset_meets(struct varset a, struct varset b)
{
	return varset_first(varset_and(a, b)) >= 0;
}

static inline bool varset_within(struct varset part, struct varset whole)
{
	return varset_first(varset_minus(part, whole)) < 0;
}

#endif
