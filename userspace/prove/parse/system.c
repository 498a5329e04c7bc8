// SPDX-License-Identifier: GPL-2.0
/* The specification and the algorithms: their records, globals and methods. */
#include "prove/parse/parser.h"

static const struct variable *hidden_field(struct parser *parser, const char *name,
					   const struct type *type, const struct type *record)
{
	return variable_new(parser, (struct variable){ name, type, record, .system = parser->system,
						       .field = true, .ghost = true });
}

/* A specification that is made from an algorithm has the very same constant fields. */
static const struct variable *declare_field(struct parser *parser, struct variable fields)
{
	const struct system *original = parser->system->original;
	const struct token *name = expect_name(parser);

	for (const struct binding *b = original && fields.fixed ? original->scope : NULL; b;
	     b = b->next) {
		if (b->kind == BINDING_FIELD && b->variable->key == fields.key &&
		    token_is(name, b->name)) {
			bind_hiding(parser, SCOPE_SYSTEM, *b);
			return b->variable;
		}
	}
	return declare(parser, SCOPE_SYSTEM, name, fields);
}

static void parse_record(struct parser *parser)
{
	const struct token *name = parser->token;
	struct record *record = arena_new(record, .type = NULL);

	record->type = at_type(parser) ? parse_type(parser)
				       : declare_type(parser, expect_name(parser));
	if (record->type == &bool_type || record->type == &int_type ||
	    record->type == &thread_type || lookup_record(parser, record->type))
		parse_fail(parser, name->site, "'%s' is declared already", name->text);
	list_add(parser->system->records, record);
	expect_token(parser, "{");
	while (!accept_token(parser, "}")) {
		const bool constant = accept_token(parser, "const");
		const struct variable fields = { .type = parse_type(parser),
						 .key = record->type,
						 .system = constant ? NULL : parser->system,
						 .field = true,
						 .fixed = constant };

		do {
			const struct variable *field = declare_field(parser, fields);

			if (constant)
				list_add(record->constants, field);
		} while (accept_token(parser, ","));
		expect_token(parser, ";");
	}
	record->maker = hidden_field(parser, "maker", &thread_type, record->type);
	record->shared = hidden_field(parser, "shared", &bool_type, record->type);
}

static void parse_parameters(struct parser *parser)
{
	struct method *method = parser->method;

	expect_token(parser, "(");
	while (!accept_token(parser, ")")) {
		struct variable fields = { .system = parser->system,
					   .method = method,
					   .fixed = true };

		if (method->nr_parameters++)
			expect_token(parser, ",");
		fields.type = parse_type(parser);
		declare(parser, SCOPE_LOCAL, expect_name(parser), fields);
	}
}

static bool same_signature(const struct method *a, const struct method *b)
{
	if (a->nr_parameters != b->nr_parameters ||
	    (a->result ? a->result->type : NULL) != (b->result ? b->result->type : NULL))
		return false;
	for (size_t i = 0; i < a->nr_parameters; i++)
		if (a->locals.items[i]->type != b->locals.items[i]->type)
			return false;
	return true;
}

static void begin_method(struct parser *parser, const char *name)
{
	parser->method = arena_new(method, name, .system = parser->system);
	parser->mode = MODE_CODE;
	parser->exits = (struct exits){ .call = ++parser->serial };
}

/* Without a @written body, it does nothing. */
static void end_method(struct parser *parser, struct explore_site site, bool written)
{
	struct stmt body = { STMT_SCOPE, site, .scope = parser->exits.call };

	label_new(parser, parser->method->name, site);
	body.a = written ? parse_block(parser) : &skip;
	find_edges(parser, stmt_new(body));
	/* What is said of the call itself may name any local. */
	parser->method->labels.items[0]->scope = parser->scopes[SCOPE_LOCAL];
	parser->scopes[SCOPE_LOCAL] = NULL;
	parser->method = NULL;
}

