// SPDX-License-Identifier: GPL-2.0
/*
 * The search for registers: against the definition on small random histories, against the general
 * search on longer ones, and on histories too wide for that. ROUNDS=N tries more of them.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "check/explain/witness.h"
#include "check/fast/zones.h"
#include "check/search/blocks.h"
#include "check/search/partition.h"
#include "check/search/register.h"
#include "history/write.h"
#include "reference.h"
#include "sample.h"

#define DEFAULT_ROUNDS 10000
#define MAX_OPS 2048
#define MAX_THREADS 64

/**
 * struct shape - a run of a register, as a Jepsen test makes it
 * @ops: how many operations are called
 * @threads: by how many threads
 * @values: values are below this, or distinct if it is 0
 * @pending: about how many time out, of which half take effect
 * @cas: how many operations in 6 are a CAS
 * @tick: this many steps share a timestamp
 */
struct shape {
	uint32_t ops;
	uint32_t threads;
	uint32_t values;
	uint32_t pending;
	uint32_t cas;
	uint32_t tick;
};

struct client {
	uint32_t phase;
	uint64_t args[2];
	struct op_record record;
};

static uint32_t rounds(void)
{
	const char *text = getenv("ROUNDS");

	return text ? strtoul(text, NULL, 10) : DEFAULT_ROUNDS;
}

static void take_effect(struct client *client, struct reference *object, const struct shape *shape,
			uint64_t fresh, uint64_t *seed)
{
	const bool times_out = sample_below(seed, shape->ops) < shape->pending;
	struct op_record *record = &client->record;
	struct reference copy = *object;

	record->kind = sample_below(seed, 2) ? OP_REGISTER_READ : OP_REGISTER_WRITE;
	if (sample_below(seed, 6) < shape->cas)
		record->kind = OP_REGISTER_CAS;
	record->nr_args = op_shapes[record->kind].nr_args;
	record->args = client->args;
	client->args[0] = sample_below(seed, 2) ? object->cells[0]
			  : shape->values	? sample_below(seed, shape->values)
						: fresh - sample_below(seed, 8) % fresh;
	client->args[record->kind == OP_REGISTER_CAS] = shape->values
								? sample_below(seed, shape->values)
								: fresh;
	reference_run(times_out && sample_below(seed, 2) ? &copy : object, record);
	if (times_out)
		record->outcome = OUTCOME_PENDING;
}

/* Returns a time after the last return. */
static uint64_t run(struct history *history, const struct shape *shape, uint64_t *seed)
{
	struct client clients[MAX_THREADS] = { 0 };
	uint32_t nr_called = 0, nr_threads = shape->threads;
	struct reference object;
	uint64_t step = 0;

	history_init(history, MODEL_REGISTER);
	history->init = 0;
	object = reference_start(history);
	while (history->nr_ops < shape->ops) {
		struct client *client = &clients[sample_below(seed, shape->threads)];
		const uint64_t now = ++step / shape->tick;

		if (!client->phase && nr_called == shape->ops)
			continue;
		if (!client->phase) {
			client->record = (struct op_record){ .thread = nr_threads++, .call = now };
			nr_called++;
		} else if (client->phase == 1) {
			take_effect(client, &object, shape, step, seed);
		} else {
			client->record.ret = now;
			sample_add(history, &client->record);
		}
		client->phase = (client->phase + 1) % 3;
	}
	return step + 1;
}

static void require(bool holds, const struct history *history, const char *claim)
{
	if (!holds && !history_write(history, stderr))
		print_error("false of the history above: %s\n", claim);
	assert_true(holds);
}

typedef enum verdict search_fn(const struct part *part, uint32_t horizon, struct budget *budget,
			       struct search_path *path);

/* Replays a pass. For a violation, @stuck gets the time of the return that nothing gets past. */
static enum verdict search_with(search_fn *search, const struct history *history, uint64_t *stuck)
{
	static const struct check_options options;
	struct part whole = { .history = *history }, part;
	uint32_t order[MAX_OPS];
	struct search_path path = { .order = order };
	struct partition partition;
	struct budget budget;
	enum verdict verdict;

	assert_int_equal(timeline_build(&whole.timeline, history), 0);
	assert_int_equal(partition_build(&partition, &whole), 0);
	assert_int_equal(partition.nr_parts, 1);
	part = partition_part(&partition, 0);
	budget_init(&budget, &options, history->nr_ops);
	verdict = search(&part, SEARCH_TO_END, &budget, &path);
	if (verdict == VERDICT_LINEARIZABLE)
		require(!witness_replay(&part, order, path.nr_order), history, "the order replays");
	if (verdict == VERDICT_NOT_LINEARIZABLE)
		*stuck = part.history.ops[event_op(part.timeline.events[path.furthest])].ret;
	partition_free(&partition);
	timeline_free(&whole.timeline);
	return verdict;
}

