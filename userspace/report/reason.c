// SPDX-License-Identifier: GPL-2.0
/* A sentence for each reason why a history can fail or stay undecided. */
#include "report/reason.h"

#include <inttypes.h>

#include "history/write.h"

/* A sentence names up to this many values, and counts them beyond that. */
#define MAX_NAMED 6

struct verbs {
	const char *inserted;
	const char *removed;
	const char *removal;
};

static const struct verbs container_verbs[NR_MODELS] = {
	[MODEL_STACK] = { "pushed", "popped", "pop" },
	[MODEL_QUEUE] = { "enqueued", "dequeued", "dequeue" },
	[MODEL_POOL] = { "put", "taken", "get" },
	[MODEL_PRIORITY_QUEUE] = { "inserted", "polled", "poll" },
};

static const struct op *cited_op(const struct history *history, const struct check_result *result,
				 uint32_t i)
{
	return &history->ops[result->counterexample[i]];
}

static const char *cited_value(const struct history *history, const struct check_result *result,
			       uint32_t i, char buf[VALUE_SHOW_SIZE])
{
	return value_show(&history->texts, cited_op(history, result, i)->value, buf);
}

/* An item that a pool starts with has no insertion, so its removal stands for it. */
static bool brings_value(const struct history *history, const struct check_result *result,
			 uint32_t i)
{
	return op_inserts(cited_op(history, result, i)) ||
	       (result->reason == REASON_NOT_EMPTY && i == 1);
}

static uint32_t count_values(const struct history *history, const struct check_result *result)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < result->nr_counterexample; i++)
		count += brings_value(history, result, i);
	return count;
}

/* "7", "7 and 8", "7, 8 and 9" or "12 values": those that the counterexample inserts. */
static void name_values(FILE *out, const struct history *history, const struct check_result *result)
{
	uint32_t left = count_values(history, result);
	char buf[VALUE_SHOW_SIZE];

	if (left > MAX_NAMED) {
		fprintf(out, "%" PRIu32 " values", left);
		return;
	}
	for (uint32_t i = 0; left; i++) {
		if (!brings_value(history, result, i))
			continue;
		fputs(cited_value(history, result, i, buf), out);
		if (--left)
			fputs(left == 1 ? " and " : ", ", out);
	}
}

static void explain_too_often(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	const struct verbs *verbs = &container_verbs[history->model];
	const uint32_t count = count_values(history, result);
	char buf[VALUE_SHOW_SIZE];

	if (history->model == MODEL_POOL) {
		fprintf(out, "%s was taken again before it had been put back",
			cited_value(history, result, 0, buf));
		return;
	}
	fprintf(out, "%s was %s ", cited_value(history, result, 0, buf), verbs->inserted);
	if (count == 1)
		fprintf(out, "once but %s twice", verbs->removed);
	else
		fprintf(out, "only %" PRIu32 " times but %s more often", count, verbs->removed);
}

static void explain_not_empty(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	const uint32_t count = count_values(history, result);

	fprintf(out, "a %s found the %s empty, but %s",
		op_shapes[cited_op(history, result, 0)->kind].name, model_name(history->model),
		count > 1 ? "at least one of " : "");
	name_values(out, history, result);
	if (!count || (history->contract.items && result->pending_removals))
		fprintf(out, "%san item that it started with", count ? " or " : "");
	fputs(" was in it the whole time", out);
}

static void explain_overtaken(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	char buf[2][VALUE_SHOW_SIZE];
	const char *first = cited_value(history, result, 0, buf[0]);
	const char *second = cited_value(history, result, 1, buf[1]);

	fprintf(out, "%s was enqueued before %s, but %s was dequeued ", first, second, second);
	if (result->nr_counterexample == 4)
		fputs("first", out);
	else
		fprintf(out, "and %s never was", first);
}

