// SPDX-License-Identifier: GPL-2.0
/* Takes every step of every thread, from each state of an instance. */
#include "prove/run/search.h"

#include <stdlib.h>
#include <string.h>

static bool spread_liveness(const struct method *method, struct varset *live)
{
	bool changed = false;

	list_each(label, method->labels) {
		list_each(item, (*label)->edges) {
			const struct edge *edge = *item;
			struct varset *here = &live[edge->from->number], needed = edge->body->reads;

			if (edge->to)
				needed = varset_or(needed, varset_minus(live[edge->to->number],
									edge->body->kills));
			changed |= !varset_within(needed, *here);
			*here = varset_or(*here, needed);
		}
	}
	return changed;
}

const struct varset *system_liveness(const struct system *system)
{
	struct varset *live;
	int last = 0;

	list_each(method, system->methods)
		list_each(label, (*method)->labels)
			last = (*label)->number > last ? (*label)->number : last;
	live = arena_alloc((last + 1) * sizeof(*live));
	list_each(method, system->methods)
		while (spread_liveness(*method, live))
			;
	return live;
}

const struct run_state *run_search_state(const struct run_search *search, uint32_t number)
{
	return (const void *)(search->states.words + (size_t)(number - 1) * search->states.width);
}

struct pending run_search_pending(const struct run_search *search, const struct run_state *state,
				  bool ready)
{
	const struct client *client = search->instance.client;
	struct pending pending = {};

	for (int i = 0; i < client->nr_calls; i++) {
		const struct client_call *call = &client->calls[i];

		if (!(state->returned >> i & 1) && !(call->after & ~state->returned) &&
		    (ready || state->places[call->thread]))
			pending.calls[call->thread] = call;
	}
	return pending;
}

static bool must_stop(const struct run_search *search)
{
	return search->stopped || search->instance.budget->spent;
}

static void cut_off(struct run_search *search)
{
	search->cut_off = true;
	search->mark |= STATE_ENDS;
}

static void arrive(struct run_search *search, enum flaw flaw)
{
	if (flaw && search->now->doubtful)
		cut_off(search);
	else if (!must_stop(search))
		search->stopped = search->visit(search, flaw);
}

static bool axioms_hold(struct run_search *search)
{
	const enum certainty allowed = instance_allows(&search->instance, search->now->cells);

	search->now->doubtful |= allowed == PERHAPS;
	return allowed != CERTAINLY_NOT;
}

static void judge(struct run_search *search);

/* The specification has read a constant that the algorithm has not. */
static void judge_each_value(struct run_search *search)
{
	const struct type *type = search->orders.unsettled->type;
	const int count = type == &int_type ? search->instance.domain.ints
					    : interpret_size(&search->in, type);
	int8_t *cell = &search->now->cells[search->orders.unsettled_cell];
	const bool doubtful = search->now->doubtful;

	for (int value = 0; value < count && !must_stop(search); value++) {
		*cell = value;
		search->now->doubtful = doubtful;
		if (axioms_hold(search))
			judge(search);
	}
	*cell = UNSET;
}

/* After init, or a return. */
static void judge(struct run_search *search)
{
	const struct client_call *call = search->move.call;
	struct orders *orders = &search->orders;
	struct run_state *now = search->now;

	if (call) {
		struct pending pending = run_search_pending(search, search->from, false);

		pending.calls[call->thread] = call;
		now->orders = orders_return(orders, now->cells, search->from->orders, &pending,
					    call->thread, search->move.result);
	} else {
		now->orders = orders_start(orders, now->cells);
	}
	if (orders->unsettled) {
		judge_each_value(search);
	} else if (orders->cut_off) {
		cut_off(search);
	} else if (now->orders || call) {
		/* An algorithm that is its own specification has the same choices on both sides. */
		now->doubtful |= orders->doubtful && !orders->own;
		arrive(search, now->orders ? FLAW_NONE : FLAW_NOT_LINEARIZABLE);
	}
}

/* Locals that nothing will read would only tell equal states apart. */
static void forget_locals(struct run_search *search, int8_t *locals, const struct label *label)
{
	for (size_t i = 0; i < search->nr_locals; i++)
		if (!label || i >= label->method->locals.count ||
		    !varset_has(search->live[label->number], label->method->locals.items[i]->index))
			locals[i] = UNSET;
}

/* Returns whether the step could be taken. */
static bool try_move(struct run_search *search, int thread, int8_t *locals)
{
	const struct client_call *call = search->move.call;
	const struct edge *edge = search->move.edge;
	const struct variable *result = edge->from->method->result;
	struct interpreter *in = &search->in;
	struct run_state *now = search->now;

	memcpy(now, search->from, search->size);
	if (call && !now->places[thread])
		memcpy(locals, call->arguments, call->method->nr_parameters);
	in->failed = in->cut_off = false;
	interpret(in, edge->body);
	search->move.result = result && !edge->to && !in->blocked
				      ? interpret_settle(in, in->cells[result->index], result->type)
				      : 0;
	budget_work(search->instance.budget, in->work + search->states.width);
	if (in->narrowed || in->guessed || (in->allocated && in->blocked))
		search->mark |= STATE_UNSURE;
	if (in->cut_off)
		cut_off(search);
	if (in->blocked && !in->failed)
		return false;
	now->doubtful |= in->guessed;
	if ((!call || memcmp(now->cells, search->from->cells, search->instance.constants_size)) &&
	    !axioms_hold(search)) {
		search->mark |= STATE_UNSURE;
		return false;
	}
	if (in->failed) {
		arrive(search, in->blocker->implicit ? FLAW_NULL : FLAW_ASSERTION);
		return true;
	}
	forget_locals(search, locals, edge->to);
	now->places[thread] = label_place(edge->to);
	if (edge->to) {
		arrive(search, FLAW_NONE);
		return true;
	}
	if (call)
		now->returned |= 1U << (call - search->instance.client->calls);
	search->mark |= STATE_ENDS;
	judge(search);
	return true;
}

