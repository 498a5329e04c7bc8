// SPDX-License-Identifier: GPL-2.0
/* Applies the steps of a reduction, and compares the result with the specification. */
#include "prove/reduction/reduction.h"

#include "prove/obligations/spec.h"
#include "prove/obligations/threads.h"
#include "prove/print.h"
#include "prove/reduction/rules.h"

static rule_fn *const rules[NR_RULES] = {
	[RULE_INVARIANT] = apply_annotate,
	[RULE_ANNOTATE] = apply_annotate,
	[RULE_ASSERT] = apply_assert,
	[RULE_ABSTRACT] = apply_abstract,
	[RULE_ADD] = apply_add,
	[RULE_HIDE] = apply_hide,
	[RULE_RIGHT] = apply_move,
	[RULE_LEFT] = apply_move,
	[RULE_CHOICE] = apply_choice,
	[RULE_LOOP] = apply_loop,
	[RULE_CANCEL] = apply_cancel,
	[RULE_ABSORB] = apply_absorb,
	[RULE_WEAK] = apply_weak,
};

/* A step of the source that can never be taken would make much of what follows trivial. */
static void check_source(const struct reduction *r)
{
	const struct state any = state_any(r->prover->model, "");

	list_each(method, r->program->system->methods)
		list_each(label, (*method)->labels)
			list_each(edge, (*label)->edges)
				require_possible(r->prover,
						 (struct obligation){
							 .subject = edge_subject(*edge),
							 (*label)->site,
							 execute((*edge)->body, &any, "a").guard },
						 *edge);
}

static void abstraction_holds(const void *notes, const struct state *after, bool closed,
			      struct claims *claims)
{
	claim_all(claims, "the abstraction", notes_at(notes, NOTE_ABSTRACTION, NULL), after);
}

/*
 * Corollary 1: the atomic program fails no assertion. Then rules 6, 1 and 7 at once: add the
 * specification's variables, with the abstraction as an invariant, and hide all the others.
 */
static void check_method(const struct reduction *r, const struct method *method, struct nodes start)
{
	const struct notes *notes = &r->prover->proof->notes;
	const struct state before = state_any(r->prover->model, "");
	struct symbolic_run run;
	struct obligation obligation = {
		.subject = method->name,
		.site = method->labels.items[0]->site,
		.given = term_and(evaluate_all(r->program->invariants, &before),
				  evaluate_all(notes_at(notes, NOTE_ABSTRACTION, NULL), &before)),
		.views = { { "before", &before, true },
			   { "the thread", &before, false },
			   { "after", &run.state, true },
			   { "the thread, after", &run.state, false } },
	};

	run = execute(start.items[0]->action->body, &before, "a");
	check_assertions(r->prover, obligation, &run);
	obligation.name = "Specification";
	obligation.given = term_and(obligation.given, run.guard);
	require_possible(r->prover, obligation, NULL);
	match_spec(r->prover, obligation,
		   &(struct abstract_step){ method->spec, method, &run.state,
					    method->result ? run.state.values[method->result->index]
							   : NULL,
					    abstraction_holds, notes });
}

static void conclude(const struct reduction *r)
{
	const struct program *program = r->program;
	const struct system *system = program->system;
	struct notes notes = {};

	for (size_t i = 0; i < system->methods.count; i++) {
		const struct nodes start = program->methods[i];

		if (start.count > 1 || !start.items[0]->action || start.items[0]->next.count) {
			refuse(r->prover, "Atomic", r->prover->proof->site,
			       "the script stops short: %s is not yet one action; see --steps",
			       system->methods.items[i]->name);
			return;
		}
	}
	list_each(note, program->init)
		list_add(notes, *note);
	list_each(note, r->prover->proof->notes)
		list_add(notes, *note);
	check_init(r->prover, &notes);
	for (size_t i = 0; i < system->methods.count && !prover_failed(r->prover); i++)
		check_method(r, system->methods.items[i], program->methods[i]);
}

/* A fact can be only at the start of an action, but code is for any action with such a step. */
static bool finds_its_action(const struct program *program, struct note *note)
{
	list_each(node, program->actions) {
		const struct action *action = (*node)->action;

		if (note->kind == NOTE_FACT
			    ? note_matches(note, action->edges.items[0])
			    : !!action_note(action, &(struct notes){ note, 1 }, NOTE_CODE))
			return true;
	}
	return false;
}

/* A note that applies to no action is refused, since it would otherwise seem to be proved. */
static void check_notes(const struct reduction *r, const struct step *step)
{
	list_each(note, step->notes) {
		if ((note->kind != NOTE_FACT && note->kind != NOTE_CODE) ||
		    (step->rule == RULE_ADD && note->label->method == r->program->system->init))
			continue;
		if (!finds_its_action(r->program, note))
			refuse(r->prover, "Script", step->site,
			       "no action %s %s any more; see --steps",
			       note->kind == NOTE_FACT ? "starts at" : "has", note->label->name);
	}
}

void prove_by_reduction(struct prover *prover, reduction_watcher *watcher, void *context)
{
	const struct reduction r = { prover, program_new(prover->proof->system) };

	check_source(&r);
	if (watcher)
		watcher(&r, NULL, context);
	list_each(step, prover->proof->steps) {
		prover->step = step;
		check_notes(&r, step);
		if (!prover_failed(prover) && !rules[step->rule](&r, step))
			refuse(prover, "Script", step->site,
			       "there is nothing that this step applies to; see --steps");
		if (prover_failed(prover))
			return;
		program_survey(r.program);
		if (watcher)
			watcher(&r, step, context);
	}
	prover->step = NULL;
	conclude(&r);
	check_threads(prover);
}

static char mover_type(void *context, const struct node *node)
{
	const struct reduction *r = context;
	const enum outcome right = check_mover(r, node, false), left = check_mover(r, node, true);

	if (!right || !left)
		return right ? 'L' : left ? 'R' : 'B';
	return right == OUTCOME_FAILED && left == OUTCOME_FAILED ? 'N' : '?';
}

void reduction_print(const struct reduction *r, const struct step *step, void *out)
{
	const struct exprs added = step ? notes_at(&step->notes, NOTE_INVARIANT, NULL)
					: (struct exprs){};
	struct reduction copy = *r;

	if (step)
		fprintf(out, "step %td, at %s:%u: %s\n", step - r->prover->proof->steps.items + 1,
			step->site.file, step->site.line, step->text);
	else
		fprintf(out,
			"%s, in do/either form; an action is a Right mover, a Left mover, Both or Neither\n",
			r->program->system->name);
	list_each(invariant, added) {
		fputs("  invariant ", out);
		print_wrapped(out, expr_text(*invariant), 12);
	}
	r->prover->probing = true;
	program_print(out, r->program, mover_type, &copy);
	r->prover->probing = false;
	fputc('\n', out);
}
