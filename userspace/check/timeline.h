/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The calls and returns of a history in order of time, with timestamps replaced by positions.
 *
 * Among equal timestamps calls come first, so operations that only touch overlap, unless the
 * contract orders them. The returns of pending operations come after everything else, in order of
 * call.
 *
 * A gap is the time between two consecutive events, and gap G follows position G. The
 * linearization point of an operation lies in one of the gaps from its call to ret - 1.
 */
#ifndef LFBENCH_CHECK_TIMELINE_H
#define LFBENCH_CHECK_TIMELINE_H

#include "history/history.h"

#define NO_OP UINT32_MAX

/**
 * struct span - where an operation lies on a timeline
 * @call: the position of its call
 * @ret: the position of its return
 */
struct span {
	uint32_t call;
	uint32_t ret;
};

/**
 * struct timeline - events in order
 * @events: the event at each position, for event_op() and event_is_return()
 * @nr_events: how many there are
 * @spans: the span of each operation that has events here, indexed like &history.ops
 */
struct timeline {
	uint32_t *events;
	uint32_t nr_events;
	struct span *spans;
};

static inline uint32_t event_op(uint32_t event)
{
	return event >> 1;
}

static inline bool event_is_return(uint32_t event)
{
	return event & 1;
}

/* Puts an event after all those that the timeline has. */
static inline void timeline_append(struct timeline *timeline, uint32_t event)
{
	struct span *span = &timeline->spans[event_op(event)];

	*(event_is_return(event) ? &span->ret : &span->call) = timeline->nr_events;
	timeline->events[timeline->nr_events++] = event;
}

/**
 * timeline_alloc() - make an empty timeline with room for every event of a history
 * @timeline: initialised here; needs timeline_free() even after a failure
 * @history: the history, which is not empty
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int timeline_alloc(struct timeline *timeline, const struct history *history);

/**
 * timeline_build() - put the events of a history in order
 * @timeline: initialised here; needs timeline_free() even after a failure
 * @history: the history, which is not empty
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int timeline_build(struct timeline *timeline, const struct history *history);

/**
 * timeline_free() - release a timeline
 * @timeline: the timeline
 */
void timeline_free(struct timeline *timeline);

/**
 * timeline_overlapped() - count the operations that overlap one of another thread
 * @timeline: the timeline, which is not empty
 * @history: its history
 *
 * An operation that never returned counts as if it had returned the instant it was called.
 */
uint32_t timeline_overlapped(const struct timeline *timeline, const struct history *history);

#endif /* LFBENCH_CHECK_TIMELINE_H */
