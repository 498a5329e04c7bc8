// SPDX-License-Identifier: GPL-2.0
/*
 * The obligations of a proof hold in every structure that satisfies its assumptions. That says
 * nothing about concurrency if the only such structures have one thread, or room for one node.
 */
#include "prove/obligations/threads.h"

#include "prove/obligations/growth.h"
#include "prove/obligations/spec.h"
#include "prove/print.h"

/* Limits on the search for a run: its length, and the steps tried for a method and for an assume. */
#define MAX_STEPS 200
#define MAX_TRIES 4000
#define MAX_TARGET_TRIES 200

/* @assumed is the axioms, and that @init gets through. If @alike, neither singles a thread out. */
struct setting {
	struct prover *prover;
	const struct system *system;
	struct symbolic_run init;
	const struct term *assumed;
	bool alike;
};

/**
 * struct search - a search for a run in which one thread makes some calls, and then another does
 * @setting: the proof
 * @obligation: what the run is to show
 * @target: if not NULL, an assume that both must get past. The run ends when the second has
 * @calls: the calls
 * @handover: how many of them are the first thread's
 * @max_rounds: how often a call may jump backwards
 * @may_help: each call may stop once, while the other thread makes a whole call
 * @tries: how many more steps may be tried
 * @obstructed: @target has held a thread back
 * @outcome: what to report if there is no run
 */
struct search {
	const struct setting *setting;
	struct obligation obligation;
	const struct expr *target;
	LIST(const struct method *) calls;
	size_t handover;
	unsigned int max_rounds;
	bool may_help;
	unsigned int tries;
	bool obstructed;
	enum outcome outcome;
};

/* A call that has stopped for another thread's. */
struct waiter {
	const struct label *label;
	const struct state *state;
};

/* How far a run has got, and on what condition. @rounds are the backward jumps of this call. */
struct progress {
	size_t call;
	unsigned int steps;
	unsigned int rounds;
	bool past_target;
	bool helped;
	const struct waiter *waiter;
	const struct term *guard;
};

static const struct term *sample(const struct type *type, unsigned int number)
{
	return term_symbol(arena_printf("sample%u@%s", number, type->name), type, NULL);
}

static const struct term *has_two(const struct type *type)
{
	const struct term *a = sample(type, 0), *b = sample(type, 1), *null = term_zero(type, NULL);

	return term_not(term_or(term_eq(a, b), term_or(term_eq(a, null), term_eq(b, null))));
}

static bool must_be_unbounded(const struct system *system, const struct type *type)
{
	list_each(record, system->records)
		if ((*record)->type == type)
			return true;
	return type == &thread_type;
}

/* @formula, which holds in @running if that is not NULL, must bound neither threads nor objects. */
static void check_unbounded(const struct setting *s, struct obligation obligation,
			    const struct term *formula, const struct state *running)
{
	obligation.given = term_and(s->assumed, formula);
	list_each(type, s->prover->model->types)
		if (!prover_failed(s->prover) && must_be_unbounded(s->system, *type) &&
		    quantifies_over(formula, *type))
			record_outcome(
				s->prover, &obligation,
				check_growth(s->prover, obligation, sample(*type, 0), TERM_TRUE,
					     running),
				arena_printf("that any number of values of type %s can exist",
					     (*type)->name));
}

/* With fewer than two values of a type, no mix-up of them could show. */
static void check_inhabited(const struct setting *s, struct obligation obligation,
			    const struct term *formula)
{
	obligation.given = term_and(s->assumed, formula);
	list_each(type, s->prover->model->types) {
		if (prover_failed(s->prover) || !quantifies_over(formula, *type))
			continue;
		obligation.given = term_and(obligation.given, has_two(*type));
		record_outcome(s->prover, &obligation,
			       try_formula(s->prover, &obligation, ANSWER_SAT),
			       arena_printf("that type %s can have two values besides null",
					    (*type)->name));
	}
}

static void check_start(const struct setting *s)
{
	struct obligation obligation = { "Any number", "the axioms and the initial state",
					 s->system->init->labels.items[0]->site,
					 .given = s->assumed };

	list_each(axiom, s->prover->model->axioms)
		if (axiom == s->prover->model->axioms.items && !s->system->init->assumes.count)
			obligation.site = (*axiom)->site;
	check_unbounded(s, obligation, s->assumed, NULL);
	check_inhabited(s, obligation, s->assumed);
}

