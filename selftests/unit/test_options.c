// SPDX-License-Identifier: GPL-2.0
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "cli/options.h"

static void numbers_reach_both_bounds(void **state)
{
	uint64_t value;

	assert_true(option_number("--n", "0", 0, 9, &value));
	assert_int_equal(value, 0);
	assert_true(option_number("--n", "010", 10, 10, &value));
	assert_int_equal(value, 10);
	assert_true(option_number("--n", "18446744073709551615", 0, UINT64_MAX, &value));
	assert_int_equal(value, UINT64_MAX);
}

static void bad_numbers_change_nothing(void **state)
{
	static const char *const bad[] = {
		"", "-1", "+1", " 1", "1 ", "1k", "0x10", "1.0", "18446744073709551616", NULL,
	};
	uint64_t value = 7;

	for (const char *const *text = bad; *text; text++)
		assert_false(option_number("--n", *text, 0, UINT64_MAX, &value));
	assert_false(option_number("--n", "1", 2, 3, &value));
	assert_false(option_number("--n", "4", 2, 3, &value));
	assert_int_equal(value, 7);
}

static uint64_t duration(const char *text)
{
	uint64_t ms = 0;

	assert_true(option_duration("--t", text, &ms));
	return ms;
}

static void durations_have_units(void **state)
{
	assert_int_equal(duration("500ms"), 500);
	assert_int_equal(duration("30s"), 30000);
	assert_int_equal(duration("2m"), 120000);
	assert_int_equal(duration("1h"), 3600000);
	assert_int_equal(duration("1.5s"), 1500);
	assert_int_equal(duration("0.001s"), 1);
}

static void bad_durations_change_nothing(void **state)
{
	static const char *const bad[] = {
		"", "5", "s", "0s", "-1s", "1.s", ".5s", "1 s", "1ss", "1.5ms", "3000000h", NULL,
	};
	uint64_t ms = 7;

	for (const char *const *text = bad; *text; text++)
		assert_false(option_duration("--t", *text, &ms));
	assert_false(option_duration("--t", "18446744073709551617ms", &ms));
	assert_int_equal(ms, 7);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(numbers_reach_both_bounds),
		cmocka_unit_test(bad_numbers_change_nothing),
		cmocka_unit_test(durations_have_units),
		cmocka_unit_test(bad_durations_change_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
