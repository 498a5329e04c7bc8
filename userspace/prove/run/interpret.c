// SPDX-License-Identifier: GPL-2.0
#include "prove/run/interpret.h"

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
	in->nr_made = 0;
	in->blocked = false;
	for (; in->nr_choices; in->nr_choices--)
		if (++in->choices[in->nr_choices - 1].taken < in->choices[in->nr_choices - 1].of)
			return true;
	return false;
}

static int size_of(const struct interpreter *in, const struct type *type)
{
	return type == &bool_type ? 2 : type == &thread_type ? in->nr_threads + 1 : DOMAIN;
}

static int value_of(struct interpreter *in, const struct expr *expr, const struct bound *bound);

static int8_t *cell_of(struct interpreter *in, const struct expr *expr, const struct bound *bound)
{
	const int key = expr->a ? value_of(in, expr->a, bound) : 0;

	if (key < 0 || key >= DOMAIN)
		cut_off(in);
	return in->cells[expr->variable->index] + (in->blocked ? 0 : key);
}

static int read_variable(struct interpreter *in, const struct expr *expr, const struct bound *bound)
{
	int8_t *cell;

	for (const struct bound *b = bound; b; b = b->outer)
		if (b->variable == expr->variable)
			return b->value;
	cell = cell_of(in, expr, bound);
	if (*cell == UNSET)
		*cell = choose(in, size_of(in, expr->type));
	return *cell;
}

/* Whether the body of a quantifier is ever @wanted. */
static bool ever(struct interpreter *in, const struct expr *expr, const struct bound *outer,
		 bool wanted)
{
	struct bound bound = { expr->variable, 0, outer };

	for (; bound.value < size_of(in, expr->variable->type); bound.value++)
		if (value_of(in, expr->a, &bound) == wanted)
			return true;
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

	if (expr->kind == EXPR_LITERAL && (expr->number <= UNSET || expr->number > INT8_MAX))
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

static void assign(struct interpreter *in, const struct stmt *stmt)
{
	const int value = value_of(in, stmt->expr, NULL);
	int8_t *cell = cell_of(in, stmt->target, NULL);

	if (value <= UNSET || value > INT8_MAX)
		cut_off(in);
	if (in->blocked)
		return;
	*cell = value;
	if (stmt->record && value)
		in->cells[stmt->record->shared->index][value] = true;
}

/* Free objects are all alike, so the first will do. */
static void allocate(struct interpreter *in, const struct stmt *stmt)
{
	int8_t *makers = in->cells[stmt->record->maker->index];
	int object = 1;

	while (object < DOMAIN && makers[object])
		object++;
	if (object == DOMAIN) {
		cut_off(in);
		return;
	}
	makers[object] = in->self;
	*cell_of(in, stmt->target, NULL) = object;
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
		if (!value_of(in, stmt->expr, NULL))
			in->blocked = true;
		break;
	case STMT_ASSERT:
		if (!value_of(in, stmt->expr, NULL) && !in->blocked)
			in->failed = in->blocked = true;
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
