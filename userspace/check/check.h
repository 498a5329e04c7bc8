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

/*
 * Why a history did not pass. Each comment lists the operations of the counterexample, in order. For
 * a value that left a pool too often, they are its last put, two gets, and the put that came too late.
 */
enum check_reason {
	REASON_NONE,
	REASON_TIMEOUT,
	REASON_MEMORY_CAP,
	REASON_NO_MEMORY,
	REASON_BAD_WITNESS,	  /* a bug in lfbench: the order behind a pass did not replay */
	REASON_NEVER_INSERTED,	  /* the removal or peek */
	REASON_REMOVED_TOO_OFTEN, /* the insertions of a value, then one removal more */
	REASON_REMOVED_EARLY,	  /* the removal or peek, then the insertion */
	REASON_NOT_EMPTY,	  /* the empty result, then the operations on the values inside */
	REASON_OVERTAKEN,    /* enqueue X, enqueue Y, dequeue Y, then dequeue X if there is one */
	REASON_NOT_LIFO,     /* the operations on values that cannot be nested, in order of call */
	REASON_TOO_FEW_POPS, /* pushes never popped, and what needs their values gone */
	REASON_NO_ORDER,     /* see &struct check_dead_end; in order of call */
	REASON_NOT_FULL,     /* the removals that made room in a pool of items, then the refusal */
	REASON_TORN,	     /* the snapshot */
	REASON_NOT_WRITTEN,  /* the snapshot, then the later update of its value if there is one */
	REASON_STALE, /* operations on two values in order of call; the last is the stale one */
	REASON_NOT_EXCLUSIVE, /* two acquisitions, then the release of the first if there is one */
	REASON_NOT_HELD,      /* the trylock that failed */
	REASON_SEEN_LATE,     /* the insertion of a value, its removal, then the peek */
	REASON_OUT_OF_TURN, /* the operations on values that have no legal order, value by value */
};

/**
 * struct check_progress - how far a search has come
 * @explained: how many operations it has got past
 * @operations: out of how many
 * @bytes: the memory that it holds
 */
struct check_progress {
	uint32_t explained;
	uint32_t operations;
	size_t bytes;
};

/**
 * struct check_options - how to check; all zeroes gives the defaults
 * @timeout_ns: how long the search may take, or 0 for no limit
 * @max_bytes: how much memory it may hold, or 0 for %CHECK_DEFAULT_MEMORY
 * @search_only: use it even where the model has a faster method
 * @witness: if the history passes, return a legal order (a linearization)
 * @progress: if not NULL, called about ten times a second once a search has run for that long
 * @context: passed to @progress
 */
struct check_options {
	uint64_t timeout_ns;
	size_t max_bytes;
	bool search_only;
	bool witness;
	void (*progress)(const struct check_progress *progress, void *context);
	void *context;
};

/**
 * struct check_refusal - why an operation cannot come next
 * @op: the operation, as an index into &history.ops
 * @why: a phrase such as "the register holds 3, not 4"
 */
struct check_refusal {
	uint32_t op;
	char *why;
};

/**
 * struct check_dead_end - the point that no legal order gets past, for %REASON_NO_ORDER
 * @stuck: the operation whose return no legal order gets past
 * @prefix: a legal order that gets as far as any, and that no operation which returned can extend.
 *          If the history was split, it has only operations on the keys that fail
 * @nr_prefix: its length, which may be 0
 * @state: the state after @prefix, as a phrase such as "the register holds 3"
 * @refusals: the operations that returned and that real time allows next, @stuck first
 * @nr_refusals: how many there are
 * @alone: the counterexample is not linearizable on its own, whatever the rest of the history does.
 *         If false, it was too large to list, and holds only @stuck
 * @minimal: @alone, and every operation that could soundly be removed is needed for the failure
 *
 * The texts are UTF-8 with no control characters and no full stop, and need escaping for HTML.
 * If time or memory ran out after the verdict, @state is NULL and only @stuck is known.
 */
struct check_dead_end {
	uint32_t stuck;
	uint32_t *prefix;
	uint32_t nr_prefix;
	char *state;
	struct check_refusal *refusals;
	uint32_t nr_refusals;
	bool alone;
	bool minimal;
};

/**
 * struct check_result - what a check found
 * @verdict: the verdict
 * @method: what reached it
 * @reason: why it is not %VERDICT_LINEARIZABLE
 * @operations: the number of operations in the history
 * @overlapped: how many of them overlap an operation of another thread
 * @explained: for the search, how many operations had returned at the furthest point it reached
 * @pending_removals: if the violation depends on values that were never seen to be removed, how
 *                    many removals never returned; they are too few or too late to account for it
 * @counted: values may repeat, and the violation follows from counting their copies. For
 *           %REASON_NOT_LIFO the pop comes last; %REASON_REMOVED_EARLY may lack the insertion
 * @most_counted: for %REASON_NOT_FULL, the most values that counted at once during the call
 * @counterexample: the operations that show the violation, as indices into &history.ops
 * @nr_counterexample: how many there are; not 0 exactly when the history is not linearizable
 * @witness: for a pass with &check_options.witness, a legal order as indices into &history.ops. It
 *           has every operation that returned and the pending ones that took effect, and has been
 *           replayed against the model and real time
 * @nr_witness: its length
 * @dead_end: for %REASON_NO_ORDER, the explanation
 */
struct check_result {
	enum verdict verdict;
	enum check_method method;
	enum check_reason reason;
	uint32_t operations;
	uint32_t overlapped;
	uint32_t explained;
	uint32_t pending_removals;
	bool counted;
	uint64_t most_counted;
	uint32_t *counterexample;
	uint32_t nr_counterexample;
	uint32_t *witness;
	uint32_t nr_witness;
	struct check_dead_end dead_end;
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
 * check_result_free() - release the arrays and texts of a result
 * @result: the result
 */
void check_result_free(struct check_result *result);

#endif /* LFBENCH_CHECK_CHECK_H */
