// SPDX-License-Identifier: GPL-2.0
/*
 * Every model, with and without a contract, against the definition, on seeded random histories: the verdict, the witness of a
 * pass and the explanation of a violation. ROUNDS=N tries more of them.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "check/check.h"
#include "history/write.h"
#include "reference.h"
#include "report/reason.h"
#include "sample.h"

#define DEFAULT_ROUNDS 10000

static void require(bool holds, const struct history *history, const char *claim)
{
	if (!holds && !history_write(history, stderr))
		print_error("false of the history above: %s\n", claim);
	assert_true(holds);
}

/* Returns the set of its operations, and leaves @object as they do. */
static uint32_t require_legal(const struct history *history, const uint32_t *order, uint32_t count,
			      struct reference *object)
{
	uint32_t done = 0;

	*object = reference_start(history);
	for (uint32_t i = 0; i < count; i++) {
		const struct op_record record = history_get(history, order[i]);

		require(!(done >> order[i] & 1), history, "nothing is in the order twice");
		require(reference_step(object, &record), history, "the order gives the results");
		for (uint32_t j = 0; j < i; j++)
			require(!reference_precedes(history, &history->ops[order[i]],
						    &history->ops[order[j]]),
				history, "the order respects real time");
		require(!op_continues_batch(history, order[i]) || done >> (order[i] - 1) & 1,
			history, "the order respects the batches");
		done |= 1U << order[i];
	}
	return done;
}

static void require_witness(const struct history *history, const struct check_result *result)
{
	struct reference object;
	const uint32_t done = require_legal(history, result->witness, result->nr_witness, &object);

	for (uint32_t id = 0; id < history->nr_ops; id++)
		require(done >> id & 1 || op_pending(&history->ops[id]), history,
			"the witness has all that returned");
}

static void require_dead_end(const struct history *history, const struct check_dead_end *dead_end)
{
	struct reference object;
	const uint32_t done = require_legal(history, dead_end->prefix, dead_end->nr_prefix,
					    &object);

	require(dead_end->state && *dead_end->state, history, "the state is described");
	require(dead_end->nr_refusals && dead_end->refusals[0].op == dead_end->stuck, history,
		"the stuck operation is refused first");
	for (uint32_t i = 0; i < dead_end->nr_refusals; i++) {
		const struct check_refusal *refusal = &dead_end->refusals[i];
		const struct op_record record = history_get(history, refusal->op);
		struct reference next = object;

		require(!(done >> refusal->op & 1) && *refusal->why &&
				(object.owed || !reference_step(&next, &record)),
			history, "what is refused cannot come next");
	}
}

/* The operations of a set, as a view that shares the values of @history. */
static struct history subset(const struct history *history, uint32_t set, struct op *ops)
{
	struct history part = *history;

	part.ops = ops;
	part.nr_ops = 0;
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (set >> id & 1)
			ops[part.nr_ops++] = history->ops[id];
	}
	return part;
}

static void require_counterexample(const struct history *history, const struct check_result *result)
{
	const uint64_t time = history->ops[result->dead_end.stuck].ret;
	struct op ops[REFERENCE_MAX_OPS];
	struct history part;
	uint32_t set = 0;

	require(result->dead_end.alone && result->dead_end.minimal, history, "it is minimized");
	for (uint32_t i = 0; i < result->nr_counterexample; i++)
		set |= 1U << result->counterexample[i];
	require(set >> result->dead_end.stuck & 1, history,
		"the stuck operation is in the counterexample");
	part = subset(history, set, ops);
	require(!reference_reaches(&part, time), history, "the counterexample fails alone");
	/* The rest goes by timestamps, which then do not say which return is the first. */
	if (history->contract.ordered_ties)
		return;
	/* They would if they had lost something that they need, such as the write that a read saw. */
	require(!time || !reference_reaches(history, time - 1) ||
			reference_reaches(&part, time - 1),
		history, "the counterexample fails no sooner than the history");

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const enum op_kind kind = history->ops[id].kind;
		const bool reads = kind == OP_READ || kind == OP_REGISTER_READ ||
				   kind == OP_SET_CONTAINS || kind == OP_LOOKUP ||
				   kind == OP_KV_GET || kind == OP_MAP_LOOKUP ||
				   kind == OP_SNAPSHOT;

		if (!reads || !(set >> id & 1) || id == result->dead_end.stuck)
			continue;
		part = subset(history, set & ~(1U << id), ops);
		/* Returns at one time count in the order of their lines, and only up to the stuck one. */
		for (uint32_t i = __builtin_popcount(set & ~(1U << id) &
						     ((2U << result->dead_end.stuck) - 1));
		     i < part.nr_ops; i++)
			ops[i].ret += ops[i].ret == time;
		require(reference_reaches(&part, time), history, "no read can be spared");
	}
}

