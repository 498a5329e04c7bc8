// SPDX-License-Identifier: GPL-2.0
/* Groups the operations by value, and checks the order of those on each value. */
#include "check/fast/stays/stays.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"
#include "check/scratch.h"
#include "check/sort.h"
#include "history/priority.h"

static bool names_value(const struct op *op)
{
	return op_inserts(op) ? op->outcome != OUTCOME_FULL : op->outcome == OUTCOME_VALUE;
}

/* Lists the operations that name a value, with insertions on side 0. Returns how many there are. */
static uint32_t list_values(struct op_keys *keys, uint64_t *items)
{
	const struct history *history = keys->history;
	uint64_t least = UINT64_MAX, greatest = 0;
	uint32_t count = 0;

	for (const struct op *op = history->ops; op < history->ops + history->nr_ops; op++) {
		if (!names_value(op))
			continue;
		least = op->value < least ? op->value : least;
		greatest = op->value > greatest ? op->value : greatest;
	}
	op_keys_fit(keys, least, greatest);
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		if (names_value(op))
			items[count++] = op_keys_pack(keys, op->value, !op_inserts(op), id);
	}
	return count;
}

static void list_others(struct stays *s)
{
	const struct history *history = s->history;
	uint32_t at = s->timeline->nr_events;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		if (op->outcome == OUTCOME_EMPTY && !op_is_void(history, op))
			s->empties[s->nr_empties++] = id;
		at -= op_pending(op);
	}
	for (; at < s->timeline->nr_events; at++) {
		const uint32_t id = event_op(s->timeline->events[at]);

		if (op_removes(&history->ops[id]))
			s->pending[s->nr_pending++] = id;
	}
}

/* A pending removal may as well not have taken effect, so its span takes in the last gap. */
static void give_pending(const struct stays *s, struct stay *stay, uint32_t removal)
{
	const uint32_t end = s->timeline->nr_events;

	stay->removal = removal;
	stay->out.call = removal == NO_OP
				 ? end
				 : later_of(stay->last_call, s->timeline->spans[removal].call);
	stay->out.ret = end + 1;
}

static int cite(struct check_result *result, enum check_reason reason, uint32_t first,
		uint32_t second, uint32_t third)
{
	return result_set_violation(result, reason, (uint32_t[]){ first, second, third }, 3);
}

static int add_stay(struct stays *s, struct stay *stay, struct check_result *result)
{
	const struct span *spans = s->timeline->spans;

	stay->in.ret = earlier_of(stay->in.ret, stay->first_seen);
	if (stay->removal != NO_OP) {
		stay->out = spans[stay->removal];
		stay->out.call = later_of(stay->out.call, stay->last_call);
	} else if (stay->nr_peeks || !op_pending(&s->history->ops[stay->insertion])) {
		give_pending(s, stay, s->nr_pending ? s->pending[0] : NO_OP);
		s->nr_unremoved++;
	} else {
		return 0;
	}
	/* The insertion is known to be called in time, so it is a peek that is late. */
	if (stay->last_call > stay->out.ret)
		return cite(result, REASON_SEEN_LATE, stay->insertion, stay->removal,
			    event_op(s->timeline->events[stay->last_call]));
	s->values[s->nr_values++] = *stay;
	s->nr_peeks += stay->nr_peeks;
	return 0;
}

/* @items are the operations on one value, insertions first. */
static int add_value(struct stays *s, const struct op_keys *keys, const uint64_t *items,
		     uint32_t count, struct check_result *result)
{
	const struct span *spans = s->timeline->spans;
	const uint32_t first = op_keys_id(keys, items[0]);
	struct stay stay = {
		.in = spans[first],
		.last_call = spans[first].call,
		.first_seen = s->timeline->nr_events + 1,
		.insertion = first,
		.removal = NO_OP,
		.first_peek = s->nr_peeks,
	};

	if (op_keys_side(keys, items[0]))
		return cite(result, REASON_NEVER_INSERTED, first, NO_OP, NO_OP);
	if (count > 1 && !op_keys_side(keys, items[1])) {
		s->has_repeats = true;
		return 0;
	}
	for (uint32_t i = 1; i < count; i++) {
		const uint32_t id = op_keys_id(keys, items[i]);

		if (spans[id].ret < stay.in.call)
			return cite(result, REASON_REMOVED_EARLY, id, first, NO_OP);
		stay.first_seen = earlier_of(stay.first_seen, spans[id].ret);
		if (op_peeks(&s->history->ops[id])) {
			stay.last_call = later_of(stay.last_call, spans[id].call);
			s->peeks[stay.first_peek + stay.nr_peeks++] = id;
		} else if (stay.removal == NO_OP) {
			stay.removal = id;
		} else {
			return cite(result, REASON_REMOVED_TOO_OFTEN, first, stay.removal, id);
		}
	}
	return add_stay(s, &stay, result);
}