/* A quantifier in a step can count threads too, and can save its answer for a later assume. */
static void check_step(const struct setting *s, const struct edge *edge)
{
	const struct state before = state_any(s->prover->model, "later");
	const struct symbolic_run run = execute(edge->body, &before, "a");
	const struct term *effect = run.guard;

	list_each(item, s->prover->model->variables) {
		const struct variable *variable = *item;
		const struct term *value = run.state.values[variable->index];

		if (!varset_has(edge->body->writes, variable->index) || variable->ghost)
			continue;
		if (variable->key)
			value = term_select(value,
					    term_symbol(arena_printf("key@%u", variable->index),
							variable->key, NULL));
		effect = term_and(effect, term_eq(value, term_symbol(arena_printf("saved@%u",
										  variable->index),
								     variable->type, NULL)));
	}
	check_unbounded(s,
			(struct obligation){ "Any number", edge_subject(edge),
					     .site = edge->from->site },
			effect, &before);
}

/* If an assume reads nothing that @changing has, a thread that fails it once is shut out for good. */
static void check_admission(const struct setting *s, const struct assumption *assume,
			    struct varset changing)
{
	const struct obligation obligation = { "Any number",
					       arena_printf("assume %s", expr_text(assume->expr)),
					       assume->site, .given = s->assumed };
	const struct state any = state_any(s->prover->model, "later");
	struct state state = s->init.state;
	struct exprs conjuncts = {};

	check_inhabited(s, obligation, evaluate(assume->expr, &any, NULL));
	state.self = sample(&thread_type, 0);
	expr_split(assume->expr, &conjuncts);
	list_each(conjunct, conjuncts)
		if (!prover_failed(s->prover) && (*conjunct)->personal &&
		    !varset_meets((*conjunct)->reads, changing))
			record_outcome(s->prover, &obligation,
				       check_growth(s->prover, obligation, state.self,
						    evaluate(*conjunct, &state, NULL), NULL),
				       "that any number of threads can get past it");
}

/* Returns whether the search can go on from a question with this @outcome. */
static bool passes(struct search *search, enum outcome outcome)
{
	if (outcome != OUTCOME_PROVED && outcome != OUTCOME_FAILED) {
		search->outcome = outcome;
		search->tries = 0;
	}
	return outcome == OUTCOME_PROVED;
}

/* Whether a run that is possible if @so_far is, can meet the condition @next too. */
static bool is_possible(struct search *search, const struct term *so_far, const struct term *next)
{
	struct obligation obligation = search->obligation;

	if (term_follows(so_far, next))
		return true;
	obligation.given = term_and(term_and(obligation.given, has_two(&thread_type)),
				    term_and(so_far, next));
	return obligation.given != TERM_FALSE &&
	       passes(search, try_formula(search->setting->prover, &obligation, ANSWER_SAT));
}

/* Whether any number of threads could meet @trait, given that the first has met @guard. */
static bool is_common(struct search *search, const struct term *guard, const struct term *trait)
{
	struct obligation obligation = search->obligation;

	obligation.given = term_and(obligation.given, guard);
	return search->setting->alike ||
	       passes(search, check_growth(search->setting->prover, obligation,
					   sample(&thread_type, 0), trait, NULL));
}

/* The part of @stmt that comes before it assumes @target, or NULL if it need not. */
static const struct stmt *lead_up(const struct stmt *stmt, const struct expr *target)
{
	const struct stmt *part;

	if (stmt->kind != STMT_SEQUENCE && stmt->kind != STMT_ATOMIC)
		return stmt->kind == STMT_ASSUME && stmt->expr == target ? &skip : NULL;
	part = lead_up(stmt->a, target);
	if (part || !stmt->b)
		return part;
	part = lead_up(stmt->b, target);
	return part ? stmt_then(stmt->a, part) : NULL;
}