static void require_fails_alone(const struct history *history, const struct check_result *result)
{
	struct op ops[REFERENCE_MAX_OPS];
	struct history part;
	uint32_t set = 0;
	char *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	for (uint32_t i = 0; i < result->nr_counterexample; i++)
		set |= 1U << result->counterexample[i];
	part = subset(history, set, ops);
	require(!reference_linearizable(&part), history, "the counterexample fails alone");
	reason_print(out, history, result);
	assert_int_equal(fclose(out), 0);
	require(len, history, "the violation has a sentence");
	free(text);
}

static uint32_t nr_fast;

/* Returns the stuck operation of a violation that has one. */
static uint32_t require_verdict(const struct history *history, bool search_only, bool passes)
{
	const struct check_options options = { .search_only = search_only, .witness = true };
	struct check_result result;
	uint32_t stuck = UINT32_MAX;

	check_history(history, &options, &result);
	require(result.verdict == (passes ? VERDICT_LINEARIZABLE : VERDICT_NOT_LINEARIZABLE),
		history, passes ? "the check passes it" : "the check rejects it");
	if (passes) {
		require_witness(history, &result);
	} else if (result.reason == REASON_NO_ORDER) {
		require_dead_end(history, &result.dead_end);
		require_counterexample(history, &result);
		stuck = result.dead_end.stuck;
	} else {
		require_fails_alone(history, &result);
	}
	nr_fast += !search_only && result.method == METHOD_FAST;
	check_result_free(&result);
	return stuck;
}

enum source {
	RUN,
	RUN_WITH_PEEKS,
	SCATTERED,
};

/**
 * struct kind - a kind of history
 * @name: the name of its test
 * @model: its model
 * @contract: its contract, in which each number is the greatest to try
 * @distinct: its values are distinct, or are items that go round
 * @min_fast: the percentage of them that must be decided without a search
 * @source: how they are made
 */
struct kind {
	const char *name;
	enum model_id model;
	struct contract contract;
	bool distinct;
	uint32_t min_fast;
	enum source source;
};

