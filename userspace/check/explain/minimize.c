// SPDX-License-Identifier: GPL-2.0
/*
 * This is delta debugging with a soundness condition. That a subset fails proves nothing by itself:
 * a read fails without the write that it saw. So an operation is dropped only if every legal order
 * of the set would still give one without it, up to the return of the stuck operation. What is left
 * then proves that the whole history fails.
 */
#include "check/explain/minimize.h"

#include <stdlib.h>
#include <string.h>

#include "check/search/search.h"

#define FIRST_TAIL 32
#define LAST_WRITES 4

/* Some operations, numbered in order of call. */
struct selection {
	struct part part;
	uint32_t *ids;
	uint32_t stuck;
};

struct minimizer {
	const struct model *model;
	struct budget *budget;
	struct selection best; /* known to fail */
	struct selection trial;
	uint32_t first_change; /* the first that is kept and leaves the initial state */
	/* These are indexed like the operations of @best. */
	bool *dropped;
	uint32_t *scratch;
	uint32_t *kept_before; /* in the range being marked, the last kept operation, or NO_OP */
	uint32_t *reach;       /* the last return of any operation up to this one */
};

static bool alloc_selection(struct selection *s, const struct part *part, struct budget *budget)
{
	const uint32_t nr_ops = part->history.nr_ops;

	s->part = *part;
	s->part.history.ops = budget_alloc(budget, nr_ops, sizeof(struct op));
	s->part.timeline.events = budget_alloc(budget, nr_ops, 2 * sizeof(uint32_t));
	s->part.timeline.spans = budget_alloc(budget, nr_ops, sizeof(struct span));
	s->ids = budget_alloc(budget, nr_ops, sizeof(*s->ids));
	s->part.ids = s->ids;
	return !budget->spent;
}

static void free_selection(struct selection *s)
{
	free(s->part.history.ops);
	free(s->part.timeline.events);
	free(s->part.timeline.spans);
	free(s->ids);
}

/* The timeline has the times. In the copy, a call's timestamp only keeps batches apart. */
static void append_op(struct history *to, const struct history *from, uint32_t id)
{
	struct op *op = &to->ops[to->nr_ops];

	*op = from->ops[id];
	op->call = to->nr_ops && op_continues_batch(from, id) ? op[-1].call : to->nr_ops;
	to->nr_ops++;
}

static void select_kept(struct minimizer *p, struct selection *to, const struct part *from,
			uint32_t stuck)
{
	struct history *history = &to->part.history;

	history->nr_ops = 0;
	to->part.timeline.nr_events = 0;
	for (uint32_t at = 0; at < from->timeline.nr_events; at++) {
		const uint32_t id = event_op(from->timeline.events[at]);
		const bool is_return = event_is_return(from->timeline.events[at]);

		if (p->dropped[id])
			continue;
		if (!is_return) {
			p->scratch[id] = history->nr_ops;
			to->ids[history->nr_ops] = part_id(from, id);
			append_op(history, &from->history, id);
		}
		timeline_append(&to->part.timeline, p->scratch[id] << 1 | is_return);
	}
	to->stuck = p->scratch[stuck];
	memset(p->dropped, 0, from->history.nr_ops * sizeof(*p->dropped));
	budget_work(p->budget, from->timeline.nr_events);
}

static void measure_reach(struct minimizer *p)
{
	uint32_t reach = 0;

	for (uint32_t id = 0; id < p->best.part.history.nr_ops; id++) {
		if (p->best.part.timeline.spans[id].ret > reach)
			reach = p->best.part.timeline.spans[id].ret;
		p->reach[id] = reach;
	}
}

/* Keeps the drops that are marked if the rest still fails, and clears the marks. */
static bool try_drops(struct minimizer *p)
{
	const struct selection old = p->best;
	struct search_path path = { 0 };

	select_kept(p, &p->trial, &old.part, old.stuck);
	if (search_part(&p->trial.part, p->trial.part.timeline.spans[p->trial.stuck].ret + 1,
			p->budget, &path) != VERDICT_NOT_LINEARIZABLE)
		return false;
	p->best = p->trial;
	p->trial = old;
	measure_reach(p);
	return true;
}

/*
 * Could an operation that is kept owe its result to @id? Not one that came before, nor one that
 * came after its change was overwritten. The scratch array links those kept, in order of call.
 * All before @from are kept.
 *
 * A write that the stuck operation may have seen is dropped only if a later one wrote the same.
 * Dropping it would be sound, but a stale read would then look like a read of a value that was
 * never written.
 */
