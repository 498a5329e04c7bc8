// SPDX-License-Identifier: GPL-2.0
/*
 * Decides a register by attempts of growing patience. A pass is usually found with little
 * backtracking. To prove a violation that way would take every order of all that came before, so
 * when an attempt stalls, short windows around that point are tried on their own.
 */
#include "check/search/register.h"

#include <stdlib.h>

#include "check/search/blocks.h"

#define FIRST_PATIENCE 256
#define FIRST_WINDOW 8
#define GROWTH 4

/* tuples_add() numbers the value, and tuples_find() gives %UNTESTED if it has no number. */
#define AS_TUPLE(content) ((const uint64_t[]){ (content).present, (content).value })

/* Returns false if the part is not one register. */
static bool number_values(struct register_history *reg, struct tuples *values)
{
	const struct history *history = &reg->part->history;
	const struct model *model = model_of(history);
	struct register_access access = { 0 };

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		reg->uses[id].stored = NOT_STORED;
		if (!model_matters(model, history, &history->ops[id]))
			continue;
		access = (struct register_access){ 0 };
		if (!model->access(history, &history->ops[id], &access))
			return false;
		reg->uses[id].test = access.test;
		if (access.test)
			reg->uses[id].tested = tuples_add(values, AS_TUPLE(access.tested));
	}
	reg->initial = tuples_find(values, AS_TUPLE(access.initial));
	reg->nr_values = values->count + 1;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		access = (struct register_access){ 0 };
		if (!op_is_void(history, op) && !model->observes(history, op) &&
		    model->access(history, op, &access))
			reg->uses[id].stored = tuples_find(values, AS_TUPLE(access.stored));
	}
	return true;
}

/* A pending store that nobody read can only matter to an operation that needs a value to differ. */
static void drop_unread(struct register_history *reg)
{
	const struct history *history = &reg->part->history;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (reg->uses[id].test == TEST_DIFFERS)
			return;
	}
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (op_pending(&history->ops[id]) && reg->uses[id].stored == UNTESTED)
			reg->uses[id] = (struct use){ .stored = NOT_STORED };
	}
}

/* Whether some window fails around @stall, where @whole got no further. */
static bool window_fails(const struct register_history *reg, const struct attempt *whole,
			 uint32_t stall, struct budget *budget)
{
	struct search_path path = { 0 };
	struct attempt window = *whole;

	for (uint64_t length = FIRST_WINDOW;; length *= GROWTH) {
		enum verdict verdict;

		window.from = length < stall ? stall - length : 0;
		window.until = stall + length < whole->horizon ? stall + length : whole->horizon;
		window.equals_only = true;
		verdict = blocks_search(reg, &window, budget, &path);
		if (verdict == VERDICT_LINEARIZABLE && window.from) {
			window.equals_only = false;
			if (blocks_search(reg, &window, budget, &path) == VERDICT_NOT_LINEARIZABLE)
				return true;
		}
		if (verdict != VERDICT_LINEARIZABLE || !window.from)
			return verdict == VERDICT_NOT_LINEARIZABLE;
	}
}

static enum verdict decide(const struct register_history *reg, uint32_t horizon,
			   struct budget *budget, struct search_path *path)
{
	struct attempt whole = { .until = horizon, .horizon = horizon, .patience = FIRST_PATIENCE };

	for (; !budget->spent; whole.patience *= GROWTH) {
		const enum verdict verdict = blocks_search(reg, &whole, budget, path);

		if (verdict != VERDICT_UNDECIDED || budget->spent)
			return verdict;
		budget->reached = path->furthest / 2;
		if (window_fails(reg, &whole, path->furthest, budget))
			return VERDICT_NOT_LINEARIZABLE;
	}
	return VERDICT_UNDECIDED;
}

/*
 * Finds the first return that no legal order gets past, given a horizon that fails. It is often
 * where the search stopped, so the steps start small.
 */
static void find_stuck(const struct register_history *reg, uint32_t fails, struct budget *budget,
		       struct search_path *path)
{
	for (uint64_t step = 1; fails - path->furthest > 1 && !budget->spent;) {
		const uint32_t half = (fails - path->furthest) / 2;
		const uint32_t horizon = path->furthest + (step < half ? step : half);
		struct search_path probe = { 0 };

		if (decide(reg, horizon, budget, &probe) == VERDICT_NOT_LINEARIZABLE)
			fails = horizon;
		if (probe.furthest > path->furthest)
			path->furthest = probe.furthest;
		if (step < half)
			step *= GROWTH * GROWTH;
	}
}

static uint32_t end_of_returns(const struct part *part)
{
	uint32_t end = part->timeline.nr_events;

	for (uint32_t id = 0; id < part->history.nr_ops; id++)
		end -= op_pending(&part->history.ops[id]);
	return end;
}

enum verdict search_register(const struct part *part, uint32_t horizon, struct budget *budget,
			     struct search_path *path)
{
	const size_t bytes = budget->bytes;
	struct tuples values = { .budget = budget, .width = 2 };
	struct register_history reg = { .part = part };
	enum verdict verdict = VERDICT_UNDECIDED;

	if (!model_of(&part->history)->access)
		return verdict;
	reg.uses = budget_alloc(budget, part->history.nr_ops, sizeof(*reg.uses));
	if (reg.uses && number_values(&reg, &values)) {
		const uint32_t end = end_of_returns(part);

		drop_unread(&reg);
		verdict = decide(&reg, horizon < end ? horizon : end, budget, path);
		if (verdict == VERDICT_NOT_LINEARIZABLE && horizon == SEARCH_TO_END)
			find_stuck(&reg, end, budget, path);
	}
	tuples_free(&values);
	free(reg.uses);
	budget->bytes = bytes;
	return budget->spent ? VERDICT_UNDECIDED : verdict;
}
