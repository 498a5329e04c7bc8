// SPDX-License-Identifier: GPL-2.0
/*
 * Violations that follow from counting the copies of each value, whichever copy a removal took.
 *
 * The Nth insertion of a value takes effect between the Nth call and the Nth return of such an
 * insertion, and the same goes for removals. A pending removal may take one copy of any value.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "check/repeats/copies.h"
#include "check/result.h"

/* How many events one pop looks back over: its share of the total, but at least the minimum. */
#define LOOK_BACK_TOTAL 100000000
#define LOOK_BACK_MIN 128
/* The most copies that may be cited to show that a container was not empty. */
#define MAX_CHAIN 64

/**
 * struct counting - the state of the tests
 * @c: the history
 * @result: gets the violation
 * @leaves: for the insertion with the Nth return of its value, the removal with the Nth call
 * @source: for the removal with the Nth return of its value, the insertion with the Nth call
 * @surplus: for each value, the copies that certainly came in less those that may have left
 * @total: the sum of the surpluses that are positive
 * @nr_pending: how many pending removals have been called
 * @cited: the counterexample
 * @nr_cited: its length
 */
struct counting {
	const struct copies *c;
	struct check_result *result;
	uint32_t *leaves;
	uint32_t *source;
	int32_t *surplus;
	uint32_t total;
	uint32_t nr_pending;
	uint32_t *cited;
	uint32_t nr_cited;
};

static uint32_t op_at(const struct counting *k, uint32_t at)
{
	return event_op(k->c->timeline->events[at]);
}

static bool is_call(const struct counting *k, uint32_t at, enum role role)
{
	return !event_is_return(k->c->timeline->events[at]) && k->c->roles[op_at(k, at)] == role;
}

/* The return of a pending operation is no proof that it took effect, but comes after all others. */
static bool is_return(const struct counting *k, uint32_t at, enum role role)
{
	return event_is_return(k->c->timeline->events[at]) && k->c->roles[op_at(k, at)] == role;
}

static void add(struct counting *k, uint32_t id, int32_t change)
{
	int32_t *surplus = &k->surplus[k->c->values[id]];

	k->total -= *surplus > 0 ? *surplus : 0;
	*surplus += change;
	k->total += *surplus > 0 ? *surplus : 0;
}

static void restart(struct counting *k)
{
	memset(k->surplus, 0, k->c->nr_values * sizeof(*k->surplus));
	k->total = 0;
	k->nr_pending = 0;
}

static void count_call(struct counting *k, uint32_t at)
{
	k->nr_pending += is_call(k, at, ROLE_PENDING_REMOVAL);
	if (is_call(k, at, ROLE_REMOVAL))
		add(k, op_at(k, at), -1);
}

static void cite(struct counting *k, uint32_t id)
{
	k->cited[k->nr_cited++] = id;
}

static bool conclude(struct counting *k, enum check_reason reason, uint32_t nr_pending)
{
	k->result->reason = reason;
	k->result->pending_removals = nr_pending;
	return true;
}

/* Maps the Nth return in @role to the Nth call in @other, for each value. @first is scratch. */
static void pair_by_rank(struct counting *k, enum role role, enum role other, uint32_t *first,
			 uint32_t *partner)
{
	const struct copies *c = k->c;
	uint32_t *next = k->cited;

	memset(first, 0xff, c->nr_values * sizeof(*first));
	for (uint32_t at = c->timeline->nr_events; at--;) {
		const uint32_t id = op_at(k, at);

		if (is_call(k, at, other)) {
			next[id] = first[c->values[id]];
			first[c->values[id]] = id;
		}
	}
	for (uint32_t at = 0; at < c->timeline->nr_events; at++) {
		const uint32_t id = op_at(k, at);

		if (!is_return(k, at, role))
			continue;
		partner[id] = first[c->values[id]];
		if (partner[id] != NO_OP)
			first[c->values[id]] = next[partner[id]];
	}
}

/* The position up to which the copy of an insertion stays, unless a pending removal takes it. */
static uint32_t stays_until(const struct counting *k, uint32_t id)
{
	return k->leaves[id] == NO_OP ? UINT32_MAX : k->c->timeline->spans[k->leaves[id]].call;
}

