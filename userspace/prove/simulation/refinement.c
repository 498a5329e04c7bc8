// SPDX-License-Identifier: GPL-2.0
/*
 * Déharbe, Fejoz, Fontaine and Merz, "Verified incremental development of lock-free algorithms":
 * the well-formedness conditions (1) and (2), and the refinement conditions of figure 3.
 *
 * The figure lists the locals of a fixed set of threads. For any number of them, each local of the
 * abstract system is a map from threads, and so is its place. A step may be matched by none, by one
 * of its own thread's, by one of the thread that its label helps, or, if the label says so, by that
 * one and then its own. Any number of threads may then take a step that only observes. Calls and
 * returns are matched by calls and returns, with the same values.
 */
#include "prove/obligations/spec.h"
#include "prove/obligations/threads.h"
#include "prove/simulation/simulation.h"
#include "prove/smt/instantiate.h"

/* One step of one concrete thread. */
struct transition {
	struct prover *prover;
	const struct notes *notes;
	const struct system *abstract;
	const struct edge *edge;
	/* The method of the abstract system that this thread is in. */
	const struct method *method;
	struct state before;
	struct state other;
	struct symbolic_run run;
};

struct labels {
	const struct label **items;
	size_t count;
};

/* Those at which a thread can be. */
static struct labels places_of(const struct system *system)
{
	struct labels places = {};

	list_each(method, system->methods)
		for (size_t i = 1; i < (*method)->labels.count; i++)
			list_add(places, (*method)->labels.items[i]);
	return places;
}

static const struct term *holds(const struct notes *notes, enum note_kind kind,
				const struct label *label, const struct state *state)
{
	return evaluate_all(notes_at(notes, kind, label), state);
}

/* A label with no rely predicate relies on its own invariant. */
static void respects_rely(const struct transition *t, const struct label *label,
			  struct claims *claims)
{
	const struct state later = state_resume(&t->run.state, &t->other);
	const struct term *given = term_and(state_distinct(&t->before, &t->other),
					    holds(t->notes, NOTE_FACT, label, &t->other));
	const struct exprs relied = notes_at(
		t->notes, notes_find(t->notes, NOTE_RELY, label) ? NOTE_RELY : NOTE_FACT, label);

	list_each(expr, relied)
		list_add(*claims,
			 (struct claim){
				 term_implies(given, evaluate(*expr, &later, &t->other)),
				 arena_printf("what another thread relies on at %s", label->name),
				 *expr });
}

static void check_well_formed(const struct transition *t, struct obligation own)
{
	const struct labels places = places_of(t->prover->proof->system);
	const struct label *to = t->edge->to;
	struct obligation others = own;

	own.name = "Well-formed (1)";
	if (to)
		claim_all(&own.claims, arena_printf("the annotation of %s", to->name),
			  notes_at(t->notes, NOTE_FACT, to), &t->run.state);
	claim_all(&own.claims, "the invariant", notes_at(t->notes, NOTE_INVARIANT, NULL),
		  &t->run.state);
	discharge(t->prover, &own);

	others.name = "Well-formed (2)";
	list_each(label, places)
		respects_rely(t, *label, &others.claims);
	discharge(t->prover, &others);
}

/* The second half of (1): whatever keeps to the rely predicate keeps the annotation. */
static void check_rely(struct prover *prover, const struct label *label)
{
	const struct notes *notes = &prover->proof->notes;
	const struct exprs relied = notes_at(notes, NOTE_RELY, label);
	const struct state before = state_any(prover->model, ""),
			   after = state_any(prover->model, "later");
	struct obligation obligation = {
		"Well-formed (1)",
		arena_printf("the rely predicate of %s", label->name),
		label->site,
		term_and(holds(notes, NOTE_INVARIANT, NULL, &before),
			 holds(notes, NOTE_INVARIANT, NULL, &after)),
		.views = { { "before", &before, true },
			   { "this thread", &before, false },
			   { "after", &after, true } },
	};

	if (!relied.count)
		return;
	obligation.given = term_and(obligation.given, holds(notes, NOTE_FACT, label, &before));
	list_each(expr, relied)
		obligation.given = term_and(obligation.given, evaluate(*expr, &after, &before));
	claim_all(&obligation.claims, "the annotation", notes_at(notes, NOTE_FACT, label), &after);
	discharge(prover, &obligation);
}

