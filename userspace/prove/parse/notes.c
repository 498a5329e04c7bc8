// SPDX-License-Identifier: GPL-2.0
/* What a proof says: ghost state, invariants, and annotations at labels. */
#include <string.h>

#include "prove/parse/parser.h"
#include "prove/print.h"

/* "site" and "name" both match the label "site/name". */
static bool matches_name(const struct label *label, const char *name)
{
	return strstr(arena_printf("/%s/", label->name), arena_printf("/%s/", name));
}

static struct notes parse_labels(struct parser *parser, enum note_kind kind)
{
	const struct explore_site site = parser->token->site;
	const char *name = expect_name(parser)->text;
	struct notes found = {};

	while (accept_token(parser, "/"))
		name = arena_printf("%s/%s", name, expect_name(parser)->text);
	if (!strcmp(name, "init"))
		list_add(found, (struct note){ kind, parser->system->init->labels.items[0],
					       .outcomes = "" });
	list_each(method, parser->system->methods)
		list_each(label, (*method)->labels)
			if (matches_name(*label, name))
				list_add(found, (struct note){ kind, *label, .outcomes = "" });
	if (!found.count)
		parse_fail(parser, site, "%s has no label '%s'", parser->system->name, name);
	return found;
}

static void parse_range(struct parser *parser, const struct note *first, struct notes *notes)
{
	const struct explore_site site = parser->token->site;
	const struct notes ends = parse_labels(parser, first->kind);
	const struct label *last = ends.items[ends.count - 1].label;

	if (last->method != first->label->method || last->number < first->label->number)
		parse_fail(parser, site, "%s does not follow %s in one method", last->name,
			   first->label->name);
	list_each(label, last->method->labels)
		if ((*label)->number >= first->label->number && (*label)->number <= last->number)
			list_add(*notes, (struct note){ first->kind, *label, .outcomes = "" });
}

static void narrow(struct parser *parser, struct note *note, const struct token *outcomes)
{
	const char *names = "";

	note->outcomes = outcomes->text;
	list_each(edge, note->label->edges) {
		if (note_matches(note, *edge))
			return;
		names = arena_printf("%s %s", names, (*edge)->name);
	}
	parse_fail(parser, outcomes->site, "there is no step %s.%s, only%s", note->label->name,
		   outcomes->text, names);
}

void parse_selection(struct parser *parser, enum note_kind kind, struct notes *notes)
{
	do {
		const struct notes found = parse_labels(parser, kind);
		const struct token *outcomes = NULL;

		if (accept_token(parser, "..")) {
			parse_range(parser, found.items, notes);
			continue;
		}
		if (accept_token(parser, "."))
			outcomes = expect_name(parser);
		list_each(note, found) {
			if (outcomes)
				narrow(parser, note, outcomes);
			list_add(*notes, *note);
		}
	} while (accept_token(parser, ","));
}

void parse_for_each(struct parser *parser, const struct notes *selected,
		    void (*parse)(struct parser *parser, struct note *note), struct notes *notes)
{
	const struct token *start = parser->token;

	list_each(place, *selected) {
		struct note note = *place;

		parser->token = start;
		parser->method = note.label->method;
		parser->scopes[SCOPE_LOCAL] = note.label->scope;
		parse(parser, &note);
		list_add(*notes, note);
	}
	parser->method = NULL;
	parser->scopes[SCOPE_LOCAL] = NULL;
}

void parse_fact(struct parser *parser, struct note *note)
{
	note->kind = NOTE_FACT;
	note->expr = parse_expr(parser, &bool_type);
	expect_token(parser, ";");
}

void parse_ghost_code(struct parser *parser, struct note *note)
{
	parser->mode = MODE_GHOST;
	note->kind = NOTE_CODE;
	note->code = parse_block(parser);
}

void parse_global_note(struct parser *parser, enum note_kind kind, struct notes *notes)
{
	const struct expr *expr;

	parser->two_systems = kind == NOTE_ABSTRACTION;
	expr = parse_expr(parser, &bool_type);
	parser->two_systems = false;
	if (expr->personal && kind != NOTE_IDLE)
		parse_fail(parser, expr->site,
			   "this holds for all threads, and so cannot speak of self");
	expect_token(parser, ";");
	list_add(*notes, (struct note){ kind, .expr = expr });
}

/* "name", "name[Key]", "Record.name" or "method.name". */
static struct variable *parse_ghost(struct parser *parser, const struct type *type)
{
	struct variable fields = { .type = type, .system = parser->system, .ghost = true };
	const struct token *name;

	if (at_type(parser)) {
		fields.key = parse_type(parser);
		fields.field = true;
		expect_token(parser, ".");
	}
	name = expect_name(parser);
	if (!fields.field && accept_token(parser, ".")) {
		const struct label *call = lookup_label(parser->system, name->text);

		if (!call || !token_is(name, call->method->name))
			parse_fail(parser, name->site, "'%s' is no record or method", name->text);
		fields.method = parser->method = call->method;
		name = expect_name(parser);
	} else if (!fields.field) {
		fields.key = parse_key(parser);
	}
	return declare(parser, SCOPE_PROOF, name, fields);
}

