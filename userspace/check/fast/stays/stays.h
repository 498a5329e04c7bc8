/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The operations of a stack, queue or priority queue, grouped by value, after Lee and Mathur.
 *
 * An insertion takes effect before every other operation on its value, and a removal after them
 * all, so their spans can be narrowed. The critical interval of a value lasts from the narrowed
 * return of its insertion to the narrowed call of its removal. As in container.h, an unremoved
 * value leaves in the gap after the last event.
 */
#ifndef LFBENCH_CHECK_FAST_STAYS_STAYS_H
#define LFBENCH_CHECK_FAST_STAYS_STAYS_H

#include "check/check.h"
#include "check/timeline.h"

/**
 * struct stay - the operations on one value
 * @in: the narrowed span of its insertion
 * @out: the narrowed span of its removal
 * @last_call: the last call of its insertion and its peeks
 * @first_seen: the first return of its peeks and its removal
 * @insertion: its insertion
 * @removal: its removal, or %NO_OP. It may be one that never returned
 * @first_peek: where its peeks start in &stays.peeks
 * @nr_peeks: how many it has
 */
struct stay {
	struct span in;
	struct span out;
	uint32_t last_call;
	uint32_t first_seen;
	uint32_t insertion;
	uint32_t removal;
	uint32_t first_peek;
	uint32_t nr_peeks;
};

/**
 * struct stays - a history, by value
 * @history: the history
 * @timeline: its events
 * @values: the values that are inserted once. A pending insertion counts only if its value was
 *          seen. In a priority queue, the value that would leave first comes first
 * @peeks: the peeks that returned one of them
 * @empties: the removals and peeks that found nothing, unless the contract lets them at any time
 * @pending: the removals that never returned, in order of call
 * @nr_values: the length of @values
 * @nr_peeks: the length of @peeks
 * @nr_empties: the length of @empties
 * @nr_pending: the length of @pending
 * @nr_unremoved: how many of @values no removal returned
 * @has_repeats: a value is inserted more than once, and so has been left out
 */
struct stays {
	const struct history *history;
	const struct timeline *timeline;
	struct stay *values;
	uint32_t *peeks;
	uint32_t *empties;
	uint32_t *pending;
	uint32_t nr_values;
	uint32_t nr_peeks;
	uint32_t nr_empties;
	uint32_t nr_pending;
	uint32_t nr_unremoved;
	bool has_repeats;
};

static inline uint32_t later_of(uint32_t a, uint32_t b)
{
	return a > b ? a : b;
}

static inline uint32_t earlier_of(uint32_t a, uint32_t b)
{
	return a < b ? a : b;
}

/* It has no gaps unless its call is before its return. */
static inline struct span stay_critical(const struct stay *stay)
{
	return (struct span){ .call = stay->in.ret, .ret = stay->out.call };
}

static inline bool stay_is_unremoved(const struct stays *s, const struct stay *stay)
{
	return stay->out.ret > s->timeline->nr_events;
}

/* The removal to put in a witness if the value leaves in @gap, or %NO_OP. */
static inline uint32_t stay_removal_at(const struct stays *s, const struct stay *stay, uint32_t gap)
{
	return gap < s->timeline->nr_events ? stay->removal : NO_OP;
}

/**
 * stays_build() - group the operations of a history
 * @s: initialised here; needs stays_free() even after a failure
 * @history: a stack, queue or priority queue history that is not empty
 * @timeline: its events
 * @result: gets the violation if the operations on one value cannot be put in order
 *
 * Every unremoved value is given the first pending removal, if there is one. That allows more than
 * the history does, so only a failure can be trusted until stays_guess_pending() has been called.
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int stays_build(struct stays *s, const struct history *history,
			     const struct timeline *timeline, struct check_result *result);

/**
 * stays_guess_pending() - give each pending removal to at most one unremoved value
 * @s: the values; from now on only a pass can be trusted
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int stays_guess_pending(struct stays *s);

/**
 * stays_free() - release the arrays
 * @s: the values
 */
void stays_free(struct stays *s);

#endif /* LFBENCH_CHECK_FAST_STAYS_STAYS_H */