static bool is_needed(struct minimizer *p, uint32_t id, uint32_t from)
{
	const struct history *history = &p->best.part.history;
	const struct span *spans = p->best.part.timeline.spans;
	const struct op *op = &history->ops[id];
	const struct op *stuck = &history->ops[p->best.stuck];
	const bool cited = p->model->supports(history, op, stuck);
	uint32_t hidden_at = UINT32_MAX;

	for (uint32_t other = p->scratch[id];
	     other < history->nr_ops && spans[other].call < hidden_at; other = p->scratch[other]) {
		const struct op *later = &history->ops[other];

		budget_work(p->budget, 1);
		if (p->model->supports(history, op, later))
			return true;
		if (p->model->hides && spans[other].call > spans[id].ret &&
		    spans[other].ret < hidden_at && !p->model->observes(history, later) &&
		    p->model->hides(history, later, op) &&
		    (!cited || p->model->supports(history, later, stuck)))
			hidden_at = spans[other].ret;
	}
	for (uint32_t other = p->kept_before[id];
	     other != NO_OP && p->reach[other] > spans[id].call;
	     other = other > from ? p->kept_before[other] : other - 1) {
		budget_work(p->budget, 1);
		if (spans[other].ret > spans[id].call &&
		    p->model->supports(history, op, &history->ops[other]))
			return true;
	}
	return false;
}

static bool mark_observers(struct minimizer *p)
{
	const struct history *history = &p->best.part.history;
	bool any = false;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		p->dropped[id] = id != p->best.stuck &&
				 p->model->observes(history, &history->ops[id]);
		any |= p->dropped[id];
	}
	return any;
}

static bool resets(const struct minimizer *p, uint32_t id)
{
	return p->model->resets && p->model->resets(&p->best.part.history.ops[id]);
}

/* Whether @id only restores the initial state, which nothing that is kept can have changed yet. */
static bool resets_in_vain(struct minimizer *p, uint32_t id)
{
	const struct history *history = &p->best.part.history;
	const struct span *spans = p->best.part.timeline.spans;

	return resets(p, id) &&
	       (p->first_change == history->nr_ops || spans[p->first_change].call > spans[id].ret);
}

static void find_first_change(struct minimizer *p)
{
	const struct history *history = &p->best.part.history;
	uint32_t id = 0;

	while (p->model->resets && id < history->nr_ops &&
	       (p->dropped[id] || resets(p, id) || p->model->observes(history, &history->ops[id])))
		id++;
	p->first_change = id;
}

/* Unmarks the needed operations, latest first, since each may need earlier ones in turn. */
static bool keep_needed(struct minimizer *p, uint32_t from, uint32_t to)
{
	const struct history *history = &p->best.part.history;
	uint32_t next_kept = to;
	bool any = false;

	budget_work(p->budget, (history->nr_ops - from) / 4 + 1);
	find_first_change(p);
	for (uint32_t id = from, kept = from - 1; id < to; id++) {
		p->kept_before[id] = kept;
		kept = p->dropped[id] ? kept : id;
	}
	for (uint32_t id = to; id-- > from && !p->budget->spent;) {
		p->scratch[id] = next_kept;
		if (p->dropped[id] && !p->model->observes(history, &history->ops[id]) &&
		    !resets_in_vain(p, id) && (!p->model->supports || is_needed(p, id, from))) {
			p->dropped[id] = false;
			if (id < p->first_change && !resets(p, id))
				p->first_change = id;
			any = true;
		}
		if (!p->dropped[id])
			next_kept = id;
	}
	return any;
}

/*
 * Marks the operations of a range that can be dropped. All start marked, so operations that only
 * need each other are dropped together.
 */
static bool mark_range(struct minimizer *p, uint32_t from, uint32_t to)
{
	for (uint32_t id = to; id < p->best.part.history.nr_ops; id++)
		p->scratch[id] = id + 1;
	for (uint32_t id = from; id < to; id++)
		p->dropped[id] = id != p->best.stuck;
	while (keep_needed(p, from, to))
		continue;
	return memchr(p->dropped + from, true, to - from);
}

/* The cause is usually just before the stuck operation, and trials of short tails are cheap. */
static void drop_head(struct minimizer *p)
{
	const uint32_t nr_ops = p->best.part.history.nr_ops;

	for (uint32_t tail = FIRST_TAIL; tail < nr_ops && !p->budget->spent; tail *= 4) {
		if (!mark_range(p, 0, nr_ops - tail) || try_drops(p))
			return;
	}
}

/*
 * A pending CAS may depend on any later write, so one needless operation in a tail can keep most of
 * a register's history. A stale read needs only one of the writes that returned just before it.
 */
static void keep_one_write(struct minimizer *p)
{
	const struct part *part = &p->best.part;
	uint32_t tries = LAST_WRITES;

	for (uint32_t id = p->best.stuck; id-- && tries && !p->budget->spent;) {
		if (part->timeline.spans[id].ret > part->timeline.spans[p->best.stuck].call ||
		    p->model->observes(&part->history, &part->history.ops[id]))
			continue;
		tries--;
		for (uint32_t other = 0; other < part->history.nr_ops; other++)
			p->dropped[other] = other != id && other != p->best.stuck;
		while (keep_needed(p, 0, part->history.nr_ops))
			continue;
		if (try_drops(p))
			return;
	}
}

