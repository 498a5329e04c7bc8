// SPDX-License-Identifier: GPL-2.0
/* Runs the specification. A call takes effect as late as it can: when it, or another, returns. */
#include "prove/run/orders.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* How hard to look for calls that end a wait. */
#define RESCUE_CALLS 4
#define RESCUE_ARGUMENTS 64

/**
 * struct spec_state - compared byte by byte
 * @place: where the call that is taking effect has got to, if it has labels; or 0
 * @thread: whose that is
 * @done: the threads whose pending calls have taken effect, a bit for each
 * @results: what those must return
 * @cells: the globals and the heap, and then the locals
 */
struct spec_state {
	uint16_t place;
	uint8_t thread;
	uint8_t done;
	int8_t results[CLIENT_MAX_THREADS];
	int8_t cells[];
};

void numbers_add(struct numbers *numbers, struct budget *budget, uint32_t number)
{
	if (numbers->count == numbers->room) {
		uint32_t *items = budget_grow(budget, numbers->items, &numbers->room,
					      sizeof(*items));

		if (!items)
			return;
		numbers->items = items;
	}
	numbers->items[numbers->count++] = number;
}

void orders_init(struct orders *orders, struct instance *instance, const struct system *algorithm)
{
	size_t shared;

	orders->instance = instance;
	orders->spec = system_spec(algorithm);
	orders->own = algorithm->spec->original;
	instance_attach(instance, &orders->in);
	shared = instance_lay_out(instance, &orders->in, orders->spec, NULL);
	orders->nr_locals = system_nr_locals(orders->spec);
	orders->size = sizeof(*orders->now) + shared + orders->nr_locals;
	orders->now = instance_alloc(orders->size);
	orders->locals = orders->now->cells + shared;
	orders->constants = instance_alloc(instance->constants_size);
	instance_lay_out(instance, &orders->in, NULL, orders->constants);
	orders->states = (struct tuples){ instance->budget,
					  .width = orders->size / sizeof(uint64_t) + 1 };
	orders->sets = (struct tuples){ instance->budget, .width = 1 };
}

void orders_free(struct orders *orders)
{
	tuples_free(&orders->states);
	tuples_free(&orders->sets);
	free(orders->reached.items);
	free(orders->kept.items);
	free(orders->constants);
	free(orders->now);
}

static void load(struct orders *orders, uint32_t state)
{
	memcpy(orders->now, orders->states.words + (size_t)(state - 1) * orders->states.width,
	       orders->size);
}

static void add_now(struct orders *orders, struct numbers *list)
{
	const uint32_t state = tuples_add(&orders->states, (const void *)orders->now);

	budget_work(orders->instance->budget, orders->states.width + list->count / 4);
	for (uint32_t i = 0; i < list->count; i++)
		if (list->items[i] == state)
			return;
	if (state)
		numbers_add(list, orders->instance->budget, state);
}

static bool is_void(const struct orders *orders)
{
	return orders->unsettled || orders->cut_off || orders->instance->budget->spent;
}

/* The specification may choose as suits it, but not the constants. The run has to settle those. */
static void find_unsettled(struct orders *orders)
{
	const struct instance *instance = orders->instance;
	size_t cell = 0;

	if (!memcmp(orders->constants, orders->given, instance->constants_size))
		return;
	while (orders->constants[cell] == orders->given[cell])
		cell++;
	orders->unsettled_cell = cell;
	list_each(item, instance->model->variables) {
		const struct variable *variable = *item;

		if (!variable->system && !variable->field && orders->in.cells[variable->index] &&
		    orders->in.cells[variable->index] <= orders->constants + cell)
			orders->unsettled = variable;
	}
}

static void take_effect(struct orders *orders, const struct method *method, int thread)
{
	struct spec_state *now = orders->now;

	if (method != orders->spec->init)
		now->done |= 1U << thread;
	if (method->result)
		now->results[thread] = *orders->in.cells[method->result->index];
	memset(orders->locals, UNSET, orders->nr_locals);
}

