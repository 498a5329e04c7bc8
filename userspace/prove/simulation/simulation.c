// SPDX-License-Identifier: GPL-2.0
/*
 * The six obligations of Derrick, Schellhorn and Wehrheim, "Mechanizing a correctness proof for a
 * lock-free concurrent stack", section 3. Their R is the invariants, the abstraction, and the
 * annotation of the thread's label. A thread is IDLE between calls, OUT where its label says so,
 * and else IN. Unlike theirs, the thread that must not be disturbed is known to be another.
 */
#include "prove/simulation/simulation.h"

#include "prove/obligations/spec.h"
#include "prove/obligations/threads.h"

/* One step of one thread, from any state in which R holds. */
struct transition {
	struct prover *prover;
	const struct notes *notes;
	const struct edge *edge;
	struct state before;
	struct state other;
	struct symbolic_run run;
};

/* A thread is OUT with @value if @out holds. */
struct status {
	const struct term *out;
	const struct term *value;
};

/* At the end of a call, which is a NULL @label, it must be OUT with its result. */
static struct status status_at(const struct transition *t, const struct label *label,
			       const struct state *state)
{
	const struct note *note = label ? notes_find(t->notes, NOTE_OUT, label) : NULL;
	const struct variable *result = t->edge->from->method->result;
	struct status status = { term_literal(&bool_type, !label),
				 result ? state->values[result->index] : TERM_TRUE };

	if (note) {
		status.out = evaluate(note->condition, state, NULL);
		status.value = note->expr ? evaluate(note->expr, state, NULL) : TERM_TRUE;
	}
	return status;
}

static void related(const void *context, const struct state *after, bool closed,
		    struct claims *claims)
{
	const struct transition *t = context;
	const struct state other = closed ? state_enter(&t->before, "?u") : t->other;
	const struct state later = state_resume(after, &other);
	const struct label *to = t->edge->to;

	if (to)
		claim_all(claims, arena_printf("the annotation of %s", to->name),
			  notes_at(t->notes, NOTE_FACT, to), after);
	claim_all(claims, "the abstraction", notes_at(t->notes, NOTE_ABSTRACTION, NULL), after);
	claim_all(claims, "the invariant", notes_at(t->notes, NOTE_INVARIANT, NULL), after);
	list_each(method, t->prover->proof->system->methods)
		list_each(label, (*method)->labels)
			claim_undisturbed(claims, (*label)->name,
					  notes_at(t->notes, NOTE_FACT, *label), &t->before, &other,
					  &later);
}

static void from_in(const struct transition *t, struct obligation obligation, struct status next)
{
	const struct label *from = t->edge->from;
	struct obligation silent;

	obligation.name = from == from->method->labels.items[0] ? "Invoke"
			  : t->edge->to				? "Before sync"
								: "Return before sync";
	if (next.out != TERM_TRUE) {
		silent = obligation;
		silent.given = term_and(silent.given, term_not(next.out));
		related(t, &t->run.state, false, &silent.claims);
		discharge(t->prover, &silent);
	}
	if (next.out != TERM_FALSE) {
		obligation.subject = arena_printf("%s, as the linearization point",
						  obligation.subject);
		obligation.given = term_and(obligation.given, next.out);
		match_spec(t->prover, obligation,
			   &(struct abstract_step){ from->method->spec, from->method, &t->run.state,
						    next.value, related, t });
	}
}

static void from_out(const struct transition *t, struct obligation obligation, struct status now,
		     struct status next)
{
	obligation.name = t->edge->to ? "After sync" : "Return after sync";
	list_add(obligation.claims,
		 (struct claim){ term_and(next.out, term_eq(now.value, next.value)),
				 .what = "that the thread stays OUT, with the same result" });
	related(t, &t->run.state, false, &obligation.claims);
	discharge(t->prover, &obligation);
}

static void check_edge(struct prover *prover, const struct edge *edge)
{
	struct transition t = { prover, &prover->proof->notes, edge,
				.before = state_any(prover->model, "") };
	struct obligation obligation = {
		.subject = edge_subject(edge),
		.site = edge->from->site,
		.views = { { "before", &t.before, true },
			   { "this thread", &t.before, false },
			   { "the other thread", &t.other, false },
			   { "after", &t.run.state, true },
			   { "this thread, after", &t.run.state, false } },
	};
	const struct term *given = evaluate_all(notes_at(t.notes, NOTE_INVARIANT, NULL), &t.before);
	struct status now, next;

	t.other = state_enter(&t.before, "u");
	t.run = execute(edge_with_code(edge, t.notes), &t.before, "a");
	given = term_and(given, evaluate_all(notes_at(t.notes, NOTE_ABSTRACTION, NULL), &t.before));
	given = term_and(given, evaluate_all(notes_at(t.notes, NOTE_FACT, edge->from), &t.before));
	obligation.given = given;
	check_assertions(prover, obligation, &t.run);
	obligation.given = given = term_and(given, t.run.guard);
	require_possible(prover, obligation, edge);

	now = status_at(&t, edge->from, &t.before);
	next = status_at(&t, edge->to, &t.run.state);
	if (now.out != TERM_TRUE) {
		obligation.given = term_and(given, term_not(now.out));
		from_in(&t, obligation, next);
	}
	if (now.out != TERM_FALSE) {
		obligation.given = term_and(given, now.out);
		from_out(&t, obligation, now, next);
	}
}

void prove_by_simulation(struct prover *prover)
{
	check_init(prover, &prover->proof->notes);
	list_each(method, prover->proof->system->methods)
		list_each(label, (*method)->labels)
			list_each(edge, (*label)->edges)
				check_edge(prover, *edge);
	check_threads(prover);
}
