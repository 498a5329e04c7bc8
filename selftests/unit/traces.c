// SPDX-License-Identifier: GPL-2.0
#include "traces.h"

#include <setjmp.h>
#include <string.h>

#include <cmocka.h>

#include "check/tuples.h"
#include "prove/run/interpret.h"

#define MAX_THREADS 3
#define MAX_SHARED 64
#define MAX_LOCALS 16

/* A method is a graph of these. A move without a body takes no time, and one to NULL returns. */
struct place {
	LIST(struct move {
		const struct stmt *body;
		const struct place *to;
	})
	moves;
};

struct call {
	const struct method *method;
	const struct place *start;
	int thread;
	int arguments[2];
};

/* Compared byte by byte. A thread that is between calls has no place. */
struct world {
	const struct place *places[MAX_THREADS];
	struct trace trace;
	int8_t shared[MAX_SHARED];
	int8_t locals[MAX_THREADS][MAX_LOCALS];
};

struct walk {
	const struct model *model;
	const struct system *system;
	LIST(struct call) calls;
	struct interpreter in;
	struct world now;
	struct tuples worlds;
	struct tuples traces_seen;
	struct traces traces;
};

static const struct place *from_source(const struct method *method)
{
	const int first = method->labels.items[0]->number;
	const int last = method->labels.items[method->labels.count - 1]->number;
	struct place *places = arena_alloc((last - first + 1) * sizeof(*places));

	list_each(label, method->labels)
		list_each(edge, (*label)->edges)
			list_add(places[(*label)->number - first].moves,
				 (struct move){ (*edge)->body,
						(*edge)->to ? &places[(*edge)->to->number - first]
							    : NULL });
	return places;
}

static const struct place *from_tree(struct nodes nodes, const struct place *end)
{
	struct place *place = arena_alloc(sizeof(*place));

	list_each(item, nodes) {
		const struct node *node = *item;
		struct move move = { node->action ? node->action->body : NULL,
				     from_tree(node->next, end) };

		if (!node->action) {
			struct place *head = arena_alloc(sizeof(*head));

			list_add(head->moves, move);
			list_add(head->moves, (struct move){ .to = from_tree(node->body, head) });
			move.to = head;
		}
		list_add(place->moves, move);
	}
	return nodes.count ? place : end;
}

static void read_scenario(struct walk *walk, const struct program *program, bool source,
			  const char *text)
{
	char *rest = arena_printf("%s", text), *thread, *words, name[32];

	for (; (thread = strsep(&rest, "|")); walk->in.nr_threads++) {
		while ((words = strsep(&thread, ","))) {
			struct call call = { .thread = walk->in.nr_threads };
			const int count = sscanf(words, "%31s %d %d", name, call.arguments,
						 call.arguments + 1);
			size_t i = 0;

			call.method = system_method(walk->system, name);
			assert_non_null(call.method);
			assert_int_equal(count, 1 + call.method->nr_parameters);
			while (walk->system->methods.items[i] != call.method)
				i++;
			call.start = source ? from_source(call.method)
					    : from_tree(program->methods[i], NULL);
			list_add(walk->calls, call);
		}
	}
	assert_in_range(walk->in.nr_threads, 2, MAX_THREADS);
	assert_in_range(walk->calls.count, 2, MAX_CALLS);
}

static void lay_out_shared(struct walk *walk)
{
	size_t used = 0;

	list_each(item, walk->model->variables) {
		const struct variable *variable = *item;
		const size_t size = variable->key ? DOMAIN : 1;

		if (variable->method || (variable->system && variable->system != walk->system))
			continue;
		assert_true(used + size <= MAX_SHARED);
		walk->in.cells[variable->index] = walk->now.shared + used;
		memset(walk->now.shared + used,
		       !variable->system		     ? 2
		       : variable->field && !variable->ghost ? UNSET
							     : 0,
		       size);
		used += size;
	}
}

static void become(struct walk *walk, int thread, const struct method *method)
{
	assert_in_range(method->locals.count, 0, MAX_LOCALS);
	walk->in.self = thread + 1;
	for (size_t i = 0; i < method->locals.count; i++)
		walk->in.cells[method->locals.items[i]->index] = &walk->now.locals[thread][i];
}

