// SPDX-License-Identifier: GPL-2.0
#include "report/verdict.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "history/write.h"

/* The text stops after this many culprits. JSON has them all. */
#define MAX_LISTED 24
/* A sentence names up to this many values, and counts them beyond that. */
#define MAX_NAMED 6
/* Below this share of overlapping operations, a pass says little about concurrency. */
#define MIN_OVERLAP_PERCENT 1

struct verbs {
	const char *inserted;
	const char *removed;
	const char *removal;
};

static const struct verbs container_verbs[NR_MODELS] = {
	[MODEL_STACK] = { "pushed", "popped", "pop" },
	[MODEL_QUEUE] = { "enqueued", "dequeued", "dequeue" },
};

static const char *const reason_names[] = {
	[REASON_TIMEOUT] = "timeout",
	[REASON_MEMORY_CAP] = "memory-cap",
	[REASON_NO_MEMORY] = "out-of-memory",
	[REASON_NEVER_INSERTED] = "never-inserted",
	[REASON_REMOVED_TOO_OFTEN] = "removed-too-often",
	[REASON_REMOVED_EARLY] = "removed-early",
	[REASON_NOT_EMPTY] = "not-empty",
	[REASON_OVERTAKEN] = "not-fifo",
	[REASON_NOT_LIFO] = "not-lifo",
	[REASON_TOO_FEW_POPS] = "too-few-pops",
	[REASON_NO_ORDER] = "no-order",
};

const char *verdict_name(enum verdict verdict)
{
	static const char *const names[] = {
		[VERDICT_UNDECIDED] = "undecided",
		[VERDICT_LINEARIZABLE] = "linearizable",
		[VERDICT_NOT_LINEARIZABLE] = "not-linearizable",
	};

	return names[verdict];
}

static const char *plural(uint32_t count)
{
	return count == 1 ? "" : "s";
}

static const struct op *culprit(const struct history *history, const struct check_result *result,
				uint32_t i)
{
	return &history->ops[result->culprits[i]];
}

static uint32_t count_values(const struct history *history, const struct check_result *result)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < result->nr_culprits; i++)
		count += op_inserts(culprit(history, result, i));
	return count;
}

/* "7", "7 and 8", "7, 8 and 9" or "12 values": those that the culprits insert. */
static void name_values(FILE *out, const struct history *history, const struct check_result *result)
{
	uint32_t left = count_values(history, result);

	if (left > MAX_NAMED) {
		fprintf(out, "%" PRIu32 " values", left);
		return;
	}
	for (uint32_t i = 0; left; i++) {
		if (!op_inserts(culprit(history, result, i)))
			continue;
		fprintf(out, "%" PRIu64, culprit(history, result, i)->value);
		if (--left)
			fputs(left == 1 ? " and " : ", ", out);
	}
}

static void explain_too_often(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	const struct verbs *verbs = &container_verbs[history->model];
	const uint32_t count = count_values(history, result);

	fprintf(out, "%" PRIu64 " was %s ", culprit(history, result, 0)->value, verbs->inserted);
	if (count == 1)
		fprintf(out, "once but %s twice", verbs->removed);
	else
		fprintf(out, "only %" PRIu32 " times but %s more often", count, verbs->removed);
}

static void explain_not_empty(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	fprintf(out, "a %s found the %s empty, but %s", container_verbs[history->model].removal,
		model_name(history->model),
		count_values(history, result) > 1 ? "at least one of " : "");
	name_values(out, history, result);
	fputs(" was in it the whole time", out);
}

static void explain_overtaken(FILE *out, const struct history *history,
			      const struct check_result *result)
{
	const uint64_t first = culprit(history, result, 0)->value;
	const uint64_t second = culprit(history, result, 1)->value;

	fprintf(out, "%" PRIu64 " was enqueued before %" PRIu64 ", but %" PRIu64 " was dequeued ",
		first, second, second);
	if (result->nr_culprits == 4)
		fputs("first", out);
	else
		fprintf(out, "and %" PRIu64 " never was", first);
}

static void explain_not_lifo(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	/* Two values can only fail as push, push, pop and perhaps pop, one after another. */
	if (count_values(history, result) == 2) {
		const uint64_t below = culprit(history, result, 0)->value;
		const uint64_t above = culprit(history, result, 1)->value;

		fprintf(out, "%" PRIu64 " was pushed on top of %" PRIu64 ", but ", above, below);
		fprintf(out, "%" PRIu64 " was popped while %" PRIu64 " was still there", below,
			above);
		return;
	}
	fputs("no order of the pushes and pops of ", out);
	name_values(out, history, result);
	fputs(" is last in, first out", out);
}

