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
 * struct reference - a sequential object of any model; see reference_start()
 * @cells: the values of a container from the oldest on, or what each key holds, modulo their number
 * @count: how many values a container holds
 * @owed: how many pending gets have been called. Each may take any value of a pool, at any later time
 * @spurious: as in the contract
 * @least_first: likewise
 */
struct reference {
	uint64_t cells[REFERENCE_CELLS];
	uint32_t count;
	uint32_t owed;
	unsigned int spurious;
	bool least_first;
};

/**
 * reference_start() - the object that a history starts with
 * @history: the history
 */
struct reference reference_start(const struct history *history);

/* The texts of a kv object are over "a" and "b", and are held as two bits a letter. */
#define REFERENCE_MAX_TEXT 32

/**
 * reference_run() - do an operation
 * @object: the object
 * @record: the operation, whose outcome and result are set here. A get gives its text in bits.
 *          A lock, unlock or transaction that cannot happen now gives %OUTCOME_FALSE.
 *          A pool gives its last value
 */
void reference_run(struct reference *object, struct op_record *record);

/**
 * reference_step() - do an operation that has been recorded
 * @object: the object, which may change even if the answer is no
 * @recorded: the operation
 *
 * Return: whether it gives the recorded result.
 */
bool reference_step(struct reference *object, const struct op_record *recorded);

/**
 * reference_precedes() - did one operation return before another was called?
 * @history: the history, whose contract has the rule for equal timestamps
 * @a: the one
 * @b: the other
 */
bool reference_precedes(const struct history *history, const struct op *a, const struct op *b);

/**
 * reference_reaches() - can some order take in every operation that returned by a time?
 * @history: as for reference_linearizable()
 * @time: the time
 */
bool reference_reaches(const struct history *history, uint64_t time);

/**
 * reference_linearizable() - try every order of the operations, and every instant of each refusal
 * @history: a history of at most %REFERENCE_MAX_OPS operations
 */
bool reference_linearizable(const struct history *history);

#endif /* LFBENCH_SELFTESTS_REFERENCE_H */
