// SPDX-License-Identifier: GPL-2.0
/* Blocks, labels and control flow. */
#include <string.h>

#include "prove/parse/parser.h"

static const struct stmt *parse_stmt(struct parser *parser);
static const struct stmt *parse_locals(struct parser *parser);

const struct label *lookup_label(const struct system *system, const char *name)
{
	list_each(method, system->methods)
		list_each(label, (*method)->labels)
			if (!strcmp((*label)->name, name))
				return *label;
	return NULL;
}

struct label *label_new(struct parser *parser, const char *name, struct explore_site site)
{
	struct label *label = arena_new(label, name, site, ++parser->serial, parser->method,
					.scope = parser->scopes[SCOPE_LOCAL]);

	if (lookup_label(parser->system, name))
		parse_fail(parser, site, "there is a label '%s' already%s", name,
			   parser->exits.in_inline ? "; name each use of this inline with 'as'"
						   : "");
	list_add(parser->method->labels, label);
	return label;
}

static void need_code(struct parser *parser, const struct token *token)
{
	if (parser->mode != MODE_CODE)
		parse_fail(parser, token->site, "'%s' cannot be inside one atomic step",
			   token->text);
}

static const struct stmt *parse_label(struct parser *parser)
{
	const struct token *name = next_token(parser);
	const char *text = arena_printf("%s%s", parser->label_prefix, name->text);

	need_code(parser, name);
	if (parser->system == parser->spec || parser->method == parser->system->init)
		parse_fail(parser, name->site, "%s is one atomic step, and has no labels",
			   parser->method->name);
	next_token(parser);
	if (parser->system->original)
		return &skip;
	return stmt_new((struct stmt){ STMT_LABEL, name->site,
				       .label = label_new(parser, text, name->site) });
}

static const struct stmt *scope_of(unsigned int scope, const struct stmt *body)
{
	return stmt_new((struct stmt){ STMT_SCOPE, body->site, .a = body, .scope = scope });
}

static const struct stmt *leave(struct parser *parser, const struct token *token,
				unsigned int scope)
{
	need_code(parser, token);
	if (!scope)
		parse_fail(parser, token->site, "'%s' is outside any loop", token->text);
	return stmt_new((struct stmt){ STMT_LEAVE, token->site, .scope = scope });
}

static struct condition parse_test(struct parser *parser)
{
	struct condition condition;

	expect_token(parser, "(");
	condition = parse_condition(parser);
	expect_token(parser, ")");
	return condition;
}

static const struct stmt *parse_if(struct parser *parser, const struct token *keyword)
{
	const struct condition condition = parse_test(parser);
	const struct stmt *then, *otherwise;

	parser->ghost_tests++;
	then = parse_stmt(parser);
	otherwise = accept_token(parser, "else") ? parse_stmt(parser) : &skip;
	parser->ghost_tests--;
	return branch(&condition, then, otherwise);
}

static const struct stmt *parse_either(struct parser *parser, const struct token *keyword)
{
	const struct stmt *stmt = NULL;

	parser->method->chooses = true;
	parser->ghost_tests++;
	do {
		stmt = stmt_either(stmt, parse_stmt(parser));
	} while (accept_token(parser, "or"));
	parser->ghost_tests--;
	return stmt;
}

static const struct stmt *simple_before(struct parser *parser, const char *end)
{
	const struct stmt *stmt = token_is(parser->token, end) ? &skip : parse_simple(parser);

	expect_token(parser, end);
	return stmt;
}

/* while, do and for. */
static const struct stmt *parse_loop(struct parser *parser, const struct token *keyword)
{
	const struct stmt *first = &skip, *before = &skip, *after = &skip, *exit, *body;
	const struct exits outer = parser->exits;
	struct condition condition;

	parser->exits.loop = ++parser->serial;
	parser->exits.iteration = ++parser->serial;
	exit = leave(parser, keyword, parser->exits.loop);
	if (token_is(keyword, "while")) {
		condition = parse_test(parser);
		before = branch(&condition, &skip, exit);
	} else if (token_is(keyword, "for")) {
		expect_token(parser, "(");
		first = at_type(parser) ? parse_locals(parser) : simple_before(parser, ";");
		if (!token_is(parser->token, ";")) {
			condition = parse_condition(parser);
			before = branch(&condition, &skip, exit);
		}
		expect_token(parser, ";");
		after = simple_before(parser, ")");
	}
	body = stmt_then(before, scope_of(parser->exits.iteration, parse_stmt(parser)));
	if (token_is(keyword, "do")) {
		expect_token(parser, "while");
		condition = parse_test(parser);
		after = branch(&condition, &skip, exit);
		expect_token(parser, ";");
	}
	body = stmt_new((struct stmt){ STMT_LOOP, keyword->site, .a = stmt_then(body, after) });
	body = stmt_then(first, scope_of(parser->exits.loop, body));
	parser->exits = outer;
	return body;
}

