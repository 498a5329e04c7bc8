/* SPDX-License-Identifier: GPL-2.0 */
/* How a word names a descriptor, and the part of RDCSS that CASN is built on. */
#ifndef _LF_DESCRIPTOR_H
#define _LF_DESCRIPTOR_H

#include <lfbench/casn.h>
#include <lfbench/rdcss.h>

#include "pool.h"

#define LF_TAG_MASK ((1UL << LF_WORD_TAG_BITS) - 1)

enum lf_tag {
	LF_TAG_VALUE,
	LF_TAG_RDCSS,
	LF_TAG_CASN,
	LF_TAG_CLAIM, /* a CASN descriptor that stands for an RDCSS of its owner's: see casn.c */
};

static inline enum lf_tag lf_tag_of(unsigned long bits)
{
	return bits & LF_TAG_MASK;
}

static inline unsigned long lf_tagged(const void *descriptor, enum lf_tag tag)
{
	return (unsigned long)descriptor | tag;
}

static inline void *lf_untagged(unsigned long bits)
{
	return (void *)(bits & ~LF_TAG_MASK);
}

/*
 * Stores the place of each entry in address order.  Returns false if they are not valid.
 * For so few, comparing every pair costs less than the branches that a sort mispredicts.
 */
static __always_inline bool lf_casn_rank(u8 *ranks, const struct lf_casn_entry *entries,
					 unsigned int count)
{
	unsigned int i, other, rank, taken = 0;
	unsigned long values = 0;

	if (!count || count > LF_CASN_MAX_WORDS)
		return false;

	for (i = 0; i < count; i++) {
		for (rank = 0, other = 0; other < count; other++)
			rank += entries[other].word < entries[i].word;
		ranks[i] = rank;
		taken |= 1U << rank;
		values |= entries[i].old | entries[i].new;
	}
	/* A word that is named twice has one rank, and so leaves another free. */
	return taken == (1U << count) - 1 && !lf_tag_of(values);
}

/* CASN descriptors come in sizes for 2, 4, 8 and 16 words. */
#define LF_CASN_SIZES 4

extern struct lf_pool lf_rdcss_pool;
extern struct lf_pool lf_casn_pools[LF_CASN_SIZES];

/*
 * Both need an RCU read-side critical section, and take a CASN descriptor or a claim for a value
 * like any other.  They order accesses as lf_rdcss() and lf_rdcss_read() do.
 */
int __must_check __lf_rdcss(const struct lf_rdcss_args *args, unsigned long *found);
unsigned long __lf_rdcss_read(struct lf_word *word);

#endif /* _LF_DESCRIPTOR_H */