/* An assumption about arguments and constants alone is no wait: the caller should have met it. */
static bool is_precondition(const struct model *model, const struct stmt *blocker)
{
	list_each(variable, model->variables)
		if (!(*variable)->fixed && varset_has(blocker->reads, (*variable)->index))
			return false;
	return varset_first(blocker->reads) >= 0;
}

static void move_thread(struct run_search *search, int thread, const struct client_call *call)
{
	const struct method *method = call ? call->method : search->algorithm->init;
	const struct label *label = place_label(method, search->from->places[thread]);
	int8_t *locals = search->locals + thread * search->nr_locals;
	struct interpreter *in = &search->in;
	bool moved = false, waits = false;
	unsigned int furthest = 0;

	list_each(edge, label->edges) {
		search->move = (struct run_move){ call, .edge = *edge };
		interpreter_enter(in, thread, method, locals);
		do {
			moved |= try_move(search, thread, locals);
			if (must_stop(search))
				return;
			if (moved || !in->blocker)
				continue;
			waits = waits || in->blocker->expr->accesses ||
				!is_precondition(search->instance.model, in->blocker);
			if (in->work > furthest) {
				furthest = in->work;
				search->blockers[thread] = in->blocker;
			}
		} while (interpret_again(in));
	}
	if (moved)
		search->blockers[thread] = NULL;
	else if (!waits)
		search->mark |= STATE_ENDS;
}

void run_search_expand(struct run_search *search, uint32_t number)
{
	struct pending ready;

	memcpy(search->from, run_search_state(search, number), search->size);
	search->current = number;
	search->mark = 0;
	search->stopped = false;
	if (!search->from->orders) {
		move_thread(search, 0, NULL);
		search->mark |= STATE_ENDS;
		return;
	}
	ready = run_search_pending(search, search->from, true);
	for (int thread = 0; thread < CLIENT_MAX_THREADS && !must_stop(search); thread++)
		if (ready.calls[thread])
			move_thread(search, thread, ready.calls[thread]);
	if (search->from->returned == (1U << search->instance.client->nr_calls) - 1) {
		search->finished = true;
		search->mark |= STATE_ENDS;
	}
}

static bool record(struct run_search *search, enum flaw flaw)
{
	struct budget *budget = search->instance.budget;
	uint32_t number;

	if (flaw) {
		search->flaw = flaw;
		search->flawed = search->current;
		return true;
	}
	search->started |= search->now->orders != 0;
	search->returns |= search->now->returned != 0;
	number = tuples_add(&search->states, (const void *)search->now);
	if (number > search->parents.count)
		numbers_add(&search->parents, budget, search->current);
	if (number && search->move.edge && search->move.edge->to) {
		numbers_add(&search->edges, budget, search->current);
		numbers_add(&search->edges, budget, number);
	}
	return false;
}

static void lay_out(struct run_search *search)
{
	struct instance *instance = &search->instance;
	size_t shared, locals;

	instance_attach(instance, &search->in);
	shared = instance->constants_size +
		 instance_lay_out(instance, &search->in, search->algorithm, NULL);
	search->nr_locals = system_nr_locals(search->algorithm);
	locals = instance->client->nr_threads * search->nr_locals;
	search->size = sizeof(*search->now) + shared + locals;
	search->now = instance_alloc(search->size);
	search->from = instance_alloc(search->size);
	search->locals = memset(search->now->cells + shared, UNSET, locals);
	instance_lay_out(instance, &search->in, NULL, search->now->cells);
	instance_lay_out(instance, &search->in, search->algorithm,
			 search->now->cells + instance->constants_size);
	search->states = (struct tuples){ instance->budget,
					  .width = search->size / sizeof(uint64_t) + 1 };
}

void run_search(struct run_search *search)
{
	instance_init(&search->instance);
	orders_init(&search->orders, &search->instance, search->algorithm);
	lay_out(search);
	search->visit = record;
	record(search, FLAW_NONE);
	for (uint32_t number = 1; number <= search->states.count && !must_stop(search); number++) {
		run_search_expand(search, number);
		numbers_add(&search->marks, search->instance.budget, search->mark);
	}
	if (!must_stop(search))
		run_search_deadlock(search);
}

void run_search_free(struct run_search *search)
{
	tuples_free(&search->states);
	free(search->parents.items);
	free(search->marks.items);
	free(search->edges.items);
	free(search->now);
	free(search->from);
	orders_free(&search->orders);
	instance_free(&search->instance);
}
