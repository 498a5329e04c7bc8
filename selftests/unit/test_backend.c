// SPDX-License-Identifier: GPL-2.0
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "backend/knobs.h"
#include "backend/listing.h"

#define RESULTS                                                                              \
	"run: 1\ntarget: 42\nmodel: queue\nthreads: 1\nended: ops\nnanoseconds: 5\nops: 6\n" \
	"ops_per_sec: 7\nconservation: ok\nknobs: cpus=0 seed=18446744073709551615\ntotal: a=1\n"
#define WORKER "worker: id=0 cpu=3 ops=6 nanoseconds=5\n"

static struct listing_error error;

static json_t *parse(json_t *(*reader)(FILE *, struct listing_error *), const char *text)
{
	FILE *in = fmemopen((void *)text, strlen(text), "r");
	json_t *listing;

	assert_non_null(in);
	listing = reader(in, &error);
	fclose(in);
	return listing;
}

static void a_knob_is_replaced_in_place(void **state)
{
	struct knobs knobs = {};

	assert_null(knobs_set(&knobs, "trace_ops", "1"));
	assert_false(knobs_has(&knobs, "trace"));
	assert_false(knobs_has(&knobs, "ops"));
	assert_null(knobs_set(&knobs, "ops", "2"));
	assert_null(knobs_set(&knobs, "trace_ops", "333"));
	assert_true(knobs_has(&knobs, "ops"));
	assert_string_equal(knobs.words, " trace_ops=333 ops=2");
}

static void a_setting_is_one_word(void **state)
{
	static const char *const bad[] = { "", "a b", "a\tb", "a\n", "a=b", "\"a", "\xa0", NULL };
	struct knobs knobs = {};

	for (const char *const *text = bad; *text; text++) {
		assert_non_null(knobs_set(&knobs, "cpus", *text));
		assert_non_null(knobs_set(&knobs, *text, "1"));
	}
	assert_string_equal(knobs.words, "");
}

static void settings_fit_in_one_write(void **state)
{
	const size_t longest = 4095 - strlen("run k=\n");
	char value[KNOBS_LINE_SIZE] = {};
	struct knobs knobs = {};

	memset(value, '1', longest);
	assert_null(knobs_set(&knobs, "k", value));
	value[longest] = '1';
	assert_non_null(knobs_set(&knobs, "k", value));
	assert_int_equal(strlen(knobs.words), strlen(" k=") + longest);
}

static void values_get_their_types(void **state)
{
	json_auto_t *results = parse(listing_results, RESULTS "new: x=1 y=z\nold: a=b c\n" WORKER);
	const json_t *knobs = json_object_get(results, "knobs");

	assert_string_equal(listing_text(results, "target"), "42");
	assert_string_equal(listing_text(knobs, "cpus"), "0");
	assert_string_equal(listing_text(knobs, "seed"), "18446744073709551615");
	assert_int_equal(listing_number(json_object_get(results, "new"), "x"), 1);
	assert_string_equal(listing_text(json_object_get(results, "new"), "y"), "z");
	assert_string_equal(listing_text(results, "old"), "a=b c");
}

static void expect_refusal(const char *text, const char *reason)
{
	assert_null(parse(listing_results, text));
	assert_string_equal(error.text, reason);
}

static void broken_results_are_refused(void **state)
{
	expect_refusal(RESULTS, "'workers' is missing");
	expect_refusal(RESULTS WORKER WORKER, "there is not one worker for each thread");
	expect_refusal(RESULTS "worker: id=0\n", "'cpu' is missing");
	expect_refusal(RESULTS WORKER "ops: many\n", "'ops' is malformed");
	expect_refusal("run: 1\nnonsense\n", "line 2 is malformed");
	expect_refusal("run: 1", "line 1 is cut short");
}

static void any_description_makes_json(void **state)
{
	json_auto_t *targets = parse(listing_targets, "a  none blocking  D\xe9harbe's  one\n"
						      "b none blocking\n");

	assert_int_equal(json_array_size(targets), 2);
	assert_string_equal(listing_text(json_array_get(targets, 0), "description"),
			    "D?harbe's  one");
	assert_string_equal(listing_text(json_array_get(targets, 1), "progress"), "blocking");
	assert_null(parse(listing_targets, "a none\n"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_knob_is_replaced_in_place),
		cmocka_unit_test(a_setting_is_one_word),
		cmocka_unit_test(settings_fit_in_one_write),
		cmocka_unit_test(values_get_their_types),
		cmocka_unit_test(broken_results_are_refused),
		cmocka_unit_test(any_description_makes_json),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