static const struct term *is_at(const struct transition *t, const struct state *state,
				const struct term *thread, int place)
{
	return term_eq(term_select(state->values[t->abstract->place->index], thread),
		       term_literal(&int_type, place));
}

static void move_to(const struct transition *t, struct state *state, const struct term *thread,
		    int place)
{
	state_set_entry(state, t->abstract->place, thread, term_literal(&int_type, place));
}

/* @state, as abstract @thread sees it from inside @method. */
static struct state become(const struct state *state, const struct term *thread,
			   const struct method *method)
{
	struct state view = *state;

	view.self = thread;
	list_each(local, method->locals)
		if ((*local)->by_thread)
			view.values[(*local)->index] =
				term_select(state->values[(*local)->by_thread->index], thread);
	return view;
}

/* The gluing invariant of a thread at @label, which includes that its parameters agree. */
static const struct term *glued(const struct transition *t, const struct label *label,
				const struct state *state)
{
	const struct method *concrete = label->method,
			    *abstract = system_method(t->abstract, concrete->name);
	const struct state view = become(state, state->self, abstract);
	const struct term *glue = holds(t->notes, NOTE_GLUE, label, state);

	for (size_t i = 0; i < concrete->nr_parameters; i++)
		glue = term_and(glue, term_eq(view.values[abstract->locals.items[i]->index],
					      state->values[concrete->locals.items[i]->index]));
	return glue;
}

/* Of what the abstract system's own proof has shown, the part that is about its real state alone. */
static const struct term *inherited(const struct transition *t, enum note_kind kind,
				    const struct label *label, const struct state *state)
{
	const struct exprs facts = notes_at(&t->abstract->proof->notes, kind, label);
	const struct term *all = TERM_TRUE;
	struct varset real = {};

	list_each(variable, state->model->variables)
		if (!(*variable)->system ||
		    ((*variable)->system == t->abstract && !(*variable)->proof))
			real = varset_or(real, varset_of((*variable)->index));
	list_each(fact, facts)
		if (varset_within((*fact)->reads, real))
			all = term_and(all, evaluate(*fact, state, NULL));
	return all;
}

static const struct term *abstract_invariants(const struct transition *t, const struct term *thread)
{
	const struct labels places = places_of(t->abstract);
	const struct term *all;

	if (!t->abstract->proof)
		return TERM_TRUE;
	all = inherited(t, NOTE_INVARIANT, NULL, &t->before);
	list_each(label, places) {
		const struct state view = become(&t->before, thread, (*label)->method);

		all = term_and(all, term_implies(is_at(t, &t->before, thread, (*label)->number),
						 inherited(t, NOTE_FACT, *label, &view)));
	}
	return all;
}

/* The abstract states that may follow, each with its condition. */
struct successors {
	struct symbolic_run *items;
	size_t count;
};

static void add_steps(const struct transition *t, const struct state *from,
		      const struct term *thread, const struct method *method,
		      struct successors *successors)
{
	const struct state view = become(from, thread, method);

	list_each(label, method->labels) {
		if (*label == method->labels.items[0] && *label != method_start(method))
			continue;
		list_each(edge, (*label)->edges) {
			const struct label *to = (*edge)->to;
			struct symbolic_run run = execute((*edge)->body, &view,
							  arena_printf("?s%zu", successors->count));

			run.guard = term_and(is_at(t, from, thread, (*label)->number), run.guard);
			list_each(local, method->locals)
				if (varset_has((*edge)->body->writes, (*local)->index))
					state_set_entry(&run.state, (*local)->by_thread, thread,
							run.state.values[(*local)->index]);
			move_to(t, &run.state, thread, to ? to->number : PLACE_DONE);
			list_add(*successors, run);
		}
	}
}

/* Adds each successor from @first on again, followed by a step of the thread itself. */
static void add_second_steps(const struct transition *t, size_t first,
			     struct successors *successors)
{
	const size_t end = successors->count;

	for (size_t i = first; i < end; i++) {
		const struct symbolic_run helped = successors->items[i];
		size_t added = successors->count;

		add_steps(t, &helped.state, t->before.self, t->method, successors);
		for (; added < successors->count; added++) {
			struct symbolic_run *both = &successors->items[added];

			both->guard = term_and(helped.guard, both->guard);
			list_each(choice, helped.choices)
				list_add(both->choices, *choice);
		}
	}
}