static void explain_no_order(FILE *out, const struct history *history,
			     const struct check_result *result)
{
	const struct op_record stuck = history_get(history, result->culprits[0]);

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

static void explain(FILE *out, const struct history *history, const struct check_result *result)
{
	const struct verbs *verbs = &container_verbs[history->model];
	const uint64_t value = result->nr_culprits ? culprit(history, result, 0)->value : 0;

	switch (result->reason) {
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
	case REASON_NEVER_INSERTED:
		fprintf(out, "%" PRIu64 " was %s but never %s", value, verbs->removed,
			verbs->inserted);
		break;
	case REASON_REMOVED_TOO_OFTEN:
		explain_too_often(out, history, result);
		break;
	case REASON_REMOVED_EARLY:
		fprintf(out, "%" PRIu64 " was %s before it was %s", value, verbs->removed,
			verbs->inserted);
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
	case REASON_TOO_FEW_POPS:
		fputs("the result of a pop needs a value gone that no pop returned", out);
		break;
	case REASON_NO_ORDER:
		explain_no_order(out, history, result);
		break;
	}
	if (result->pending_removals)
		fprintf(out, "; the %" PRIu32 " %s%s that never returned cannot account for it",
			result->pending_removals, verbs->removal, plural(result->pending_removals));
}

void verdict_print(FILE *out, const char *name, const struct history *history,
		   const struct check_result *result)
{
	fprintf(out, "%s: %s (%s, %" PRIu32 " operation%s, %" PRIu32 " overlapped)\n", name,
		verdict_name(result->verdict), model_name(history->model), result->operations,
		plural(result->operations), result->overlapped);
	if (result->verdict == VERDICT_LINEARIZABLE)
		return;

	fputs("  ", out);
	explain(out, history, result);
	fputc('\n', out);
	for (uint32_t i = 0; i < result->nr_culprits && i < MAX_LISTED; i++) {
		const struct op_record record = history_get(history, result->culprits[i]);

		fputs("    ", out);
		if (record.line)
			fprintf(out, "line %" PRIu32 ": ", record.line);
		op_write(&record, out);
		fputc('\n', out);
	}
	if (result->nr_culprits > MAX_LISTED)
		fprintf(out, "    and %" PRIu32 " more, which --json lists\n",
			result->nr_culprits - MAX_LISTED);
}

void verdict_warn(FILE *out, const char *name, const struct check_result *result)
{
	if (result->verdict != VERDICT_LINEARIZABLE ||
	    (result->overlapped &&
	     result->overlapped * 100ULL >= (uint64_t)result->operations * MIN_OVERLAP_PERCENT))
		return;
	fprintf(out,
		"lfbench: warning: %s: %" PRIu32 " of %" PRIu32 " operation%s overlapped, %s\n",
		name, result->overlapped, result->operations, plural(result->operations),
		"so this pass says little about concurrency");
}

static json_t *explanation_json(const struct history *history, const struct check_result *result)
{
	char *text = NULL;
	size_t len = 0;
	FILE *out = open_memstream(&text, &len);
	json_t *string = NULL;

	if (!out)
		return NULL;
	explain(out, history, result);
	if (!fclose(out))
		string = json_stringn(text, len);
	free(text);
	return string;
}

static json_t *lines_json(const struct history *history, const struct check_result *result)
{
	json_t *lines = json_array();

	for (uint32_t i = 0; i < result->nr_culprits; i++) {
		if (json_array_append_new(lines, json_integer(culprit(history, result, i)->line))) {
			json_decref(lines);
			return NULL;
		}
	}
	return lines;
}

int verdict_to_json(json_t *object, const struct history *history,
		    const struct check_result *result)
{
	const bool searched = result->method == METHOD_SEARCH;
	int err = 0;

	/* Jansson refuses a NULL value, so one test at the end covers every allocation. */
	err |= json_object_set_new(object, "model", json_string(model_name(history->model)));
	err |= json_object_set_new(object, "verdict", json_string(verdict_name(result->verdict)));
	err |= json_object_set_new(object, "operations", json_integer(result->operations));
	err |= json_object_set_new(object, "overlapped", json_integer(result->overlapped));
	err |= json_object_set_new(object, "method", json_string(searched ? "search" : "fast"));
	if (result->verdict != VERDICT_LINEARIZABLE) {
		err |= json_object_set_new(object, "reason",
					   json_string(reason_names[result->reason]));
		err |= json_object_set_new(object, "explanation",
					   explanation_json(history, result));
		if (searched)
			err |= json_object_set_new(object, "explained",
						   json_integer(result->explained));
	}
	if (result->nr_culprits)
		err |= json_object_set_new(object, "lines", lines_json(history, result));
	return err ? -ENOMEM : 0;
}
