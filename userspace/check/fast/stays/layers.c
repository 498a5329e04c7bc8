// SPDX-License-Identifier: GPL-2.0
/*
 * Places the values of a priority queue or stack, from the top layer down. A peek or removal needs
 * a gap that the critical intervals of higher layers leave free, and an empty result one that all
 * leave free. Each operation takes the free gap nearest to its value's critical interval, so the
 * value is never present in a gap that would otherwise have stayed free.
 */
#include <errno.h>
#include <stdlib.h>

#include "check/fast/stays/gaps.h"
#include "check/fast/stays/order.h"
#include "check/scratch.h"
#include "check/sort.h"

/* Within a gap, values leave from the top down, and then arrive from the bottom up. */
enum phase {
	LEAVING,
	BETWEEN,
	ARRIVING,
	NR_PHASES
};

/**
 * struct layers - the values that have been placed
 * @s: the history
 * @gaps: the gaps that they leave free
 * @schedule: their operations, but for @arrivals; or NULL
 * @arrivals: the gap and the operation of those that are %ARRIVING, last first
 * @nr_arrivals: how many there are
 */
struct layers {
	const struct stays *s;
	struct gaps gaps;
	struct schedule *schedule;
	uint64_t *arrivals;
	uint32_t nr_arrivals;
};

static void place(struct layers *l, uint32_t gap, enum phase phase, uint32_t op)
{
	if (l->schedule && phase == ARRIVING)
		l->arrivals[l->nr_arrivals++] = item_make(gap, op);
	else if (l->schedule)
		schedule_add(l->schedule, gap * NR_PHASES + phase, op);
}

static bool place_value(struct layers *l, const struct stay *stay)
{
	const struct stays *s = l->s;
	const uint32_t in = gaps_last(&l->gaps, stay->in);
	const uint32_t out = gaps_next(&l->gaps, later_of(in, stay->out.call));

	if (out >= stay->out.ret)
		return false;
	if (in == out)
		place(l, in, BETWEEN, stay->insertion);
	for (uint32_t i = 0; i < stay->nr_peeks; i++) {
		const uint32_t peek = s->peeks[stay->first_peek + i];
		const struct span span = s->timeline->spans[peek];
		const uint32_t gap = gaps_next(&l->gaps, later_of(in, span.call));

		if (gap >= span.ret)
			return false;
		if ((gap == in) == (gap == out))
			place(l, gap, BETWEEN, peek);
		else
			place(l, gap, gap == in ? ARRIVING : LEAVING, peek);
	}
	if (in != out)
		place(l, in, ARRIVING, stay->insertion);
	place(l, out, in == out ? BETWEEN : LEAVING, stay_removal_at(s, stay, out));
	gaps_cover(&l->gaps, stay_critical(stay));
	return true;
}

static bool place_all(struct layers *l, const uint32_t *order)
{
	const struct stays *s = l->s;

	for (uint32_t i = 0; i < s->nr_values; i++) {
		if (!place_value(l, &s->values[order ? order[i] : i]))
			return false;
	}
	for (uint32_t i = 0; i < s->nr_empties; i++) {
		const struct span span = s->timeline->spans[s->empties[i]];
		const uint32_t gap = gaps_next(&l->gaps, span.call);

		if (gap >= span.ret)
			return false;
		place(l, gap, BETWEEN, s->empties[i]);
	}
	for (uint32_t i = l->nr_arrivals; i--;)
		schedule_add(l->schedule, item_key(l->arrivals[i]) * NR_PHASES + ARRIVING,
			     item_tag(l->arrivals[i]));
	return true;
}

int order_in_layers(const struct stays *s, const uint32_t *order, struct schedule *schedule)
{
	struct layers l = {
		.s = s,
		.schedule = schedule,
		.arrivals = scratch_alloc(schedule ? s->history->nr_ops : 0, sizeof(*l.arrivals)),
	};
	int found = gaps_init(&l.gaps, s->timeline->nr_events);

	if (!found)
		found = l.arrivals ? place_all(&l, order) : -ENOMEM;
	gaps_free(&l.gaps);
	free(l.arrivals);
	return found;
}
