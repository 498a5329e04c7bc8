// SPDX-License-Identifier: GPL-2.0
/* Tests and simple statements, with the rules that keep ghost state from affecting real state. */
#include "prove/parse/parser.h"
#include "prove/print.h"

static bool in_algorithm(const struct parser *parser)
{
	return parser->mode <= MODE_ATOMIC;
}

static void refuse_ghosts(struct parser *parser, const struct expr *expr, const char *where)
{
	if (expr->ghost)
		parse_fail(parser, expr->site, "'%s' is ghost state, which must not steer %s",
			   expr_text(expr), where);
}

static const struct expr *parse_operand(struct parser *parser, const struct type *type)
{
	const struct expr *expr = parse_expr(parser, type);

	if (in_algorithm(parser))
		refuse_ghosts(parser, expr, "the algorithm");
	return expr;
}

static const struct expr *provided(const struct expr *path, enum expr_kind join,
				   const struct expr *fact)
{
	return path ? expr_test(join, path, fact) : fact;
}

/* Asserts that no pointer is null that @expr follows, when it is evaluated because of @path. */
static const struct stmt *check_pointers(const struct expr *expr, const struct expr *path)
{
	const struct expr *a = expr->a, *if_a, *unless_a;
	const struct stmt *checks;

	if (!a || expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS)
		return &skip;
	checks = check_pointers(a, path);
	if (expr->kind == EXPR_VARIABLE && expr->variable->field) {
		a = expr_test(EXPR_NE, a, expr_literal(a->site, a->type, 0));
		return stmt_then(checks,
				 stmt_check(STMT_ASSERT, provided(path, EXPR_IMPLIES, a), true));
	}
	if (!expr->b)
		return checks;
	if (expr->kind > EXPR_AND)
		return stmt_then(checks, check_pointers(expr->b, path));

	if_a = provided(path, EXPR_AND, a);
	unless_a = provided(path, EXPR_AND, expr_test(EXPR_NOT, a, NULL));
	checks = stmt_then(checks,
			   check_pointers(expr->b, expr->kind == EXPR_OR ? unless_a : if_a));
	return expr->c ? stmt_then(checks, check_pointers(expr->c, unless_a)) : checks;
}

static const struct stmt *checks_for(const struct parser *parser, const struct expr *expr)
{
	return in_algorithm(parser) ? check_pointers(expr, NULL) : &skip;
}

static const struct expr *parse_target(struct parser *parser)
{
	const struct expr *target = parse_operand(parser, NULL);

	if (target->kind != EXPR_VARIABLE || target->variable->fixed)
		parse_fail(parser, target->site, "'%s' cannot be assigned", expr_text(target));
	if (parser->mode == MODE_GHOST && !target->variable->ghost)
		parse_fail(parser, target->site,
			   "ghost code must not change '%s', which is real state",
			   expr_text(target));
	return target;
}

/* Storing a pointer anywhere but in a local or a ghost publishes the object. */
static const struct stmt *store(const struct parser *parser, const struct expr *target,
				const struct expr *value)
{
	const bool publishes = !target->variable->method && !target->variable->ghost;

	return stmt_new(
		(struct stmt){ STMT_ASSIGN, target->site, target, value,
			       .record = publishes ? lookup_record(parser, value->type) : NULL });
}

static struct condition parse_cas(struct parser *parser, bool negated)
{
	const struct expr *target, *test, *value;
	struct stmt *on_success;

	if (parser->mode == MODE_GHOST)
		parse_fail(parser, parser->token->site, "ghost code has no CAS");
	expect_token(parser, "CAS");
	expect_token(parser, "(");
	target = parse_target(parser);
	expect_token(parser, ",");
	test = expr_test(EXPR_EQ, target, parse_operand(parser, target->type));
	expect_token(parser, ",");
	value = parse_operand(parser, target->type);
	expect_token(parser, ")");

	/* The store is part of the access that the test makes. */
	on_success = arena_copy(store(parser, target, value), sizeof(*on_success));
	on_success->accesses = value->accesses;
	return (struct condition){ stmt_then(checks_for(parser, test), checks_for(parser, value)),
				   test, on_success, negated };
}

