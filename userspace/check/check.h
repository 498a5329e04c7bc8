/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Deciding whether a history is linearizable, as Herlihy and Wing define it.
 *
 * A verdict is exact or it is "undecided". The checkers do no I/O and keep no global state, so
 * any number of checks may run at once.
 */
#ifndef LFBENCH_CHECK_CHECK_H
#define LFBENCH_CHECK_CHECK_H

#include "history/history.h"

#define CHECK_DEFAULT_MEMORY ((size_t)1 << 30)

enum verdict {
	VERDICT_UNDECIDED,
	VERDICT_LINEARIZABLE,
	VERDICT_NOT_LINEARIZABLE,
};

enum check_method {
	METHOD_FAST, /* the model's own O(n log n) method */
	METHOD_SEARCH,
};

/* Why a history did not pass. The comments give &check_result.culprits, in order. */
enum check_reason {
	REASON_NONE,
	REASON_TIMEOUT,
	REASON_MEMORY_CAP,
	REASON_NO_MEMORY,
	REASON_NEVER_INSERTED,	  /* the removal */
	REASON_REMOVED_TOO_OFTEN, /* the insertions of a value, then one removal more */
	REASON_REMOVED_EARLY,	  /* the removal, then the insertion */
	REASON_NOT_EMPTY,	  /* the empty removal, then the operations on the values inside */
	REASON_OVERTAKEN,    /* enqueue X, enqueue Y, dequeue Y, then dequeue X if there is one */
	REASON_NOT_LIFO,     /* the operations on values that cannot be nested, in order of call */
	REASON_TOO_FEW_POPS, /* pushes never popped, and what needs their values gone */
	REASON_NO_ORDER,     /* the operation whose return no legal order gets past */
};

/**
 * struct check_options - limits on the general search; all zeroes gives the defaults
 * @timeout_ns: how long it may take, or 0 for no limit
 * @max_bytes: how much memory it may hold, or 0 for %CHECK_DEFAULT_MEMORY
 * @search_only: use it even where the model has a faster method
 */
struct check_options {
	uint64_t timeout_ns;
	size_t max_bytes;
	bool search_only;
};

/**
 * struct check_result - what a check found
 * @verdict: the verdict
 * @method: what reached it
 * @reason: why it is not %VERDICT_LINEARIZABLE
 * @operations: the number of operations in the history
 * @overlapped: how many of them overlap an operation of another thread
 * @explained: for the search, how many operations had returned at the furthest point it reached
 * @pending_removals: if the conviction rests on values that were never seen to be removed, how
 *                    many removals never returned; they are too few or too late to account for it
 * @culprits: the operations that convict, as indices into &history.ops
 * @nr_culprits: how many there are; not 0 exactly when the history is not linearizable
 */
struct check_result {
	enum verdict verdict;
	enum check_method method;
	enum check_reason reason;
	uint32_t operations;
	uint32_t overlapped;
	uint32_t explained;
	uint32_t pending_removals;
	uint32_t *culprits;
	uint32_t nr_culprits;
};

/**
 * check_history() - decide whether a history is linearizable
 * @history: the history, whose model is not %MODEL_NONE
 * @options: may be NULL
 * @result: initialised here; needs check_result_free()
 *
 * This cannot fail: running out of time or memory gives %VERDICT_UNDECIDED.
 */
void check_history(const struct history *history, const struct check_options *options,
		   struct check_result *result);

/**
 * check_result_free() - release the culprits of a result
 * @result: the result
 */
void check_result_free(struct check_result *result);

#endif /* LFBENCH_CHECK_CHECK_H */
