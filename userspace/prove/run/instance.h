/* SPDX-License-Identifier: GPL-2.0 */
/* A model with one scenario and finite types: where its variables are, and what its axioms allow. */
#ifndef LFBENCH_PROVE_RUN_INSTANCE_H
#define LFBENCH_PROVE_RUN_INSTANCE_H

#include "check/tuples.h"
#include "prove/run/client.h"
#include "prove/run/interpret.h"

/* What is true of the unbounded model, as far as a finite instance can tell. */
enum certainty {
	CERTAINLY_NOT,
	PERHAPS,
	CERTAINLY,
};

/**
 * struct instance - what the runs of one scenario share
 * @model: the model
 * @client: the scenario
 * @budget: pays for the time and the memory
 * @domain: the sizes of types
 * @constants_size: the bytes that the constants take. Each is unset until a run reads it
 * @axioms: evaluates the axioms on @scratch
 * @scratch: room for the constants
 * @allowed: the values of the constants that are known to satisfy the axioms
 */
struct instance {
	const struct model *model;
	const struct client *client;
	struct budget *budget;
	struct domain domain;
	size_t constants_size;
	struct interpreter axioms;
	int8_t *scratch;
	struct tuples allowed;
};

/* Set the first four members before. */
void instance_init(struct instance *instance);
void instance_free(struct instance *instance);

/* Zeroed, and rounded up to whole words. The caller frees it. */
__returns_nonnull void *instance_alloc(size_t size);
void instance_attach(const struct instance *instance, struct interpreter *in);

/*
 * Puts the globals and the heap of @system, or the constants if it is NULL, at @cells, and gives them
 * the values that they have before init. Returns the bytes that they take; @cells may be NULL.
 */
size_t instance_lay_out(const struct instance *instance, struct interpreter *in,
			const struct system *system, int8_t *cells);
/* The most locals that a method of @system has. */
size_t system_nr_locals(const struct system *system);
/* Makes @in the thread @thread, from 0, in @method, with its locals at @cells. */
void interpreter_enter(struct interpreter *in, int thread, const struct method *method,
		       int8_t *cells);

/* Whether the unset ones of @constants have values with which the axioms hold. */
enum certainty instance_allows(struct instance *instance, const int8_t *constants);

/* A label as a number above 0, and back. */
static inline unsigned int label_place(const struct label *label)
{
	unsigned int place = 0;

	while (label && label->method->labels.items[place++] != label)
		;
	return place;
}

static inline const struct label *place_label(const struct method *method, unsigned int place)
{
	return place ? method->labels.items[place - 1] : method_start(method);
}

#endif
