// SPDX-License-Identifier: GPL-2.0
/* Executes statements symbolically. */
#include "prove/obligations/execute.h"

#include <stdlib.h>

const struct term *variable_symbol(const struct variable *variable, const char *tag)
{
	const bool bound = *tag == '?';

	return term_symbol(arena_printf("%s%s.%u%s", bound ? "?" : "", variable->name,
					variable->index, tag + bound),
			   variable->type, variable->key);
}

struct state state_any(const struct model *model, const char *tag)
{
	struct state state = { .model = model };

	list_each(variable, model->variables)
		state.values[(*variable)->index] = variable_symbol(*variable,
								   (*variable)->system ? tag : "");
	return state_enter(&state, "t");
}

struct state state_blank(const struct model *model)
{
	struct state state = state_any(model, "");

	list_each(item, model->variables) {
		const struct variable *variable = *item,
				      *original = variable_original(model, variable);

		/* A specification may start with any contents in its heap, so let them be the algorithm's. */
		if (original)
			state.values[variable->index] = state.values[original->index];
		else if (varset_has(model->shared, variable->index) && !variable->resolved &&
			 (variable->ghost || !variable->field))
			state.values[variable->index] = term_zero(variable->type, variable->key);
	}
	return state;
}

struct state state_enter(const struct state *state, const char *thread)
{
	struct state entered = *state;

	entered.self = term_symbol(arena_printf("%s@self", thread), &thread_type, NULL);
	list_each(variable, state->model->variables)
		if ((*variable)->method)
			entered.values[(*variable)->index] = variable_symbol(*variable, thread);
	return entered;
}

struct state state_resume(const struct state *state, const struct state *thread)
{
	struct state resumed = *thread;

	list_each(variable, state->model->variables)
		if (!(*variable)->method)
			resumed.values[(*variable)->index] = state->values[(*variable)->index];
	return resumed;
}

void state_set_entry(struct state *state, const struct variable *map, const struct term *key,
		     const struct term *value)
{
	state->values[map->index] = term_store(state->values[map->index], key, value);
}

const struct term *state_same(const struct state *a, const struct state *b, struct varset variables)
{
	const struct term *same = TERM_TRUE;

	for (size_t i = 0; i < a->model->variables.count; i++)
		if (varset_has(variables, i))
			same = term_and(same, term_eq(a->values[i], b->values[i]));
	return same;
}

const struct term *state_distinct(const struct state *a, const struct state *b)
{
	const struct term *null = term_literal(&thread_type, 0);

	return term_and(term_not(term_eq(a->self, b->self)),
			term_and(term_not(term_eq(a->self, null)),
				 term_not(term_eq(b->self, null))));
}

const struct term *for_all_threads(const struct state *thread, const struct term *body)
{
	list_each(variable, thread->model->variables)
		if ((*variable)->method)
			body = term_quantify(TERM_FORALL, thread->values[(*variable)->index], body);
	return term_quantify(TERM_FORALL, thread->self, body);
}

static const struct term *apply(enum expr_kind kind, const struct term *a, const struct term *b)
{
	switch (kind) {
	case EXPR_IMPLIES:
		return term_implies(a, b);
	case EXPR_OR:
		return term_or(a, b);
	case EXPR_AND:
		return term_and(a, b);
	case EXPR_EQ:
		return term_eq(a, b);
	case EXPR_NE:
		return term_not(term_eq(a, b));
	case EXPR_LT:
	case EXPR_LE:
		return term_arithmetic(kind == EXPR_LT ? TERM_LT : TERM_LE, a, b);
	case EXPR_GT:
	case EXPR_GE:
		return term_arithmetic(kind == EXPR_GT ? TERM_LT : TERM_LE, b, a);
	default:
		return term_arithmetic(kind == EXPR_ADD ? TERM_ADD : TERM_SUB, a, b);
	}
}

static const struct term *value_of(const struct variable *variable, const struct state *state)
{
	return variable->bound ? variable_symbol(variable, "?") : state->values[variable->index];
}

const struct term *evaluate(const struct expr *expr, const struct state *state,
			    const struct state *old)
{
	const struct term *a, *b;

	if (expr->kind == EXPR_LITERAL)
		return term_literal(expr->type, expr->number);
	if (!expr->a)
		return expr->kind == EXPR_SELF ? state->self : value_of(expr->variable, state);
	a = evaluate(expr->a, expr->kind == EXPR_OLD && old ? old : state, old);
	switch (expr->kind) {
	case EXPR_VARIABLE:
		return term_select(value_of(expr->variable, state), a);
	case EXPR_NAMED:
	case EXPR_OLD:
		return a;
	case EXPR_NOT:
		return term_not(a);
	case EXPR_FORALL:
	case EXPR_EXISTS:
		return term_quantify(expr->kind == EXPR_FORALL ? TERM_FORALL : TERM_EXISTS,
				     value_of(expr->variable, state), a);
	case EXPR_CHOOSE:
		b = evaluate(expr->b, state, old);
		return term_ite(a, b, evaluate(expr->c, state, old));
	default:
		return apply(expr->kind, a, evaluate(expr->b, state, old));
	}
}

