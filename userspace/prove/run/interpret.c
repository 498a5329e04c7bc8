// SPDX-License-Identifier: GPL-2.0
#include "prove/run/interpret.h"

#include <limits.h>
#include <stdlib.h>

/* Nested quantifiers could take for ever. */
#define MAX_WORK (1 << 20)
/* So that no sum overflows. */
#define MAX_LITERAL (INT_MAX / MAX_WORK)

struct bound {
	const struct variable *variable;
	int value;
	const struct bound *outer;
};

/* What a try does after it has blocked is never used, so it cannot be cut off. */
static void cut_off(struct interpreter *in)
{
	in->cut_off |= !in->blocked;
	in->blocked = true;
}

static int choose(struct interpreter *in, int of)
{
	if (in->nr_made == sizeof(in->choices) / sizeof(*in->choices))
		cut_off(in);
	in->blocked |= in->peeking;
	if (in->blocked)
		return 0;
	if (in->nr_made == in->nr_choices) {
		in->choices[in->nr_choices].taken = 0;
		in->choices[in->nr_choices++].of = of;
	}
	return in->choices[in->nr_made++].taken;
}

bool interpret_again(struct interpreter *in)
{
	in->nr_made = in->nr_watched = in->work = 0;
	in->blocked = in->narrowed = in->allocated = in->guessed = false;
	in->blocker = NULL;
	for (; in->nr_choices; in->nr_choices--)
		if (++in->choices[in->nr_choices - 1].taken < in->choices[in->nr_choices - 1].of)
			return true;
	return false;
}

void interpret_reset(struct interpreter *in)
{
	in->nr_choices = 0;
	in->failed = in->cut_off = false;
	interpret_again(in);
}

bool domain_has_record(const struct domain *domain, const struct type *type)
{
	list_each(record, domain->records)
		if (*record == type)
			return true;
	return false;
}

int interpret_size(const struct interpreter *in, const struct type *type)
{
	if (type == &bool_type || type == &thread_type)
		return type == &bool_type ? 2 : in->nr_threads + 1;
	if (!in->domain)
		return DOMAIN;
	return type == &int_type || domain_has_record(in->domain, type) ? in->domain->keys
									: in->domain->values;
}

int interpret_settle(struct interpreter *in, int8_t *cell, const struct type *type)
{
	int value;

	if (*cell != UNSET)
		return *cell;
	in->narrowed |= type == &int_type;
	value = choose(in, type == &int_type && in->domain ? in->domain->ints
							   : interpret_size(in, type));
	if (!in->blocked)
		*cell = value;
	return value;
}

static void tell(struct interpreter *in, const struct variable *variable, const int8_t *cell,
		 bool written)
{
	if (!in->watch || in->blocked)
		return;
	in->nr_watched++;
	in->watch(in, variable, cell - in->cells[variable->index], *cell, written);
}

static int value_of(struct interpreter *in, const struct expr *expr, const struct bound *bound);

static int8_t *cell_of(struct interpreter *in, const struct expr *expr, const struct bound *bound)
{
	const int key = expr->a ? value_of(in, expr->a, bound) : 0;

	if (key < 0 || key >= interpret_size(in, &int_type))
		cut_off(in);
	return in->cells[expr->variable->index] + (in->blocked ? 0 : key);
}

static int read_variable(struct interpreter *in, const struct expr *expr, const struct bound *bound)
{
	int8_t *cell;
	int value;

	for (const struct bound *b = bound; b; b = b->outer)
		if (b->variable == expr->variable)
			return b->value;
	cell = cell_of(in, expr, bound);
	if (*cell == UNSET && expr->type == &int_type && expr->variable->field && in->domain &&
	    in->domain->clean) {
		in->narrowed = true;
		*cell = 0;
	}
	value = interpret_settle(in, cell, expr->type);
	tell(in, expr->variable, cell, false);
	return value;
}

/* Whether the body of a quantifier is ever @wanted. */
static bool ever(struct interpreter *in, const struct expr *expr, const struct bound *outer,
		 bool wanted)
{
	struct bound bound = { expr->variable, 0, outer };

	for (; bound.value < interpret_size(in, expr->variable->type); bound.value++)
		if (value_of(in, expr->a, &bound) == wanted)
			return true;
	in->guessed |= expr->variable->type == &int_type;
	return false;
}

static int compute(enum expr_kind kind, int a, int b)
{
	const int values[NR_EXPR_KINDS] = {
		[EXPR_EQ] = a == b,
		[EXPR_NE] = a != b,
		[EXPR_LT] = a<b, [EXPR_LE] = a <= b, [EXPR_GT] = a> b,
		[EXPR_GE] = a >= b,
		[EXPR_ADD] = a + b,
		[EXPR_SUB] = a - b,
	};

	return values[kind];
}