static void parse_init(struct parser *parser, struct explore_site site, bool written)
{
	if (parser->system->init)
		parse_fail(parser, site, "%s has an init already", parser->system->name);
	begin_method(parser, "init");
	parser->system->init = parser->method;
	parser->method->spec = parser->spec ? parser->spec->init : NULL;
	end_method(parser, site, written);
}

static void parse_method(struct parser *parser, const struct type *result, const struct token *name)
{
	struct method *method;

	begin_method(parser, name->text);
	method = parser->method;
	list_add(parser->system->methods, method);
	parse_parameters(parser);
	if (result)
		method->result = declare(parser, SCOPE_LOCAL,
					 &(struct token){ .text = "result", .site = name->site },
					 (struct variable){ .type = result,
							    .system = parser->system,
							    .method = method });
	method->spec = system_method(parser->spec ?: parser->system, name->text);
	if (!method->spec || !same_signature(method, method->spec))
		parse_fail(parser, name->site, "the specification has no method %s of this type",
			   name->text);
	end_method(parser, name->site, true);
}

static void parse_member(struct parser *parser, void *unused)
{
	const struct explore_site site = parser->token->site;
	const struct type *type;
	const struct token *name;

	if (accept_token(parser, "record")) {
		parse_record(parser);
	} else if (accept_token(parser, "init")) {
		parse_init(parser, site, true);
	} else if (token_is(parser->token, "ghost")) {
		parse_fail(parser, site,
			   "ghost state belongs in a proof, where it cannot steer the code");
	} else if (accept_token(parser, "void")) {
		parse_method(parser, NULL, expect_name(parser));
	} else {
		type = parse_type(parser);
		if (parser->token->kind == TOKEN_NAME && token_is(parser->token + 1, "(")) {
			parse_method(parser, type, expect_name(parser));
			return;
		}
		do {
			name = expect_name(parser);
			declare(parser, SCOPE_SYSTEM, name,
				(struct variable){ .type = type,
						   .key = parse_key(parser),
						   .system = parser->system });
		} while (accept_token(parser, ","));
		if (token_is(parser->token, "="))
			parse_fail(parser, parser->token->site,
				   "a global starts as zero, unless init sets it");
		expect_token(parser, ";");
	}
}

static void parse_members(struct parser *parser, struct system *system, struct explore_site site)
{
	parser->system = system;
	parse_items(parser, parse_member, NULL);
	if (!system->init)
		parse_init(parser, site, false);
	if (!system->methods.count)
		parse_fail(parser, site, "%s has no method", system->name);
	system->scope = parser->scopes[SCOPE_SYSTEM];
	parser->scopes[SCOPE_SYSTEM] = NULL;
	parser->system = NULL;
}

/* Jonsson's specification of an algorithm is its own text, which starts at @body, without labels. */
static void derive_spec(struct parser *parser, struct system *system, const struct token *body)
{
	struct system *spec = arena_new(system, "spec", .original = system);

	parser->lacks_spec = true;
	parser->token = body;
	parse_members(parser, spec, body->site);
	system->spec = spec->spec = spec;
	system->init->spec = spec->init;
	list_each(method, system->methods)
		(*method)->spec = system_method(spec, (*method)->name);
}

const struct system *parse_system(struct parser *parser, const struct token *name)
{
	struct system *system = arena_new(system, .name = name->text);
	const struct token *body = parser->token;

	bind_name(parser, SCOPE_FILE, name, (struct binding){ BINDING_SYSTEM, .system = system });
	if (token_is(name, "spec"))
		parser->spec = system;
	if (parser->spec && parser->lacks_spec)
		parse_fail(parser, name->site, "the specification must come first");
	system->spec = parser->spec;
	parse_members(parser, system, name->site);
	if (!system->spec)
		derive_spec(parser, system, body);
	list_each(method, system->spec->methods)
		if (!system_method(system, (*method)->name))
			parse_fail(parser, name->site, "%s lacks the method %s", system->name,
				   (*method)->name);
	return system;
}
