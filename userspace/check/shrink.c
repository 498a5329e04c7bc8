// SPDX-License-Identifier: GPL-2.0
/* Values are dropped in halves, then quarters and so on, as in Zeller's delta debugging. */
#include "check/shrink.h"

#include <errno.h>
#include <stdlib.h>

#include "check/peel.h"
#include "check/result.h"

/* Shrinking is quadratic when little can be dropped, so it stops after this many events. */
#define EFFORT_BASE (1 << 24)
#define EFFORT_PER_EVENT 16

struct shrinker {
	const struct container *whole;
	uint8_t *stuck;
	uint32_t *events; /* those of the smallest set of values known to fail */
	uint32_t nr_events;
	uint32_t nr_values;
	struct timeline trial;
};

/* The push of the value that an event is about, or NO_OP. */
static uint32_t push_of(const struct container *c, uint32_t event)
{
	const uint32_t id = event_op(event);

	return op_inserts(&c->history->ops[id]) ? id : c->partner[id];
}

/* Keeps the first run of stuck values with overlapping cores. No other run has a hold on it. */
static void keep_first_run(struct shrinker *s, const struct timeline *peeled)
{
	uint32_t inside = 0;

	s->nr_values = 0;
	for (uint32_t at = 0; at < peeled->nr_events; at++) {
		const uint32_t event = peeled->events[at];
		const uint32_t push = push_of(s->whole, event);

		if (push == NO_OP || !s->stuck[push])
			continue;
		if (push != event_op(event)) {
			inside -= !event_is_return(event);
		} else if (event_is_return(event) && s->nr_values && !inside) {
			s->stuck[push] = 0;
		} else if (event_is_return(event)) {
			inside++;
			s->nr_values++;
		}
	}

	s->nr_events = 0;
	for (uint32_t at = 0; at < peeled->nr_events; at++) {
		const uint32_t push = push_of(s->whole, peeled->events[at]);

		if (push != NO_OP && s->stuck[push])
			s->events[s->nr_events++] = peeled->events[at];
	}
}

/* Peels all the values but @count of them from the @first on. Returns as peel() does. */
static int try_without(struct shrinker *s, uint32_t first, uint32_t count)
{
	struct container part = *s->whole;
	uint32_t rank = 0;

	s->trial.nr_events = 0;
	for (uint32_t at = 0; at < s->nr_events; at++) {
		const uint32_t event = s->events[at];
		const uint32_t push = push_of(s->whole, event);

		/* A value with a core starts with the call of its push. */
		if (push == event_op(event) && !event_is_return(event)) {
			s->stuck[push] = rank < first || rank >= first + count;
			rank++;
		}
		if (s->stuck[push])
			timeline_append(&s->trial, event);
	}
	part.timeline = &s->trial;
	return peel(&part, s->stuck);
}

static int shrink(struct shrinker *s)
{
	int64_t effort = EFFORT_BASE + (int64_t)EFFORT_PER_EVENT * s->nr_events;
	uint32_t count = s->nr_values;

	while (count > 1 && effort > 0) {
		count = ((count < s->nr_values ? count : s->nr_values) + 1) / 2;
		for (uint32_t first = 0; first < s->nr_values && effort > 0;) {
			const int nr_left = try_without(s, first, count);

			if (nr_left < 0)
				return nr_left;
			effort -= s->nr_events;
			if (nr_left)
				keep_first_run(s, &s->trial);
			else
				first += count;
		}
	}
	return 0;
}

static int convict(struct shrinker *s, struct check_result *result)
{
	uint32_t count = 0;

	for (uint32_t at = 0; at < s->nr_events; at++) {
		if (!event_is_return(s->events[at]))
			s->events[count++] = event_op(s->events[at]);
	}
	return result_convict(result, REASON_NOT_LIFO, s->events, count);
}

int shrink_and_convict(const struct container *c, uint8_t *stuck, struct check_result *result)
{
	struct shrinker s = { .whole = c };
	int err = timeline_alloc(&s.trial, c->history);

	s.stuck = stuck;
	s.events = reallocarray(NULL, c->timeline->nr_events, sizeof(*s.events));
	if (!s.events)
		err = -ENOMEM;
	if (!err) {
		keep_first_run(&s, c->timeline);
		err = shrink(&s);
	}
	if (!err)
		err = convict(&s, result);
	free(s.events);
	timeline_free(&s.trial);
	return err;
}
