// SPDX-License-Identifier: GPL-2.0
/* Lays out the variables of an instance, and looks for constants that satisfy its axioms. */
#include "prove/run/instance.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define MAX_AXIOM_TRIES 20000

void *instance_alloc(size_t size)
{
	void *words = calloc(size / sizeof(uint64_t) + 1, sizeof(uint64_t));

	if (!words)
		arena_give_up("out of memory");
	return words;
}

void instance_attach(const struct instance *instance, struct interpreter *in)
{
	in->domain = &instance->domain;
	in->nr_threads = instance->client->nr_threads;
}

static bool is_maker(const struct system *system, const struct variable *variable)
{
	list_each(record, system->records)
		if ((*record)->maker == variable)
			return true;
	return false;
}

/* A constant field goes with the heap, since the specification numbers its objects by itself. */
static bool belongs(const struct variable *variable, const struct system *system)
{
	if (variable->method || variable->proof || (variable->ghost && !variable->field))
		return false;
	if (!variable->field || variable->system)
		return variable->system == system;
	if (!system)
		return false;
	list_each(record, system->records)
		list_each(field, (*record)->constants)
			if (*field == variable)
				return true;
	return false;
}

size_t instance_lay_out(const struct instance *instance, struct interpreter *in,
			const struct system *system, int8_t *cells)
{
	size_t used = 0;

	list_each(item, instance->model->variables) {
		const struct variable *variable = *item;
		size_t size;

		if (!belongs(variable, system))
			continue;
		size = variable->key ? interpret_size(in, variable->key) : 1;
		size += system && is_maker(system, variable);
		if (cells) {
			in->cells[variable->index] = cells + used;
			memset(cells + used,
			       !system || (variable->field && !variable->ghost) ? UNSET : 0, size);
		}
		used += size;
	}
	return used;
}

/* Those of proofs come last. */
static size_t nr_locals(const struct method *method)
{
	size_t count = method->locals.count;

	while (count && method->locals.items[count - 1]->proof)
		count--;
	return count;
}

size_t system_nr_locals(const struct system *system)
{
	size_t most = nr_locals(system->init);

	list_each(method, system->methods)
		most = MAX(most, nr_locals(*method));
	return most;
}

void interpreter_enter(struct interpreter *in, int thread, const struct method *method,
		       int8_t *cells)
{
	in->self = thread + 1;
	for (size_t i = nr_locals(method); i--;)
		in->cells[method->locals.items[i]->index] = cells + i;
	interpret_reset(in);
}

void instance_init(struct instance *instance)
{
	instance_attach(instance, &instance->axioms);
	instance->constants_size = instance_lay_out(instance, &instance->axioms, NULL, NULL);
	instance->scratch = instance_alloc(instance->constants_size);
	instance_lay_out(instance, &instance->axioms, NULL, instance->scratch);
	instance->axioms.self = 1;
	instance->allowed = (struct tuples){
		instance->budget, .width = instance->constants_size / sizeof(uint64_t) + 1
	};
}

void instance_free(struct instance *instance)
{
	tuples_free(&instance->allowed);
	free(instance->scratch);
}

static enum certainty satisfy(struct instance *instance, const int8_t *constants)
{
	struct interpreter *in = &instance->axioms;
	bool doubt = false;
	int tries = 0;

	interpret_reset(in);
	do {
		memcpy(instance->scratch, constants, instance->constants_size);
		list_each(axiom, instance->model->axioms)
			interpret(in, &(struct stmt){ STMT_ASSUME, .expr = *axiom });
		budget_work(instance->budget, in->work);
		if (!in->blocked)
			return in->guessed ? PERHAPS : CERTAINLY;
		doubt |= in->cut_off;
	} while (++tries < MAX_AXIOM_TRIES && !instance->budget->spent && interpret_again(in));
	return doubt || in->nr_choices ? PERHAPS : CERTAINLY_NOT;
}

enum certainty instance_allows(struct instance *instance, const int8_t *constants)
{
	const uint64_t *words = (const void *)instance->scratch;
	enum certainty allowed;

	memcpy(instance->scratch, constants, instance->constants_size);
	if (!instance->model->axioms.count || tuples_find(&instance->allowed, words))
		return CERTAINLY;
	/* Backtracking would be slow to find a conflict in the last entry of a map. */
	interpret_reset(&instance->axioms);
	list_each(axiom, instance->model->axioms)
		if (interpret_refutes(&instance->axioms, *axiom))
			return CERTAINLY_NOT;
	allowed = satisfy(instance, constants);
	memcpy(instance->scratch, constants, instance->constants_size);
	if (allowed == CERTAINLY)
		tuples_add(&instance->allowed, words);
	return allowed;
}