/* The maps that hold each abstract thread's place and locals. */
static struct varset thread_maps(const struct system *abstract)
{
	struct varset maps = varset_of(abstract->place->index);

	list_each(method, abstract->methods)
		list_each(local, (*method)->locals)
			if ((*local)->by_thread)
				maps = varset_or(maps, varset_of((*local)->by_thread->index));
	return maps;
}

/* Whether @step chooses nothing, and changes nothing of @from but its thread's entries in @maps. */
static bool only_observes(const struct symbolic_run *step, const struct state *from,
			  struct varset maps)
{
	list_each(variable, from->model->variables) {
		const unsigned int i = (*variable)->index;

		if (!(*variable)->method && !varset_has(maps, i) &&
		    step->state.values[i] != from->values[i])
			return false;
	}
	return !step->choices.count;
}

/*
 * Has each thread that @who selects take a step from @state, if it has one that only observes. Such
 * steps commute, and only finitely many threads are in a call, so the abstract system can take them
 * one by one. The maps that result are new symbols, named by @tag. Returns their definitions.
 */
static const struct term *help_all(const struct transition *t, const struct expr *who,
				   struct state *state, const char *tag)
{
	const struct term *thread = variable_symbol(who->variable, "?"), *defined = TERM_TRUE;
	const struct term *selected = evaluate(who->a, &t->before, NULL);
	const struct varset maps = thread_maps(t->abstract);
	const struct state from = *state;
	struct successors steps = {};

	list_each(method, t->abstract->methods)
		add_steps(t, &from, thread, *method, &steps);
	list_each(variable, from.model->variables) {
		const unsigned int i = (*variable)->index;
		const struct term *entry, *unchanged;

		if (!varset_has(maps, i))
			continue;
		entry = unchanged = term_select(from.values[i], thread);
		list_each(step, steps)
			if (only_observes(step, &from, maps))
				entry = term_ite(term_and(selected, step->guard),
						 term_select(step->state.values[i], thread), entry);
		if (entry == unchanged)
			continue;
		state->values[i] = variable_symbol(*variable, tag);
		entry = term_eq(term_select(state->values[i], thread), entry);
		defined = term_and(defined, term_quantify(TERM_FORALL, thread, entry));
	}
	return defined;
}

/* That all is glued again, in a state that has the concrete step's effect and an abstract one's. */
static const struct term *reglued(const struct transition *t, struct state after)
{
	const struct labels places = places_of(t->prover->proof->system);
	const struct variable *result = t->edge->from->method->result;
	const struct state other = state_enter(&t->before, "?u");
	const struct term *all;
	struct state later;

	if (t->edge->to) {
		all = glued(t, t->edge->to, &after);
	} else {
		all = is_at(t, &after, after.self, PLACE_DONE);
		if (result)
			all = term_and(
				all,
				term_eq(term_select(
						after.values[t->method->result->by_thread->index],
						after.self),
					after.values[result->index]));
		move_to(t, &after, after.self, PLACE_IDLE);
	}
	all = term_and(all, holds(t->notes, NOTE_ABSTRACTION, NULL, &after));
	later = state_resume(&after, &other);
	list_each(label, places) {
		const struct term *given = term_and(state_distinct(&t->before, &other),
						    holds(t->notes, NOTE_FACT, *label, &other));

		given = term_and(given, glued(t, *label, &other));
		all = term_and(all, for_all_threads(&other,
						    term_implies(given, glued(t, *label, &later))));
	}
	return all;
}

/* The conclusion of figure 3, with a bound symbol for each abstract variable that can change. */
static const struct term *some_successor(const struct transition *t, const struct state *from,
					 struct successors successors)
{
	const struct term *steps = TERM_FALSE;
	struct state after = *from;
	struct varset changed = {};
	struct terms symbols = {};

	list_each(variable, from->model->variables) {
		const unsigned int i = (*variable)->index;

		list_each(next, successors) {
			if ((*variable)->method || next->state.values[i] == from->values[i] ||
			    varset_has(changed, i))
				continue;
			changed = varset_or(changed, varset_of(i));
			after.values[i] = variable_symbol(*variable, "?next");
			list_add(symbols, after.values[i]);
		}
	}
	list_each(next, successors) {
		steps = term_or(steps,
				term_and(next->guard, state_same(&after, &next->state, changed)));
		list_each(choice, next->choices)
			list_add(symbols, *choice);
	}
	return term_exists(symbols, term_and(steps, reglued(t, after)), t->prover->instantiate);
}