static const struct kind kinds[] = {
	{ "distinct register", MODEL_REGISTER, {}, true, 1, RUN },
	{ "distinct map", MODEL_MAP, {}, true, 0, RUN },
	{ "distinct snapshot", MODEL_SNAPSHOT, {}, true, 100, RUN },
	{ "distinct pool", MODEL_POOL, {}, true, 100, RUN },
	{ "allocator", MODEL_POOL, { .items = 3 }, true, 85, RUN },
	{ "bounded allocator", MODEL_POOL, { .items = 3, .capacity = 3 }, true, 85, RUN },
	{ "pool of items", MODEL_POOL, { .items = 3 }, false, 70, RUN },
	{ "spurious pool", MODEL_POOL, { .spurious = SPURIOUS_EMPTY }, true, 100, RUN },
	{ "batching pool", MODEL_POOL, { .batch = 4 }, true, 95, RUN },
	{ "batching allocator", MODEL_POOL, { .items = 3, .batch = 4 }, true, 90, RUN },
	{ "batching queue", MODEL_QUEUE, { .batch = 4 }, true, 100, RUN },
	{ "batching stack", MODEL_STACK, { .batch = 4 }, true, 90, RUN },
	{ "batching queue with repeats", MODEL_QUEUE, { .batch = 4 }, false, 50, RUN },
	{ "batching stack with repeats", MODEL_STACK, { .batch = 4 }, false, 50, RUN },
	{ "bounded queue", MODEL_QUEUE, { .capacity = 3 }, true, 100, RUN },
	{ "spurious queue",
	  MODEL_QUEUE,
	  { .capacity = 3, .spurious = SPURIOUS_EMPTY | SPURIOUS_FULL },
	  true,
	  100,
	  RUN },
	{ "spurious stack",
	  MODEL_STACK,
	  { .capacity = 3, .spurious = SPURIOUS_EMPTY },
	  true,
	  90,
	  RUN },
	{ "spurious mutex", MODEL_MUTEX, { .spurious = SPURIOUS_TRYLOCK }, false, 100, RUN },
	{ "spurious rwlock", MODEL_RWLOCK, { .spurious = SPURIOUS_TRYLOCK }, false, 50, RUN },
	{ "stack with peeks", MODEL_STACK, {}, true, 90, RUN_WITH_PEEKS },
	{ "stack with peeks, repeats", MODEL_STACK, {}, false, 10, RUN_WITH_PEEKS },
	{ "stack with peeks, ties",
	  MODEL_STACK,
	  { .ordered_ties = true },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "stack with peeks, batches", MODEL_STACK, { .batch = 4 }, true, 30, RUN_WITH_PEEKS },
	{ "stack with peeks, bounded",
	  MODEL_STACK,
	  { .capacity = 3, .spurious = SPURIOUS_EMPTY },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "scattered stack with peeks", MODEL_STACK, {}, true, 90, SCATTERED },
	{ "queue with peeks", MODEL_QUEUE, {}, true, 90, RUN_WITH_PEEKS },
	{ "queue with peeks, repeats", MODEL_QUEUE, {}, false, 10, RUN_WITH_PEEKS },
	{ "queue with peeks, ties",
	  MODEL_QUEUE,
	  { .ordered_ties = true },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "queue with peeks, batches", MODEL_QUEUE, { .batch = 4 }, true, 30, RUN_WITH_PEEKS },
	{ "queue with peeks, bounded",
	  MODEL_QUEUE,
	  { .capacity = 3, .spurious = SPURIOUS_EMPTY },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "scattered queue with peeks", MODEL_QUEUE, {}, true, 90, SCATTERED },
	{ "priority queue with peeks", MODEL_PRIORITY_QUEUE, {}, true, 90, RUN_WITH_PEEKS },
	{ "priority queue with peeks, repeats",
	  MODEL_PRIORITY_QUEUE,
	  {},
	  false,
	  10,
	  RUN_WITH_PEEKS },
	{ "priority queue with peeks, ties",
	  MODEL_PRIORITY_QUEUE,
	  { .ordered_ties = true },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "priority queue with peeks, batches",
	  MODEL_PRIORITY_QUEUE,
	  { .batch = 4 },
	  true,
	  30,
	  RUN_WITH_PEEKS },
	{ "priority queue with peeks, bounded",
	  MODEL_PRIORITY_QUEUE,
	  { .capacity = 3, .spurious = SPURIOUS_EMPTY },
	  true,
	  90,
	  RUN_WITH_PEEKS },
	{ "scattered priority queue with peeks", MODEL_PRIORITY_QUEUE, {}, true, 90, SCATTERED },
	{ "least first", MODEL_PRIORITY_QUEUE, { .least_first = true }, true, 90, RUN_WITH_PEEKS },
	{ "stack with ordered ties", MODEL_STACK, { .ordered_ties = true }, true, 90, RUN },
	{ "batching stack, ties",
	  MODEL_STACK,
	  { .batch = 4, .ordered_ties = true },
	  true,
	  90,
	  RUN },
	{ "queue with ordered ties", MODEL_QUEUE, { .ordered_ties = true }, true, 100, RUN },
	{ "pool with ordered ties", MODEL_POOL, { .ordered_ties = true }, false, 50, RUN },
	{ "set with ordered ties", MODEL_SET, { .ordered_ties = true }, false, 100, RUN },
	{ "register with ordered ties", MODEL_REGISTER, { .ordered_ties = true }, false, 0, RUN },
};

