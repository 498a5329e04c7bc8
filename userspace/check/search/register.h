/* SPDX-License-Identifier: GPL-2.0 */
/* The search for a part that is one register, with many operations in progress at once. */
#ifndef LFBENCH_CHECK_SEARCH_REGISTER_H
#define LFBENCH_CHECK_SEARCH_REGISTER_H

#include "check/search/search.h"

/**
 * search_register() - search_part() for one register
 * @part: as there
 * @horizon: as there
 * @budget: as there
 * @path: as there, but zeroed by the caller except for its order
 *
 * Return: %VERDICT_UNDECIDED if the budget is spent, or if the part is not one register.
 */
enum verdict search_register(const struct part *part, uint32_t horizon, struct budget *budget,
			     struct search_path *path);

#endif /* LFBENCH_CHECK_SEARCH_REGISTER_H */