/* Whether the thread gets past the target by way of @lead, which starts in @state. */
static bool gets_past(struct search *search, const struct stmt *lead, const struct state *state,
		      struct progress at)
{
	const struct symbolic_run run = execute(lead, state, arena_printf("step%u", at.steps));
	const struct term *reached = term_and(at.guard, run.guard),
			  *holds = evaluate(search->target, &run.state, NULL);

	if (!is_possible(search, at.guard, run.guard))
		return false;
	if (is_possible(search, reached, holds) &&
	    (at.call >= search->handover ||
	     is_common(search, reached, term_implies(reached, holds))))
		return true;
	/* The first thread may only lack a call that would have prepared the way. */
	search->obstructed |= at.call >= search->handover || is_possible(search, reached, holds);
	return false;
}

static bool find_call(struct search *search, const struct state *state, struct progress at);
static bool find_steps(struct search *search, const struct label *label, const struct state *state,
		       struct progress at);

static bool find_help(struct search *search, const struct label *label, const struct state *state,
		      struct progress at)
{
	const struct waiter waiter = { label, state };
	struct state helper = state_enter(state, arena_printf("help%zu", at.call));

	helper.self = sample(&thread_type, at.call < search->handover);
	at.helped = true;
	at.waiter = &waiter;
	list_each(method, search->setting->system->methods)
		if (find_steps(search, (*method)->labels.items[0], &helper, at))
			return true;
	return false;
}

/* Goes on from a return. */
static bool find_sequel(struct search *search, const struct state *state, struct progress at)
{
	const struct waiter *waiter = at.waiter;
	struct state resumed;

	if (!waiter) {
		at.call++;
		return find_call(search, state, at);
	}
	resumed = state_resume(state, waiter->state);
	at.waiter = NULL;
	return find_steps(search, waiter->label, &resumed, at);
}

static bool find_steps(struct search *search, const struct label *label, const struct state *state,
		       struct progress at)
{
	list_each(edge, label->edges) {
		const struct stmt *lead = at.waiter ? NULL : lead_up((*edge)->body, search->target);
		const struct label *to = (*edge)->to;
		struct progress next = { at.call,
					 at.steps + 1,
					 at.rounds + (to && to->number <= label->number),
					 at.past_target || lead,
					 at.helped,
					 .waiter = at.waiter };
		struct symbolic_run run;

		if (next.steps > MAX_STEPS || next.rounds > search->max_rounds || !search->tries)
			continue;
		search->tries--;
		if (lead && !gets_past(search, lead, state, at))
			continue;
		if (lead && at.call >= search->handover)
			return true;
		run = execute((*edge)->body, state, arena_printf("step%u", at.steps));
		next.guard = term_and(at.guard, run.guard);
		if (is_possible(search, at.guard, run.guard) &&
		    (to ? find_steps(search, to, &run.state, next)
			: find_sequel(search, &run.state, next)))
			return true;
	}
	return search->may_help && !at.helped && find_help(search, label, state, at);
}

static bool find_call(struct search *search, const struct state *state, struct progress at)
{
	struct state caller;

	if (at.call == search->calls.count)
		return !search->target;
	if (at.call == search->handover &&
	    !(search->target ? at.past_target : is_common(search, TERM_TRUE, at.guard)))
		return false;
	caller = state_enter(state, arena_printf("call%zu", at.call));
	caller.self = sample(&thread_type, at.call >= search->handover);
	at.rounds = 0;
	at.helped = false;
	return find_steps(search, search->calls.items[at.call]->labels.items[0], &caller, at);
}

/* A call may need one @before it, as unlock does, or one @after it, as lock does. */
static bool find_run(struct search *search, const struct method *before,
		     const struct method *method, const struct method *after)
{
	search->calls = (typeof(search->calls)){};
	for (int second = 0; second < 2; second++) {
		search->handover = search->calls.count;
		if (before)
			list_add(search->calls, before);
		list_add(search->calls, method);
		if (after && !second)
			list_add(search->calls, after);
	}
	return find_call(search, &search->setting->init.state,
			 (struct progress){ .guard = TERM_TRUE });
}