static void explain_not_lifo(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	/* Two values can only fail as push, push, pop and perhaps pop, one after another. */
	if (count_values(history, result) == 2) {
		char buf[2][VALUE_SHOW_SIZE];
		const char *below = cited_value(history, result, 0, buf[0]);
		const char *above = cited_value(history, result, 1, buf[1]);

		fprintf(out, "%s was pushed on top of %s, but ", above, below);
		fprintf(out, "%s was popped while %s was still there", below, above);
		return;
	}
	fputs("no order of the pushes and pops of ", out);
	name_values(out, history, result);
	fputs(" is last in, first out", out);
}

/* What the first operation of the counterexample did with its value. */
static const char *taken_or_seen(const struct history *history, const struct check_result *result)
{
	return op_peeks(cited_op(history, result, 0)) ? "seen by a peek"
						      : container_verbs[history->model].removed;
}

static void explain_out_of_turn(FILE *out, const struct history *history,
				const struct check_result *result)
{
	const char *first = history->contract.least_first ? "the least" : "the greatest";

	if (history->model != MODEL_PRIORITY_QUEUE)
		first = history->model == MODEL_STACK ? "the newest" : "the oldest";
	fputs("in no order of the operations on ", out);
	name_values(out, history, result);
	fprintf(out, " does every %s and peek return %s value",
		container_verbs[history->model].removal, first);
}

static void explain_not_full(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	const uint32_t last = result->nr_counterexample - 1;
	char buf[VALUE_SHOW_SIZE];

	fprintf(out,
		"'%s %s' was refused, but the %s had at most %" PRIu64 " value%s during the call, "
		"and its capacity is %" PRIu64,
		op_shapes[cited_op(history, result, last)->kind].name,
		cited_value(history, result, last, buf), model_name(history->model),
		result->most_counted, result->most_counted == 1 ? "" : "s",
		history->contract.capacity);
}

/* What an update wrote, or a snapshot returned. */
static uint64_t cited_word(const struct history *history, const struct check_result *result,
			   uint32_t i)
{
	return op_args(history, cited_op(history, result, i))[0];
}

static void explain_snapshot(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	const bool stale = result->reason == REASON_STALE;
	const uint64_t value = cited_word(history, result,
					  stale ? result->nr_counterexample - 1 : 0);
	char buf[VALUE_SHOW_SIZE];
	uint32_t other = 0;

	fprintf(out, "a %s returned %s", history->model == MODEL_SNAPSHOT ? "snapshot" : "read",
		value_show(&history->texts, value, buf));
	if (!stale) {
		fputs(result->nr_counterexample > 1 ? " before it was written"
						    : ", which was never written",
		      out);
		return;
	}
	while (cited_word(history, result, other) == value)
		other++;
	fprintf(out, " after %s had replaced it",
		value_show(&history->texts, cited_word(history, result, other), buf));
}

static const char *cited_role(const struct history *history, const struct check_result *result,
			      uint32_t i)
{
	const enum op_kind kind = cited_op(history, result, i)->kind;

	return kind == OP_READ_LOCK || kind == OP_READ_TRYLOCK ? "reader" : "writer";
}

static void explain_no_order(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	const uint32_t index = result->nr_counterexample == 1 ? result->counterexample[0]
							      : result->dead_end.stuck;
	const struct op_record stuck = history_get(history, index);

	fputs("no legal order has a place for '", out);
	op_write_action(&stuck, out);
	fprintf(out, "'; the search got past %" PRIu32 " of %" PRIu32 " operation%s",
		result->explained, result->operations, plural(result->operations));
}

static void explain_limit(FILE *out, const char *what, const struct check_result *result)
{
	fprintf(out, "%s after getting past %" PRIu32 " of %" PRIu32 " operation%s", what,
		result->explained, result->operations, plural(result->operations));
}