const struct term *evaluate_all(struct exprs exprs, const struct state *state)
{
	const struct term *all = TERM_TRUE;

	list_each(expr, exprs)
		all = term_and(all, evaluate(*expr, state, NULL));
	return all;
}

void claim_all(struct claims *claims, const char *what, struct exprs exprs,
	       const struct state *state)
{
	list_each(expr, exprs)
		list_add(*claims, (struct claim){ evaluate(*expr, state, NULL), what, *expr });
}

const struct term *claims_term(struct claims claims)
{
	const struct term *all = TERM_TRUE;

	list_each(claim, claims)
		all = term_and(all, claim->term);
	return all;
}

static const struct term *choose(struct symbolic_run *run, const struct type *type)
{
	const struct term *choice = term_symbol(
		arena_printf("%s@%zu.%s", run->tag, run->choices.count, type->name), type, NULL);

	list_add(run->choices, choice);
	return choice;
}

static void set(struct state *state, const struct expr *target, const struct term *value)
{
	if (target->a)
		state_set_entry(state, target->variable, evaluate(target->a, state, NULL), value);
	else
		state->values[target->variable->index] = value;
}

static const struct term *is_free(const struct state *state, const struct record *record,
				  const struct term *object)
{
	return term_eq(term_select(state->values[record->maker->index], object),
		       term_literal(&thread_type, 0));
}

static void assign(struct state *state, const struct stmt *stmt)
{
	const struct term *value = evaluate(stmt->expr, state, NULL);
	const struct term *null = term_literal(value->type, 0), *live;
	const struct record *record = stmt->record;

	set(state, stmt->target, value);
	if (!record || value == null)
		return;
	live = term_not(term_eq(value, null));
	/* A dangling pointer must not keep new from giving the object out again. */
	if (record->freed)
		live = term_and(live, term_not(is_free(state, record, value)));
	state_set_entry(state, record->shared, value,
			term_or(live, term_select(state->values[record->shared->index], value)));
}

static void allocate(struct symbolic_run *run, const struct stmt *stmt)
{
	const struct record *record = stmt->record;
	const struct term *object = choose(run, record->type);
	struct state *state = &run->state;

	run->guard = term_and(run->guard, term_not(term_eq(object, term_literal(record->type, 0))));
	run->guard = term_and(run->guard,
			      term_not(term_select(state->values[record->shared->index], object)));
	run->guard = term_and(run->guard, is_free(state, record, object));
	state_set_entry(state, record->maker, object, state->self);
	set(state, stmt->target, object);
}

static void perform(struct symbolic_run *run, const struct stmt *stmt);

static void perform_branches(struct symbolic_run *run, const struct stmt *stmt)
{
	const struct term *test = stmt->expr ? evaluate(stmt->expr, &run->state, NULL)
					     : choose(run, &bool_type);
	const struct term *before = run->guard, *taken = term_and(before, test), *guard;
	const struct term *untaken = term_and(before, term_not(test));
	/* Before the first branch and after it. Branches nest too deep for these to be on the stack. */
	struct state *saved = malloc(2 * sizeof(*saved));

	if (!saved)
		arena_give_up("out of memory");
	saved[0] = run->state;
	run->guard = taken;
	perform(run, stmt->a);
	saved[1] = run->state;
	guard = run->guard;

	run->state = saved[0];
	run->guard = untaken;
	perform(run, stmt->b);
	run->guard = guard == taken && run->guard == untaken ? before : term_or(guard, run->guard);
	for (size_t i = 0; i < run->state.model->variables.count; i++)
		run->state.values[i] = term_ite(test, saved[1].values[i], run->state.values[i]);
	free(saved);
}

static void perform(struct symbolic_run *run, const struct stmt *stmt)
{
	const struct term *term;

	switch (stmt->kind) {
	case STMT_SEQUENCE:
	case STMT_ATOMIC:
		perform(run, stmt->a);
		perform(run, stmt->b ?: &skip);
		break;
	case STMT_ASSIGN:
		assign(&run->state, stmt);
		break;
	case STMT_HAVOC:
		set(&run->state, stmt->target, choose(run, stmt->target->type));
		break;
	case STMT_NEW:
		allocate(run, stmt);
		break;
	case STMT_ASSUME:
		run->guard = term_and(run->guard, evaluate(stmt->expr, &run->state, NULL));
		break;
	case STMT_ASSERT:
		term = term_implies(run->guard, evaluate(stmt->expr, &run->state, NULL));
		list_add(run->checks,
			 (struct claim){ term,
					 stmt->implicit ? "the check for null" : "the assertion",
					 stmt->expr });
		break;
	case STMT_IF:
	case STMT_EITHER:
		perform_branches(run, stmt);
		break;
	default:
		break;
	}
}

struct symbolic_run execute(const struct stmt *stmt, const struct state *from, const char *tag)
{
	struct symbolic_run run = { *from, TERM_TRUE, .tag = tag };

	arena_set_error_site(stmt->site.file, stmt->site.line);
	perform(&run, stmt);
	return run;
}
