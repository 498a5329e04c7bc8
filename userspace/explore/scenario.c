// SPDX-License-Identifier: GPL-2.0
/* The parser of scenarios, which holds them to the target's contract. */
#include "explore/scenario.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What <lfbench/target.h> promises a target. */
#define MAX_VALUE 255
#define BLANKS " \t"
#define SNAPSHOT_WORDS 2

uint64_t subject_limit(const struct subject *subject)
{
	const struct contract *contract = &subject->contract;

	if (contract->items)
		return contract->items == SIZE_AS_ASKED ? ASKED_ITEMS : contract->items;
	return contract->capacity == SIZE_AS_ASKED ? ASKED_CAPACITY : contract->capacity;
}

enum op_kind container_kind(enum model_id model, bool inserts)
{
	if (model == MODEL_STACK)
		return inserts ? OP_PUSH : OP_POP;
	if (model == MODEL_QUEUE)
		return inserts ? OP_ENQUEUE : OP_DEQUEUE;
	return model != MODEL_POOL ? NR_OP_KINDS : inserts ? OP_PUT : OP_GET;
}

enum op_kind unlock_of(enum op_kind kind)
{
	if (kind == OP_LOCK || kind == OP_TRYLOCK)
		return OP_UNLOCK;
	if (kind == OP_WRITE_LOCK || kind == OP_WRITE_TRYLOCK)
		return OP_WRITE_UNLOCK;
	return kind == OP_READ_LOCK || kind == OP_READ_TRYLOCK ? OP_READ_UNLOCK : NR_OP_KINDS;
}

/* A thread is credited only with removing as many values as it has inserted. */
static unsigned int apply(unsigned int held, const struct action *action)
{
	if (kind_inserts(action->kind))
		return held + 1;
	return held - !!held;
}

/* The most values that a stack, queue or pool can hold at once. */
static unsigned int peak_of(const struct scenario *scenario)
{
	unsigned int held[MAIN_THREAD + 1] = {}, peaks[MAIN_THREAD + 1] = {};
	unsigned int peak = 0, left = 0;

	for (unsigned int i = 0; i < scenario->epilogue; i++) {
		const unsigned int id = scenario->actions[i].thread;

		held[id] = apply(held[id], &scenario->actions[i]);
		peaks[id] = held[id] > peaks[id] ? held[id] : peaks[id];
	}
	for (unsigned int id = 0; id <= MAIN_THREAD; id++) {
		peak += peaks[id];
		left += held[id];
	}
	for (unsigned int i = scenario->epilogue; i < scenario->nr_actions; i++) {
		left = apply(left, &scenario->actions[i]);
		peak = left > peak ? left : peak;
	}
	return peak;
}

/* The smaller a user's ring is, the sooner it wraps around. One that says when it is full gets there. */
static void choose_sizes(struct scenario *scenario, const struct subject *subject)
{
	const bool is_asked = subject->contract.capacity == SIZE_AS_ASKED;
	const unsigned int peak = peak_of(scenario);

	scenario->capacity = !subject->program->from_source		    ? scenario->nr_actions
			     : peak <= ASKED_CAPACITY * (is_asked ? 2U : 1) ? ASKED_CAPACITY
									    : peak;
	scenario->contract = subject->contract;
	if (is_asked)
		scenario->contract.capacity = scenario->capacity;
	if (subject->contract.items)
		scenario->contract.items = subject_limit(subject);
	if (subject->model == MODEL_SNAPSHOT)
		scenario->words = SNAPSHOT_WORDS;
}

/* @control_words and @data_words have a bit for each word that an RDCSS has used as such. */
struct parser {
	struct scenario *scenario;
	const struct subject *subject;
	unsigned int nr_args;
	unsigned int nr_repeated;
	uint32_t control_words;
	uint32_t data_words;
	char *error;
};

static bool __printf(2, 3) refuse(const struct parser *parser, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(parser->error, SCENARIO_ERROR_SIZE, format, args);
	va_end(args);
	for (char *c = parser->error; *c; c++) {
		if (*c < ' ' || *c > '~')
			*c = '?';
	}
	return false;
}

