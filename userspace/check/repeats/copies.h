/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the methods for repeated values share. Each insertion of a value adds a copy of it, and a
 * pairing says which copy each removal took.
 */
#ifndef LFBENCH_CHECK_REPEATS_COPIES_H
#define LFBENCH_CHECK_REPEATS_COPIES_H

#include "check/budget.h"
#include "check/timeline.h"

enum role {
	ROLE_VOID,
	ROLE_INSERTION,
	ROLE_REMOVAL, /* which returned a value */
	ROLE_EMPTY,
	ROLE_PENDING_REMOVAL,
};

/**
 * struct copies - a stack or queue history with its values numbered
 * @history: the history
 * @timeline: its events
 * @roles: the &enum role of each operation
 * @values: the number of the value that each operation names, from 1 on; or 0 if it names none
 * @nr_values: one more than the greatest number
 */
struct copies {
	const struct history *history;
	const struct timeline *timeline;
	uint8_t *roles;
	uint32_t *values;
	uint32_t nr_values;
};

/**
 * counting_refute() - look for a violation that no pairing can avoid
 * @c: the history
 * @result: gets the violation, if one is found
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int counting_refute(const struct copies *c, struct check_result *result);

/**
 * matching_find() - look for a pairing that is legal, with a bounded effort
 * @c: the history
 * @budget: pays for it, and gets its memory back
 * @taken: for each operation, gets the insertion whose copy it took, or %NO_OP
 *
 * Return: whether one was found. Failure proves nothing, and no verdict rests on success alone.
 */
__must_check bool matching_find(const struct copies *c, struct budget *budget, uint32_t *taken);

#endif /* LFBENCH_CHECK_REPEATS_COPIES_H */
