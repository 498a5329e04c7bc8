/* SPDX-License-Identifier: GPL-2.0 */
/* Scenarios made from a target's model. */
#ifndef LFBENCH_EXPLORE_GENERATE_H
#define LFBENCH_EXPLORE_GENERATE_H

#include "explore/scenario.h"

/**
 * generate_scenarios() - give each thread each sequence of the model's operations
 * @subject: the target
 * @deep: go on to more operations and threads
 * @emit: called with the text of each scenario, the smallest first
 * @context: passed to @emit
 */
void generate_scenarios(const struct subject *subject, bool deep,
			void (*emit)(const char *text, void *context), void *context);

#endif
