// SPDX-License-Identifier: GPL-2.0
/* The checker's entry point: partitions a history, and picks a method for each part. */
#include "check/check.h"

#include <errno.h>
#include <stdlib.h>

#include "check/capacity.h"
#include "check/explain/dead_end.h"
#include "check/explain/minimize.h"
#include "check/explain/witness.h"
#include "check/repeats/repeats.h"
#include "check/result.h"
#include "check/search/partition.h"
#include "check/search/search.h"

/* In units of budget_work(): what a part gets in its first turn, and how that grows. */
#define FIRST_TURN 100000
#define TURN_PER_OP 256
#define TURN_GROWTH 4

/*
 * The work that minimizing a counterexample may do. Unlike a time limit, this gives the same
 * counterexample on every run.
 */
#define MINIMIZE_BASE_WORK 5000000
#define MINIMIZE_WORK_PER_OP 512
#define MINIMIZE_MAX_WORK 30000000

/* The search decides this many operations at once, and can show the contents where they fail. */
#define SMALL_PART 12

struct check {
	const struct check_options *options;
	struct check_result *result;
	struct part whole;
	struct budget budget;
	struct witness witness;
	uint32_t *order; /* room for one part's order, if a witness is wanted */
};

static uint32_t returns_before(const struct timeline *timeline, uint32_t position)
{
	uint32_t count = 0;

	for (uint32_t at = 0; at < position; at++)
		count += event_is_return(timeline->events[at]);
	return count;
}

/* The verdict does not depend on this, so running out of budget here only loses detail. */
static void explain(struct check *c, const struct part *part, uint32_t stuck)
{
	const uint64_t effort = MINIMIZE_BASE_WORK +
				(uint64_t)MINIMIZE_WORK_PER_OP * part->history.nr_ops;
	const struct timeline *timeline = &c->whole.timeline;
	struct check_result *result = c->result;

	result->dead_end.stuck = part_id(part, stuck);
	result->explained = returns_before(timeline, timeline->spans[result->dead_end.stuck].ret);
	budget_renew(&c->budget, BUDGET_NO_QUOTA);
	dead_end_explain(part, stuck, &c->budget, &result->dead_end);
	budget_renew(&c->budget, effort < MINIMIZE_MAX_WORK ? effort : MINIMIZE_MAX_WORK);
	minimize_counterexample(part, stuck, &c->budget, result);
}

static int search(struct check *c, const struct part *part, struct check_result *found)
{
	struct search_path path = { .order = found->witness };
	uint32_t stuck;

	c->result->method = METHOD_SEARCH;
	found->verdict = search_part(part, SEARCH_TO_END, &c->budget, &path);
	found->nr_witness = path.nr_order;
	if (found->verdict == VERDICT_UNDECIDED)
		found->explained = returns_before(&part->timeline, path.furthest);
	if (found->verdict != VERDICT_NOT_LINEARIZABLE)
		return 0;
	stuck = event_op(part->timeline.events[path.furthest]);
	return result_set_violation(found, REASON_NO_ORDER, &stuck, 1);
}

static void report_violation(struct check *c, const struct part *part,
			     const struct check_result *found)
{
	struct check_result *result = c->result;
	const uint32_t first = found->counterexample[0];

	result->verdict = VERDICT_NOT_LINEARIZABLE;
	result->reason = found->reason;
	result->pending_removals = found->pending_removals;
	result->counted = found->counted;
	result->counterexample = found->counterexample;
	result->nr_counterexample = found->nr_counterexample;
	for (uint32_t i = 0; i < result->nr_counterexample; i++)
		result->counterexample[i] = part_id(part, result->counterexample[i]);
	if (result->reason == REASON_NO_ORDER)
		explain(c, part, first);
}

/* Returns its verdict, or a negative errno. */
static int check_part(struct check *c, const struct part *part)
{
	const struct model *model = model_of(&part->history);
	struct check_result found = { .witness = c->order };
	int err = 0;

	if (model->decide && !c->options->search_only)
		err = model->decide(&part->history, &part->timeline, &found);
	if (!err && found.verdict == VERDICT_UNDECIDED && !c->options->search_only &&
	    part->history.nr_ops > SMALL_PART)
		err = repeats_decide(part, &c->budget, &found);
	if (!err && found.verdict == VERDICT_UNDECIDED)
		err = search(c, part, &found);
	if (err) {
		free(found.counterexample);
		return err;
	}

	if (found.verdict == VERDICT_NOT_LINEARIZABLE) {
		report_violation(c, part, &found);
	} else if (found.verdict == VERDICT_UNDECIDED) {
		c->result->explained = c->budget.passed + found.explained;
	} else {
		c->budget.passed += part->history.nr_ops;
		if (c->order)
			err = witness_add(&c->witness, part, c->order, found.nr_witness);
	}
	return err ?: (int)found.verdict;
}

