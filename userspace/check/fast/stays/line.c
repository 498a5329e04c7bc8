// SPDX-License-Identifier: GPL-2.0
/*
 * Lets the values through a queue one by one. A value may be next if its enqueue is called before
 * that of any other remaining value returns, and its dequeue before any other is seen at the front.
 * Letting it through only makes that easier for the rest, so the choice does not matter. An empty
 * result is treated as a value that goes in and out within one free gap.
 */
#include <errno.h>
#include <stdlib.h>

#include "check/fast/stays/gaps.h"
#include "check/fast/stays/order.h"
#include "check/scratch.h"
#include "check/sort.h"

/* The times of a value. */
enum {
	IN_CALL,
	IN_RET,
	OUT_CALL,
	FIRST_SEEN,
	NR_TIMES
};

#define MAY_ENTER (1U << 0)
#define MAY_LEAVE (1U << 1)
#define GONE (1U << 2)

/**
 * struct line - the values on their way through. The empty results are numbered after them
 * @s: the history
 * @schedule: the operations of those that have been through, or NULL
 * @gaps: the gaps outside every critical interval
 * @count: how many values and empty results there are
 * @by_time: each of them under each of its times, sorted
 * @next: how far each of those lists has been read
 * @second: the same, for the second remaining entry under %FIRST_SEEN
 * @flags: what is known of each
 * @ready: those that may be next
 * @nr_ready: how many there are
 * @in_gap: where the last value went in
 * @out_gap: and where it came out
 */
struct line {
	const struct stays *s;
	struct schedule *schedule;
	struct gaps gaps;
	uint32_t count;
	uint64_t *by_time[NR_TIMES];
	uint32_t next[NR_TIMES];
	uint32_t second;
	uint8_t *flags;
	uint32_t *ready;
	uint32_t nr_ready;
	uint32_t in_gap;
	uint32_t out_gap;
};

static struct stay stay_of(struct line *line, uint32_t value)
{
	const struct stays *s = line->s;
	struct stay stay = { .insertion = NO_OP };

	if (value < s->nr_values)
		return s->values[value];
	stay.removal = s->empties[value - s->nr_values];
	stay.in.call = gaps_next(&line->gaps, s->timeline->spans[stay.removal].call);
	stay.in.ret = stay.in.call + 1;
	stay.out = stay.in;
	stay.first_seen = stay.in.ret;
	return stay;
}

/* Returns false if an empty result has no free gap. */
static bool list_times(struct line *line, uint64_t *spare)
{
	const struct stays *s = line->s;

	for (uint32_t value = 0; value < s->nr_values; value++)
		gaps_cover(&line->gaps, stay_critical(&s->values[value]));
	for (uint32_t value = 0; value < line->count; value++) {
		const struct stay stay = stay_of(line, value);

		if (value >= s->nr_values && stay.in.call >= s->timeline->spans[stay.removal].ret)
			return false;
		line->by_time[IN_CALL][value] = item_make(stay.in.call, value);
		line->by_time[IN_RET][value] = item_make(stay.in.ret, value);
		line->by_time[OUT_CALL][value] = item_make(stay.out.call, value);
		line->by_time[FIRST_SEEN][value] = item_make(stay.first_seen, value);
	}
	for (unsigned int time = 0; time < NR_TIMES; time++)
		sort_items(line->by_time[time], spare, line->count);
	return true;
}

/* Moves @cursor to a value that remains, and returns its time. */
static uint32_t earliest(const struct line *line, unsigned int time, uint32_t *cursor)
{
	const uint64_t *items = line->by_time[time];

	while (*cursor < line->count && line->flags[item_tag(items[*cursor])] & GONE)
		++*cursor;
	return *cursor < line->count ? item_key(items[*cursor]) : UINT32_MAX;
}

static void allow(struct line *line, uint32_t value, unsigned int flag)
{
	if (line->flags[value] & flag)
		return;
	line->flags[value] |= flag;
	if (line->flags[value] == (MAY_ENTER | MAY_LEAVE))
		line->ready[line->nr_ready++] = value;
}

static void allow_before(struct line *line, unsigned int time, uint32_t limit, unsigned int flag)
{
	const uint64_t *items = line->by_time[time];
	uint32_t *next = &line->next[time];

	for (; *next < line->count && item_key(items[*next]) < limit; ++*next)
		allow(line, item_tag(items[*next]), flag);
}

static void find_ready(struct line *line)
{
	uint32_t *next = line->next;
	uint32_t leader;

	allow_before(line, IN_CALL, earliest(line, IN_RET, &next[IN_RET]), MAY_ENTER);
	allow_before(line, OUT_CALL, earliest(line, FIRST_SEEN, &next[FIRST_SEEN]), MAY_LEAVE);

	/* The value that is seen first does not hold itself up. */
	leader = item_tag(line->by_time[FIRST_SEEN][next[FIRST_SEEN]]);
	line->second = later_of(line->second, next[FIRST_SEEN] + 1);
	if (stay_of(line, leader).out.call < earliest(line, FIRST_SEEN, &line->second))
		allow(line, leader, MAY_LEAVE);
}

static void place(struct line *line, const struct stay stay)
{
	const struct stays *s = line->s;

	line->in_gap = later_of(line->in_gap, stay.in.call);
	line->out_gap = later_of(line->out_gap, line->in_gap);
	schedule_add(line->schedule, line->in_gap, stay.insertion);
	for (uint32_t i = 0; i < stay.nr_peeks; i++) {
		const uint32_t peek = s->peeks[stay.first_peek + i];

		schedule_add(line->schedule, later_of(line->out_gap, s->timeline->spans[peek].call),
			     peek);
	}
	line->out_gap = later_of(line->out_gap, stay.out.call);
	schedule_add(line->schedule, line->out_gap, stay_removal_at(s, &stay, line->out_gap));
}

static bool pass_all(struct line *line)
{
	for (uint32_t left = line->count; left; left--) {
		uint32_t value;

		if (!line->nr_ready)
			find_ready(line);
		if (!line->nr_ready)
			return false;
		value = line->ready[--line->nr_ready];
		line->flags[value] |= GONE;
		if (line->schedule)
			place(line, stay_of(line, value));
	}
	return true;
}

int order_in_line(const struct stays *s, struct schedule *schedule)
{
	const size_t count = s->nr_values + s->nr_empties;
	uint64_t *items = scratch_alloc(count, (NR_TIMES + 1) * sizeof(*items));
	struct line line = {
		.s = s,
		.schedule = schedule,
		.count = count,
		.flags = calloc(count + 1, sizeof(*line.flags)),
		.ready = scratch_alloc(count, sizeof(*line.ready)),
	};
	int found = gaps_init(&line.gaps, s->timeline->nr_events);

	if (!items || !line.flags || !line.ready)
		found = -ENOMEM;
	if (!found) {
		for (unsigned int time = 0; time < NR_TIMES; time++)
			line.by_time[time] = items + time * count;
		found = list_times(&line, items + NR_TIMES * count) && pass_all(&line);
	}
	gaps_free(&line.gaps);
	free(line.flags);
	free(line.ready);
	free(items);
	return found;
}