static bool is_cited(const struct counting *k, uint32_t id)
{
	for (uint32_t i = 0; i < k->nr_cited; i++) {
		if (k->cited[i] == id)
			return true;
	}
	return false;
}

/* Of the insertions that return by position @by and are not cited, the one that stays longest. */
static uint32_t longest_stay(const struct counting *k, uint32_t by)
{
	uint32_t best = NO_OP;

	for (uint32_t at = 0; at <= by; at++) {
		const uint32_t id = op_at(k, at);

		if (is_return(k, at, ROLE_INSERTION) &&
		    (best == NO_OP || stays_until(k, id) > stays_until(k, best)) &&
		    !is_cited(k, id))
			best = id;
	}
	return best;
}

static bool removed_early(struct counting *k)
{
	for (uint32_t at = 0; at < k->c->timeline->nr_events; at++) {
		const uint32_t id = op_at(k, at);

		if (!is_return(k, at, ROLE_REMOVAL) ||
		    (k->source[id] != NO_OP && k->c->timeline->spans[k->source[id]].call < at))
			continue;
		cite(k, id);
		cite(k, k->source[id]);
		return conclude(k, REASON_REMOVED_EARLY, 0);
	}
	return false;
}

/* Cites copies until, in each gap of the call, more are inside than pending removals can take. */
static bool cite_chain(struct counting *k, uint32_t empty)
{
	const struct span span = k->c->timeline->spans[empty];
	uint32_t nr_pending = 0;

	cite(k, empty);
	for (uint32_t gap = 0; gap < span.ret; gap++) {
		uint32_t inside = 0;

		nr_pending += is_call(k, gap, ROLE_PENDING_REMOVAL);
		for (uint32_t i = 1; i < k->nr_cited; i += 2)
			inside += stays_until(k, k->cited[i]) > gap;
		for (; gap >= span.call && inside <= nr_pending; inside++) {
			const uint32_t id = longest_stay(k, gap);

			if (k->nr_cited > 2 * MAX_CHAIN) {
				k->nr_cited = 0;
				return false;
			}
			cite(k, id);
			cite(k, k->leaves[id]);
		}
	}
	return conclude(k, REASON_NOT_EMPTY, nr_pending);
}

static bool not_empty(struct counting *k)
{
	uint32_t last_clear = 0;

	restart(k);
	for (uint32_t at = 0; at < k->c->timeline->nr_events; at++) {
		const uint32_t id = op_at(k, at);

		if (is_return(k, at, ROLE_EMPTY) && last_clear < k->c->timeline->spans[id].call)
			return cite_chain(k, id);
		count_call(k, at);
		if (is_return(k, at, ROLE_INSERTION))
			add(k, id, 1);
		if (k->total <= k->nr_pending)
			last_clear = at;
	}
	return false;
}

/* The Nth dequeue of a value needs every copy gone that came before the Nth enqueue of it. */
static bool overtaken(struct counting *k)
{
	uint32_t front = 0;

	restart(k);
	for (uint32_t at = 0; at < k->c->timeline->nr_events; at++) {
		const uint32_t id = op_at(k, at);
		uint32_t ahead;

		count_call(k, at);
		if (!is_return(k, at, ROLE_REMOVAL))
			continue;
		for (; front < k->c->timeline->spans[k->source[id]].call; front++) {
			if (is_return(k, front, ROLE_INSERTION))
				add(k, op_at(k, front), 1);
		}
		if (k->total <= k->nr_pending)
			continue;
		ahead = longest_stay(k, front);
		cite(k, ahead);
		cite(k, k->source[id]);
		cite(k, id);
		cite(k, k->leaves[ahead]);
		return conclude(k, REASON_OVERTAKEN, k->nr_pending);
	}
	return false;
}

/* Cites what happened from @start on to the value of @pop and to those above it, and then @pop. */
static bool cite_window(struct counting *k, uint32_t pop, uint32_t start)
{
	const struct copies *c = k->c;
	const struct span *spans = c->timeline->spans;
	uint32_t below = start;

	while (below && !(is_return(k, below, ROLE_INSERTION) &&
			  c->values[op_at(k, below)] == c->values[pop]))
		below--;
	for (uint32_t at = 0; at < spans[pop].ret; at++) {
		const uint32_t id = op_at(k, at), value = c->values[id];

		if (at == spans[id].call && id != pop &&
		    (spans[id].ret > start || spans[id].ret == below) &&
		    (value == c->values[pop] || k->surplus[value] > 0))
			cite(k, id);
	}
	cite(k, pop);
	return conclude(k, REASON_NOT_LIFO, k->nr_pending);
}

