// SPDX-License-Identifier: GPL-2.0
/* Builds the JSON of a verdict with its counterexample or witness. */
#include "report/verdict_json.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "history/write.h"
#include "report/reason.h"
#include "report/verdict.h"

static const char *const reason_names[] = {
	[REASON_TIMEOUT] = "timeout",
	[REASON_MEMORY_CAP] = "memory-cap",
	[REASON_NO_MEMORY] = "out-of-memory",
	[REASON_BAD_WITNESS] = "bad-witness",
	[REASON_NEVER_INSERTED] = "never-inserted",
	[REASON_REMOVED_TOO_OFTEN] = "removed-too-often",
	[REASON_REMOVED_EARLY] = "removed-early",
	[REASON_NOT_EMPTY] = "not-empty",
	[REASON_OVERTAKEN] = "not-fifo",
	[REASON_NOT_LIFO] = "not-lifo",
	[REASON_TOO_FEW_POPS] = "too-few-pops",
	[REASON_NO_ORDER] = "no-order",
	[REASON_NOT_FULL] = "not-full",
	[REASON_TORN] = "torn",
	[REASON_NOT_WRITTEN] = "not-written",
	[REASON_STALE] = "stale",
	[REASON_NOT_EXCLUSIVE] = "not-exclusive",
	[REASON_NOT_HELD] = "not-held",
	[REASON_SEEN_LATE] = "seen-late",
	[REASON_OUT_OF_TURN] = "out-of-turn",
};

/* Collects what is printed to @out as a JSON string. */
struct capture {
	FILE *out;
	char *text;
	size_t len;
};

static bool capture_start(struct capture *capture)
{
	*capture = (struct capture){};
	capture->out = open_memstream(&capture->text, &capture->len);
	return capture->out;
}

static json_t *capture_end(struct capture *capture)
{
	json_t *string = fclose(capture->out) ? NULL : json_stringn(capture->text, capture->len);

	free(capture->text);
	return string;
}

json_t *explanation_json(const struct history *history, const struct check_result *result)
{
	struct capture capture;

	if (!capture_start(&capture))
		return NULL;
	reason_print(capture.out, history, result);
	return capture_end(&capture);
}

/* A string, because most readers of JSON would round a number above 2^53. */
static json_t *timestamp_json(uint64_t timestamp)
{
	return json_sprintf("%" PRIu64, timestamp);
}

static json_t *op_json(const struct history *history, uint32_t index, const char *why)
{
	const struct op_record record = history_get(history, index);
	struct capture capture;

	if (!capture_start(&capture))
		return NULL;
	op_write_action(&record, capture.out);
	return json_pack("{sI sI so so so ss*}", "line", (json_int_t)record.line, "thread",
			 (json_int_t)record.thread, "call", timestamp_json(record.call), "return",
			 record.outcome == OUTCOME_PENDING ? json_null()
							   : timestamp_json(record.ret),
			 "operation", capture_end(&capture), "why", why);
}

json_t *array_append(json_t *array, json_t *element)
{
	if (!json_array_append_new(array, element))
		return array;
	json_decref(array);
	return NULL;
}

static json_t *lines_json(const struct history *history, const uint32_t *ops, uint32_t count)
{
	json_t *lines = json_array();

	for (uint32_t i = 0; lines && i < count; i++)
		lines = array_append(lines, json_integer(history->ops[ops[i]].line));
	return lines;
}

static json_t *counterexample_json(const struct history *history, const struct check_result *result)
{
	json_t *counterexample = json_array();

	for (uint32_t i = 0; i < result->nr_counterexample; i++)
		counterexample = array_append(counterexample,
					      op_json(history, result->counterexample[i], NULL));
	return counterexample;
}

static int add_dead_end(json_t *object, const struct history *history,
			const struct check_dead_end *dead_end)
{
	json_t *next = json_array();

	for (uint32_t i = 0; i < dead_end->nr_refusals; i++)
		next = array_append(next, op_json(history, dead_end->refusals[i].op,
						  dead_end->refusals[i].why));
	return json_object_update_new(
		object, json_pack("{so ss so sb sb}", "prefix",
				  lines_json(history, dead_end->prefix, dead_end->nr_prefix),
				  "state", dead_end->state, "next", next, "alone", dead_end->alone,
				  "minimal", dead_end->minimal));
}

/* A counterexample never spans two objects. */
static int add_key(json_t *object, const struct history *history, uint32_t index)
{
	char buf[VALUE_SHOW_SIZE];

	if (!history->objects)
		return 0;
	value_show(&history->texts, history->objects[index], buf);
	return json_object_set_new(object, "key", json_string(buf));
}

static int add_contract(json_t *object, const struct contract *contract)
{
	char text[CONTRACT_SHOW_SIZE];

	if (contract_is_empty(contract))
		return 0;
	return json_object_set_new(object, "contract", json_string(contract_show(contract, text)));
}

int verdict_to_json(json_t *object, const struct history *history,
		    const struct check_result *result)
{
	const bool searched = result->method == METHOD_SEARCH;
	int err = 0;

	/* Jansson refuses a NULL value, so one test at the end covers every allocation. */
	err |= json_object_set_new(object, "model", json_string(model_name(history->model)));
	err |= add_contract(object, &history->contract);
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
	if (result->dead_end.state)
		err |= add_dead_end(object, history, &result->dead_end);
	if (result->nr_witness)
		err |= json_object_set_new(object, "witness",
					   lines_json(history, result->witness,
						      result->nr_witness));
	if (result->nr_counterexample) {
		err |= add_key(object, history, result->counterexample[0]);
		err |= json_object_set_new(object, "culprits",
					   counterexample_json(history, result));
		err |= json_object_set_new(object, "lines",
					   lines_json(history, result->counterexample,
						      result->nr_counterexample));
	}
	return err ? -ENOMEM : 0;
}