static void check_refines(const struct transition *t, struct obligation obligation)
{
	const struct label *from = t->edge->from;
	const struct note *helps = notes_find(t->notes, NOTE_HELPS, from);
	const struct note *all = notes_find(t->notes, NOTE_HELPS_ALL, from);
	const struct term *defined = TERM_TRUE;
	const struct term *self = t->before.self,
			  *given = holds(t->notes, NOTE_ABSTRACTION, NULL, &t->before);
	struct successors successors = {};
	struct state state = t->run.state;

	if (from == from->method->labels.items[0]) {
		given = term_and(given, is_at(t, &state, self, PLACE_IDLE));
		move_to(t, &state, self, method_start(t->method)->number);
		for (size_t i = 0; i < t->method->nr_parameters; i++)
			state_set_entry(&state, t->method->locals.items[i]->by_thread, self,
					state.values[from->method->locals.items[i]->index]);
	} else {
		given = term_and(given, term_and(glued(t, from, &t->before),
						 abstract_invariants(t, self)));
	}

	list_add(successors, (struct symbolic_run){ state, .guard = TERM_TRUE });
	add_steps(t, &state, self, t->method, &successors);
	if (helps) {
		const struct term *helped = evaluate(helps->expr, &t->before, NULL);
		const size_t first = successors.count;

		given = term_and(given, abstract_invariants(t, helped));
		list_each(method, t->abstract->methods)
			add_steps(t, &state, helped, *method, &successors);
		if (helps->then_self)
			add_second_steps(t, first, &successors);
	}
	/* A new symbol could not depend on a successor's choices, which are bound. */
	for (size_t i = 0; all && i < successors.count; i++)
		if (!successors.items[i].choices.count)
			defined = term_and(defined,
					   help_all(t, all->expr, &successors.items[i].state,
						    arena_printf("helped%zu", i)));
	obligation.name = "Refinement";
	obligation.given = term_and(obligation.given, given);
	list_add(obligation.claims,
		 (struct claim){
			 term_implies(defined, some_successor(t, &state, successors)),
			 .what = arena_printf(
				 "that stuttering, or %s of %s, restores the gluing invariants",
				 helps && helps->then_self ? "one or two steps" : "one step",
				 t->abstract->name) });
	discharge(t->prover, &obligation);
	require_possible(t->prover, obligation, t->edge);
}

/* @glue is false for the well-formedness conditions, which come first since refinement needs them. */
static void check_edge(struct prover *prover, const struct edge *edge, bool glue)
{
	const struct proof *proof = prover->proof;
	struct transition t = { prover,
				&proof->notes,
				proof->abstract,
				edge,
				system_method(proof->abstract, edge->from->method->name),
				.before = state_any(prover->model, "") };
	struct obligation obligation = {
		.subject = edge_subject(edge),
		.site = edge->from->site,
		.given = term_and(holds(t.notes, NOTE_INVARIANT, NULL, &t.before),
				  holds(t.notes, NOTE_FACT, edge->from, &t.before)),
		.views = { { "before", &t.before, true },
			   { "this thread", &t.before, false },
			   { "the other thread", &t.other, false },
			   { "after", &t.run.state, true },
			   { "this thread, after", &t.run.state, false } },
	};

	t.other = state_enter(&t.before, "u");
	t.run = execute(edge_with_code(edge, t.notes), &t.before, "a");
	if (!glue)
		check_assertions(prover, obligation, &t.run);
	obligation.given = term_and(obligation.given, t.run.guard);
	glue ? check_refines(&t, obligation) : check_well_formed(&t, obligation);
}

static void check_edges(struct prover *prover, bool glue)
{
	list_each(method, prover->proof->system->methods)
		list_each(label, (*method)->labels)
			list_each(edge, (*label)->edges)
				check_edge(prover, *edge, glue);
}

void prove_by_refinement(struct prover *prover)
{
	const struct labels places = places_of(prover->proof->system);

	check_init(prover, &prover->proof->notes);
	list_each(label, places)
		check_rely(prover, *label);
	check_edges(prover, false);
	check_edges(prover, true);
	check_threads(prover);
}