/* Tries to drop everything, then halves, and so on down to single operations. */
static void drop_ranges(struct minimizer *p)
{
	const struct history *history = &p->best.part.history;

	for (uint32_t size = history->nr_ops; size; size = size > 1 ? (size + 1) / 2 : 0) {
		for (uint32_t from = 0; from < history->nr_ops && !p->budget->spent;) {
			const uint32_t before = history->nr_ops;
			const uint32_t to = from + size < before ? from + size : before;

			if (mark_range(p, from, to))
				try_drops(p);
			from = to - (before - history->nr_ops);
		}
	}
}

/*
 * In a Boolean model, the @count sets and clears that return first can trade places with those that
 * come first in a legal order, which leave the bit as it started. So they can go, unless something
 * may have seen the bit set meanwhile. If the stuck operation needs it set, the last to do so
 * stays.
 */
static bool try_dropping_cycles(struct minimizer *p, uint32_t count)
{
	const struct part *part = &p->best.part;
	const uint32_t spared = p->model->boolean_use(&part->history.ops[p->best.stuck]).needs;
	uint32_t seen[2] = { 0 };

	for (uint32_t at = 0; at < part->timeline.spans[p->best.stuck].ret; at++) {
		const uint32_t event = part->timeline.events[at];
		const struct boolean_use use =
			p->model->boolean_use(&part->history.ops[event_op(event)]);

		if (!use.flips && use.needs)
			break;
		if (!use.flips || !event_is_return(event))
			continue;
		p->dropped[event_op(event)] = seen[use.needs]++ < count;
		if (seen[false] >= count + spared && seen[true] >= count)
			return try_drops(p);
	}
	memset(p->dropped, 0, part->history.nr_ops * sizeof(*p->dropped));
	return false;
}

static void drop_cycles(struct minimizer *p)
{
	for (uint32_t count = p->best.part.history.nr_ops / 2; count && !p->budget->spent;) {
		if (!try_dropping_cycles(p, count))
			count /= 2;
	}
}

static void minimize(struct minimizer *p, const struct part *part, uint32_t stuck)
{
	const struct span *spans = part->timeline.spans;
	uint32_t before;

	for (uint32_t id = 0; id < part->history.nr_ops; id++)
		p->dropped[id] = spans[id].call > spans[stuck].ret ||
				 !model_matters(p->model, &part->history, &part->history.ops[id]);
	select_kept(p, &p->best, part, stuck);
	measure_reach(p);

	/* Where nothing is ever overwritten, one late observer would keep all that came before. */
	if (!p->model->hides && mark_observers(p))
		try_drops(p);
	if (p->model->access && p->best.part.history.nr_ops > MINIMIZE_MAX_OPS)
		keep_one_write(p);
	do {
		before = p->best.part.history.nr_ops;
		drop_head(p);
		if (p->model->boolean_use)
			drop_cycles(p);
		if (p->best.part.history.nr_ops >= before - before / 8)
			drop_ranges(p);
	} while (p->best.part.history.nr_ops < before && !p->budget->spent);
}

static void adopt(const struct minimizer *p, struct check_result *result)
{
	const uint32_t count = p->best.part.history.nr_ops;
	uint32_t *counterexample;

	if (!count || count > MINIMIZE_MAX_OPS)
		return;
	counterexample = reallocarray(result->counterexample, count, sizeof(*counterexample));
	if (!counterexample)
		return;
	result->counterexample = memcpy(counterexample, p->best.ids,
					count * sizeof(*counterexample));
	result->nr_counterexample = count;
	result->dead_end.alone = true;
	result->dead_end.minimal = !p->budget->spent;
}

void minimize_counterexample(const struct part *part, uint32_t stuck, struct budget *budget,
			     struct check_result *result)
{
	const uint32_t nr_ops = part->history.nr_ops;
	const size_t bytes = budget->bytes;
	struct minimizer p = { .model = model_of(&part->history), .budget = budget };

	p.dropped = budget_alloc(budget, nr_ops, sizeof(*p.dropped));
	p.scratch = budget_alloc(budget, nr_ops, sizeof(*p.scratch));
	p.kept_before = budget_alloc(budget, nr_ops, sizeof(*p.kept_before));
	p.reach = budget_alloc(budget, nr_ops, sizeof(*p.reach));
	if (alloc_selection(&p.best, part, budget) && alloc_selection(&p.trial, part, budget)) {
		minimize(&p, part, stuck);
		adopt(&p, result);
	}
	free_selection(&p.best);
	free_selection(&p.trial);
	free(p.dropped);
	free(p.scratch);
	free(p.kept_before);
	free(p.reach);
	budget->bytes = bytes;
}