/* With repeated values, the operations alone do not say which copy a removal took. */
static void explain_counted(FILE *out, const struct history *history,
			    const struct check_result *result)
{
	const struct verbs *verbs = &container_verbs[history->model];
	char buf[2][VALUE_SHOW_SIZE];
	const char *value = cited_value(history, result, 0, buf[0]);

	if (result->reason == REASON_NOT_EMPTY) {
		explain_not_empty(out, history, result);
		fputs(", counting the copies of each value from the start", out);
	} else if (result->reason == REASON_REMOVED_EARLY) {
		fprintf(out, "when this %s returned, %s had been %s more often than %s",
			verbs->removal, value, verbs->removed, verbs->inserted);
	} else if (result->reason == REASON_OVERTAKEN) {
		fprintf(out, "counting copies from the start, a %s was dequeued while ",
			cited_value(history, result, 1, buf[1]));
		fprintf(out, "a %s%s that was enqueued before it was still there", value,
			result->pending_removals ? " or another value" : "");
	} else {
		value = cited_value(history, result, result->nr_counterexample - 1, buf[0]);
		fprintf(out, "a pop returned %s, but any %s in the stack was under another value",
			value, value);
	}
}

void reason_print(FILE *out, const struct history *history, const struct check_result *result)
{
	const struct verbs *verbs = &container_verbs[history->model];
	char buf[VALUE_SHOW_SIZE];

	if (history->objects && result->nr_counterexample)
		fprintf(out, "for key %s, ",
			value_show(&history->texts, history->objects[result->counterexample[0]],
				   buf));
	if (result->counted)
		explain_counted(out, history, result);
	switch (result->counted ? REASON_NONE : result->reason) {
	case REASON_NONE:
		break;
	case REASON_TIMEOUT:
		explain_limit(out, "the search timed out", result);
		break;
	case REASON_MEMORY_CAP:
		explain_limit(out, "the search reached its memory cap", result);
		break;
	case REASON_NO_MEMORY:
		explain_limit(out, "the check ran out of memory", result);
		break;
	case REASON_BAD_WITNESS:
		fputs("the order that the check found did not replay, which is a bug in lfbench",
		      out);
		break;
	case REASON_NEVER_INSERTED:
		fprintf(out, "%s was %s but never %s", cited_value(history, result, 0, buf),
			taken_or_seen(history, result), verbs->inserted);
		break;
	case REASON_REMOVED_TOO_OFTEN:
		explain_too_often(out, history, result);
		break;
	case REASON_REMOVED_EARLY:
		fprintf(out, "%s was %s before it was %s", cited_value(history, result, 0, buf),
			taken_or_seen(history, result), verbs->inserted);
		break;
	case REASON_NOT_EMPTY:
		explain_not_empty(out, history, result);
		break;
	case REASON_OVERTAKEN:
		explain_overtaken(out, history, result);
		break;
	case REASON_NOT_LIFO:
		explain_not_lifo(out, history, result);
		break;
	case REASON_SEEN_LATE:
		fprintf(out, "%s was seen by a peek after it was %s",
			cited_value(history, result, 0, buf), verbs->removed);
		break;
	case REASON_OUT_OF_TURN:
		explain_out_of_turn(out, history, result);
		break;
	case REASON_TOO_FEW_POPS:
		fputs("the result of a pop needs a value gone that no pop returned", out);
		break;
	case REASON_NO_ORDER:
		explain_no_order(out, history, result);
		break;
	case REASON_NOT_FULL:
		explain_not_full(out, history, result);
		break;
	case REASON_TORN:
		fputs("the words of a snapshot differed, but every update sets them all alike",
		      out);
		break;
	case REASON_NOT_WRITTEN:
	case REASON_STALE:
		explain_snapshot(out, history, result);
		break;
	case REASON_NOT_EXCLUSIVE:
		fprintf(out, "a %s took the lock while a %s held it",
			cited_role(history, result, 1), cited_role(history, result, 0));
		break;
	case REASON_NOT_HELD:
		fputs(cited_op(history, result, 0)->kind == OP_READ_TRYLOCK
			      ? "a read_trylock failed, but no writer"
			      : "a trylock failed, but nobody",
		      out);
		fputs(" can have held the lock during the call", out);
		break;
	}
	if (result->pending_removals)
		fprintf(out, "; the %" PRIu32 " %s%s that never returned cannot account for it",
			result->pending_removals, verbs->removal, plural(result->pending_removals));
}