/* Returns whether it is new. */
static bool add_to(struct tuples *set, const void *item, size_t size)
{
	uint64_t words[sizeof(struct world) / sizeof(uint64_t)] = {};
	const uint32_t count = set->count;

	set->width = (size + sizeof(*words) - 1) / sizeof(*words);
	assert_true(tuples_add(set, memcpy(words, item, size)));
	return set->count > count;
}

static void reach(struct walk *walk)
{
	if (!walk->in.blocked && add_to(&walk->worlds, &walk->now, sizeof(walk->now)) &&
	    add_to(&walk->traces_seen, &walk->now.trace, sizeof(walk->now.trace)))
		list_add(walk->traces.all, walk->now.trace);
}

static void begin_call(struct walk *walk, size_t index)
{
	const struct call *call = &walk->calls.items[index];
	struct trace *trace = &walk->now.trace;

	trace->begun |= 1 << index;
	trace->returned_before[index] = trace->returned;
	for (size_t i = 0; i < call->method->nr_parameters; i++)
		walk->now.locals[call->thread][i] = call->arguments[i];
}

static void end_call(struct walk *walk, size_t index)
{
	const struct call *call = &walk->calls.items[index];
	const struct variable *result = call->method->result;

	walk->now.trace.returned |= 1 << index;
	walk->now.trace.results[index] = result ? *walk->in.cells[result->index] : 0;
	memset(walk->now.locals[call->thread], UNSET, MAX_LOCALS);
}

static void take_moves(struct walk *walk, const struct world *from, size_t index,
		       const struct place *place)
{
	list_each(move, place->moves) {
		if (!move->body) {
			take_moves(walk, from, index, move->to);
			continue;
		}
		do {
			memcpy(&walk->now, from, sizeof(*from));
			if (!(from->trace.begun >> index & 1))
				begin_call(walk, index);
			interpret(&walk->in, move->body);
			walk->now.places[walk->calls.items[index].thread] = move->to;
			if (!move->to)
				end_call(walk, index);
			reach(walk);
		} while (interpret_again(&walk->in));
	}
}

static void start(struct walk *walk, const struct notes *ghost_code)
{
	const struct method *init = walk->system->init;

	assert_int_equal(init->labels.items[0]->edges.count, 1);
	lay_out_shared(walk);
	become(walk, 0, init);
	interpret(&walk->in, edge_with_code(init->labels.items[0]->edges.items[0], ghost_code));
	memset(walk->now.locals, UNSET, sizeof(walk->now.locals));
	reach(walk);
	assert_false(interpret_again(&walk->in));
}

struct traces traces_of(const struct model *model, const struct program *program, bool source,
			const char *scenario)
{
	struct budget budget = { .bytes = 2UL << 30, .quota = BUDGET_NO_QUOTA };
	struct walk *walk = arena_new(walk, model, program->system, .worlds.budget = &budget,
				      .traces_seen.budget = &budget);

	read_scenario(walk, program, source, scenario);
	start(walk, &program->init);
	for (size_t next = 0; next < walk->worlds.count; next++) {
		struct world world;
		int moved = -1;

		memcpy(&world, walk->worlds.words + next * walk->worlds.width, sizeof(world));
		for (size_t i = 0; i < walk->calls.count; i++) {
			const struct call *call = &walk->calls.items[i];

			if (call->thread == moved || world.trace.returned >> i & 1)
				continue;
			moved = call->thread;
			become(walk, moved, call->method);
			take_moves(walk, &world, i, world.places[moved] ?: call->start);
		}
	}
	tuples_free(&walk->traces_seen);
	tuples_free(&walk->worlds);
	assert_false(walk->in.cut_off);
	walk->traces.fails = walk->in.failed;
	return walk->traces;
}

/* A call that is pending in @old may have got any distance in @new, or nowhere. */
static bool covers(const struct trace *new, const struct trace *old)
{
	if (new->begun & ~old->begun || old->returned & ~new->returned)
		return false;
	for (int i = 0; i < MAX_CALLS; i++) {
		if (old->returned >> i & 1 && new->results[i] != old->results[i] &&
		    new->results[i] != UNSET)
			return false;
		if (new->begun >> i & 1 && old->returned_before[i] & ~new->returned_before[i])
			return false;
	}
	return true;
}

size_t traces_lost(const struct traces *old, const struct traces *new)
{
	size_t lost = 0;

	list_each(trace, old->all) {
		size_t i = 0;

		while (i < new->all.count && !covers(&new->all.items[i], trace))
			i++;
		lost += i == new->all.count;
	}
	return lost;
}
