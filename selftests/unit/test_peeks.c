// SPDX-License-Identifier: GPL-2.0
/*
 * Peeks and priority queues, in runs too long for the reference, and the formats of fastlin and
 * fptlin. test_models.c holds the same methods against the reference.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "check/check.h"
#include "history/read.h"
#include "history/write.h"
#include "report/reason.h"
#include "sample.h"

#define LONG_RUN 20000

static const enum model_id models[] = { MODEL_STACK, MODEL_QUEUE, MODEL_PRIORITY_QUEUE };

#define NR_PEEKING (sizeof(models) / sizeof(*models))

static int read_text(struct history *history, const char *text, struct read_error *error)
{
	FILE *in = fmemopen((void *)text, strlen(text), "r");
	int err;

	assert_non_null(in);
	err = history_read(history, in, NULL, error);
	fclose(in);
	return err;
}

static void refused(const char *text, uint32_t line, const char *cause)
{
	struct read_error error;
	struct history history;

	assert_int_not_equal(read_text(&history, text, &error), 0);
	if (error.line != line || !strstr(error.cause, cause))
		fail_msg("line %u: %s", error.line, error.cause);
}

/* Returns the history in our own format, to free. */
static char *says_once(const char *text, const char *sentence)
{
	const struct check_options options = { .witness = true };
	struct check_result result;
	struct read_error error;
	struct history history;
	char got[300] = "", *own;
	FILE *out = fmemopen(got, sizeof(got), "w");
	size_t len;

	if (read_text(&history, text, &error))
		fail_msg("line %u: %s", error.line, error.cause);
	check_history(&history, &options, &result);
	reason_print(out, &history, &result);
	fclose(out);
	if (*sentence ? !strstr(got, sentence) : result.verdict != VERDICT_LINEARIZABLE)
		fail_msg("%s\ngave '%s'", text, got);
	out = open_memstream(&own, &len);
	assert_int_equal(history_write(&history, out), 0);
	fclose(out);
	check_result_free(&result);
	history_free(&history);
	return own;
}

/* "" stands for a pass. The history must mean the same once it is written in our own format. */
static void says(const char *text, const char *sentence)
{
	char *own = says_once(text, sentence);

	free(says_once(own, sentence));
	free(own);
}

static void each_format_has_its_rule_for_ties(void **state)
{
	says("# stack\npush 7 1 2\npop -1 2 3\n", "a pop found the stack empty");
	says("# stack\n0 1 2 PUSH 7\n1 2 3 POP -1\n", "a pop found the stack empty");
	says("# model: stack\n0 1 2 push 7\n1 2 3 pop -> empty\n", "");
	says("# stack\npush 7 2 2\npop -1 2 3\n", "a pop found the stack empty");
	says("# stack\npush 7 1 2\npop -1 2 2\n", "a pop found the stack empty");
	says("# stack\npush 7 2 2\npop -1 2 2\n", "");
	says("# stack\npop 7 2 2\npush 7 2 2\n", "");
	/* These timestamps are too far apart to be sorted in one pass. */
	says("# stack\npush 7 0 18446744073709551614\n"
	     "pop -1 18446744073709551614 18446744073709551615\n",
	     "a pop found the stack empty");
}

static void fptlin_has_six_types(void **state)
{
	says("# queue\n0 1 2 ENQ 7\n0 3 4 ENQ 8\n0 5 6 PEEK 8\n", "return the oldest value");
	says("# stack\n0 push 7 1 2\n0 push 8 3 4\n0 peek 7 5 6\n", "return the newest value");
	says("# priorityqueue\n0 1 2 INSERT 8\n0 3 4 INSERT 7\n0 5 6 POLL 8\n", "");
	says("# set\n0 1 2 INSERT 7 1\n0 3 4 INSERT 7 0\n0 5 6 REMOVE 7 1\n0 7 8 CONTAINS 7 0\n",
	     "");
	says("# set\n0 1 2 INSERT 7 0\n", "add 7 -> false");
	says("# rmw\n0 1 2 READ_MODIFY_WRITE 0 -1\n0 3 4 READ_MODIFY_WRITE -1 5\n", "");
	says("# rmw\n0 1 2 READ_MODIFY_WRITE 0 4\n0 3 4 READ_MODIFY_WRITE 0 5\n", "cas 0 5");
	says("# semaphore\n0 1 2 INCR 1\n0 3 4 INCR 1\n0 5 6 DECR 1\n0 7 8 DECR 1\n0 9 9 DECR 0\n",
	     "");
	says("# semaphore\n0 1 2 INCR 1\n0 3 4 DECR 0\n", "found the pool empty");
	refused("# deque\n0 1 2 PUSH_BACK 7\n", 2, "'deque'");
	refused("# set\n0 1 2 INSERT 7\n", 2, "1 or 0");
	refused("# stack\n0 1 2 PUSH 7 8\n", 2, "the end of the line");
	refused("# stack\n16777216 1 2 PUSH 7\n", 2, "process numbers");
	/* This is our own format, and lacks its model. */
	refused("# stack\n0 1 2 PUSH 7\n0 3 4 POP -> 7\n", 2, "no model");
}

