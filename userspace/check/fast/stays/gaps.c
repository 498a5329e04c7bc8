// SPDX-License-Identifier: GPL-2.0
/* A bitmap whose empty words are skipped by union-find. */
#include "check/fast/stays/gaps.h"

#include <errno.h>
#include <stdlib.h>

#define WORD_BITS 64

int gaps_init(struct gaps *gaps, uint32_t last)
{
	const uint32_t count = last / WORD_BITS + 2;

	*gaps = (struct gaps){
		.words = calloc(count, sizeof(*gaps->words)),
		.after = calloc(count, sizeof(*gaps->after)),
		.before = calloc(count, sizeof(*gaps->before)),
	};
	if (!gaps->words || !gaps->after || !gaps->before)
		return -ENOMEM;
	for (uint32_t word = 0; word < count; word++) {
		gaps->words[word] = UINT64_MAX;
		gaps->after[word] = word;
		gaps->before[word] = word;
	}
	return 0;
}

void gaps_free(struct gaps *gaps)
{
	free(gaps->words);
	free(gaps->after);
	free(gaps->before);
}

static uint32_t follow(uint32_t *links, uint32_t word)
{
	for (; links[word] != word; word = links[word])
		links[word] = links[links[word]];
	return word;
}

uint32_t gaps_next(struct gaps *gaps, uint32_t gap)
{
	uint32_t word = gap / WORD_BITS + 1;
	const uint64_t bits = gaps->words[word] >> gap % WORD_BITS;

	if (bits)
		return gap + __builtin_ctzll(bits);
	word = follow(gaps->after, word + 1);
	return (word - 1) * WORD_BITS + __builtin_ctzll(gaps->words[word]);
}

uint32_t gaps_last(struct gaps *gaps, struct span span)
{
	uint32_t gap = span.ret - 1, word = gap / WORD_BITS + 1;
	uint64_t bits = gaps->words[word] << (WORD_BITS - 1 - gap % WORD_BITS);

	if (!bits) {
		word = follow(gaps->before, word - 1);
		if (!word)
			return span.call;
		gap = word * WORD_BITS - 1;
		bits = gaps->words[word];
	}
	gap -= __builtin_clzll(bits);
	return gap > span.call ? gap : span.call;
}

void gaps_cover(struct gaps *gaps, struct span span)
{
	for (uint32_t gap = gaps_next(gaps, span.call); gap < span.ret;
	     gap = gaps_next(gaps, gap)) {
		const uint32_t word = gap / WORD_BITS + 1;

		gaps->words[word] &= ~(1ULL << gap % WORD_BITS);
		if (gaps->words[word])
			continue;
		gaps->after[word] = word + 1;
		gaps->before[word] = word - 1;
	}
}
