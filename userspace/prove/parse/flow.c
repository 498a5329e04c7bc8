// SPDX-License-Identifier: GPL-2.0
/*
 * Splitting a method into atomic steps, from each label to the next. A step may make one access to
 * shared state, so the labels cannot hide an interleaving.
 */
#include "prove/parse/parser.h"

#define MAX_EDGES 64
#define MAX_LENGTH 2000
/* A method that is run atomically has only the paths that start no loop more often than this. */
#define MAX_ROUNDS 4

/* What is left to do after a statement. An entry without @stmt is the end of @scope. */
struct rest {
	const struct stmt *stmt;
	unsigned int scope;
	const struct rest *next;
};

/* A step so far. Of the bool locals, it has set those in @known, and those in @truths to true. */
struct path {
	struct label *from;
	const char *outcomes;
	const struct stmt *body;
	unsigned int length;
	struct varset known;
	struct varset truths;
	LIST(const struct stmt *) loops;
};

struct stop {
	struct label *label;
	const struct rest *rest;
};

struct flow {
	struct parser *parser;
	LIST(struct stop) stops;
	/* For a method that is run atomically: its limit on rounds, and the paths that have ended. */
	unsigned int rounds;
	unsigned int paths;
};

static const struct rest *push(const struct stmt *stmt, unsigned int scope, const struct rest *next)
{
	return arena_new(rest, stmt, scope, next);
}

static void finish(struct flow *flow, const struct path *path, const struct label *to)
{
	struct label *from = path->from;
	const struct variable *result = from->method->result;

	if (flow->rounds && ++flow->paths > MAX_EDGES)
		return;
	if (from->edges.count == MAX_EDGES)
		parse_fail(flow->parser, from->site, "more than %d ways lead on from %s", MAX_EDGES,
			   from->name);
	if (!to && result && !varset_has(path->body->kills, result->index))
		parse_fail(flow->parser, from->site,
			   "from %s, %s can end without returning a value", from->name,
			   from->method->name);
	list_add(from->edges, arena_new(edge,
					arena_printf("%s%s%s", from->name,
						     *path->outcomes ? "." : "", path->outcomes),
					path->outcomes, from, to, path->body));
}

static void stop_at(struct flow *flow, struct label *label, const struct rest *rest)
{
	list_each(stop, flow->stops)
		if (stop->label == label)
			return;
	list_add(flow->stops, (struct stop){ label, rest });
}

static void extend(struct flow *flow, struct path *path, const struct stmt *stmt)
{
	const struct parser *parser = flow->parser;

	path->body = stmt_then(path->body, stmt);
	if (path->body->accesses > 1 && parser->system != parser->spec && !flow->rounds &&
	    parser->method != parser->system->init)
		parse_fail(
			flow->parser, stmt->site,
			"a second access to shared state since %s (%s:%u); add a label, or use atomic",
			path->from->name, path->from->site.file, path->from->site.line);
	path->known = varset_minus(path->known, stmt->writes);
	if (stmt->kind == STMT_ASSIGN && stmt->expr->kind == EXPR_LITERAL) {
		path->known = varset_or(path->known, stmt->kills);
		path->truths = stmt->expr->number ? varset_or(path->truths, stmt->kills)
						  : varset_minus(path->truths, stmt->kills);
	}
}

/* Whether the outcome of @test is settled, and not @outcome. */
static bool rules_out(const struct path *path, const struct expr *test, bool outcome)
{
	if (test->kind == EXPR_LITERAL)
		return test->number != outcome;
	return test->kind == EXPR_VARIABLE && !test->variable->bound &&
	       varset_has(path->known, test->variable->index) &&
	       varset_has(path->truths, test->variable->index) != outcome;
}

static void walk(struct flow *flow, struct path *path, const struct rest *rest);

