/* SPDX-License-Identifier: GPL-2.0 */
/* A parsed model: a specification, algorithms, and proofs. See docs/reference/prove.md. */
#ifndef LFBENCH_PROVE_MODEL_H
#define LFBENCH_PROVE_MODEL_H

#include "prove/syntax.h"
#include "util/compiler.h"

/* Where a thread is, when it is at no label. */
#define PLACE_IDLE 0
#define PLACE_DONE (-1)

/**
 * struct edge - one atomic step: a way from a label to the next
 * @name: that of @from, then a dot and @outcomes if it has any
 * @outcomes: 't' or 'f' for each test on the way
 * @from: where it starts
 * @to: where it ends, or NULL if it returns
 * @body: what it does, with each test turned into an assumption
 */
struct edge {
	const char *name;
	const char *outcomes;
	const struct label *from;
	const struct label *to;
	const struct stmt *body;
};

/**
 * struct label - a point at which other threads can interleave
 * @name: unique in its system; "site/name" inside an inline
 * @site: where it is
 * @number: above 0, and rising through the source
 * @method: where it belongs
 * @scope: the local names that can be used there
 * @edges: the steps that start there
 */
struct label {
	const char *name;
	struct explore_site site;
	int number;
	struct method *method;
	const struct binding *scope;
	LIST(const struct edge *) edges;
};

/* An assume statement that the author wrote. */
struct assumption {
	const struct expr *expr;
	struct explore_site site;
};

/**
 * struct method - an operation, or a system's init
 * @name: its name
 * @system: where it belongs
 * @spec: the specification's method of the same name
 * @locals: its variables, starting with the parameters
 * @nr_parameters: how many those are
 * @result: the local that return assigns, or NULL
 * @labels: its labels, after one that has its own name and stands for the call
 * @assumes: its assume statements, with those of the inlines that it uses
 * @chooses: it has a havoc, a new or an either
 */
struct method {
	const char *name;
	const struct system *system;
	const struct method *spec;
	LIST(struct variable *) locals;
	size_t nr_parameters;
	const struct variable *result;
	LIST(struct label *) labels;
	LIST(struct assumption) assumes;
	bool chooses;
};

/**
 * struct system - the specification, or an algorithm
 * @name: its name
 * @init: what sets it up
 * @methods: its operations
 * @records: its heap
 * @scope: the names that it declares
 * @place: if it is refined, a map from each thread to a label's number or a PLACE_ value
 * @proof: the simulation or refinement that takes it towards the specification, if any
 * @spec: its specification
 * @original: if it is the specification of an algorithm that was given none, that algorithm
 */
struct system {
	const char *name;
	struct method *init;
	LIST(struct method *) methods;
	LIST(struct record *) records;
	const struct binding *scope;
	const struct variable *place;
	const struct proof *proof;
	struct system *spec;
	const struct system *original;
};

enum note_kind {
	NOTE_INVARIANT,
	NOTE_ABSTRACTION,
	NOTE_IDLE, /* holds for a thread between its calls */
	/* The rest have a label. */
	NOTE_FACT,
	NOTE_RELY,
	NOTE_GLUE,
	NOTE_OUT, /* with the result @expr, if any, when @condition holds */
	NOTE_HELPS,
	NOTE_HELPS_ALL, /* @expr is a forall, whose body selects the threads */
	NOTE_CODE,
	NOTE_SUBJECT, /* what a step of a reduction works on */
	NOTE_OBJECT,  /* what follows its "into" or "before" */
};

/*
 * A note is one clause of a proof, such as an invariant or ghost code. It is about the steps from
 * @label whose outcomes start so.
 */
struct note {
	enum note_kind kind;
	const struct label *label;
	const char *outcomes;
	const struct expr *expr;
	const struct expr *condition;
	const struct stmt *code;
	bool then_self; /* the helper may take a step of its own after the one that it helps */
};

struct notes {
	struct note *items;
	size_t count;
};

enum rule {
	RULE_INVARIANT,
	RULE_ANNOTATE,
	RULE_ASSERT,
	RULE_ABSTRACT,
	RULE_ADD,
	RULE_HIDE,
	RULE_RIGHT,
	RULE_LEFT,
	RULE_CHOICE,
	RULE_LOOP,
	RULE_CANCEL,
	RULE_ABSORB,
	RULE_WEAK,
	NR_RULES,
};

/**
 * struct step - one line of a reduction's script
 * @rule: what to apply
 * @site: where it is
 * @text: how it begins
 * @notes: its operands
 * @variables: those that it adds or hides
 * @left: a loop's summary is to be a left mover
 */
struct step {
	enum rule rule;
	struct explore_site site;
	const char *text;
	struct notes notes;
	struct varset variables;
	bool left;
};

enum proof_kind {
	PROOF_SIMULATION,
	PROOF_REFINEMENT,
	PROOF_REDUCTION,
};

/* That @system has no history that @abstract lacks. */
struct proof {
	enum proof_kind kind;
	struct explore_site site;
	const struct system *system;
	const struct system *abstract;
	struct notes notes;
	LIST(struct step) steps;
};

struct model {
	LIST(const struct type *) types;
	LIST(const struct variable *) variables;
	/* The variables that are neither locals nor constants. */
	struct varset shared;
	struct exprs axioms;
	/* Both leave out those of imported files. */
	LIST(const struct system *) algorithms;
	LIST(const struct proof *) proofs;
};

/**
 * model_read() - read a model and check its syntax, names and types
 * @name: a file, or else the name of a shipped model
 * @error: set to "file:line: cause" on failure
 *
 * Return: the model, or NULL.
 */
__must_check const struct model *model_read(const char *name, const char **error);

/* Where a thread is once it has called @method: at its first label, if the way there is empty. */
const struct label *method_start(const struct method *method);
const struct method *system_method(const struct system *system, const char *name);
/* If @copy is shared state of a specification that was made from an algorithm, that algorithm's. */
const struct variable *variable_original(const struct model *model, const struct variable *copy);
bool note_matches(const struct note *note, const struct edge *edge);
/* The first note of this kind at @label, or NULL. */
const struct note *notes_find(const struct notes *notes, enum note_kind kind,
			      const struct label *label);
/* The conjuncts of all the notes of this kind at @label, which is NULL for the kinds that have none. */
struct exprs notes_at(const struct notes *notes, enum note_kind kind, const struct label *label);
/* The body of @edge, and then the code that @notes have for it. */
const struct stmt *edge_with_code(const struct edge *edge, const struct notes *notes);

#endif
