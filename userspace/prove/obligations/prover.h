/* SPDX-License-Identifier: GPL-2.0 */
/* Discharging the obligations of one proof, and counting their outcomes. */
#ifndef LFBENCH_PROVE_OBLIGATIONS_PROVER_H
#define LFBENCH_PROVE_OBLIGATIONS_PROVER_H

#include "prove/obligations/execute.h"
#include "prove/smt/solver.h"
#include "util/compiler.h"

/* From best to worst. */
enum outcome {
	OUTCOME_PROVED,
	OUTCOME_RESIGNED,
	OUTCOME_TIMED_OUT,
	OUTCOME_FAILED,
	NR_OUTCOMES,
};

/* How the obligations of one name ended. */
struct tally {
	const char *name;
	unsigned int outcomes[NR_OUTCOMES];
};

struct reading {
	const char *name;
	const char *value;
};

/* One state of a counter-model, or one thread's locals. */
struct section {
	const char *title;
	LIST(struct reading) readings;
};

struct sections {
	struct section *items;
	size_t count;
};

/**
 * struct proof_failure - the first obligation with the worst outcome so far
 * @outcome: OUTCOME_PROVED if every obligation has been proved
 * @step: of a reduction, or NULL
 * @obligation: its name
 * @subject: what it is about
 * @site: where that is
 * @claim: what could not be shown, or NULL
 * @claim_site: where that is said, if anywhere
 * @sections: the counter-model
 */
struct proof_failure {
	enum outcome outcome;
	const struct step *step;
	const char *obligation;
	const char *subject;
	struct explore_site site;
	const char *claim;
	struct explore_site claim_site;
	struct sections sections;
};

/**
 * struct prover - one attempt at a proof
 * @model: the model
 * @proof: the proof
 * @solver: the solver
 * @instantiate: use equality-driven instantiation
 * @record: if not NULL, is given each script that the solver has answered
 * @context: for @record
 * @probing: obligations are only tried, and their outcomes are not recorded
 * @step: of a reduction, the one that is being checked
 * @answers: to the queries so far, since many come up again
 * @queries: how many those are
 * @tallies: by name, in the order of first use
 * @dead: the steps that can never be taken
 * @failure: why the proof has not succeeded
 */
struct prover {
	const struct model *model;
	const struct proof *proof;
	struct solver *solver;
	bool instantiate;
	void (*record)(void *context, const char *title, const char *script, enum answer answer);
	void *context;

	bool probing;
	const struct step *step;
	struct term_map answers;
	unsigned int queries;
	LIST(struct tally) tallies;
	LIST(const struct edge *) dead;
	struct proof_failure failure;
};

/* A state to show in a counter-model: its @shared part, or else its locals. */
struct view {
	const char *title;
	const struct state *state;
	bool shared;
};

#define MAX_VIEWS 8

/* That @claims follow from @given, the axioms, and the first thread's not being null. */
struct obligation {
	const char *name;
	const char *subject;
	struct explore_site site;
	const struct term *given;
	struct claims claims;
	struct view views[MAX_VIEWS];
};

/* Once a proof has failed, all of these do nothing, and so their callers need not look. */

enum outcome discharge(struct prover *prover, const struct obligation *obligation);
/*
 * Guards against a vacuous proof: the premises of @obligation must be satisfiable. Its name and
 * claims are not used. If it is about an @edge, that may be dead, so long as another from the same
 * label is not.
 */
void require_possible(struct prover *prover, struct obligation obligation, const struct edge *edge);
/* Asks whether what @obligation gives can be true, without the axioms, and records nothing. */
__must_check enum outcome try_formula(struct prover *prover, const struct obligation *obligation,
				      enum answer wanted);
/* Records the outcome of an obligation that was settled by try_formula(). */
void record_outcome(struct prover *prover, const struct obligation *obligation,
		    enum outcome outcome, const char *claim);
/* Fails the proof for a reason that needs no solver. */
__printf(4, 5) void refuse(struct prover *prover, const char *name, struct explore_site site,
			   const char *format, ...);

static inline bool prover_failed(const struct prover *prover)
{
	return prover->failure.outcome == OUTCOME_FAILED;
}

#endif
