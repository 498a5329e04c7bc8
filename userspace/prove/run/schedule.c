// SPDX-License-Identifier: GPL-2.0
/* Takes the steps that led to a flaw again, and notes what each reads and writes. */
#include "prove/run/schedule.h"

#include <string.h>

#include "prove/run/search.h"

#define MAX_ACCESSES 16

/**
 * struct narrator - looks for one step at a time
 * @search: the search that found the flaw
 * @wanted: the state that the step leads to, or 0 if it shows the flaw
 * @accesses: those of the latest try
 * @nr_accesses: how many it has made
 * @schedule: the steps so far
 */
struct narrator {
	struct run_search *search;
	uint32_t wanted;
	struct {
		const struct variable *variable;
		int key, value;
		bool written;
	} accesses[MAX_ACCESSES];
	size_t nr_accesses;
	struct model_schedule *schedule;
};

static const char *value_name(const struct domain *domain, const struct type *type, int value)
{
	if (value >= domain->values && domain_has_record(domain, type))
		return arena_printf("%s#%d", type->name, value - domain->values + 1);
	return client_value_text(type, value);
}

static struct model_access access_of(const struct domain *domain, const struct variable *variable,
				     int key, int value, bool written)
{
	struct model_access access = { variable->name, value_name(domain, variable->type, value),
				       written };

	if (variable->field)
		access.name = arena_printf(key && key < domain->values ? "(wild %s).%s" : "%s.%s",
					   value_name(domain, variable->key, key), variable->name);
	else if (variable->key)
		access.name = arena_printf("%s[%s]", variable->name,
					   value_name(domain, variable->key, key));
	return access;
}

static void watch(struct interpreter *in, const struct variable *variable, int key, int value,
		  bool written)
{
	struct narrator *narrator = in->watcher;

	if (in->nr_watched == 1)
		narrator->nr_accesses = 0;
	/* Of the ghosts, only the maker that free clears is worth showing. */
	if (variable->ghost && (!written || variable->type != &thread_type))
		return;
	if (variable->method ? !written || variable == variable->method->result
			     : !variable->system && !variable->field)
		return;
	for (size_t i = 0; i < narrator->nr_accesses && !written; i++)
		if (narrator->accesses[i].variable == variable && narrator->accesses[i].key == key)
			return;
	if (narrator->nr_accesses < MAX_ACCESSES)
		narrator->accesses[narrator->nr_accesses++] =
			(typeof(*narrator->accesses)){ variable, key, value, written };
}

static void note_constants(struct narrator *narrator)
{
	const struct interpreter *in = &narrator->search->in;

	narrator->schedule->constants = (struct model_accesses){};
	list_each(item, narrator->search->instance.model->variables) {
		const struct variable *variable = *item;
		const int8_t *cells = in->cells[variable->index];

		if (variable->system || variable->field || !cells)
			continue;
		for (int key = 0; key < (variable->key ? interpret_size(in, variable->key) : 1);
		     key++)
			if (cells[key] != UNSET)
				list_add(narrator->schedule->constants,
					 access_of(in->domain, variable, key, cells[key], true));
	}
}

static bool note_step(struct run_search *search, enum flaw flaw)
{
	struct narrator *narrator = search->in.watcher;
	const struct run_move *move = &search->move;
	const struct variable *result = move->edge->from->method->result;
	struct model_step step = { move->call, move->edge->from, .blocker = search->in.blocker };

	if (narrator->wanted
		    ? flaw || memcmp(search->now, run_search_state(search, narrator->wanted),
				     search->size)
		    : !flaw)
		return false;
	step.starts = move->call && !search->from->places[move->call->thread];
	step.returns = move->call && !move->edge->to && !step.blocker;
	if (step.returns && result)
		step.result = value_name(search->in.domain, result->type, move->result);
	for (size_t i = 0; search->in.nr_watched && i < narrator->nr_accesses; i++) {
		const typeof(*narrator->accesses) *access = &narrator->accesses[i];

		list_add(step.accesses, access_of(search->in.domain, access->variable, access->key,
						  access->value, access->written));
	}
	if (step.call || step.accesses.count || flaw)
		list_add(narrator->schedule->steps, step);
	note_constants(narrator);
	return true;
}

static void note_stuck(struct narrator *narrator)
{
	const struct run_search *search = narrator->search;
	const struct pending ready = run_search_pending(search, search->from, true);

	for (int thread = 0; thread < CLIENT_MAX_THREADS; thread++) {
		const struct client_call *call = ready.calls[thread];

		if (call)
			list_add(narrator->schedule->stuck,
				 (struct model_step){
					 call,
					 place_label(call->method, search->from->places[thread]),
					 .blocker = search->blockers[thread] });
	}
}

const struct model_schedule *model_schedule_of(struct run_search *search)
{
	struct narrator *narrator = arena_new(narrator, .search = search);
	struct budget *budget = search->instance.budget;
	LIST(uint32_t) path = {};

	/* Each step has been taken before, so this takes less time than that did. */
	*budget = (struct budget){ .bytes = SIZE_MAX / 2,
				   .quota = BUDGET_NO_QUOTA,
				   .options = budget->options };
	narrator->schedule = arena_new(model_schedule, search->flaw,
				       .client = search->instance.client);
	search->visit = note_step;
	search->in.watch = watch;
	search->in.watcher = narrator;
	list_add(path, 0);
	for (uint32_t state = search->flawed; state; state = search->parents.items[state - 1])
		list_add(path, state);
	for (size_t i = path.count - 1; i; i--) {
		narrator->wanted = path.items[i - 1];
		run_search_expand(search, path.items[i]);
	}
	if (search->flaw == FLAW_DEADLOCK)
		note_stuck(narrator);
	return narrator->schedule;
}