static void take_branch(struct flow *flow, const struct path *before, const struct stmt *stmt,
			bool outcome, const struct rest *rest)
{
	const struct expr *test = stmt->expr;
	struct path path = *before;

	if (flow->paths > MAX_EDGES || (test && rules_out(&path, test, outcome)))
		return;
	if (!test || !rules_out(&path, test, !outcome)) {
		path.outcomes = arena_printf("%s%c", path.outcomes, outcome ? 't' : 'f');
		if (test)
			extend(flow, &path,
			       stmt_check(STMT_ASSUME,
					  outcome ? test : expr_test(EXPR_NOT, test, NULL), false));
	}
	walk(flow, &path, push(outcome ? stmt->a : stmt->b, 0, rest));
}

/* Returns whether the path goes on. */
static bool enter_loop(struct flow *flow, struct path *path, const struct stmt *loop)
{
	unsigned int rounds = 0;

	list_each(entered, path->loops)
		rounds += *entered == loop;
	if (rounds && !flow->rounds)
		parse_fail(flow->parser, loop->site,
			   "this loop can go round without a label; its body needs one");
	if (rounds && rounds == flow->rounds) {
		flow->paths++;
		return false;
	}
	list_add(path->loops, loop);
	return true;
}

static void walk(struct flow *flow, struct path *path, const struct rest *rest)
{
	while (rest) {
		const struct stmt *stmt = rest->stmt ?: &skip;

		if (path->length == MAX_LENGTH && flow->rounds) {
			flow->paths++;
			return;
		}
		if (++path->length > MAX_LENGTH)
			parse_fail(flow->parser, path->from->site, "the step from %s is too long",
				   path->from->name);
		rest = rest->next;
		switch (stmt->kind) {
		case STMT_SEQUENCE:
			rest = push(stmt->a, 0, push(stmt->b, 0, rest));
			break;
		case STMT_SCOPE:
			rest = push(stmt->a, 0, push(NULL, stmt->scope, rest));
			break;
		case STMT_LEAVE:
			while (rest && rest->scope != stmt->scope)
				rest = rest->next;
			break;
		case STMT_LOOP:
			if (!enter_loop(flow, path, stmt))
				return;
			rest = push(stmt->a, 0, push(stmt, 0, rest));
			break;
		case STMT_IF:
		case STMT_EITHER:
			take_branch(flow, path, stmt, true, rest);
			take_branch(flow, path, stmt, false, rest);
			return;
		case STMT_LABEL:
			finish(flow, path, stmt->label);
			stop_at(flow, stmt->label, rest);
			return;
		default:
			extend(flow, path, stmt);
		}
	}
	finish(flow, path, NULL);
}

static bool can_return(const struct label *label, bool *seen, int first)
{
	if (!label)
		return true;
	if (seen[label->number - first])
		return false;
	seen[label->number - first] = true;
	list_each(edge, label->edges)
		if (can_return((*edge)->to, seen, first))
			return true;
	return false;
}

/* Leaving paths out of a specification can only make it harder to meet. */
static void unroll(struct parser *parser, struct label *call, const struct stmt *body)
{
	for (unsigned int rounds = MAX_ROUNDS; rounds; rounds--) {
		struct flow flow = { parser, .rounds = rounds };

		call->edges = (typeof(call->edges)){};
		walk(&flow, &(struct path){ call, "", .body = &skip }, push(body, 0, NULL));
		if (flow.paths <= MAX_EDGES)
			break;
	}
	if (!call->edges.count)
		parse_fail(parser, call->site, "%s has too many paths to do without a spec",
			   call->name);
}

void find_edges(struct parser *parser, const struct stmt *body)
{
	const struct method *method = parser->method;
	const int first = method->labels.items[0]->number;
	struct flow flow = { .parser = parser };

	if (parser->system->original) {
		unroll(parser, method->labels.items[0], body);
		return;
	}
	stop_at(&flow, method->labels.items[0], push(body, 0, NULL));
	for (size_t i = 0; i < flow.stops.count; i++) {
		struct path path = { flow.stops.items[i].label, "", .body = &skip };

		walk(&flow, &path, flow.stops.items[i].rest);
	}
	list_each(label, method->labels) {
		if (!(*label)->edges.count)
			parse_fail(parser, (*label)->site, "%s is never reached", (*label)->name);
		if (!can_return(*label, arena_alloc(parser->serial + 1 - first), first))
			parse_fail(parser, (*label)->site, "no way leads from %s to a return",
				   (*label)->name);
	}
}