static int add_values(struct stays *s, uint64_t *items, struct check_result *result)
{
	struct op_keys keys = {
		.history = s->history,
		.field = { offsetof(struct op, value), offsetof(struct op, value) },
	};
	const uint32_t count = list_values(&keys, items);
	uint32_t end = 0, fetched = 0;
	int err = 0;

	op_keys_sort(&keys, items, items + count, count);
	while (end < count && !err && !result->nr_counterexample) {
		const uint32_t first = end++;

		while (end < count && op_keys_equal(&keys, items[first], items[end]))
			end++;
		for (; fetched < count && fetched < end + PREFETCH_AHEAD; fetched++) {
			const uint32_t id = op_keys_id(&keys, items[fetched]);

			__builtin_prefetch(&s->timeline->spans[id]);
			__builtin_prefetch((const char *)&s->history->ops[id + 1] - 1);
		}
		err = add_value(s, &keys, &items[first], end - first, result);
	}
	return err;
}

static int compare_priorities(const void *left, const void *right, void *context)
{
	const struct history *history = context;
	const struct stay *a = left, *b = right;

	return priority_compare(history, history->ops[b->insertion].value,
				history->ops[a->insertion].value);
}

/* The values come in ascending order of their bits, which is that of the numbers among them. */
static void sort_by_priority(struct stays *s)
{
	if (s->history->texts.count) {
		qsort_r(s->values, s->nr_values, sizeof(*s->values), compare_priorities,
			(void *)s->history);
		return;
	}
	for (uint32_t i = 0; !s->history->contract.least_first && i < s->nr_values / 2; i++) {
		const struct stay stay = s->values[i];

		s->values[i] = s->values[s->nr_values - 1 - i];
		s->values[s->nr_values - 1 - i] = stay;
	}
}

int stays_build(struct stays *s, const struct history *history, const struct timeline *timeline,
		struct check_result *result)
{
	uint64_t *items = scratch_alloc(history->nr_ops, 2 * sizeof(*items));
	int err = -ENOMEM;

	*s = (struct stays){
		.history = history,
		.timeline = timeline,
		.values = scratch_alloc(history->nr_ops, sizeof(*s->values)),
		.peeks = scratch_alloc(history->nr_ops, sizeof(*s->peeks)),
		.empties = scratch_alloc(history->nr_ops, sizeof(*s->empties)),
		.pending = scratch_alloc(history->nr_ops, sizeof(*s->pending)),
	};
	if (items && s->values && s->peeks && s->empties && s->pending) {
		list_others(s);
		err = add_values(s, items, result);
	}
	free(items);
	if (!err && history->model == MODEL_PRIORITY_QUEUE)
		sort_by_priority(s);
	return err;
}

/* The lower this is, the likelier it is that an unremoved value had to leave. */
static uint32_t urgency(const struct stays *s, uint32_t value)
{
	const struct stay *stay = &s->values[value];
	const uint32_t end = s->timeline->nr_events;

	if (s->history->model == MODEL_QUEUE)
		return stay->nr_peeks ? stay->first_seen : end + stay->in.ret;
	return s->history->model == MODEL_STACK ? end - stay->in.ret : value;
}

int stays_guess_pending(struct stays *s)
{
	uint64_t *items = scratch_alloc(s->nr_unremoved, 2 * sizeof(*items));
	uint32_t count = 0;

	if (!items)
		return -ENOMEM;
	for (uint32_t value = 0; value < s->nr_values; value++) {
		if (stay_is_unremoved(s, &s->values[value]))
			items[count++] = item_make(urgency(s, value), value);
	}
	sort_items(items, items + count, count);
	for (uint32_t i = 0; i < count; i++)
		give_pending(s, &s->values[item_tag(items[i])],
			     i < s->nr_pending ? s->pending[i] : NO_OP);
	free(items);
	return 0;
}

void stays_free(struct stays *s)
{
	free(s->values);
	free(s->peeks);
	free(s->empties);
	free(s->pending);
}
