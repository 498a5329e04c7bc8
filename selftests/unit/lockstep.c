// SPDX-License-Identifier: GPL-2.0
#include "lockstep.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "prove/run/interpret.h"

#define MAX_SHARED 256
#define MAX_LOCALS 48
#define MAX_ACCESSES 8
#define MAX_PAIRS 256
#define MAX_LABELS 512
/* Steps in a row that make no access. More are taken for a loop. */
#define MAX_SILENT_STEPS 16

/* What a step of the model does to a place. */
enum {
	READS = 1 << 0,
	WRITES = 1 << 1,
	COULD_WRITE = 1 << 2, /* it would have, had it read something else */
};

/* The trace of the C has no values for a lock, or for a plain write. */
static const struct {
	const char *name;
	unsigned int effects;
	bool has_values;
} kinds[NR_EVENT_KINDS] = {
	[EVENT_CALL] = { "access", 0, false },
	[EVENT_RETURN] = { "return", 0, false },
	[EVENT_LOAD] = { "load", READS, true },
	[EVENT_STORE] = { "store", WRITES, true },
	[EVENT_UPDATE] = { "xchg() or cmpxchg()", READS | WRITES, true },
	[EVENT_FAILED_CMPXCHG] = { "failed cmpxchg()", READS | COULD_WRITE, true },
	[EVENT_LOCK] = { "lock", READS | WRITES, false },
	[EVENT_UNLOCK] = { "unlock", WRITES, false },
	[EVENT_PLAIN_READ] = { "plain read", READS, true },
	[EVENT_PLAIN_WRITE] = { "plain write", WRITES, false },
};

/* What one step does to one cell. */
struct access {
	const struct variable *variable;
	const int8_t *cell;
	unsigned int effects;
	int found, left;
};

/* A value of @type in the model and in the C; or, with no @type, a cell and its address. */
struct pair {
	const struct type *type;
	int model;
	uintptr_t c;
};

/* A thread that is in no call, or in one that is skipped, has no @methods. */
struct world {
	const struct method *methods[EVENT_THREADS];
	const struct label *labels[EVENT_THREADS];
	int8_t shared[MAX_SHARED];
	int8_t locals[EVENT_THREADS][MAX_LOCALS];
	unsigned int nr_pairs;
};

/* The explorer's callback has no context. */
static struct {
	const struct tie *tie;
	const struct model *model;
	const struct system *system;
	const struct stmt *start;
	struct varset in_memory;
	struct interpreter in;
	struct world now;
	struct pair pairs[MAX_PAIRS];
	struct access accesses[MAX_ACCESSES];
	unsigned int nr_accesses;
	const struct part *parts[MAX_VARIABLES];
	const struct variable *words[MAX_VARIABLES];
	uint64_t edges_taken[MAX_LABELS];
	const char *difference;
} run;

static bool is_listed(const char *const list[TIE_LIST], const char *name)
{
	for (size_t i = 0; i < TIE_LIST && list[i]; i++)
		if (!strcmp(list[i], name))
			return true;
	return false;
}

static void note_access(struct interpreter *in, const struct variable *variable, int key, int value,
			bool writes)
{
	const int8_t *cell = in->cells[variable->index] + key;
	struct access *access = run.accesses;

	if (!varset_has(run.in_memory, variable->index))
		return;
	while (access < run.accesses + run.nr_accesses && access->cell != cell)
		access++;
	assert_true(access < run.accesses + MAX_ACCESSES);
	if (access == run.accesses + run.nr_accesses)
		run.accesses[run.nr_accesses++] = (struct access){ variable, .cell = cell };
	if (writes)
		access->left = value;
	else if (!access->effects)
		access->found = value;
	access->effects |= writes ? WRITES : READS;
}

static bool pair_off(const struct type *type, int model, uintptr_t c)
{
	for (const struct pair *pair = run.pairs; pair < run.pairs + run.now.nr_pairs; pair++)
		if (pair->type == type && (pair->model == model || pair->c == c))
			return pair->model == model && pair->c == c;
	assert_true(run.now.nr_pairs < MAX_PAIRS);
	run.pairs[run.now.nr_pairs++] = (struct pair){ type, model, c };
	return true;
}

static bool same_value(const struct type *type, int model, uintptr_t c)
{
	if (type == &int_type || type == &bool_type || !model || !c)
		return (uintptr_t)model == c;
	return pair_off(type, model, c);
}

static bool could_write(const struct label *label)
{
	list_each(edge, label->edges)
		if (varset_meets((*edge)->body->writes, run.in_memory))
			return true;
	return false;
}