/* What follows "ghost" or "prophecy". */
struct varset parse_ghosts(struct parser *parser)
{
	const bool prophecy = token_is(parser->token - 1, "prophecy");
	const struct type *type = parse_type(parser);
	struct varset declared = {};

	do {
		struct variable *ghost = parse_ghost(parser, type), flag = *ghost;

		if (prophecy) {
			flag.name = arena_printf("%s_resolved", ghost->name);
			flag.type = &bool_type;
			ghost->resolved = variable_new(parser, flag);
		}
		declared = varset_or(declared, varset_of(ghost->index));
		parser->method = NULL;
	} while (accept_token(parser, ","));
	expect_token(parser, ";");
	return declared;
}

/* Another thread's step must not change a status, and could if it depended on shared state. */
static const struct expr *parse_own(struct parser *parser, const struct type *type)
{
	const struct expr *expr = parse_expr(parser, type);

	if (varset_meets(expr->reads, parser->model->shared))
		parse_fail(parser, expr->site,
			   "'%s' is shared, and a status depends only on locals", expr_text(expr));
	return expr;
}

static void parse_status(struct parser *parser, struct note *note)
{
	const struct variable *result = parser->method->result;

	note->expr = result ? parse_own(parser, result->type) : NULL;
	note->condition = accept_token(parser, "if")
				  ? parse_own(parser, &bool_type)
				  : expr_literal(note->label->site, &bool_type, true);
}

static void parse_annotation(struct parser *parser, struct note *note)
{
	const struct token *word = parser->token;
	const struct label *label = note->label;
	const bool refinement = parser->proof->kind == PROOF_REFINEMENT;

	if (label == label->method->labels.items[0] || *note->outcomes)
		parse_fail(parser, word->site, "an annotation belongs at a label, not at %s%s%s",
			   label->name, *note->outcomes ? "." : "", note->outcomes);
	note->kind = accept_token(parser, "out")     ? NOTE_OUT
		     : accept_token(parser, "rely")  ? NOTE_RELY
		     : accept_token(parser, "glue")  ? NOTE_GLUE
		     : accept_token(parser, "helps") ? NOTE_HELPS
						     : NOTE_FACT;
	if (note->kind != NOTE_FACT && refinement == (note->kind == NOTE_OUT))
		parse_fail(parser, word->site, "'%s' is only for a %s", word->text,
			   refinement ? "simulation" : "refinement");
	if (note->kind == NOTE_HELPS && token_is(parser->token, "forall"))
		note->kind = NOTE_HELPS_ALL;
	if ((note->kind == NOTE_OUT || token_is(word, "helps")) &&
	    notes_find(&parser->proof->notes, note->kind, label))
		parse_fail(parser, word->site, "%s has an '%s' already", label->name, word->text);

	parser->two_states = note->kind == NOTE_RELY;
	parser->two_systems = note->kind == (refinement ? NOTE_GLUE : NOTE_FACT) ||
			      note->kind == NOTE_HELPS_ALL;
	if (note->kind == NOTE_OUT)
		parse_status(parser, note);
	else
		note->expr = parse_expr(parser,
					note->kind == NOTE_HELPS ? &thread_type : &bool_type);
	note->then_self = note->kind == NOTE_HELPS && accept_token(parser, ",");
	if (note->then_self)
		expect_token(parser, "self");
	if (note->kind == NOTE_HELPS_ALL &&
	    (note->expr->kind != EXPR_FORALL || note->expr->variable->type != &thread_type))
		parse_fail(parser, word->site, "'helps forall' must range over threads");
	parser->two_states = parser->two_systems = false;
	expect_token(parser, ";");
}

void parse_note(struct parser *parser, void *notes)
{
	struct notes selected = {};

	if (accept_token(parser, "ghost") || accept_token(parser, "prophecy")) {
		parse_ghosts(parser);
	} else if (accept_token(parser, "invariant")) {
		parse_global_note(parser, NOTE_INVARIANT, notes);
	} else if (accept_token(parser, "abstraction")) {
		parse_global_note(parser, NOTE_ABSTRACTION, notes);
	} else if (accept_token(parser, "after")) {
		parse_selection(parser, NOTE_CODE, &selected);
		parse_for_each(parser, &selected, parse_ghost_code, notes);
	} else if (accept_token(parser, "at")) {
		parse_selection(parser, NOTE_FACT, &selected);
		expect_token(parser, ":");
		parse_for_each(parser, &selected, parse_annotation, notes);
	} else {
		parse_expected(parser, "ghost, prophecy, after, invariant, abstraction or at");
	}
}