/* What the event at @at adds to the surplus of a window that reaches from there to @pop. */
static int32_t window_change(const struct counting *k, uint32_t at, struct span pop)
{
	if (is_call(k, at, ROLE_INSERTION))
		return k->c->timeline->spans[op_at(k, at)].ret < pop.call;
	return -is_return(k, at, ROLE_REMOVAL);
}

/*
 * From the push of the copy that a pop takes up to that pop, there is one more push than pops of
 * its value, and all else that is pushed is popped. Going back in time, the first must become
 * possible before the second becomes impossible. @spare pushes of the value are in progress.
 */
static bool is_buried(struct counting *k, uint32_t pop, int32_t spare, uint32_t reach)
{
	const struct copies *c = k->c;
	const struct span span = c->timeline->spans[pop];
	uint32_t at = span.ret;

	while (at && spare <= 0 && span.ret - at < reach) {
		const uint32_t id = op_at(k, --at);

		if (c->values[id] != c->values[pop])
			add(k, id, window_change(k, at, span));
		else if (is_call(k, at, ROLE_REMOVAL))
			spare -= c->timeline->spans[id].ret < span.call;
		else
			spare += is_return(k, at, ROLE_INSERTION);
		if (k->total > k->nr_pending)
			return cite_window(k, pop, at);
	}
	for (; at < span.ret; at++) {
		if (c->values[op_at(k, at)] != c->values[pop])
			add(k, op_at(k, at), -window_change(k, at, span));
	}
	return false;
}

/* Between pops, the surplus of a value is minus its pops in progress. @pushing is scratch. */
static bool buried(struct counting *k, uint32_t *pushing)
{
	const struct copies *c = k->c;
	const uint32_t reach = LOOK_BACK_MIN + LOOK_BACK_TOTAL / c->timeline->nr_events;

	restart(k);
	memset(pushing, 0, c->nr_values * sizeof(*pushing));
	for (uint32_t at = 0; at < c->timeline->nr_events; at++) {
		const uint32_t id = op_at(k, at);

		count_call(k, at);
		pushing[c->values[id]] += is_call(k, at, ROLE_INSERTION);
		pushing[c->values[id]] -= is_return(k, at, ROLE_INSERTION);
		if (!is_return(k, at, ROLE_REMOVAL))
			continue;
		add(k, id, 1);
		if (is_buried(k, id, pushing[c->values[id]], reach))
			return true;
	}
	return false;
}

static bool refute(struct counting *k, uint32_t *scratch)
{
	pair_by_rank(k, ROLE_INSERTION, ROLE_REMOVAL, scratch, k->leaves);
	pair_by_rank(k, ROLE_REMOVAL, ROLE_INSERTION, scratch, k->source);
	if (k->c->history->model == MODEL_STACK)
		return buried(k, scratch) || removed_early(k) || not_empty(k);
	return removed_early(k) || overtaken(k) || not_empty(k);
}

int counting_refute(const struct copies *c, struct check_result *result)
{
	const uint32_t nr_ops = c->history->nr_ops;
	uint32_t *scratch = calloc(c->nr_values, sizeof(*scratch));
	struct counting k = {
		.c = c,
		.result = result,
		.leaves = calloc(nr_ops, sizeof(*k.leaves)),
		.source = calloc(nr_ops, sizeof(*k.source)),
		.surplus = calloc(c->nr_values, sizeof(*k.surplus)),
		.cited = calloc(nr_ops + MAX_CHAIN + 2, sizeof(*k.cited)),
	};
	int err = scratch && k.leaves && k.source && k.surplus && k.cited ? 0 : -ENOMEM;

	if (!err && refute(&k, scratch)) {
		result->counted = true;
		err = result_set_violation(result, result->reason, k.cited, k.nr_cited);
	}
	free(k.cited);
	free(k.surplus);
	free(k.source);
	free(k.leaves);
	free(scratch);
	return err;
}