struct condition parse_condition(struct parser *parser)
{
	const struct expr *test;

	if (token_is(parser->token + token_is(parser->token, "!"), "CAS"))
		return parse_cas(parser, accept_token(parser, "!"));
	test = parse_operand(parser, &bool_type);
	return (struct condition){ checks_for(parser, test),
				   test->kind == EXPR_NOT ? test->a : test, &skip,
				   test->kind == EXPR_NOT };
}

const struct stmt *branch(const struct condition *condition, const struct stmt *then,
			  const struct stmt *otherwise)
{
	struct stmt test = { STMT_IF, condition->test->site, .expr = condition->test };

	test.a = stmt_then(condition->on_success, condition->negated ? otherwise : then);
	test.b = condition->negated ? then : otherwise;
	return stmt_then(condition->checks, stmt_new(test));
}

/* The constant fields never change, so new finds a free object that has the right ones. */
static const struct stmt *parse_new(struct parser *parser, const struct expr *target)
{
	const struct record *record = lookup_record(parser, parse_type(parser));
	const struct stmt *stmt;

	if (!record || record->type != target->type || !target->variable->method ||
	    parser->mode == MODE_GHOST)
		parse_fail(parser, target->site,
			   "new needs a record, and a real local of that type");
	parser->method->chooses = true;
	stmt = stmt_new((struct stmt){ STMT_NEW, target->site, target, .record = record });
	list_each(field, record->constants) {
		const struct expr *value;

		expect_token(parser, field == record->constants.items ? "(" : ",");
		value = parse_operand(parser, (*field)->type);
		if (varset_meets(value->reads, varset_or(target->reads, parser->model->shared)))
			parse_fail(parser, value->site,
				   "a constant field is set from other locals");
		value = expr_test(EXPR_EQ, expr_variable(value->site, *field, target), value);
		stmt = stmt_then(stmt, stmt_check(STMT_ASSUME, value, false));
	}
	if (record->constants.count)
		expect_token(parser, ")");
	return stmt;
}

const struct stmt *parse_assigned(struct parser *parser, const struct expr *target)
{
	const struct stmt *checks = checks_for(parser, target);
	const struct expr *value;

	if (accept_token(parser, "new"))
		return parse_new(parser, target);
	if (token_is(parser->token, "CAS") && target->type == &bool_type) {
		const struct condition cas = parse_cas(parser, false);

		return stmt_then(
			checks,
			branch(&cas,
			       stmt_assign(target, expr_literal(target->site, &bool_type, true)),
			       stmt_assign(target, expr_literal(target->site, &bool_type, false))));
	}
	value = parse_operand(parser, target->type);
	return stmt_then(stmt_then(checks, checks_for(parser, value)),
			 store(parser, target, value));
}

/*
 * Every real run must have guesses that no resolve refutes: for each, the value that its first
 * resolve is given. That holds if real state alone decides when, of what and with what.
 */
static const struct expr *resolved_flag(struct parser *parser, const struct expr *prophecy)
{
	if (!prophecy->variable->resolved)
		parse_fail(parser, prophecy->site, "'%s' is not a prophecy", expr_text(prophecy));
	if (parser->ghost_tests)
		parse_fail(parser, prophecy->site,
			   "a prophecy is guessed and resolved outside any if");
	if (prophecy->a)
		refuse_ghosts(parser, prophecy->a, "a prophecy");
	return expr_variable(prophecy->site, prophecy->variable->resolved, prophecy->a);
}

static const struct stmt *set_flag(const struct expr *flag, bool value)
{
	return stmt_assign(flag, expr_literal(flag->site, &bool_type, value));
}

static const struct stmt *parse_resolve(struct parser *parser)
{
	const struct expr *prophecy = parse_target(parser), *flag = resolved_flag(parser, prophecy);
	const struct expr *value;

	expect_token(parser, "=");
	value = parse_expr(parser, prophecy->type);
	refuse_ghosts(parser, value, "a prophecy");
	return stmt_new((struct stmt){
		STMT_IF, flag->site, .expr = flag, .a = &skip,
		.b = stmt_then(stmt_check(STMT_ASSUME, expr_test(EXPR_EQ, prophecy, value), false),
			       set_flag(flag, true)) });
}

