// SPDX-License-Identifier: GPL-2.0
/*
 * Finds a deadlock in a finished search. Threads that block and threads that spin look the same here:
 * a set of states that all reach each other, that no step leaves, and in which no call returns.
 */
#include <stdlib.h>

#include "prove/run/search.h"

#define ENDS UINT32_MAX

/**
 * struct reach - what a state can reach
 * @top: the greatest state, or ENDS if a call can return
 * @lowest: the least @top of any
 * @trapped: it is in such a set, which @top then stands for
 * @unsure: it stands for a set that a larger domain might have a way out of
 */
struct reach {
	uint32_t top;
	uint32_t lowest;
	bool trapped;
	bool unsure;
};

static bool raise_top(struct reach *from, struct reach *to)
{
	if (from->top >= to->top)
		return false;
	from->top = to->top;
	return true;
}

static bool lower_lowest(struct reach *from, struct reach *to)
{
	if (from->lowest <= to->lowest)
		return false;
	from->lowest = to->lowest;
	return true;
}

static bool trap(struct reach *from, struct reach *to)
{
	if (!from->trapped || to->trapped)
		return false;
	to->trapped = true;
	return true;
}

/* Most steps lead to a later state, so going backwards takes few rounds. */
static void spread(const struct run_search *search, struct reach *states,
		   bool (*along)(struct reach *from, struct reach *to))
{
	const uint32_t *edges = search->edges.items;

	for (bool changed = true; changed && !search->instance.budget->spent;) {
		changed = false;
		for (uint32_t i = search->edges.count; i; i -= 2)
			changed |= along(&states[edges[i - 2]], &states[edges[i - 1]]);
		budget_work(search->instance.budget, search->edges.count / 4);
	}
}

static void find_traps(const struct run_search *search, struct reach *states)
{
	const uint32_t count = search->states.count, *marks = search->marks.items;

	for (uint32_t i = 1; i <= count; i++)
		states[i].top = marks[i - 1] & STATE_ENDS ? ENDS : i;
	spread(search, states, raise_top);
	for (uint32_t i = 1; i <= count; i++)
		states[i].lowest = states[i].top;
	spread(search, states, lower_lowest);
	/* All that such a state reaches leads back to it. */
	for (uint32_t i = 1; i <= count; i++)
		states[i].trapped = states[i].top == i && states[i].lowest == i;
	spread(search, states, trap);
	for (uint32_t i = 1; i <= count && !search->instance.budget->spent; i++)
		if (states[i].trapped && marks[i - 1] & STATE_UNSURE)
			states[states[i].top].unsure = true;
}

void run_search_deadlock(struct run_search *search)
{
	struct budget *budget = search->instance.budget;
	struct reach *states = budget_alloc(budget, search->states.count + 1, sizeof(*states));

	if (!states)
		return;
	find_traps(search, states);
	for (uint32_t i = 1; i <= search->states.count && !budget->spent && !search->flaw; i++) {
		const struct run_state *state = run_search_state(search, i);
		struct pending ready;
		enum certainty waits;

		if (!states[i].trapped)
			continue;
		ready = run_search_pending(search, state, true);
		waits = orders_may_wait(&search->orders, state->cells, state->orders, &ready);
		if (waits == CERTAINLY)
			continue;
		if (waits == PERHAPS || state->doubtful || states[states[i].top].unsure) {
			search->cut_off = true;
		} else {
			search->flaw = FLAW_DEADLOCK;
			search->flawed = i;
		}
	}
	free(states);
}
