/* SPDX-License-Identifier: GPL-2.0 */
/* Finding, in a stack or queue history, the insertion that each removal belongs to. */
#ifndef LFBENCH_CHECK_FAST_PAIRING_H
#define LFBENCH_CHECK_FAST_PAIRING_H

#include "check/fast/container.h"

/**
 * pair_and_decide() - &model.decide for stacks and queues
 * @history: a stack or queue history that is not empty
 * @timeline: its events
 * @rules: the model's rules for the order of the values
 * @result: gets the verdict, if there is one, and the witness of a pass if it has room for one
 *
 * A value that is inserted more than once has no certain pairing, so the answer is bounded from
 * both sides. A history that fails without such values fails; one that passes with a guess at their
 * pairing passes. Anything between is left undecided. A history with peeks is handed to
 * stays_decide().
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int pair_and_decide(const struct history *history, const struct timeline *timeline,
				 const struct container_rules *rules, struct check_result *result);

#endif /* LFBENCH_CHECK_FAST_PAIRING_H */