static bool parse_arguments(struct parser *parser, struct action *action, char *text)
{
	char *rest;

	for (const char *word = strtok_r(text, BLANKS, &rest); word;
	     word = strtok_r(NULL, BLANKS, &rest)) {
		char *end;
		const unsigned long value = strtoul(word, &end, 10);

		if (!isdigit((unsigned char)*word) || *end || value > MAX_VALUE)
			return refuse(parser, "'%.30s' is not a number from 0 to %d", word,
				      MAX_VALUE);
		if (parser->nr_args == SCENARIO_MAX_ARGS)
			return refuse(parser, "more than %d arguments in all", SCENARIO_MAX_ARGS);
		parser->scenario->args[parser->nr_args++] = value;
		action->nr_args++;
	}
	return true;
}

static bool check_words(struct parser *parser, const struct action *action)
{
	const struct op_shape *shape = &op_shapes[action->kind];
	struct scenario *scenario = parser->scenario;
	const uint64_t *args = scenario->args + action->first;
	uint32_t named = 0;

	for (unsigned int i = 0; i < action->nr_args; i++) {
		if (shape->model != MODEL_SET && shape->model != MODEL_MULTISET &&
		    (shape->model != MODEL_MAP || i) &&
		    !(shape->index_args >> i % shape->nr_args & 1))
			continue;
		if (args[i] >= SCENARIO_MAX_WORDS)
			return refuse(parser, "words and keys are numbered below %d",
				      SCENARIO_MAX_WORDS);
		if (shape->index_args && named >> args[i] & 1)
			return refuse(parser, "%s names a word twice", shape->name);
		named |= 1U << args[i];
		if (args[i] >= scenario->words)
			scenario->words = args[i] + 1;
	}
	if (action->kind == OP_RDCSS) {
		parser->control_words |= 1U << args[RDCSS_I1];
		parser->data_words |= 1U << args[RDCSS_I2];
	}
	return !(parser->control_words & parser->data_words) ||
	       refuse(parser, "a word cannot be both a control word and a data word of rdcss");
}

static bool check_action(struct parser *parser, const struct action *action)
{
	const struct op_shape *shape = &op_shapes[action->kind];

	if (action->kind == OP_PUT && parser->subject->contract.items)
		return !action->nr_args ||
		       refuse(parser,
			      "put takes no argument, as it gives back an item of the thread's");
	if (shape->repeats ? !action->nr_args || action->nr_args % shape->nr_args
			   : action->nr_args != shape->nr_args)
		return refuse(parser, "%s takes %u argument%s%s", shape->name, shape->nr_args,
			      shape->nr_args == 1 ? "" : "s", shape->repeats ? " a word" : "");
	if ((kind_inserts(action->kind) || (shape->model == MODEL_MAP && action->nr_args > 1)) &&
	    !parser->scenario->args[action->first + action->nr_args - 1])
		return refuse(parser, "the value 0 cannot be inserted");
	return check_words(parser, action);
}

static void repeat(struct parser *parser, bool inserts)
{
	struct scenario *scenario = parser->scenario;
	const bool has_value = inserts && !parser->subject->contract.items;

	scenario->actions[scenario->nr_actions++] =
		(struct action){ MAIN_THREAD, container_kind(parser->subject->model, inserts),
				 parser->nr_args, has_value };
	parser->nr_repeated++;
	if (has_value)
		scenario->args[parser->nr_args++] = MAX_VALUE + parser->nr_repeated;
}

/* "fill N" inserts so many values, or takes so many items. "cycle N" undoes each at once. */
static bool parse_repeats(struct parser *parser, bool undoes, const char *text)
{
	const bool inserts = !parser->subject->contract.items;
	char *end;
	unsigned long count = strtoul(text, &end, 10);

	if (parser->scenario->nr_actions || !count || count > SCENARIO_MAX_REPEATS ||
	    end[strspn(end, BLANKS)])
		return refuse(parser, "fill and cycle come first in the set-up, and take 1 to %d",
			      SCENARIO_MAX_REPEATS);
	while (count--) {
		repeat(parser, inserts);
		if (undoes)
			repeat(parser, !inserts);
	}
	return true;
}

