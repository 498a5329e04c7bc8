/* SPDX-License-Identifier: GPL-2.0 */
/* Quick attempts at a stack or queue history in which removals have a choice of insertions. */
#ifndef LFBENCH_CHECK_REPEATS_REPEATS_H
#define LFBENCH_CHECK_REPEATS_REPEATS_H

#include "check/budget.h"
#include "check/part.h"

/**
 * repeats_decide() - look for a violation by counting, and then for a pairing that passes
 * @part: a history of any model. Only plain insertions and removals on a stack or queue are tried
 * @budget: pays for the pairing, and gets its memory back
 * @result: as for &model.decide. The verdict stays undecided if neither is found
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int repeats_decide(const struct part *part, struct budget *budget,
				struct check_result *result);

#endif /* LFBENCH_CHECK_REPEATS_REPEATS_H */