static bool same_place_and_values(const struct access *access, const struct event *event)
{
	const struct variable *variable = access->variable;
	const struct part *part = run.parts[variable->index];
	const int8_t *word = run.in.cells[run.words[variable->index]->index] +
			     (access->cell - run.in.cells[variable->index]);
	const uintptr_t found = part ? part->extract(event->found) : event->found;
	const uintptr_t left = part ? part->extract(event->left) : event->left;

	if (!event->address || !pair_off(NULL, word - run.now.shared, event->address))
		return false;
	return !kinds[event->kind].has_values ||
	       ((!(access->effects & READS) || same_value(variable->type, access->found, found)) &&
		(!(access->effects & WRITES) || same_value(variable->type, access->left, left)));
}

static bool same_access(const struct label *label, const struct event *event)
{
	unsigned int effects = 0;

	if (!run.nr_accesses)
		return event->kind == EVENT_FAILED_CMPXCHG && !event->address;
	for (const struct access *access = run.accesses; access < run.accesses + run.nr_accesses;
	     access++) {
		if (same_place_and_values(access, event))
			effects |= access->effects;
		else if (!event->together || access->effects != READS ||
			 !same_place_and_values(access, event->together))
			return false;
	}
	if (effects == READS && could_write(label))
		effects |= COULD_WRITE;
	return effects == kinds[event->kind].effects;
}

static bool same_result(const struct method *method, const struct event *event)
{
	return event->kind == EVENT_RETURN &&
	       (!method->result || (uintptr_t)*run.in.cells[method->result->index] == event->found);
}

/* Takes steps that make no access, and then the one that @event stands for, if there is a way. */
static bool advance(const struct event *event, unsigned int silent_steps)
{
	const struct label *label = run.now.labels[event->thread];
	const struct world before = run.now;

	if (!label)
		return same_result(run.now.methods[event->thread], event);
	for (size_t i = 0; i < label->edges.count && silent_steps < MAX_SILENT_STEPS; i++) {
		/* It has its own choices, since those of the later steps are tried in between. */
		struct interpreter in = run.in;

		do {
			run.nr_accesses = 0;
			interpret(&in, label->edges.items[i]->body);
			if (in.cut_off)
				fail_msg("the scenario is too large for step %s", label->name);
			run.now.labels[event->thread] = label->edges.items[i]->to;
			if (!in.blocked && (run.nr_accesses || could_write(label)
						    ? same_access(label, event)
						    : advance(event, silent_steps + 1))) {
				run.edges_taken[label->number] |= UINT64_C(1) << i;
				return true;
			}
			run.now = before;
		} while (interpret_again(&in));
	}
	return false;
}

static void become(unsigned int thread, const struct method *method)
{
	assert_in_range(method->locals.count, 0, MAX_LOCALS);
	run.in.self = thread + 1;
	for (size_t i = 0; i < method->locals.count; i++)
		run.in.cells[method->locals.items[i]->index] = &run.now.locals[thread][i];
}

static void call(const struct event *event)
{
	const char *name = run.tie->method_of ? run.tie->method_of(event) : event->operation;
	const struct method *method = name ? system_method(run.system, name) : NULL;
	int8_t *locals = run.now.locals[event->thread];

	run.now.methods[event->thread] = method;
	if (!name)
		return;
	if (!method || method->nr_parameters != event->nr_args) {
		run.difference = arena_printf("the model has no %s with %u arguments", name,
					      event->nr_args);
		return;
	}
	run.now.labels[event->thread] = method->labels.items[0];
	memset(locals, UNSET, MAX_LOCALS);
	for (size_t i = 0; i < event->nr_args; i++)
		locals[i] = event->args[i];
}

static void follow(const struct event *event)
{
	const struct method *method = run.now.methods[event->thread];
	const struct label *label = run.now.labels[event->thread];

	if (event->kind == EVENT_CALL && !method) {
		call(event);
		return;
	}
	if (!method || (event->kind >= EVENT_PLAIN_READ && run.tie->is_constant &&
			run.tie->is_constant(event)))
		return;
	become(event->thread, method);
	if (!advance(event, 0))
		run.difference = arena_printf("%s, at %s, cannot match the C's %s of %#" PRIxPTR
					      ", at or after %s:%u",
					      method->name, label ? label->name : "its end",
					      kinds[event->kind].name, event->found,
					      event->file ?: "?", event->line);
	if (event->kind == EVENT_RETURN)
		run.now.methods[event->thread] = NULL;
}

/* An int constant is the size that the target was asked for. Other constants are left open. */
static int first_value(const struct variable *variable, unsigned int words)
{
	if (!variable->system)
		return variable->type == &int_type && !variable->key ? (int)words : UNSET;
	return variable->field && !variable->ghost ? UNSET : 0;
}