static bool parse_action(struct parser *parser, unsigned int thread, char *text)
{
	struct scenario *scenario = parser->scenario;
	const char *name = text + strspn(text, BLANKS);
	const size_t length = strcspn(name, BLANKS);
	struct action action = {
		.thread = thread,
		.kind = op_kind_by_name(parser->subject->model, name, length),
		.first = parser->nr_args,
	};

	if (!length)
		return refuse(parser, "an operation is missing");
	if (thread == MAIN_THREAD && container_kind(parser->subject->model, true) != NR_OP_KINDS &&
	    (equals_nocase(name, length, "fill") || equals_nocase(name, length, "cycle")))
		return parse_repeats(parser, tolower(*name) == 'c', name + length);
	if (action.kind == NR_OP_KINDS || op_kind_peeks(action.kind) ||
	    parser->subject->missing >> action.kind & 1)
		return refuse(parser, "%s has no operation '%.*s'", parser->subject->name,
			      length < 30 ? (int)length : 30, name);
	if (scenario->nr_actions - parser->nr_repeated == SCENARIO_MAX_OPS)
		return refuse(parser, "more than %d operations", SCENARIO_MAX_OPS);
	if (!parse_arguments(parser, &action, text + (name - text) + length) ||
	    !check_action(parser, &action))
		return false;
	scenario->actions[scenario->nr_actions++] = action;
	return true;
}

static bool parse_thread(struct parser *parser, unsigned int thread, char *text)
{
	const struct scenario *scenario = parser->scenario;
	enum op_kind unlock = NR_OP_KINDS;
	bool paired = true;

	while (text) {
		enum op_kind kind;

		if (!parse_action(parser, thread, strsep(&text, ",")))
			return false;
		kind = scenario->actions[scenario->nr_actions - 1].kind;
		paired &= unlock ==
			  (kind == OP_UNLOCK || kind == OP_WRITE_UNLOCK || kind == OP_READ_UNLOCK
				   ? kind
				   : NR_OP_KINDS);
		unlock = unlock_of(kind);
	}
	return (paired && unlock == NR_OP_KINDS) ||
	       refuse(parser, "each lock or trylock needs an unlock next");
}

static bool obeys_role(const struct parser *parser, const char *role, uint32_t most,
		       unsigned int threads)
{
	return !most || (uint32_t)__builtin_popcount(threads & ~(1U << MAIN_THREAD)) <= most ||
	       refuse(parser, "%s allows only %u %s%s at once", parser->subject->name, most, role,
		      most == 1 ? "" : "s");
}

static bool obeys_contract(const struct parser *parser)
{
	const struct contract *contract = &parser->subject->contract;
	const struct scenario *scenario = parser->scenario;
	unsigned int producers = 0, consumers = 0;
	int held[MAIN_THREAD + 1] = {};

	for (const struct action *action = scenario->actions;
	     action < scenario->actions + scenario->nr_actions; action++) {
		const bool produces = kind_inserts(action->kind) || action->kind == OP_UPDATE;

		*(produces ? &producers : &consumers) |= 1U << action->thread;
		held[action->thread] += produces ? -1 : 1;
		if (contract->items && held[action->thread] < 0)
			return refuse(parser, "each put needs a get before it, in the same thread");
	}
	return obeys_role(parser, "producer", contract->producers, producers) &&
	       obeys_role(parser, "consumer", contract->consumers, consumers);
}

bool scenario_parse(struct scenario *scenario, const struct subject *subject, const char *text,
		    char error[SCENARIO_ERROR_SIZE])
{
	struct parser parser = { .scenario = scenario, .subject = subject, .error = error };
	char copy[SCENARIO_TEXT_SIZE], *rest = copy, *threads;

	*scenario = (struct scenario){ .threads = subject->threads };
	if (subject->is_test)
		return !*text ||
		       refuse(&parser, "%s is a test, which has no operations", subject->name);
	if (snprintf(copy, sizeof(copy), "%s", text) >= (int)sizeof(copy))
		return refuse(&parser, "it is longer than %zu bytes", sizeof(copy) - 1);
	if (strchr(copy, ';')) {
		char *set_up = strsep(&rest, ";");

		/* A scenario with an epilogue can have an empty set-up. */
		if ((set_up[strspn(set_up, BLANKS)] || !strchr(rest, ';')) &&
		    !parse_thread(&parser, MAIN_THREAD, set_up))
			return false;
	}
	scenario->first = scenario->nr_actions;
	for (threads = strsep(&rest, ";"); threads;) {
		if (scenario->threads == SCENARIO_MAX_THREADS)
			return refuse(&parser, "more than %d threads", SCENARIO_MAX_THREADS);
		if (!parse_thread(&parser, scenario->threads++, strsep(&threads, "|")))
			return false;
	}
	scenario->epilogue = scenario->nr_actions;
	if (rest && !parse_thread(&parser, MAIN_THREAD, rest))
		return false;
	if (scenario->threads < 2)
		return refuse(&parser, "it needs two threads, with '|' between");
	choose_sizes(scenario, subject);
	return obeys_contract(&parser);
}
