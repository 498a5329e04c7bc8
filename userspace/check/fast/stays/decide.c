// SPDX-License-Identifier: GPL-2.0
/* Bounds the verdict from both sides. */
#include "check/fast/stays/decide.h"

#include "check/fast/batches.h"
#include "check/fast/stays/order.h"
#include "check/fast/stays/shrink.h"

/* As order_exists(), and records a pass. */
static int try_to_pass(const struct stays *s, struct check_result *result)
{
	struct schedule schedule = { 0 };
	int found = result->witness ? schedule_init(&schedule, s->history) : 0;

	if (!found)
		found = order_exists(s, result->witness ? &schedule : NULL);
	if (found > 0) {
		result->verdict = VERDICT_LINEARIZABLE;
		if (result->witness)
			schedule_write(&schedule, result);
	}
	schedule_free(&schedule);
	return found;
}

static int decide(struct stays *s, struct check_result *result)
{
	const bool whole = !s->has_repeats && !batches_exist(s->history);
	const bool exact = whole && (!s->nr_pending || s->nr_unremoved < 2);
	int found = exact ? try_to_pass(s, result) : order_exists(s, NULL);

	if (!found)
		return shrink_and_report(s, result);
	if (found > 0 && whole && !exact)
		found = stays_guess_pending(s) ?: try_to_pass(s, result);
	return found < 0 ? found : 0;
}

int stays_decide(const struct history *history, const struct timeline *timeline,
		 struct check_result *result)
{
	struct stays s;
	int err = stays_build(&s, history, timeline, result);

	if (!err && !result->nr_counterexample)
		err = decide(&s, result);
	stays_free(&s);
	return err;
}