/* break, continue and return. */
static const struct stmt *parse_jump(struct parser *parser, const struct token *keyword)
{
	const struct variable *result = parser->method->result;
	const struct exits *exits = &parser->exits;
	const struct stmt *stmt;

	if (!token_is(keyword, "return")) {
		stmt = leave(parser, keyword,
			     token_is(keyword, "break") ? exits->loop : exits->iteration);
	} else {
		stmt = leave(parser, keyword, exits->call);
		if (result && !exits->in_inline)
			stmt = stmt_then(parse_assigned(parser,
							expr_variable(keyword->site, result, NULL)),
					 stmt);
	}
	expect_token(parser, ";");
	return stmt;
}

static const struct stmt *parse_atomic(struct parser *parser, const struct token *keyword)
{
	const enum mode outer = parser->mode;
	const struct stmt *body;

	if (outer == MODE_CODE)
		parser->mode = MODE_ATOMIC;
	body = parse_block(parser);
	parser->mode = outer;
	return stmt_new((struct stmt){ STMT_ATOMIC, keyword->site, .a = body });
}

static const struct stmt *parse_inline(struct parser *parser, const struct binding *macro)
{
	const char *prefix = parser->label_prefix;
	const struct exits outer = parser->exits;
	struct call call = enter_macro(parser, macro);
	const struct token *tokens = parser->token;
	const struct stmt *body;

	parser->token = call.resume;
	if (accept_token(parser, "as"))
		parser->label_prefix = arena_printf("%s%s/", prefix, expect_name(parser)->text);
	expect_token(parser, ";");
	call.resume = parser->token;

	parser->token = tokens;
	parser->exits = (struct exits){ .call = ++parser->serial, .in_inline = true };
	body = parse_block(parser);
	if (parser->mode == MODE_CODE)
		body = scope_of(parser->exits.call, body);
	parser->exits = outer;
	parser->label_prefix = prefix;
	leave_macro(parser, &call);
	return body;
}

static const struct stmt *parse_locals(struct parser *parser)
{
	const struct variable fields = { .type = parse_type(parser),
					 .system = parser->system,
					 .method = parser->method,
					 .ghost = parser->mode == MODE_GHOST };
	const struct stmt *stmt = &skip;

	do {
		const struct token *name = expect_name(parser);
		const struct variable *local = declare(parser, SCOPE_LOCAL, name, fields);

		if (accept_token(parser, "="))
			stmt = stmt_then(stmt, parse_assigned(parser, expr_variable(name->site,
										    local, NULL)));
	} while (accept_token(parser, ","));
	expect_token(parser, ";");
	return stmt;
}

static const struct stmt *dispatch(struct parser *parser)
{
	static const struct {
		const char *keyword;
		const struct stmt *(*parse)(struct parser *parser, const struct token *keyword);
	} forms[] = {
		{ "if", parse_if },	 { "either", parse_either }, { "atomic", parse_atomic },
		{ "while", parse_loop }, { "do", parse_loop },	     { "for", parse_loop },
		{ "break", parse_jump }, { "continue", parse_jump }, { "return", parse_jump },
	};
	const struct token *token = parser->token;
	const struct binding *binding = token->kind == TOKEN_NAME ? lookup(parser, token->text)
								  : NULL;

	if (token_is(token, "{"))
		return parse_block(parser);
	if (token->kind == TOKEN_NAME && token_is(token + 1, ":")) {
		const struct stmt *label = parse_label(parser);

		/* Before the closing brace of a do, it is the label of the test. */
		return token_is(parser->token, "}") ? label : stmt_then(label, parse_stmt(parser));
	}
	for (size_t i = 0; i < sizeof(forms) / sizeof(*forms); i++)
		if (accept_token(parser, forms[i].keyword))
			return forms[i].parse(parser, token);
	if (at_type(parser))
		return parse_locals(parser);
	if (binding && binding->kind == BINDING_INLINE) {
		next_token(parser);
		return parse_inline(parser, binding);
	}
	return simple_before(parser, ";");
}

static const struct stmt *parse_stmt(struct parser *parser)
{
	const struct stmt *stmt;

	count_statement(parser);
	descend(parser);
	stmt = dispatch(parser);
	ascend(parser);
	return stmt;
}

const struct stmt *parse_block(struct parser *parser)
{
	const struct stmt *block = &skip;

	expect_token(parser, "{");
	while (!accept_token(parser, "}"))
		block = stmt_then(block, parse_stmt(parser));
	return block;
}