static void step(struct orders *orders, uint32_t from, const struct method *method, int thread,
		 const int8_t *arguments)
{
	struct spec_state *now = orders->now;
	struct interpreter *in = &orders->in;
	const struct label *label;

	load(orders, from);
	label = place_label(method, now->place);
	list_each(edge, label->edges) {
		interpreter_enter(in, thread, method, orders->locals);
		do {
			load(orders, from);
			if (arguments)
				memcpy(orders->locals, arguments, method->nr_parameters);
			interpret(in, (*edge)->body);
			budget_work(orders->instance->budget, in->work + 1);
			find_unsettled(orders);
			orders->cut_off |= in->cut_off;
			orders->doubtful |= in->guessed || in->narrowed;
			if (is_void(orders))
				return;
			if (in->blocked)
				continue;
			now->place = label_place((*edge)->to);
			now->thread = now->place ? thread : 0;
			if (!now->place)
				take_effect(orders, method, thread);
			add_now(orders, &orders->reached);
		} while (interpret_again(in));
	}
}

/* Lets pending calls take effect, one at a time, until that of one of the threads @until has. */
static void extend(struct orders *orders, const struct pending *pending, unsigned int until)
{
	for (uint32_t i = 0; i < orders->reached.count && !is_void(orders); i++) {
		const uint32_t from = orders->reached.items[i];
		struct spec_state state;

		load(orders, from);
		state = *orders->now;
		for (int thread = 0; thread < CLIENT_MAX_THREADS && !(state.done & until);
		     thread++) {
			const struct client_call *call = pending->calls[thread];

			if (call && !(state.done >> thread & 1) && !is_void(orders) &&
			    (!state.place || state.thread == thread))
				step(orders, from, orders->own ? call->method : call->method->spec,
				     thread, call->arguments);
		}
	}
}

static void begin(struct orders *orders, const int8_t *constants)
{
	orders->given = constants;
	memcpy(orders->constants, constants, orders->instance->constants_size);
	orders->reached.count = orders->kept.count = 0;
	orders->unsettled = NULL;
	orders->cut_off = orders->doubtful = false;
}

static int compare(const void *a, const void *b)
{
	return (*(const uint32_t *)a > *(const uint32_t *)b) -
	       (*(const uint32_t *)a < *(const uint32_t *)b);
}

static uint32_t set_of(struct orders *orders, struct numbers *states)
{
	uint32_t set = 0;

	if (states->count > 1)
		qsort(states->items, states->count, sizeof(*states->items), compare);
	for (uint32_t i = 0; i < states->count; i++)
		set = tuples_add(&orders->sets,
				 &(uint64_t){ (uint64_t)set << 32 | states->items[i] });
	return set;
}

/* Takes a state out of @set. */
static uint32_t take(const struct orders *orders, uint32_t *set)
{
	const uint64_t pair = orders->sets.words[*set - 1];

	*set = pair >> 32;
	return (uint32_t)pair;
}

uint32_t orders_start(struct orders *orders, const int8_t *constants)
{
	begin(orders, constants);
	memset(orders->now, 0, orders->size);
	instance_lay_out(orders->instance, &orders->in, orders->spec, orders->now->cells);
	memset(orders->locals, UNSET, orders->nr_locals);
	add_now(orders, &orders->kept);
	if (orders->kept.count)
		step(orders, orders->kept.items[0], orders->spec->init, 0, NULL);
	return set_of(orders, &orders->reached);
}

static bool is_allocated(const struct system *system, const struct variable *result)
{
	list_each(record, system->records)
		if (result && (*record)->type == result->type)
			return true;
	return false;
}

