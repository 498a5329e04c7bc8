// SPDX-License-Identifier: GPL-2.0
/*
 * The induction step for "any number". One value of the type is set aside as the new one. The
 * formula is assumed of the others, and must hold of all once the maps have an entry for it. Those
 * entries are guessed: either all are copies, or they are unused values, as identifiers need.
 */
#include "prove/obligations/growth.h"

#include <sys/param.h>

/* A value that is added to its type, and the old one that it is modelled on. */
struct newcomer {
	const struct term *value;
	const struct term *source;
};

struct growth {
	LIST(struct newcomer) newcomers;
	const struct state *running;
	bool unused;
};

static const struct newcomer *newcomer_of(const struct growth *growth, const struct type *type)
{
	list_each(newcomer, growth->newcomers)
		if (newcomer->value->type == type)
			return newcomer;
	return NULL;
}

static const struct term *new_value(const struct type *type)
{
	return term_symbol(arena_printf("new@%s", type->name), type, NULL);
}

static void add_newcomer(struct growth *growth, const struct term *source)
{
	const struct type *type = source->type;

	if (type != &bool_type && type != &int_type && !newcomer_of(growth, type))
		list_add(growth->newcomers, (struct newcomer){ new_value(type), source });
}

static const struct term *is_old(const struct growth *growth, const struct term *value)
{
	const struct newcomer *newcomer = newcomer_of(growth, value->type);

	return newcomer ? term_not(term_eq(value, newcomer->value)) : TERM_TRUE;
}

/* Fills @changes so that the quantifiers in @term range over the old values only. */
static void confine(const struct growth *growth, const struct term *term, struct term_map *changes)
{
	const struct term *old, *body;

	if (term_map_get(changes, term))
		return;
	for (size_t i = 0; i < term_arity(term); i++)
		confine(growth, term->args[i], changes);
	if (term->kind < TERM_FORALL) {
		term_map_put(changes, term, term_replace(term, changes));
		return;
	}
	old = is_old(growth, term->args[0]);
	body = term_replace(term->args[1], changes);
	body = term->kind == TERM_FORALL ? term_implies(old, body) : term_and(old, body);
	term_map_put(changes, term, term_quantify(term->kind, term->args[0], body));
}

static bool starts_as_zero(const struct state *running, const struct term *map)
{
	if (running)
		list_each(variable, running->model->variables)
			if (running->values[(*variable)->index] == map)
				return (*variable)->system &&
				       ((*variable)->ghost || !(*variable)->field);
	return false;
}

static const struct term *upper_bound(const struct term *map)
{
	return term_symbol(arena_printf("%s@bound", map->name), &int_type, NULL);
}

static const struct term *new_entry(const struct growth *growth, const struct term *map)
{
	const struct newcomer *key = newcomer_of(growth, map->key),
			      *value = newcomer_of(growth, map->type);

	if (starts_as_zero(growth->running, map))
		return term_zero(map->type, NULL);
	if (growth->unused && map->type == &int_type)
		return upper_bound(map);
	return growth->unused && value ? value->value : term_select(map, key->source);
}

/* What is true of @symbol in any finite structure that lacks the new values. */
static const struct term *predates(const struct growth *growth, const struct term *symbol)
{
	const struct term *key, *entry, *fact;

	if (!symbol->key)
		return is_old(growth, symbol);
	key = term_symbol(arena_printf("?key@%s", symbol->key->name), symbol->key, NULL);
	entry = term_select(symbol, key);
	fact = growth->unused && symbol->type == &int_type && newcomer_of(growth, symbol->key)
		       ? term_arithmetic(TERM_LT, entry, upper_bound(symbol))
		       : is_old(growth, entry);
	return fact == TERM_TRUE ? fact : term_quantify(TERM_FORALL, key, fact);
}

/* A formula that is unsatisfiable if the guess always works. */
static const struct term *doubt(struct growth growth, const struct term *formula,
				const struct term *source, const struct term *trait)
{
	const struct term *before = term_and(formula, trait), *after;
	struct term_map changes = {};
	struct terms symbols = {};

	before = term_and(before, term_not(term_eq(source, term_zero(source->type, NULL))));
	term_gather(before, &changes, &symbols);
	term_map_free(&changes);
	add_newcomer(&growth, source);
	list_each(map, symbols)
		if (growth.unused && (*map)->key == source->type &&
		    !starts_as_zero(growth.running, *map))
			add_newcomer(&growth, term_select(*map, source));

	term_map_put(&changes, source, new_value(source->type));
	after = term_and(before, term_replace(trait, &changes));
	term_map_free(&changes);
	list_each(map, symbols) {
		const struct newcomer *key = newcomer_of(&growth, (*map)->key);

		if (key)
			term_map_put(&changes, *map,
				     term_store(*map, key->value, new_entry(&growth, *map)));
	}
	after = term_replace(after, &changes);
	term_map_free(&changes);

	confine(&growth, before, &changes);
	before = term_replace(before, &changes);
	term_map_free(&changes);
	list_each(newcomer, growth.newcomers)
		before = term_and(before, is_old(&growth, term_zero(newcomer->value->type, NULL)));
	list_each(symbol, symbols)
		if (!term_is_bound(*symbol))
			before = term_and(before, predates(&growth, *symbol));
	return term_and(before, term_not(after));
}

enum outcome check_growth(struct prover *prover, struct obligation obligation,
			  const struct term *source, const struct term *trait,
			  const struct state *running)
{
	const struct term *formula = obligation.given;
	enum outcome best = OUTCOME_FAILED;

	for (int unused = 0; unused < 2 && best != OUTCOME_PROVED; unused++) {
		enum outcome outcome;

		obligation.given = doubt((struct growth){ .running = running, .unused = unused },
					 formula, source, trait);
		outcome = try_formula(prover, &obligation, ANSWER_UNSAT);
		best = MIN(best, outcome);
	}
	return best;
}

bool quantifies_over(const struct term *formula, const struct type *type)
{
	struct term_map parts = {};
	struct terms symbols = {};

	term_gather(formula, &parts, &symbols);
	term_map_free(&parts);
	list_each(symbol, symbols)
		if (term_is_bound(*symbol) && (*symbol)->type == type)
			return true;
	return false;
}
