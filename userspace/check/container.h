/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the fast methods for stacks and queues share, after Lee and Mathur and Abdulla et al.
 *
 * When no value is inserted twice, each removal belongs to one insertion. From the return of the
 * insertion to the call of the removal, its core, a value is certainly inside the container.
 */
#ifndef LFBENCH_CHECK_CONTAINER_H
#define LFBENCH_CHECK_CONTAINER_H

#include "check/check.h"
#include "check/timeline.h"

/**
 * struct container - a stack or queue history with its operations paired by value
 * @history: the history
 * @timeline: its events, or those of some of its values
 * @partner: for an insertion its removal, and the reverse; or %NO_OP. An insertion that is its
 *           own partner is left out, as if it had never happened
 * @nr_stranded: the values that were certainly inserted, and never seen to be removed
 * @nr_pending_removals: the removals that never returned
 * @skip_stranded: act as if the stranded values had never been inserted
 */
struct container {
	const struct history *history;
	const struct timeline *timeline;
	uint32_t *partner;
	uint32_t nr_stranded;
	uint32_t nr_pending_removals;
	bool skip_stranded;
};

/* Is this the insertion of a value that counts? A pending one does only if it was removed. */
static inline bool container_is_value(const struct container *c, uint32_t id)
{
	const struct op *op = &c->history->ops[id];

	return op_inserts(op) && c->partner[id] != id &&
	       (c->partner[id] != NO_OP || (op->outcome == OUTCOME_DONE && !c->skip_stranded));
}

static inline bool container_is_stranded(const struct container *c, uint32_t id)
{
	return container_is_value(c, id) && c->partner[id] == NO_OP;
}

static inline void container_join(struct container *c, uint32_t insertion, uint32_t removal)
{
	c->partner[insertion] = removal;
	c->partner[removal] = insertion;
}

/* When a value was removed. Stranded values leave together, after every event. */
static inline struct span container_removal(const struct container *c, uint32_t insertion)
{
	const uint32_t end = c->timeline->nr_events;

	if (c->partner[insertion] == NO_OP)
		return (struct span){ .call = end, .ret = end + 1 };
	return c->timeline->spans[c->partner[insertion]];
}

/* Is this the insertion of a value that counts and has a core? */
static inline bool container_has_core(const struct container *c, uint32_t id)
{
	return container_is_value(c, id) &&
	       c->timeline->spans[id].ret < container_removal(c, id).call;
}

/**
 * container_false_empty() - find a removal that says "empty" while the cores leave it no gap
 * @c: the container
 *
 * Empty removals that do have such a gap place no other constraint on the values.
 *
 * Return: the first such removal, or %NO_OP.
 */
uint32_t container_false_empty(const struct container *c);

/**
 * container_conclude() - pass a history whose values are in order, unless it has a false "empty"
 * @c: the container
 * @result: gets the verdict
 *
 * This comes last so that the values that cover a false "empty" hide no smaller violation.
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int container_conclude(const struct container *c, struct check_result *result);

/**
 * container_next_pending() - find the next call of a removal that never returned
 * @c: the container
 * @from: the first position to look at
 *
 * Return: its position, or the number of events if there is none.
 */
uint32_t container_next_pending(const struct container *c, uint32_t from);

/**
 * container_cite_removal() - the removal of a value, as a culprit
 * @c: the container
 * @insertion: the insertion of the value
 * @result: told of the pending removals if the value is stranded
 *
 * Return: the removal, or %NO_OP if the value is stranded.
 */
uint32_t container_cite_removal(const struct container *c, uint32_t insertion,
				struct check_result *result);

/**
 * container_observes() - &model.observes for stacks and queues
 * @history: the history
 * @op: one of its operations
 */
bool container_observes(const struct history *history, const struct op *op);

#endif /* LFBENCH_CHECK_CONTAINER_H */