static void priorities_are_integers(void **state)
{
	static const char *const negative = "insert -20 1 2\ninsert 0 3 4\ninsert -3 5 6\n";
	char text[200];

	snprintf(text, sizeof(text), "# priorityqueue\n%spoll 0 7 8\npoll -3 9 10\n", negative);
	says(text, "");
	snprintf(text, sizeof(text), "# priorityqueue\n%spoll -20 7 8\n", negative);
	says(text, "return the greatest value");
	snprintf(text, sizeof(text), "# priorityqueue\n# contract: order=min\n%spoll -20 7 8\n",
		 negative);
	says(text, "");
	refused("# model: priority-queue\n0 1 2 insert 1\n0 3 4 insert \"a\"\n", 3, "integers");
	refused("# model: priority-queue\n0 1 2 insert nil\n", 2, "integers");
	says("# model: priority-queue\n0 1 2 poll -> nil\n", "");
	refused("# priorityqueue\ninsert -03 1 2\n", 2, "integers");
	refused("# priorityqueue\ninsert 9223372036854775808 1 2\n", 2, "integers");
	refused("# priorityqueue\ninsert -9223372036854775809 1 2\n", 2, "integers");
	refused("# model: queue\n# contract: order=min\n0 1 2 enqueue 1\n", 2, "'order'");
}

static void a_peek_is_no_removal(void **state)
{
	says("# stack\npeek 7 1 2\n", "7 was seen by a peek but never pushed");
	says("# stack\npeek 7 1 2\npush 7 3 4\n", "7 was seen by a peek before it was pushed");
	says("# stack\npush 7 1 2\npop 7 3 4\npeek 7 5 6\n",
	     "7 was seen by a peek after it was popped");
	says("# queue\nenq 7 1 2\npeek -1 3 4\n", "a peek found the queue empty, but 7 was in it");
	says("# model: queue\n0 1 2 enqueue 7\n1 3 - peek\n0 4 5 dequeue -> empty\n", "empty");
	says("# model: queue\n# contract: capacity=1\n0 1 2 enqueue 7\n0 3 4 peek -> 7\n"
	     "0 5 6 enqueue 8 -> full\n",
	     "");
	says("# model: queue\n# contract: batch=1 consumers=1\n0 1 2 enqueue 7\n1 3 4 peek -> 7\n"
	     "0 3 4 dequeue -> 7\n0 3 4 peek -> 7\n",
	     "");
}

/* The witness is replayed, which is what makes these passes mean something. */
static void long_runs_pass_without_a_search(void **state)
{
	const struct check_options options = { .witness = true };
	uint64_t seed = 1;

	for (uint32_t round = 0; round < 4 * NR_PEEKING; round++) {
		const struct sample sample = {
			.model = models[round % NR_PEEKING],
			.ops = LONG_RUN,
			.threads = 2 + round,
			.park = round % 2 * 999,
			.tick = round % 4,
			.peeks = 30,
		};
		struct check_result result;
		struct history history;

		sample_run(&history, &sample, &seed);
		check_history(&history, &options, &result);
		assert_int_equal(result.verdict, VERDICT_LINEARIZABLE);
		assert_int_equal(result.method, METHOD_FAST);
		check_result_free(&result);
		history_free(&history);
	}
}

/* These span several words of a bitmap and levels of a tree, as the reference's cannot. */
static void the_search_agrees_on_longer_runs(void **state)
{
	const struct check_options fast = { .witness = true }, slow = { .search_only = true };
	const uint32_t total = 900;
	uint32_t nr_passed = 0;
	uint64_t seed = 2;

	for (uint32_t round = 0; round < total; round++) {
		const struct sample sample = {
			.model = models[round % NR_PEEKING],
			.ops = 120,
			.threads = 2,
			.park = round % 2 * 50,
			.peeks = 40,
		};
		struct check_result result, searched;
		struct history history;

		sample_run(&history, &sample, &seed);
		sample_damage(&history, &seed);
		check_history(&history, &fast, &result);
		check_history(&history, &slow, &searched);
		assert_int_equal(result.verdict, searched.verdict);
		assert_int_equal(result.method, METHOD_FAST);
		assert_in_range(result.nr_counterexample, 0, 16);
		nr_passed += result.verdict == VERDICT_LINEARIZABLE;
		check_result_free(&result);
		check_result_free(&searched);
		history_free(&history);
	}
	assert_in_range(nr_passed, total / 10, total - total / 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_format_has_its_rule_for_ties),
		cmocka_unit_test(fptlin_has_six_types),
		cmocka_unit_test(priorities_are_integers),
		cmocka_unit_test(a_peek_is_no_removal),
		cmocka_unit_test(long_runs_pass_without_a_search),
		cmocka_unit_test(the_search_agrees_on_longer_runs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