static bool has_append(const struct history *history)
{
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (history->ops[id].kind == OP_KV_APPEND &&
		    !op_is_void(history, &history->ops[id]))
			return true;
	}
	return false;
}

/* The method of Gibbons and Korach, where it applies. */
static void compare_zones(const struct history *history, enum verdict verdict)
{
	struct check_result result = { 0 };
	struct timeline timeline;

	assert_int_equal(timeline_build(&timeline, history), 0);
	assert_int_equal(zones_decide(history, &timeline, &result), 0);
	require(!result.verdict || result.verdict == verdict, history, "the zones agree");
	check_result_free(&result);
	timeline_free(&timeline);
}

/* Damages the history and frees it. Returns whether it passed. */
static bool compare_with_reference(struct history *history, uint64_t *seed)
{
	enum verdict verdict;
	uint64_t stuck = 0;

	for (uint32_t left = 1 + sample_below(seed, 3); left; left--)
		sample_damage(history, seed);
	verdict = search_with(search_register, history, &stuck);
	require((verdict == VERDICT_UNDECIDED) == has_append(history), history,
		"the search takes exactly the registers");
	if (verdict == VERDICT_LINEARIZABLE)
		require(reference_linearizable(history), history, "it passes");
	if (verdict == VERDICT_NOT_LINEARIZABLE)
		require(!reference_reaches(history, stuck) &&
				(!stuck || reference_reaches(history, stuck - 1)),
			history, "it fails, and first at the stuck operation");
	if (history->model == MODEL_REGISTER)
		compare_zones(history, verdict);
	history_free(history);
	return verdict == VERDICT_LINEARIZABLE;
}

static struct shape any_shape(uint32_t ops, uint32_t threads, uint32_t pending, uint64_t *seed)
{
	struct shape shape = { .ops = ops };

	shape.threads = 1 + sample_below(seed, threads);
	shape.values = sample_below(seed, 4) ? 2 + sample_below(seed, 4) : 0;
	shape.pending = sample_below(seed, pending + 1);
	shape.cas = sample_below(seed, 5);
	shape.tick = 1 + sample_below(seed, 3);
	return shape;
}

static void registers_agree_with_the_definition(void **state)
{
	const uint32_t total = 4 * rounds();
	uint32_t nr_passed = 0;
	uint64_t seed = 1;

	for (uint32_t round = 0; round < total; round++) {
		const struct shape shape = any_shape(2 + sample_below(&seed, 11), 7, 3, &seed);
		struct history history;

		run(&history, &shape, &seed);
		nr_passed += compare_with_reference(&history, &seed);
	}
	assert_in_range(nr_passed, total / 10, total - total / 10);
}

static void keys_agree_with_the_definition(void **state)
{
	static const enum model_id models[] = { MODEL_MAP, MODEL_MULTI_REGISTER, MODEL_KV };
	const uint32_t total = 3 * rounds();
	uint32_t nr_passed = 0;
	uint64_t seed = 2;

	for (uint32_t round = 0; round < total; round++) {
		struct sample sample = { .model = models[round % 3], .words = 1, .width = 1 };
		struct history history;

		sample.ops = 2 + sample_below(&seed, 9);
		sample.threads = 1 + sample_below(&seed, 6);
		sample.values = sample_below(&seed, 4);
		sample.tick = 1 + sample_below(&seed, 3);
		sample.pending = 15 * sample_below(&seed, 3);
		sample.full = 10 * sample_below(&seed, 2);
		sample.init = model_has_init(sample.model) && sample_below(&seed, 2);
		sample_run(&history, &sample, &seed);
		nr_passed += compare_with_reference(&history, &seed);
	}
	assert_in_range(nr_passed, total / 10, total - total / 10);
}

/* These are narrow, so search_part() nearly always keeps them to itself. */
static void longer_ones_agree_with_the_general_search(void **state)
{
	const uint32_t total = rounds() / 2;
	uint32_t nr_passed = 0;
	uint64_t seed = 3;

	for (uint32_t round = 0; round < total; round++) {
		const struct shape shape = any_shape(20 + sample_below(&seed, 60), 7, 2, &seed);
		uint64_t stuck[2] = { 0 };
		struct history history;
		enum verdict verdict;

		run(&history, &shape, &seed);
		for (uint32_t left = sample_below(&seed, 4); left; left--)
			sample_damage(&history, &seed);
		verdict = search_with(search_part, &history, &stuck[0]);
		require(verdict == search_with(search_register, &history, &stuck[1]) &&
				stuck[0] == stuck[1],
			&history, "both searches stop at the same return");
		nr_passed += verdict == VERDICT_LINEARIZABLE;
		history_free(&history);
	}
	assert_in_range(nr_passed, total / 10, total - total / 10);
}

