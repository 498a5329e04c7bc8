// SPDX-License-Identifier: GPL-2.0
/* Makes up scenarios for a model, from how its specification uses each parameter. */
#include <string.h>
#include <sys/param.h>

#include "prove/run/client.h"

#define NR_SHAPES (sizeof(shapes) / sizeof(*shapes))
#define MAX_ROUNDS 8

/* A dot is a call. A third thread costs more than two more calls do, so it mostly comes late. */
static const char *const shapes[] = {
	". | .",	  ".; . | .",	    ". | .; .",	    "., . | .",		 ". | . | .",
	".; . | .; .",	  ". | .; ., .",    ".; ., . | .",  "., .; . | .; .",	 "., . | ., .",
	".; ., . | .; .", ".; ., ., . | .", ".; . | . | .", "., .; ., ., . | .", "., . | ., . | .",
};

/**
 * struct generator - the making of one scenario after another
 * @system: the algorithm
 * @keys: the variables that index a map. Two values are enough to make calls meet or miss
 * @tested: those that are compared, which also get the 0 that all state starts as
 * @digits: what is left of the number of this scenario, from which each choice takes a digit
 * @random: if not 0, the state of the generator that makes the choices instead
 * @data: how many other arguments there have been. Those take turns, to be told apart
 */
struct generator {
	const struct system *system;
	struct varset keys;
	struct varset tested;
	uint64_t digits;
	uint64_t random;
	unsigned int data;
};

static void study_expr(struct generator *generator, const struct expr *expr, struct varset *role)
{
	if (!expr)
		return;
	if (expr->kind == EXPR_VARIABLE && !expr->variable->bound && role)
		*role = varset_or(*role, varset_of(expr->variable->index));
	if (expr->kind == EXPR_VARIABLE)
		role = &generator->keys;
	else if (expr->type == &bool_type)
		role = &generator->tested;
	study_expr(generator, expr->a, role);
	study_expr(generator, expr->b, role);
	study_expr(generator, expr->c, role);
}

static void study(struct generator *generator, const struct stmt *stmt)
{
	if (!stmt)
		return;
	study_expr(generator, stmt->target, NULL);
	study_expr(generator, stmt->expr, NULL);
	study(generator, stmt->a);
	study(generator, stmt->b);
}

static unsigned int pick(struct generator *generator, unsigned int of)
{
	const unsigned int digit = generator->digits % of;

	generator->digits /= of;
	if (!generator->random)
		return digit;
	/* Marsaglia's xorshift. */
	generator->random ^= generator->random << 13;
	generator->random ^= generator->random >> 7;
	generator->random ^= generator->random << 17;
	return (generator->random >> 32) % of;
}

static bool plays(struct varset role, const struct method *method, size_t parameter)
{
	return varset_has(role, method->locals.items[parameter]->index) ||
	       varset_has(role, method->spec->locals.items[parameter]->index);
}

/* How many values there are to choose from. */
static unsigned int range_of(const struct generator *generator, const struct method *method,
			     size_t parameter)
{
	const struct type *type = method->locals.items[parameter]->type;

	if (type != &bool_type && plays(generator->tested, method, parameter))
		return 3;
	return type == &bool_type || type == &thread_type ||
			       plays(generator->keys, method, parameter)
		       ? 2
		       : 1;
}

static void write_call(struct generator *generator, FILE *out)
{
	const struct system *system = generator->system;
	const struct method *method = system->methods.items[pick(generator, system->methods.count)];

	fputs(method->name, out);
	for (size_t i = 0; i < method->nr_parameters; i++) {
		const struct type *type = method->locals.items[i]->type;
		const unsigned int range = range_of(generator, method, i);
		int value = 1 + (range == 1 ? generator->data++ % 3 : pick(generator, range));

		if (range == 3 || type == &bool_type)
			value %= range;
		fprintf(out, " %s", client_value_text(type, value));
	}
}

static const char *fill(struct generator *generator, const char *shape)
{
	struct text text;

	text_open(&text);
	generator->data = 0;
	for (; *shape; shape++) {
		if (*shape == '.')
			write_call(generator, text.out);
		else
			fputc(*shape, text.out);
	}
	return text_close(&text);
}

static void add(struct clients *clients, const struct system *system, const char *text)
{
	const char *error;

	for (size_t i = 0; i < clients->count; i++)
		if (!strcmp(clients->items[i]->text, text))
			return;
	list_add(*clients, client_parse(system, text, &error));
}

/* Counting through the numbers below this makes every call of each method, and often more than once. */
static double calls_of(const struct generator *generator)
{
	double most = 1;

	list_each(method, generator->system->methods) {
		double count = 1;

		for (size_t i = 0; i < (*method)->nr_parameters; i++)
			count *= range_of(generator, *method, i);
		most = MAX(most, count);
	}
	return most * generator->system->methods.count;
}

static void study_method(struct generator *generator, const struct method *method)
{
	list_each(label, method->labels)
		list_each(edge, (*label)->edges)
			study(generator, (*edge)->body);
}

static struct clients sample(struct generator *generator, size_t shape, unsigned int samples)
{
	struct clients clients = {};
	double count = 1;

	for (const char *dot = strchr(shapes[shape], '.'); dot; dot = strchr(dot + 1, '.'))
		count *= calls_of(generator);
	generator->random = count > samples ? 0x9e3779b97f4a7c15 + shape : 0;
	for (unsigned int number = 0; number < samples && number < count; number++) {
		generator->digits = number;
		add(&clients, generator->system, fill(generator, shapes[shape]));
	}
	return clients;
}

struct clients clients_generate(const struct system *system, unsigned int samples)
{
	struct generator generator = { .system = system };
	struct clients of_shape[NR_SHAPES], clients = {};
	unsigned int rounds;

	list_each(method, system->methods) {
		study_method(&generator, *method);
		study_method(&generator, (*method)->spec);
	}
	/* With many arguments, few scenarios have calls that meet, and the others cost little. */
	rounds = MIN(MAX(calls_of(&generator) / 8, 1), MAX_ROUNDS);
	for (size_t shape = 0; shape < NR_SHAPES; shape++)
		of_shape[shape] = sample(&generator, shape, rounds * samples);
	/* Each shape has a turn before any has a second, in case the work runs out. */
	for (size_t first = 0; first < (size_t)rounds * samples; first += samples)
		for (size_t shape = 0; shape < NR_SHAPES; shape++)
			for (size_t i = first; i < first + samples && i < of_shape[shape].count;
			     i++)
				list_add(clients, of_shape[shape].items[i]);
	return clients;
}
