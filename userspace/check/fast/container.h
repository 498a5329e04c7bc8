/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the fast methods for stacks, queues and pools share, after Lee and Mathur and Abdulla et al.
 *
 * When no value is inserted twice, each removal belongs to one insertion. The critical interval of
 * a value lasts from the return of its insertion to the call of its removal: the value is certainly
 * in the container throughout. A value is unremoved if it was certainly inserted and no removal
 * returned it.
 *
 * The methods see only positions, in arrays in order of time, so their speed does not depend on
 * the order of the lines in the file.
 */
#ifndef LFBENCH_CHECK_FAST_CONTAINER_H
#define LFBENCH_CHECK_FAST_CONTAINER_H

#include "check/check.h"
#include "check/timeline.h"

/**
 * struct lifetime - the insertion and the removal of one value
 * @in: its insertion
 * @out: its removal. An unremoved value has container_never()
 */
struct lifetime {
	struct span in;
	struct span out;
};

/**
 * struct container - a stack, queue or pool history with its operations paired by value
 * @history: the history
 * @timeline: its events
 * @lifetimes: the values that count, in order of the return of their insertions. A pending insertion
 *         counts only if its value was removed
 * @by_call: indices into @lifetimes, in order of the call of the insertions
 * @nr_lifetimes: the length of both
 * @nr_unremoved: how many values were unremoved before any was given a pending removal
 * @nr_empties: the removals that found nothing, or 0 if the contract lets them at any time
 * @nr_pending_removals: the removals that never returned
 * @nr_peeks: the peeks. Only stays_decide() can take a history that has any
 * @first_pending: the position of the first return that never happened
 * @skip_unremoved: act as if the unremoved values had never been inserted
 */
struct container {
	const struct history *history;
	const struct timeline *timeline;
	struct lifetime *lifetimes;
	uint32_t *by_call;
	uint32_t nr_lifetimes;
	uint32_t nr_unremoved;
	uint32_t nr_empties;
	uint32_t nr_pending_removals;
	uint32_t nr_peeks;
	uint32_t first_pending;
	bool skip_unremoved;
};

/**
 * struct container_rules - what sets a stack apart from a queue
 * @decide: decide a paired history, or leave it undecided. May give pending removals to values
 * @witness: after @decide has passed it, append a legal order to &check_result.witness
 *
 * Both return 0 or -ENOMEM.
 */
struct container_rules {
	int (*decide)(struct container *c, struct check_result *result);
	int (*witness)(const struct container *c, struct check_result *result);
};

/* Unremoved values leave together, after every event. */
static inline struct span container_never(const struct container *c)
{
	return (struct span){ .call = c->timeline->nr_events, .ret = c->timeline->nr_events + 1 };
}

static inline bool container_is_unremoved(const struct container *c,
					  const struct lifetime *lifetime)
{
	return lifetime->out.call == c->timeline->nr_events;
}

static inline bool container_has_critical_interval(const struct container *c,
						   const struct lifetime *lifetime)
{
	return lifetime->in.ret < lifetime->out.call &&
	       !(c->skip_unremoved && container_is_unremoved(c, lifetime));
}

/*
 * The operation that has a span, even if its call has been moved. %NO_OP for container_never(), and
 * for the empty span in which a pool got the items that it starts with.
 */
static inline uint32_t container_op(const struct container *c, struct span span)
{
	return span.ret && span.ret < c->timeline->nr_events
		       ? event_op(c->timeline->events[span.ret])
		       : NO_OP;
}

/**
 * container_unpaired() - a container that has its counts of empty and pending removals, and no values
 * @history: the history
 * @timeline: its events
 */
struct container container_unpaired(const struct history *history, const struct timeline *timeline);

/**
 * container_by_removal() - for each operation, the lifetime of the value that it returned, or %NO_OP
 * @c: a container that has its lifetimes
 *
 * Return: an array to free, or NULL.
 */
uint32_t *container_by_removal(const struct container *c);

/**
 * container_assign_pending() - give the pending removals of a queue or pool to unremoved values
 * @c: a container that has its lifetimes
 */
void container_assign_pending(struct container *c);

/**
 * container_index() - fill &container.by_call
 * @c: a container that has its lifetimes, and room for the index
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int container_index(struct container *c);

/**
 * container_next_pending() - take the next removal that never returned, in order of call
 * @c: the container
 * @cursor: starts as &container.first_pending, and is moved on
 *
 * Return: its span, or container_never() if none is left.
 */
struct span container_next_pending(const struct container *c, uint32_t *cursor);

/**
 * container_chain() - pick the fewest values whose critical intervals cover a span
 * @c: a container whose critical intervals do cover it
 * @span: the span
 * @chain: gets the values in order; it may be &container.lifetimes
 *
 * Each critical interval of a chain overlaps its neighbours and no other.
 *
 * Return: the length of the chain.
 */
uint32_t container_chain(const struct container *c, struct span span, struct lifetime *chain);

/**
 * container_cite_removal() - the removal of a value, for a counterexample
 * @c: the container
 * @lifetime: the value
 * @result: told of the pending removals if the value is unremoved
 *
 * Return: the removal, or %NO_OP if the value is unremoved.
 */
uint32_t container_cite_removal(const struct container *c, const struct lifetime *lifetime,
				struct check_result *result);

/**
 * container_observes() - &model.observes for every container
 * @history: the history
 * @op: one of its operations
 */
bool container_observes(const struct history *history, const struct op *op);

#endif /* LFBENCH_CHECK_FAST_CONTAINER_H */