/* Small histories never stall, so their windows have to be tried by hand. The values are small. */
static bool a_window_fails(const struct history *history, uint64_t *seed)
{
	static const struct check_options options;
	struct part part = { .history = *history };
	struct use uses[REFERENCE_MAX_OPS] = { 0 };
	struct register_history reg = { .part = &part, .uses = uses, .nr_values = 8, .initial = 1 };
	struct attempt attempt = { .patience = UINT64_MAX, .equals_only = sample_below(seed, 2) };
	struct search_path path = { 0 };
	struct budget budget;
	bool fails = false;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];
		struct register_access access = { 0 };

		attempt.horizon += op_pending(op) ? 1 : 2;
		uses[id].stored = NOT_STORED;
		if (!model_matters(&register_model, history, op))
			continue;
		assert_true(register_model.access(history, op, &access));
		uses[id].test = access.test;
		uses[id].tested = access.tested.value + access.tested.present;
		if (access.stored.present)
			uses[id].stored = access.stored.value + 1;
	}
	attempt.until = attempt.horizon;
	assert_int_equal(timeline_build(&part.timeline, history), 0);
	budget_init(&budget, &options, history->nr_ops);
	for (attempt.from = 1; !fails && attempt.from < attempt.horizon; attempt.from++)
		fails = blocks_search(&reg, &attempt, &budget, &path) == VERDICT_NOT_LINEARIZABLE;
	timeline_free(&part.timeline);
	return fails;
}

static void a_window_fails_only_if_the_whole_does(void **state)
{
	const uint32_t total = 2 * rounds();
	uint32_t nr_failed = 0;
	uint64_t seed = 5;

	for (uint32_t round = 0; round < total; round++) {
		struct shape shape = any_shape(4 + sample_below(&seed, 12), 5, 2, &seed);
		struct history history;

		shape.values = 2 + sample_below(&seed, 4);
		run(&history, &shape, &seed);
		sample_damage(&history, &seed);
		if (a_window_fails(&history, &seed)) {
			require(!reference_linearizable(&history), &history, "it fails");
			nr_failed++;
		}
		history_free(&history);
	}
	assert_in_range(nr_failed, total / 100, total);
}

/* In a window after the first read, the CAS that returns first is the one to leave out. */
static void an_optional_cas_does_not_stand_for_another(void **state)
{
	struct history history;
	uint64_t seed = 6;

	sample_parse(&history, MODEL_REGISTER,
		     "0 0 1 write 1\n1 2 30 cas 1 2 -> true\n0 3 4 read -> 2\n0 5 6 write 1\n"
		     "2 7 40 cas 1 2 -> true\n0 8 9 read -> 2\n");
	assert_true(reference_linearizable(&history));
	assert_false(a_window_fails(&history, &seed));
	history_free(&history);
}

static void add_stale_read(struct history *history, uint64_t time, uint64_t first)
{
	for (uint64_t i = 0; i < 3; i++) {
		const uint64_t value = first + i % 2;

		sample_add(history, &(struct op_record){
					    .call = time + 2 * i,
					    .ret = time + 2 * i + 1,
					    .kind = i < 2 ? OP_REGISTER_WRITE : OP_REGISTER_READ,
					    .outcome = i < 2 ? OUTCOME_DONE : OUTCOME_VALUE,
					    .args = &value,
					    .nr_args = i < 2,
					    .result = value,
				    });
	}
}

/* The memory cap stands in for a time limit: the general search soon exceeds it on these. */
static void wide_ones_are_decided(void **state)
{
	const struct check_options options = { .witness = true, .max_bytes = 16 << 20 };
	uint64_t seed = 4;

	for (uint32_t i = 0; i < 16; i++) {
		const struct shape shape = {
			.ops = 1000,
			.threads = i & 1 ? 64 : 5,
			.pending = i & 1 && i & 2 ? 0 : 45,
			.values = i & 4 ? 5 : 0,
			.cas = i & 8 ? 2 : 0,
			.tick = 1,
		};
		struct check_result result;
		struct history history;
		const uint64_t end = run(&history, &shape, &seed);

		check_history(&history, &options, &result);
		assert_int_equal(result.verdict, VERDICT_LINEARIZABLE);
		check_result_free(&result);

		add_stale_read(&history, end, shape.values && !shape.pending ? 1 : UINT32_MAX);
		check_history(&history, &options, &result);
		assert_int_equal(result.verdict, VERDICT_NOT_LINEARIZABLE);
		assert_int_equal(result.nr_counterexample, 3);
		assert_int_equal(result.counterexample[2], history.nr_ops - 1);
		check_result_free(&result);
		history_free(&history);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(registers_agree_with_the_definition),
		cmocka_unit_test(keys_agree_with_the_definition),
		cmocka_unit_test(longer_ones_agree_with_the_general_search),
		cmocka_unit_test(a_window_fails_only_if_the_whole_does),
		cmocka_unit_test(an_optional_cas_does_not_stand_for_another),
		cmocka_unit_test(wide_ones_are_decided),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
