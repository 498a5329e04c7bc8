/* SPDX-License-Identifier: GPL-2.0 */
/* An operation of any model, seen as an access to one register. */
#ifndef LFBENCH_CHECK_MODELS_ACCESS_H
#define LFBENCH_CHECK_MODELS_ACCESS_H

#include <stdint.h>

/* What a register holds. All zeroes is no value at all, as for a key that is not in a map. */
struct content {
	uint64_t present;
	uint64_t value;
};

enum access_test {
	TEST_NONE,
	TEST_EQUALS,
	TEST_DIFFERS, /* only for an observer */
};

/**
 * struct register_access - filled in by &model.access, which gets it zeroed
 * @test: what the operation must find
 * @tested: the content that @test refers to
 * @stored: what it leaves behind, unless it is an observer
 * @initial: what the register holds at the start of the history
 */
struct register_access {
	enum access_test test;
	struct content tested;
	struct content stored;
	struct content initial;
};

static inline struct content holding(uint64_t value)
{
	return (struct content){ .present = 1, .value = value };
}

#endif /* LFBENCH_CHECK_MODELS_ACCESS_H */
