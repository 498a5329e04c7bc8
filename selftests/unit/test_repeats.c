// SPDX-License-Identifier: GPL-2.0
/* The methods for stacks and queues whose values repeat. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "check/repeats/repeats.h"
#include "reference.h"
#include "report/reason.h"
#include "sample.h"

#define DEFAULT_ROUNDS 20000

/* Runs these methods alone, so that the others cannot answer for them. */
static struct check_result decide(const struct history *history)
{
	static const struct check_options options;
	struct part part = { .history = *history };
	struct check_result result = { 0 };
	struct budget budget;

	budget_init(&budget, &options, history->nr_ops);
	assert_int_equal(timeline_build(&part.timeline, history), 0);
	assert_int_equal(repeats_decide(&part, &budget, &result), 0);
	assert_int_equal(budget.bytes, CHECK_DEFAULT_MEMORY);
	timeline_free(&part.timeline);
	return result;
}

static void require_failure_alone(const struct history *history, const struct check_result *result)
{
	struct history cited;

	history_init(&cited, history->model);
	for (uint32_t i = 0; i < result->nr_counterexample; i++) {
		const struct op_record record = history_get(history, result->counterexample[i]);

		sample_add(&cited, &record);
	}
	assert_false(reference_linearizable(&cited));
	history_free(&cited);
}

static void make_small(struct history *history, enum model_id model, uint64_t *seed)
{
	struct sample sample = { .model = model };

	sample.ops = 2 + sample_below(seed, 11);
	sample.threads = 1 + sample_below(seed, 4);
	sample.values = 2 + sample_below(seed, 3);
	sample.tick = 1 + sample_below(seed, 3);
	sample.park = 20 * sample_below(seed, 2);
	sample.pending = 15 * sample_below(seed, 2);
	sample.full = 10 * !sample_below(seed, 4);
	sample.contract.spurious = sample_below(seed, 8) ? 0 : SPURIOUS_EMPTY;
	sample.contract.batch = sample_below(seed, 8) ? 0 : 3;
	sample_run(history, &sample, seed);
	for (uint32_t n = sample.contract.batch ? 1 : sample_below(seed, 4); n; n--)
		sample_damage(history, seed);
}

static void compare(enum model_id model)
{
	const char *wanted = getenv("ROUNDS");
	const uint64_t rounds = wanted ? strtoul(wanted, NULL, 10) : DEFAULT_ROUNDS;
	uint64_t seed = model, total[2] = { 0 }, decided[2] = { 0 };

	for (uint64_t round = 0; round < rounds; round++) {
		struct check_result result;
		struct history history;
		bool passes;

		make_small(&history, model, &seed);
		passes = reference_linearizable(&history);
		result = decide(&history);
		assert_int_not_equal(result.verdict,
				     passes ? VERDICT_NOT_LINEARIZABLE : VERDICT_LINEARIZABLE);
		if (result.verdict == VERDICT_NOT_LINEARIZABLE)
			require_failure_alone(&history, &result);
		total[passes]++;
		decided[passes] += result.verdict != VERDICT_UNDECIDED;
		check_result_free(&result);
		history_free(&history);
	}
	print_message("decided %ju of %ju passes, and %ju of %ju violations\n",
		      (uintmax_t)decided[true], (uintmax_t)total[true], (uintmax_t)decided[false],
		      (uintmax_t)total[false]);
	assert_true(decided[true] * 100 >= total[true] * 98);
	assert_true(decided[false] * 100 >= total[false] * 90);
}

static void stacks_agree_with_the_reference(void **state)
{
	compare(MODEL_STACK);
}

static void queues_agree_with_the_reference(void **state)
{
	compare(MODEL_QUEUE);
}

static void long_runs_pass_without_the_search(void **state)
{
	static const uint32_t values[] = { 2, 5, 30, 1000 };
	const struct check_options options = { .witness = true, .max_bytes = 16 << 20 };
	uint64_t seed = 1;

	for (uint32_t round = 0; round < 32; round++) {
		const struct sample sample = {
			.model = round % 2 ? MODEL_STACK : MODEL_QUEUE,
			.ops = 3000,
			.values = values[round / 2 % 4],
			.threads = 2 << round / 8,
		};
		struct check_result result;
		struct history history;

		sample_run(&history, &sample, &seed);
		check_history(&history, &options, &result);
		assert_int_equal(result.verdict, VERDICT_LINEARIZABLE);
		assert_int_equal(result.method, METHOD_FAST);
		assert_int_equal(result.nr_witness, history.nr_ops);
		check_result_free(&result);
		history_free(&history);
	}
}

static void require_reason(enum model_id model, const char *text, uint32_t nr_cited,
			   const char *expected)
{
	struct check_result result;
	struct history history;
	char said[256] = "";
	FILE *out = fmemopen(said, sizeof(said), "w");

	assert_non_null(out);
	sample_parse(&history, model, text);
	result = decide(&history);
	reason_print(out, &history, &result);
	assert_int_equal(fclose(out), 0);
	assert_string_equal(said, expected);
	assert_int_equal(result.nr_counterexample, nr_cited);
	check_result_free(&result);
	history_free(&history);
}

static void violations_are_explained(void **state)
{
	require_reason(MODEL_STACK,
		       "0 1 1 push 2\n0 2 2 push 1\n0 3 3 push 1\n0 4 4 push 2\n0 5 5 pop -> 1", 3,
		       "a pop returned 1, but any 1 in the stack was under another value");
	require_reason(MODEL_STACK, "0 1 1 push 1\n0 2 2 pop -> 1\n0 3 3 pop -> 1\n0 4 4 push 1", 2,
		       "when this pop returned, 1 had been popped more often than pushed");
	require_reason(MODEL_STACK,
		       "0 1 1 push 1\n0 2 2 push 1\n0 3 3 pop -> 1\n0 4 4 pop -> empty", 2,
		       "a pop found the stack empty, but 1 was in it the whole time, "
		       "counting the copies of each value from the start");
	require_reason(MODEL_QUEUE,
		       "0 1 1 enqueue 2\n0 2 2 enqueue 1\n0 3 3 enqueue 2\n0 4 4 enqueue 1\n"
		       "0 5 5 dequeue -> 2\n0 6 6 dequeue -> 2\n0 7 7 dequeue -> 1",
		       4,
		       "counting copies from the start, a 2 was dequeued while a 1 that was "
		       "enqueued before it was still there");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(stacks_agree_with_the_reference),
		cmocka_unit_test(queues_agree_with_the_reference),
		cmocka_unit_test(long_runs_pass_without_the_search),
		cmocka_unit_test(violations_are_explained),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
