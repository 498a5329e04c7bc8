/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Making a scenario's operations, and keeping their history. An operation counts as called only
 * at its first step, which leaves the checker the least room.
 */
#ifndef LFBENCH_EXPLORE_OPERATIONS_H
#define LFBENCH_EXPLORE_OPERATIONS_H

#include "history/history.h"

/* Forgets all operations, or those after the set-up. */
void operations_wipe(void);
void operations_rewind(void);

/* Makes the current thread's operations. */
void operations_perform(void);

/* The current thread is about to take the first step of one. */
void operations_call(void);

/* Of the results so far, and of which operation came before which. */
uint64_t operations_hash(void);

/* For the main thread, at the end: reads out what is left, and checks the whole history. */
void operations_check(void);

/* What that last checked: the scenario's operations in their order, and then the read-out. */
const struct history *operations_history(void);

#endif