static int value_of(struct interpreter *in, const struct expr *expr, const struct bound *bound)
{
	int a;

	if (++in->work > MAX_WORK ||
	    (expr->kind == EXPR_LITERAL && labs(expr->number) > MAX_LITERAL))
		cut_off(in);
	if (in->blocked)
		return 0;
	if (expr->kind == EXPR_LITERAL || expr->kind == EXPR_SELF)
		return expr->kind == EXPR_SELF ? in->self : expr->number;
	if (expr->kind == EXPR_VARIABLE)
		return read_variable(in, expr, bound);
	if (expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS)
		return expr->kind == EXPR_EXISTS ? ever(in, expr, bound, true)
						 : !ever(in, expr, bound, false);
	a = value_of(in, expr->a, bound);
	switch (expr->kind) {
	case EXPR_NAMED:
		return a;
	case EXPR_NOT:
		return !a;
	case EXPR_CHOOSE:
		return value_of(in, a ? expr->b : expr->c, bound);
	case EXPR_IMPLIES:
		return !a || value_of(in, expr->b, bound);
	case EXPR_OR:
		return a || value_of(in, expr->b, bound);
	case EXPR_AND:
		return a && value_of(in, expr->b, bound);
	default:
		return compute(expr->kind, a, value_of(in, expr->b, bound));
	}
}

static bool refutes(struct interpreter *in, const struct expr *expr, const struct bound *outer)
{
	struct bound bound = { expr->variable, 0, outer };

	switch (expr->kind) {
	case EXPR_NAMED:
		return refutes(in, expr->a, outer);
	case EXPR_AND:
		return refutes(in, expr->a, outer) || refutes(in, expr->b, outer);
	case EXPR_FORALL:
		for (; bound.value < interpret_size(in, expr->variable->type); bound.value++)
			if (in->work < MAX_WORK && refutes(in, expr->a, &bound))
				return true;
		return false;
	default:
		in->blocked = in->guessed = false;
		return !value_of(in, expr, outer) && !in->blocked && !in->guessed;
	}
}

bool interpret_refutes(struct interpreter *in, const struct expr *expr)
{
	bool refuted;

	in->peeking = true;
	refuted = refutes(in, expr, NULL);
	in->peeking = false;
	return refuted;
}

static void store(struct interpreter *in, const struct expr *target, int value)
{
	int8_t *cell = cell_of(in, target, NULL);

	if (value <= UNSET || value > INT8_MAX)
		cut_off(in);
	if (in->blocked)
		return;
	*cell = value;
	tell(in, target->variable, cell, true);
}

static void assign(struct interpreter *in, const struct stmt *stmt)
{
	const struct record *record = stmt->record;
	const int value = value_of(in, stmt->expr, NULL);

	store(in, stmt->target, value);
	/* A dangling pointer does not bring its object back. */
	if (record && value && !in->blocked &&
	    (!record->freed || in->cells[record->maker->index][value]))
		in->cells[record->shared->index][value] = true;
}

/* Any object that has been freed, or else one that was never used. Those are all alike. */
static int choose_object(struct interpreter *in, int8_t *makers)
{
	int8_t *used = &makers[in->domain->keys];
	int object = in->domain->values;

	for (; object < in->domain->values + *used; object++)
		if (!makers[object] && !choose(in, 2))
			return object;
	*used += object < in->domain->keys;
	return object;
}

static void allocate(struct interpreter *in, const struct stmt *stmt)
{
	int8_t *makers = in->cells[stmt->record->maker->index];
	const int end = interpret_size(in, stmt->record->type);
	int object = in->domain ? choose_object(in, makers) : 1;

	while (object < end && makers[object])
		object++;
	if (object == end) {
		cut_off(in);
		return;
	}
	in->allocated = true;
	/* An arbitrary pointer that was stored has taken the place of this object. */
	if (in->domain && in->cells[stmt->record->shared->index][object])
		in->blocked = true;
	makers[object] = in->self;
	store(in, stmt->target, object);
}

/* Only one value of an unset cell can satisfy "cell == value", so there is no need to try them all. */
static void solve(struct interpreter *in, const struct expr *expr)
{
	if (expr->kind == EXPR_EQ && expr->a->kind == EXPR_VARIABLE &&
	    *cell_of(in, expr->a, NULL) == UNSET) {
		const int value = value_of(in, expr->b, NULL);

		if (*cell_of(in, expr->a, NULL) == UNSET)
			store(in, expr->a, value);
	}
}

static void check(struct interpreter *in, const struct stmt *stmt)
{
	const bool guessed = in->guessed;

	if (stmt->kind == STMT_ASSUME && in->domain)
		solve(in, stmt->expr);
	if (!value_of(in, stmt->expr, NULL) && !in->blocked) {
		in->blocked = true;
		in->blocker = stmt;
		in->failed |= stmt->kind == STMT_ASSERT;
	} else if (stmt->kind == STMT_ASSERT) {
		/* What follows does not depend on it. */
		in->guessed = guessed;
	}
}

void interpret(struct interpreter *in, const struct stmt *stmt)
{
	if (!stmt || in->blocked)
		return;
	switch (stmt->kind) {
	case STMT_ASSIGN:
		assign(in, stmt);
		break;
	case STMT_HAVOC:
		*cell_of(in, stmt->target, NULL) = UNSET;
		break;
	case STMT_NEW:
		allocate(in, stmt);
		break;
	case STMT_ASSUME:
	case STMT_ASSERT:
		check(in, stmt);
		break;
	case STMT_IF:
		interpret(in, value_of(in, stmt->expr, NULL) ? stmt->a : stmt->b);
		break;
	case STMT_EITHER:
		interpret(in, choose(in, 2) ? stmt->a : stmt->b);
		break;
	default:
		interpret(in, stmt->a);
		interpret(in, stmt->b);
	}
}