/*
 * The parts take turns of growing length, so that a hard one cannot use up the time that would
 * have found a violation in another. @open has room for the number of each.
 */
static int check_parts(struct check *c, const struct partition *partition, uint32_t *open)
{
	enum check_reason gave_up = REASON_NONE;
	uint32_t nr_open = partition->nr_parts;

	for (uint32_t i = 0; i < nr_open; i++)
		open[i] = i;
	for (uint64_t scale = 1; nr_open; scale *= TURN_GROWTH) {
		const uint32_t nr_turns = nr_open;

		nr_open = 0;
		for (uint32_t i = 0; i < nr_turns; i++) {
			const struct part part = partition_part(partition, open[i]);
			const uint64_t turn = FIRST_TURN +
					      (uint64_t)TURN_PER_OP * part.history.nr_ops;
			int verdict;

			budget_renew(&c->budget, nr_turns > 1 ? scale * turn : BUDGET_NO_QUOTA);
			verdict = check_part(c, &part);
			if (verdict < 0 || verdict == VERDICT_NOT_LINEARIZABLE)
				return verdict < 0 ? verdict : 0;
			if (verdict == VERDICT_LINEARIZABLE)
				continue;
			if (c->budget.spent == REASON_TIMEOUT && !c->budget.expired)
				open[nr_open++] = open[i];
			else
				gave_up = c->budget.spent;
		}
	}

	c->result->reason = gave_up;
	if (gave_up)
		return 0;
	c->result->verdict = VERDICT_LINEARIZABLE;
	c->result->explained = 0;
	return c->order ? witness_finish(&c->witness, c->result) : 0;
}

static int partition_and_check(struct check *c)
{
	struct partition partition;
	uint32_t only;
	int err;

	err = partition_build(&partition, &c->whole);
	if (!err && partition.nr_parts == 1) {
		err = check_parts(c, &partition, &only);
	} else if (!err) {
		uint32_t *open = calloc(partition.nr_parts, sizeof(*open));

		err = open ? check_parts(c, &partition, open) : -ENOMEM;
		free(open);
	}
	partition_free(&partition);
	return err;
}

static int check_refusals(struct check *c)
{
	struct check_result *result = c->result;
	const int err = capacity_check(&c->whole.history, &c->whole.timeline, result);

	if (result->verdict == VERDICT_NOT_LINEARIZABLE) {
		result->method = METHOD_FAST;
		result->explained = 0;
		free(result->witness);
		result->witness = NULL;
		result->nr_witness = 0;
	}
	return err;
}

static int run(struct check *c)
{
	const struct history *history = &c->whole.history;
	int err = timeline_build(&c->whole.timeline, history);

	if (err)
		return err;
	c->result->overlapped = timeline_overlapped(&c->whole.timeline, history);
	if (c->options->witness) {
		c->order = calloc(history->nr_ops, sizeof(*c->order));
		if (!c->order)
			return -ENOMEM;
	}
	budget_init(&c->budget, c->options, history->nr_ops);
	err = partition_and_check(c);
	return err || c->result->verdict == VERDICT_NOT_LINEARIZABLE ? err : check_refusals(c);
}

void check_history(const struct history *history, const struct check_options *options,
		   struct check_result *result)
{
	static const struct check_options defaults;
	struct check c = {
		.options = options ?: &defaults,
		.result = result,
		.whole.history = *history,
		.witness.whole = &c.whole,
	};
	int err;

	*result = (struct check_result){ .operations = history->nr_ops };
	if (!history->nr_ops) {
		result->verdict = VERDICT_LINEARIZABLE;
		return;
	}

	err = run(&c);
	timeline_free(&c.whole.timeline);
	witness_free(&c.witness);
	free(c.order);
	if (err) {
		check_result_free(result);
		result->verdict = VERDICT_UNDECIDED;
		result->reason = err == -ENOMEM ? REASON_NO_MEMORY : REASON_BAD_WITNESS;
	}
}
