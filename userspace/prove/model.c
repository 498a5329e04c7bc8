// SPDX-License-Identifier: GPL-2.0
/* Queries on a parsed model and the notes of its proofs. */
#include "prove/model.h"

#include <string.h>

const struct label *method_start(const struct method *method)
{
	const struct label *call = method->labels.items[0];
	const struct edge *first = call->edges.items[0];

	return call->edges.count == 1 && first->body == &skip && first->to ? first->to : call;
}

const struct method *system_method(const struct system *system, const char *name)
{
	list_each(method, system->methods)
		if (!strcmp((*method)->name, name))
			return *method;
	return NULL;
}

const struct variable *variable_original(const struct model *model, const struct variable *copy)
{
	if (!copy->system || !copy->system->original || copy->method)
		return NULL;
	list_each(item, model->variables) {
		const struct variable *variable = *item;

		if (variable->system == copy->system->original && !variable->method &&
		    !variable->proof && variable->key == copy->key &&
		    variable->field == copy->field && !strcmp(variable->name, copy->name))
			return variable;
	}
	return NULL;
}

bool note_matches(const struct note *note, const struct edge *edge)
{
	return note->label == edge->from &&
	       !strncmp(edge->outcomes, note->outcomes, strlen(note->outcomes));
}

const struct note *notes_find(const struct notes *notes, enum note_kind kind,
			      const struct label *label)
{
	list_each(note, *notes)
		if (note->kind == kind && note->label == label)
			return note;
	return NULL;
}

struct exprs notes_at(const struct notes *notes, enum note_kind kind, const struct label *label)
{
	struct exprs conjuncts = {};

	list_each(note, *notes)
		if (note->kind == kind && note->label == label)
			expr_split(note->expr, &conjuncts);
	return conjuncts;
}

const struct stmt *edge_with_code(const struct edge *edge, const struct notes *notes)
{
	const struct stmt *body = edge->body;

	list_each(note, *notes)
		if (note->kind == NOTE_CODE && note_matches(note, edge))
			body = stmt_then(body, note->code);
	return body;
}