static bool find_any_run(struct search *search, const struct method *method)
{
	const size_t count = method->system->methods.count;
	struct method *const *methods = method->system->methods.items;

	for (size_t a = 0; a <= count; a++)
		for (size_t b = 0; b <= count && search->tries; b++)
			if (find_run(search, b ? methods[b - 1] : NULL, method,
				     a ? methods[a - 1] : NULL))
				return true;
	return false;
}

/*
 * Two threads call @method, and both return. The second has made its call, and waits at the start,
 * while the first one runs: a lock allows no more than that.
 */
static void check_two_callers(const struct setting *s, const struct method *method)
{
	static const struct {
		unsigned int rounds;
		bool help;
	} tiers[] = { { 0, false }, { 2, false }, { 0, true }, { MAX_STEPS, false } };
	struct search search = {
		s,
		{ "Two threads", method->name, method->labels.items[0]->site, .given = s->assumed },
		.tries = MAX_TRIES,
		.outcome = OUTCOME_FAILED,
	};
	bool found = false;

	for (size_t i = 0; i < sizeof(tiers) / sizeof(*tiers) && !found; i++) {
		search.max_rounds = tiers[i].rounds;
		search.may_help = tiers[i].help;
		found = find_any_run(&search, method);
	}
	record_outcome(
		s->prover, &search.obligation, found ? OUTCOME_PROVED : search.outcome,
		"that any number of threads can call it, and that two calls that overlap can both return");
}

/* That run may have gone round @assume, which must not let one thread by and then stop the next. */
static void check_second_comer(const struct setting *s, const struct method *method,
			       const struct assumption *assume)
{
	struct search search = {
		s,
		{ "Two threads", arena_printf("assume %s", expr_text(assume->expr)), assume->site,
		  .given = s->assumed },
		assume->expr,
		.tries = MAX_TARGET_TRIES,
		.outcome = OUTCOME_FAILED,
	};

	if (find_any_run(&search, method) || !search.obstructed || !search.tries)
		return;
	search.may_help = true;
	search.tries = MAX_TRIES;
	if (!find_any_run(&search, method))
		record_outcome(s->prover, &search.obligation, search.outcome,
			       "that any number of threads can get past it");
}

static bool threads_are_alike(const struct setting *s)
{
	struct term_map parts = {};
	struct terms symbols = {};
	bool alike = true;

	term_gather(s->init.guard, &parts, &symbols);
	list_each(item, s->prover->model->variables) {
		const struct variable *variable = *item;

		if (!variable->method && !variable->ghost &&
		    (!variable->field || varset_has(s->prover->model->shared, variable->index)))
			term_gather(s->init.state.values[variable->index], &parts, &symbols);
	}
	term_map_free(&parts);
	list_each(symbol, symbols)
		alike &= (*symbol)->type != &thread_type && (*symbol)->key != &thread_type;
	return alike;
}

void check_threads(struct prover *prover)
{
	const struct system *system = prover->proof->system;
	const struct state blank = state_blank(prover->model);
	bool assumes = prover->model->axioms.count || system->init->assumes.count;
	struct setting s = { prover, .system = system };
	const struct stmt *init = NULL;
	struct varset changing = {};

	if (prover->failure.outcome)
		return;
	list_each(edge, system->init->labels.items[0]->edges)
		init = stmt_either(init, (*edge)->body);
	s.init = execute(init ?: &skip, &blank, "init");
	s.assumed = term_and(evaluate_all(prover->model->axioms, &blank), s.init.guard);
	s.alike = threads_are_alike(&s);

	check_start(&s);
	list_each(method, system->methods) {
		assumes |= (*method)->assumes.count;
		list_each(local, (*method)->locals)
			changing = varset_or(changing, varset_of((*local)->index));
		list_each(label, (*method)->labels) {
			list_each(edge, (*label)->edges) {
				changing = varset_or(changing, (*edge)->body->writes);
				check_step(&s, *edge);
			}
		}
	}
	list_each(method, system->methods) {
		list_each(assume, (*method)->assumes)
			check_admission(&s, assume, changing);
		if ((assumes || !s.alike) && !prover->failure.outcome)
			check_two_callers(&s, *method);
		list_each(assume, (*method)->assumes)
			if (!prover->failure.outcome)
				check_second_comer(&s, *method, assume);
	}
}