static const struct stmt *parse_havoc(struct parser *parser)
{
	const struct stmt *stmt = &skip;

	parser->method->chooses = true;
	do {
		const struct expr *target = parse_target(parser);

		count_statement(parser);
		stmt = stmt_then(stmt, checks_for(parser, target));
		stmt = stmt_then(stmt, stmt_new((struct stmt){ STMT_HAVOC, target->site,
							       .target = target }));
		if (target->variable->resolved)
			stmt = stmt_then(stmt, set_flag(resolved_flag(parser, target), false));
	} while (accept_token(parser, ","));
	return stmt;
}

static const struct stmt *check_allocated(const struct expr *object, const struct record *record)
{
	const struct explore_site site = object->site;
	const struct expr *made = expr_test(EXPR_NE, expr_variable(site, record->maker, object),
					    expr_literal(site, &thread_type, 0));
	const struct expr *live = expr_test(EXPR_OR, made,
					    expr_variable(site, record->shared, object));

	return stmt_check(STMT_ASSERT,
			  expr_new((struct expr){
				  EXPR_NAMED, site, &bool_type, live, .number = 1,
				  .name = arena_printf("%s is allocated", expr_text(object)) }),
			  false);
}

static const struct stmt *parse_free(struct parser *parser)
{
	const struct expr *object = parse_operand(parser, NULL);
	struct record *record = lookup_record(parser, object->type);
	const struct explore_site site = object->site;
	struct stmt *stmt;

	if (!record || record->constants.count || parser->mode == MODE_GHOST)
		parse_fail(parser, site,
			   "free is for real code, and a record with no constant field");
	stmt = arena_copy(
		stmt_new((struct stmt){
			STMT_ATOMIC, site,
			.a = stmt_then(stmt_assign(expr_variable(site, record->maker, object),
						   expr_literal(site, &thread_type, 0)),
				       set_flag(expr_variable(site, record->shared, object),
						false)) }),
		sizeof(*stmt));
	stmt->accesses = 1 + object->accesses;
	record->freed = true;
	return stmt_then(stmt_then(checks_for(parser, object), check_allocated(object, record)),
			 stmt);
}

static const struct stmt *parse_assignment(struct parser *parser)
{
	const struct expr *target = parse_target(parser);
	const bool up = token_is(parser->token, "++");
	struct expr sum = { up ? EXPR_ADD : EXPR_SUB, target->site, &int_type, .a = target };

	if (target->variable->resolved)
		parse_fail(parser, target->site,
			   "a prophecy is only guessed, by havoc, and resolved");
	if (target->type != &int_type ||
	    !(accept_token(parser, "++") || accept_token(parser, "--"))) {
		expect_token(parser, "=");
		return parse_assigned(parser, target);
	}
	sum.b = expr_literal(target->site, &int_type, 1);
	return stmt_then(checks_for(parser, target), stmt_assign(target, expr_new(sum)));
}

const struct stmt *parse_simple(struct parser *parser)
{
	const struct explore_site site = parser->token->site;

	if (token_is(parser->token, "CAS")) {
		const struct condition cas = parse_cas(parser, false);

		return branch(&cas, &skip, &skip);
	}
	if (accept_token(parser, "assume")) {
		const struct expr *expr = parse_operand(parser, &bool_type);

		if (parser->mode == MODE_GHOST)
			parse_fail(parser, site,
				   "ghost code must not assume: that would steer real state");
		if (in_algorithm(parser))
			list_add(parser->method->assumes, (struct assumption){ expr, site });
		return stmt_then(checks_for(parser, expr), stmt_check(STMT_ASSUME, expr, false));
	}
	if (accept_token(parser, "assert")) {
		const struct expr *expr;

		if (parser->system == parser->spec)
			parse_fail(parser, site, "a specification has no assertions");
		expr = parse_expr(parser, &bool_type);
		return parser->system->original ? &skip : stmt_check(STMT_ASSERT, expr, false);
	}
	if (accept_token(parser, "havoc"))
		return parse_havoc(parser);
	if (accept_token(parser, "resolve"))
		return parse_resolve(parser);
	if (accept_token(parser, "free"))
		return parse_free(parser);
	return parse_assignment(parser);
}
