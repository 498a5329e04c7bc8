// SPDX-License-Identifier: GPL-2.0
/* Sends obligations to the solver, and records their outcomes. */
#include "prove/obligations/prover.h"

#include <string.h>
#include <sys/param.h>

#include "prove/obligations/counter_model.h"
#include "prove/print.h"
#include "prove/smt/smt.h"

static enum answer solve(struct prover *prover, const struct obligation *obligation,
			 const struct term *formula)
{
	struct text text;
	const char *script;
	enum answer answer;

	smt_script(text_open(&text), prover->model, formula);
	script = text_close(&text);
	answer = solver_check(prover->solver, script);
	if (!prover->probing) {
		prover->queries++;
		if (prover->record)
			prover->record(prover->context,
				       arena_printf("%s: %s", obligation->name,
						    obligation->subject),
				       script, answer);
	}
	return answer;
}

static enum answer ask(struct prover *prover, const struct obligation *obligation,
		       const struct term *formula)
{
	const enum answer *known = term_map_get(&prover->answers, formula);
	enum answer answer;

	if (known)
		return *known;
	answer = solve(prover, obligation, formula);
	term_map_put(&prover->answers, formula, arena_copy(&answer, sizeof(answer)));
	return answer;
}

static enum outcome outcome_of(enum answer answer, enum answer wanted)
{
	if (answer >= ANSWER_UNKNOWN)
		return answer == ANSWER_UNKNOWN ? OUTCOME_RESIGNED : OUTCOME_TIMED_OUT;
	return answer == wanted ? OUTCOME_PROVED : OUTCOME_FAILED;
}

static void count(struct prover *prover, const char *name, enum outcome outcome)
{
	struct tally tally = { .name = name };

	list_each(known, prover->tallies) {
		if (!strcmp(known->name, name)) {
			known->outcomes[outcome]++;
			return;
		}
	}
	tally.outcomes[outcome] = 1;
	list_add(prover->tallies, tally);
}

/* Returns whether this outcome is worse than any so far. */
static bool record_failure(struct prover *prover, const struct obligation *obligation,
			   enum outcome outcome)
{
	if (outcome <= prover->failure.outcome)
		return false;
	prover->failure = (struct proof_failure){ outcome, prover->step, obligation->name,
						  obligation->subject, .site = obligation->site };
	return true;
}

static const struct term *premises(const struct prover *prover, const struct obligation *obligation)
{
	const struct state any = state_any(prover->model, "");
	const struct term *real = term_not(term_eq(any.self, term_literal(&thread_type, 0)));

	return term_and(term_and(real, evaluate_all(prover->model->axioms, &any)),
			obligation->given);
}

/* Gives the universal variables of a goal names, so that a counter-model can show them. */
static const struct term *open_goal(const struct term *goal, struct terms *witnesses)
{
	const struct term *symbol = goal->args[0];
	struct term_map change = {};

	if (goal->kind == TERM_IMPLIES)
		return term_implies(goal->args[0], open_goal(goal->args[1], witnesses));
	if (goal->kind != TERM_FORALL || symbol->key)
		return goal;
	list_add(*witnesses,
		 term_symbol(arena_printf("%s@some%zu", symbol->name + 1, witnesses->count),
			     symbol->type, NULL));
	term_map_put(&change, symbol, witnesses->items[witnesses->count - 1]);
	goal = term_replace(goal->args[1], &change);
	term_map_free(&change);
	return open_goal(goal, witnesses);
}

static enum outcome try_claim(struct prover *prover, const struct obligation *obligation,
			      const struct term *given, const struct claim *claim)
{
	struct proof_failure *failure = &prover->failure;
	struct terms witnesses = {};
	const struct term *doubt;
	enum outcome outcome;

	if (term_follows(given, claim->term))
		return OUTCOME_PROVED;
	doubt = term_and(given, term_not(open_goal(claim->term, &witnesses)));
	outcome = outcome_of(ask(prover, obligation, doubt), ANSWER_UNSAT);
	if (prover->probing || !record_failure(prover, obligation, outcome))
		return outcome;

	failure->claim = claim->what;
	if (claim->expr) {
		failure->claim = arena_printf("%s: %s", claim->what, expr_text(claim->expr));
		failure->claim_site = claim->expr->site;
	}
	/* The answer may have come from the cache, and then the solver no longer has its model. */
	if (outcome == OUTCOME_FAILED && solve(prover, obligation, doubt) == ANSWER_SAT)
		failure->sections = counter_model(prover->solver, prover->proof->system, doubt,
						  obligation->views, witnesses);
	return outcome;
}

enum outcome discharge(struct prover *prover, const struct obligation *obligation)
{
	const struct term *given = premises(prover, obligation);
	enum outcome worst = OUTCOME_PROVED;

	if (prover_failed(prover))
		return OUTCOME_FAILED;
	list_each(claim, obligation->claims) {
		const enum outcome outcome = try_claim(prover, obligation, given, claim);

		worst = MAX(worst, outcome);
		if (worst == OUTCOME_FAILED)
			break;
	}
	if (!prover->probing && obligation->claims.count)
		count(prover, obligation->name, worst);
	return worst;
}

/* Returns whether its label has other steps that are not dead. */
static bool mark_dead(struct prover *prover, const struct edge *edge)
{
	size_t dead = 0;

	list_add(prover->dead, edge);
	list_each(other, prover->dead)
		dead += (*other)->from == edge->from;
	return dead < edge->from->edges.count;
}

enum outcome try_formula(struct prover *prover, const struct obligation *obligation,
			 enum answer wanted)
{
	return outcome_of(ask(prover, obligation, obligation->given), wanted);
}

void record_outcome(struct prover *prover, const struct obligation *obligation,
		    enum outcome outcome, const char *claim)
{
	count(prover, obligation->name, outcome);
	if (record_failure(prover, obligation, outcome))
		prover->failure.claim = claim;
}

void require_possible(struct prover *prover, struct obligation obligation, const struct edge *edge)
{
	enum outcome outcome;

	if (prover_failed(prover))
		return;
	obligation.name = "Not vacuous";
	outcome = outcome_of(ask(prover, &obligation, premises(prover, &obligation)), ANSWER_SAT);
	if (outcome == OUTCOME_FAILED && edge && mark_dead(prover, edge))
		return;
	record_outcome(prover, &obligation, outcome,
		       "that it can happen at all, without which anything would follow");
}

void refuse(struct prover *prover, const char *name, struct explore_site site, const char *format,
	    ...)
{
	struct obligation obligation = { .name = name, .site = site };
	va_list args;

	va_start(args, format);
	obligation.subject = arena_vprintf(format, args);
	va_end(args);
	if (record_failure(prover, &obligation, OUTCOME_FAILED))
		count(prover, name, OUTCOME_FAILED);
}
