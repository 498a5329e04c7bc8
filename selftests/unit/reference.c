// SPDX-License-Identifier: GPL-2.0
#include "reference.h"

#include <assert.h>
#include <string.h>

static void run_insert(struct reference *object, struct op_record *record)
{
	if (object->count == REFERENCE_CELLS)
		record->outcome = OUTCOME_FULL;
	else
		object->cells[object->count++] = record->args[0];
}

static void run_remove(struct reference *object, struct op_record *record)
{
	uint64_t *cells = object->cells;

	if (!object->count) {
		record->outcome = OUTCOME_EMPTY;
		return;
	}
	object->count--;
	record->outcome = OUTCOME_VALUE;
	record->result = cells[record->kind == OP_POP ? object->count : 0];
	if (record->kind == OP_DEQUEUE)
		memmove(cells, cells + 1, object->count * sizeof(*cells));
}

static void run_casn(struct reference *object, struct op_record *record)
{
	const uint64_t *args = record->args;

	record->outcome = OUTCOME_FALSE;
	for (uint32_t i = 0; i < record->nr_args; i += CASN_ARGS) {
		if (object->cells[args[i + CASN_INDEX]] != args[i + CASN_OLD])
			return;
	}
	record->outcome = OUTCOME_TRUE;
	for (uint32_t i = 0; i < record->nr_args; i += CASN_ARGS)
		object->cells[args[i + CASN_INDEX]] = args[i + CASN_NEW];
}

void reference_run(struct reference *object, struct op_record *record)
{
	const uint64_t *args = record->args;
	uint64_t *cells = object->cells;

	record->outcome = OUTCOME_DONE;
	switch (record->kind) {
	case OP_PUSH:
	case OP_ENQUEUE:
		run_insert(object, record);
		break;
	case OP_POP:
	case OP_DEQUEUE:
		run_remove(object, record);
		break;
	case OP_READ:
		record->outcome = OUTCOME_VALUE;
		record->result = cells[args[0]];
		break;
	case OP_WRITE:
		cells[args[0]] = args[1];
		break;
	case OP_RDCSS:
		record->outcome = OUTCOME_VALUE;
		record->result = cells[args[RDCSS_I2]];
		if (cells[args[RDCSS_I1]] == args[RDCSS_O1] && record->result == args[RDCSS_O2])
			cells[args[RDCSS_I2]] = args[RDCSS_N2];
		break;
	default:
		run_casn(object, record);
	}
}

static bool gives_its_result(struct reference *object, const struct op_record *recorded)
{
	struct op_record actual = *recorded;

	if (recorded->outcome == OUTCOME_FULL)
		return true;
	reference_run(object, &actual);
	if (recorded->outcome == OUTCOME_PENDING)
		return true;
	return actual.outcome == recorded->outcome &&
	       (actual.outcome != OUTCOME_VALUE || actual.result == recorded->result);
}

static bool can_finish(const struct op_record *records, uint32_t count, uint32_t done,
		       const struct reference *object)
{
	uint64_t first_return = UINT64_MAX;
	bool only_pending = true;

	for (uint32_t i = 0; i < count; i++) {
		if (done >> i & 1 || records[i].outcome == OUTCOME_PENDING)
			continue;
		only_pending = false;
		if (records[i].ret < first_return)
			first_return = records[i].ret;
	}
	if (only_pending)
		return true;

	for (uint32_t i = 0; i < count; i++) {
		struct reference next;

		if (done >> i & 1 || first_return < records[i].call)
			continue;
		next = *object;
		if (gives_its_result(&next, &records[i]) &&
		    can_finish(records, count, done | 1U << i, &next))
			return true;
	}
	return false;
}

bool reference_linearizable(const struct history *history)
{
	struct op_record records[REFERENCE_MAX_OPS];
	const struct reference object = { 0 };

	assert(history->nr_ops <= REFERENCE_MAX_OPS && history->nr_words <= REFERENCE_CELLS);
	for (uint32_t i = 0; i < history->nr_ops; i++)
		records[i] = history_get(history, i);
	return can_finish(records, history->nr_ops, 0, &object);
}