uint32_t orders_return(struct orders *orders, const int8_t *constants, uint32_t set,
		       const struct pending *pending, int thread, int result)
{
	struct spec_state *now = orders->now;

	begin(orders, constants);
	while (set)
		numbers_add(&orders->reached, orders->instance->budget, take(orders, &set));
	extend(orders, pending, 1U << thread);
	for (uint32_t i = 0; i < orders->reached.count; i++) {
		int8_t expected;

		load(orders, orders->reached.items[i]);
		expected = now->results[thread];
		if (!(now->done >> thread & 1))
			continue;
		if (expected != result && expected != UNSET) {
			/* Its new could have given any other object. */
			orders->doubtful |= result >= orders->instance->domain.values &&
					    expected >= orders->instance->domain.values &&
					    is_allocated(orders->spec,
							 pending->calls[thread]->method->result);
			continue;
		}
		now->done &= ~(1U << thread);
		now->results[thread] = 0;
		add_now(orders, &orders->kept);
	}
	return set_of(orders, &orders->kept);
}

static bool any_done(struct orders *orders)
{
	for (uint32_t i = 0; i < orders->reached.count; i++) {
		load(orders, orders->reached.items[i]);
		if (orders->now->done)
			return true;
	}
	return false;
}

/* Runs @pending from @state, until one of them takes effect. Returns whether any can. */
static bool can_go(struct orders *orders, uint32_t state, const struct pending *pending)
{
	orders->reached.count = 0;
	numbers_add(&orders->reached, orders->instance->budget, state);
	extend(orders, pending, ~0U);
	return any_done(orders);
}

/* Keeps the states that a call of @method can lead to from @state. */
static void try_calls(struct orders *orders, uint32_t state, const struct method *method,
		      int thread)
{
	int8_t arguments[MAX_VARIABLES];
	const struct client_call call = { method, .arguments = arguments };
	struct pending pending = {};

	pending.calls[thread] = &call;
	for (int number = 0; number < RESCUE_ARGUMENTS; number++) {
		int digits = number;

		for (size_t i = 0; i < method->nr_parameters; i++) {
			const int range =
				MIN(interpret_size(&orders->in, method->locals.items[i]->type),
				    orders->instance->domain.values);

			arguments[i] = digits % range;
			digits /= range;
		}
		if (digits || !can_go(orders, state, &pending))
			continue;
		for (uint32_t i = 0; i < orders->reached.count; i++) {
			load(orders, orders->reached.items[i]);
			if (orders->now->done) {
				orders->now->done = orders->now->results[thread] = 0;
				add_now(orders, &orders->kept);
			}
		}
	}
}

/*
 * With no specification to say that a wait is meant, it is taken to be if a few more calls could end
 * it, as an unlock would. Otherwise an algorithm that never unlocks would be its own excuse.
 */
static bool can_be_rescued(struct orders *orders, uint32_t state, const struct pending *pending)
{
	uint32_t next = 0;

	numbers_add(&orders->kept, orders->instance->budget, state);
	for (int calls = 0; calls <= RESCUE_CALLS; calls++) {
		for (const uint32_t end = orders->kept.count; next < end && !is_void(orders);
		     next++) {
			state = orders->kept.items[next];
			if (can_go(orders, state, pending))
				return true;
			for (int thread = 0; thread < orders->in.nr_threads && calls < RESCUE_CALLS;
			     thread++)
				list_each(method, orders->spec->methods)
					try_calls(orders, state, *method, thread);
		}
	}
	return false;
}

enum certainty orders_may_wait(struct orders *orders, const int8_t *constants, uint32_t set,
			       const struct pending *pending)
{
	enum certainty may = CERTAINLY_NOT;

	while (set) {
		const uint32_t state = take(orders, &set);

		begin(orders, constants);
		if (can_go(orders, state, pending))
			continue;
		if (orders->own && !can_be_rescued(orders, state, pending) && !is_void(orders))
			continue;
		if (!is_void(orders) && !orders->doubtful)
			return CERTAINLY;
		may = PERHAPS;
	}
	return may;
}
