/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linearizability straight from its definition, to hold the checkers against. It shares no code
 * with them, and has no cache and no shortcut.
 */
#ifndef LFBENCH_SELFTESTS_REFERENCE_H
#define LFBENCH_SELFTESTS_REFERENCE_H

#include "history/history.h"

#define REFERENCE_CELLS 64
#define REFERENCE_MAX_OPS 32

/**
 * struct reference - a sequential object of any model; all zeroes is its first state
 * @cells: the words, or the values of a container from the oldest on
 * @count: how many values a container holds
 */
struct reference {
	uint64_t cells[REFERENCE_CELLS];
	uint32_t count;
};

/**
 * reference_run() - do an operation
 * @object: the object
 * @record: the operation, whose outcome and result are set here
 */
void reference_run(struct reference *object, struct op_record *record);

/**
 * reference_linearizable() - try every order of the operations
 * @history: a history of at most %REFERENCE_MAX_OPS operations
 */
bool reference_linearizable(const struct history *history);

#endif /* LFBENCH_SELFTESTS_REFERENCE_H */