static void lay_out(unsigned int words)
{
	size_t used = 0;

	run.now = (struct world){};
	list_each(item, run.model->variables) {
		const struct variable *variable = *item;
		const size_t size = variable->key ? DOMAIN : 1;

		if (variable->method || variable->proof ||
		    (variable->system && variable->system != run.system))
			continue;
		assert_true(used + size <= MAX_SHARED);
		run.in.cells[variable->index] = run.now.shared + used;
		memset(run.now.shared + used, first_value(variable, words), size);
		used += size;
	}
	/* The plain values pass for objects that have been allocated, so that new leaves them alone. */
	list_each(record, run.system->records)
		for (int value = 1; value < run.tie->values; value++)
			run.in.cells[(*record)->maker->index][value] = EVENT_THREADS;
}

static void set_up(unsigned int words)
{
	struct interpreter in;

	lay_out(words);
	if (run.system->init)
		become(EVENT_THREADS - 1, run.system->init);
	in = run.in;
	in.watch = NULL;
	do {
		lay_out(words);
		interpret(&in, run.start);
	} while (in.blocked && interpret_again(&in));
	assert_false(in.blocked);
}

static void follow_all(const struct execution *execution)
{
	if (!run.difference)
		set_up(execution->words);
	for (size_t i = 0; i < execution->count && !run.difference; i++) {
		struct event event = execution->events[i];

		if (!run.tie->abstract || run.tie->abstract(execution, i, &event))
			follow(&event);
	}
}

static void compare_steps_taken(const struct method *method)
{
	list_each(label, method->labels) {
		for (size_t i = 0; i < (*label)->edges.count; i++) {
			const char *name = (*label)->edges.items[i]->name;
			const bool taken = run.edges_taken[(*label)->number] >> i & 1;

			if (taken == is_listed(run.tie->never_taken, name))
				run.difference =
					arena_printf("%sthe C %s step %s\n", run.difference ?: "",
						     taken ? "takes" : "never takes", name);
		}
	}
}

static const struct variable *in_memory_called(const char *name)
{
	list_each(variable, run.model->variables)
		if (varset_has(run.in_memory, (*variable)->index) &&
		    !strcmp((*variable)->name, name))
			return *variable;
	fail_msg("the model has no variable %s", name);
	return NULL;
}

static void find_words(void)
{
	list_each(item, run.model->variables) {
		const struct variable *variable = *item;

		if (variable->system != run.system || variable->method || variable->ghost ||
		    variable->fixed || is_listed(run.tie->only_in_model, variable->name))
			continue;
		run.in_memory = varset_or(run.in_memory, varset_of(variable->index));
		run.words[variable->index] = variable;
	}
	for (const struct part *part = run.tie->parts; part->variable; part++) {
		const unsigned int index = in_memory_called(part->variable)->index;

		run.parts[index] = part;
		run.words[index] = in_memory_called(part->word);
	}
}

static void read_model(const char *file)
{
	const char *error = NULL;

	run.model = model_read(file ?: run.tie->model, &error);
	if (!run.model) {
		fail_msg("%s", error);
		return;
	}
	/* A file may only prove an algorithm that it imports. */
	list_each(proof, run.model->proofs)
		if (!run.tie->algorithm || !strcmp((*proof)->system->name, run.tie->algorithm))
			run.system = (*proof)->system;
	assert_non_null(run.system);
	run.start = run.system->init ? run.system->init->labels.items[0]->edges.items[0]->body
				     : &skip;
	list_each(axiom, run.model->axioms)
		run.start = stmt_then(stmt_check(STMT_ASSUME, *axiom, true), run.start);
	list_each(method, run.system->methods)
		list_each(label, (*method)->labels)
			assert_in_range((*label)->number, 0, MAX_LABELS - 1);
}

static bool agree_on(const char *const scenarios[TIE_LIST], unsigned int preemptions)
{
	for (size_t i = 0; i < TIE_LIST && scenarios[i] && !run.difference; i++) {
		if (!events_explore(run.tie->target ?: run.tie->model, scenarios[i], preemptions,
				    follow_all))
			run.difference = run.difference ?: "the C fails";
		if (run.difference)
			run.difference = arena_printf("in '%s', %s", scenarios[i], run.difference);
	}
	return !run.difference;
}

const char *lockstep_compare(const struct tie *tie, const char *file)
{
	memset(&run, 0, sizeof(run));
	run.tie = tie;
	run.in = (struct interpreter){ .nr_threads = EVENT_THREADS, .watch = note_access };
	read_model(file);
	find_words();
	if (!agree_on(tie->large_scenarios, 2) || !agree_on(tie->scenarios, 3))
		return run.difference;
	list_each(method, run.system->methods)
		compare_steps_taken(*method);
	return run.difference;
}
