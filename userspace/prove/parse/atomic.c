// SPDX-License-Identifier: GPL-2.0
/*
 * How an algorithm with no spec is related to its own methods run atomically, where its proof does
 * not say. The relation is proved like any other, so it need not be right for every algorithm.
 */
#include "prove/parse/parser.h"
#include "prove/print.h"

/*
 * A reduction ends with atomic methods, so its states can be equal. In a simulation, an object that
 * is not yet shared does not exist in the specification, which makes and publishes it in one step.
 */
static const struct expr *agreement(struct parser *parser, const struct variable *copy,
				    const struct variable *original)
{
	const struct explore_site site = parser->proof->site;
	const struct record *record = copy->field && parser->proof->kind != PROOF_REDUCTION
					      ? lookup_record(parser, copy->key)
					      : NULL;
	const struct variable *bound = arena_new(variable, "k", copy->key,
						 .index = ++parser->serial, .bound = true);
	const struct expr *key = copy->key ? expr_variable(site, bound, NULL) : NULL;
	const struct expr *abstract = expr_variable(site, copy, key), *fact, *shared;

	abstract = expr_new((struct expr){ EXPR_NAMED, site, copy->type, abstract, .number = 1,
					   .name = arena_printf("spec.%s", expr_text(abstract)) });
	fact = expr_test(EXPR_EQ, abstract, expr_variable(site, original, key));
	shared = record ? expr_variable(site, record->shared, key) : NULL;
	if (record && !original->ghost)
		fact = expr_test(EXPR_IMPLIES, shared, fact);
	else if (record && original == record->maker)
		fact = expr_test(EXPR_OR, shared,
				 expr_test(EXPR_EQ, abstract, expr_literal(site, &thread_type, 0)));
	return key ? expr_new((struct expr){ EXPR_FORALL, site, &bool_type, fact,
					     .variable = bound })
		   : fact;
}

void relate_to_atomic(struct parser *parser)
{
	struct proof *proof = parser->proof;
	struct varset related = {};

	list_each(note, proof->notes)
		if (note->kind == NOTE_ABSTRACTION)
			related = varset_or(related, note->expr->reads);
	list_each(item, parser->model->variables) {
		const struct variable *copy = *item, *original;

		if (copy->system != proof->abstract || varset_has(related, copy->index))
			continue;
		original = variable_original(parser->model, copy);
		if (original)
			list_add(proof->notes,
				 (struct note){ NOTE_ABSTRACTION,
						.expr = agreement(parser, copy, original) });
	}
}