#define NR_KINDS (sizeof(kinds) / sizeof(*kinds))

static uint32_t up_to(uint64_t *seed, uint32_t most)
{
	return most ? 1 + sample_below(seed, most) : 0;
}

static void make(struct history *history, const struct kind *kind, uint64_t *seed)
{
	const enum model_id model = kind->model;
	struct sample sample = { .model = model, .contract = kind->contract };

	if (kind->source == SCATTERED) {
		sample_scatter(history, model, 2 + sample_below(seed, 3), seed);
		sample_scatter_peeks(history, 1 + sample_below(seed, 4), seed);
		return;
	}
	sample.peeks = kind->source == RUN_WITH_PEEKS ? 30 : 0;
	sample.ops = 2 + sample_below(seed, 10);
	sample.threads = 1 + sample_below(seed, 5);
	sample.tick = 1 + sample_below(seed, model == MODEL_RWLOCK ? 2 : 4);
	sample.park = 20 * sample_below(seed, 2);
	sample.pending = 15 * sample_below(seed, 3);
	sample.full = 10 * sample_below(seed, 2);
	sample.words = up_to(seed,
			     model == MODEL_KV || model == MODEL_SET || model == MODEL_MAP ? 2 : 6);
	sample.values = kind->distinct ? 0 : 2 + sample_below(seed, 3);
	sample.width = 1 + sample_below(seed, 3);
	if (model_has_init(model))
		sample.init = sample_below(seed, 2);
	sample.contract.items = up_to(seed, kind->contract.items);
	sample.contract.capacity = up_to(seed, kind->contract.capacity);
	sample.atomic = sample_below(seed, 2);
	sample_run(history, &sample, seed);
	for (uint32_t left = 1 + sample_below(seed, 3); left; left--)
		sample_damage(history, seed);
}

static void agrees_with_the_definition(void **state)
{
	const struct kind *kind = *state;
	const char *rounds = getenv("ROUNDS");
	const uint32_t total = rounds ? strtoul(rounds, NULL, 10) : DEFAULT_ROUNDS;
	uint32_t nr_passed = 0;
	uint64_t seed = kind->model;

	nr_fast = 0;
	for (uint32_t round = 0; round < total; round++) {
		struct history history;
		uint32_t stuck, searched;
		bool passes;

		make(&history, kind, &seed);
		passes = reference_linearizable(&history);
		nr_passed += passes;
		stuck = require_verdict(&history, false, passes);
		searched = require_verdict(&history, true, passes);
		require(stuck == UINT32_MAX || stuck == searched, &history,
			"both methods stop at the same return");
		history_free(&history);
	}
	/* Agreement would mean little if nearly all had the same verdict. */
	assert_in_range(nr_passed, total / 10, total - total / 10);
	assert_in_range(nr_fast, total / 100 * kind->min_fast, total);
}

int main(void)
{
	struct kind all[NR_MODELS - 1 + NR_KINDS];
	struct CMUnitTest tests[NR_MODELS - 1 + NR_KINDS];

	for (enum model_id model = MODEL_NONE + 1; model < NR_MODELS; model++)
		all[model - 1] = (struct kind){ .name = model_name(model), .model = model };
	memcpy(all + NR_MODELS - 1, kinds, sizeof(kinds));
	for (size_t i = 0; i < NR_MODELS - 1 + NR_KINDS; i++) {
		tests[i] = (struct CMUnitTest){
			.name = all[i].name,
			.test_func = agrees_with_the_definition,
			.initial_state = &all[i],
		};
	}
	return cmocka_run_group_tests(tests, NULL, NULL);
}
