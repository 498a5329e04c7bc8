// SPDX-License-Identifier: GPL-2.0
/* When backoff pauses, and for how long. The clock and the other CPU are simulated. */
#include <setjmp.h>

#include <cmocka.h>

#define SPIN_NS 25UL
#define TURN_NS 16384UL

static unsigned long now_ns, tick_ns, rival_ns, rival_ops;

static void spin(void)
{
	if (rival_ns)
		rival_ops += (now_ns + SPIN_NS) / rival_ns - now_ns / rival_ns;
	now_ns += SPIN_NS;
}

#undef cpu_relax
#undef local_clock
#define cpu_relax() spin()
#define local_clock() (now_ns - now_ns % tick_ns)

#include "lib/backoff.c" /* NOLINT(bugprone-suspicious-include) */

void lf_count(enum lf_event event)
{
}

static unsigned long meter(const void *structure)
{
	return rival_ops;
}

/* Returns how long an operation waits in all, if it comes @after_ns and loses @losses races. */
static unsigned long waits(unsigned long after_ns, unsigned int losses)
{
	struct lf_backoff backoff = {};
	const unsigned long began = now_ns += after_ns;

	while (losses--)
		lf_backoff_metered(&backoff, meter, NULL);
	return now_ns - began;
}

static int reset(void **state)
{
	*raw_cpu_ptr(&lf_turns) = (struct lf_turns){};
	now_ns = NSEC_PER_SEC;
	tick_ns = 1;
	rival_ns = 12;
	lf_start_metering();
	lf_backoff_set_limit(LF_BACKOFF_DEFAULT_LIMIT);
	return 0;
}

static void isolated_losses_never_cost_a_turn(void **state)
{
	for (int i = 0; i < 100; i++)
		assert_in_range(waits(100000, 1), 0, 1000);
}

static void a_busy_rival_gets_turns_and_so_do_we(void **state)
{
	assert_int_equal(waits(0, 1), 1000);
	for (int i = 0; i < 100; i++) {
		assert_in_range(waits(TURN_NS, 1), TURN_NS, TURN_NS + SPIN_NS);
		assert_int_equal(waits(100, 5), 0);
	}
}

static void a_turn_is_earned_on_each_structure(void **state)
{
	struct lf_backoff backoff = {};
	unsigned long began;

	waits(0, 1);
	began = now_ns += TURN_NS;
	lf_backoff_metered(&backoff, meter, &backoff);
	assert_int_equal(now_ns - began, 1000);
}

static void a_rival_that_thinks_gets_only_rare_trials(void **state)
{
	unsigned long total = 0, one;

	rival_ns = 200;
	for (int i = 0; i < 10000; i++, total += one) {
		one = waits(1000, 1);
		assert_in_range(one, 0, 1000);
	}
	assert_in_range(total, 1000, 50 * 1000);
}

static void turns_follow_the_rival(void **state)
{
	int losses = 0;

	waits(0, 1);
	rival_ns = 0;
	assert_true(waits(TURN_NS, 1) >= TURN_NS);
	for (int i = 0; i < 2000; i++)
		assert_in_range(waits(1000, 1), 0, 1000);

	rival_ns = 12;
	while (waits(1000, 1) < TURN_NS)
		assert_true(++losses < 300);
}

static void an_operation_waits_no_longer_than_the_limit(void **state)
{
	static const unsigned long ticks[] = { 1, 4 * NSEC_PER_MSEC }, rivals[] = { 0, 12 };
	static const unsigned int limits[] = { 0, 1, 64, 2048, 65536 };

	for (size_t i = 0; i < 4 * ARRAY_SIZE(limits); i++) {
		reset(state);
		tick_ns = ticks[i % 2];
		rival_ns = rivals[i / 2 % 2];
		lf_backoff_set_limit(limits[i / 4]);
		for (int op = 0; op < 20; op++)
			assert_true(waits(TURN_NS, 1000) <= limits[i / 4] * SPIN_NS);
	}
}

static void without_a_meter_pauses_double_from_the_second_loss(void **state)
{
	static const unsigned long spins[] = { 0, 4, 8, 16, 32, 36, 0 };
	struct lf_backoff backoff = {};

	lf_backoff_set_limit(100);
	for (size_t i = 0; i < ARRAY_SIZE(spins); i++) {
		const unsigned long began = now_ns;

		lf_backoff(&backoff);
		assert_int_equal(now_ns - began, spins[i] * SPIN_NS);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(isolated_losses_never_cost_a_turn, reset),
		cmocka_unit_test_setup(a_busy_rival_gets_turns_and_so_do_we, reset),
		cmocka_unit_test_setup(a_turn_is_earned_on_each_structure, reset),
		cmocka_unit_test_setup(a_rival_that_thinks_gets_only_rare_trials, reset),
		cmocka_unit_test_setup(turns_follow_the_rival, reset),
		cmocka_unit_test_setup(an_operation_waits_no_longer_than_the_limit, reset),
		cmocka_unit_test_setup(without_a_meter_pauses_double_from_the_second_loss, reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
