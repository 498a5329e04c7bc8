// SPDX-License-Identifier: GPL-2.0
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "results/stats.h"

static void count_from(double *samples, size_t count, double first)
{
	for (size_t i = 0; i < count; i++)
		samples[i] = first + (count - 1 - i);
}

/* The ranks are those of the sign test's tables. */
static void intervals_are_order_statistics(void **state)
{
	static const struct {
		size_t count;
		double low, confidence;
	} table[] = { { 1, 1, 0 },
		      { 5, 1, 0.9375 },
		      { 6, 1, 0.96875 },
		      { 10, 2, 0.97852 },
		      { 100, 40, 0.9648 } };
	double samples[100];

	for (size_t i = 0; i < sizeof(table) / sizeof(*table); i++) {
		struct estimate estimate;

		count_from(samples, table[i].count, 1);
		estimate = stats_median(samples, table[i].count);
		assert_float_equal(estimate.median, (table[i].count + 1) / 2.0, 0);
		assert_float_equal(estimate.low, table[i].low, 0);
		assert_float_equal(estimate.high, table[i].count + 1 - table[i].low, 0);
		assert_float_equal(estimate.confidence, table[i].confidence, 1e-4);
	}
}

/* Every way to deal 11 ranks to samples of 5 and 6, against a count of those that are as extreme. */
static void p_values_are_exact(void **state)
{
	double p[462], a[11], b[11];
	size_t count = 0;

	for (unsigned int deal = 0; deal < 1U << 11; deal++) {
		size_t m = 0, n = 0;

		for (unsigned int rank = 0; rank < 11; rank++)
			*(deal >> rank & 1 ? &a[m++] : &b[n++]) = rank;
		if (m == 5)
			p[count++] = stats_p_value(a, m, b, n);
	}
	for (size_t i = 0; i < count; i++) {
		size_t as_extreme = 0;

		for (size_t j = 0; j < count; j++)
			as_extreme += p[j] <= p[i] + 1e-9;
		assert_float_equal(p[i], (double)as_extreme / count, 1e-6);
	}
}

static void large_samples_and_ties(void **state)
{
	double a[30], b[30];

	count_from(a, 30, 0);
	assert_float_equal(stats_p_value(a, 30, a, 30), 1, 1e-9);
	/* U is 300 against a mean of 450 and a deviation of 67.6. */
	count_from(b, 30, 5.5);
	assert_float_equal(stats_p_value(a, 30, b, 30), 0.0271, 2e-4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(intervals_are_order_statistics),
		cmocka_unit_test(p_values_are_exact),
		cmocka_unit_test(large_samples_and_ties),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
