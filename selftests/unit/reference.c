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

static uint32_t next_to_leave(const struct reference *object, enum model_id model)
{
	const uint64_t *cells = object->cells;
	uint32_t best = 0;

	if (model != MODEL_PRIORITY_QUEUE)
		return model == MODEL_QUEUE ? 0 : object->count - 1;
	for (uint32_t i = 1; i < object->count; i++) {
		if (object->least_first ? cells[i] < cells[best] : cells[i] > cells[best])
			best = i;
	}
	return best;
}

static void run_remove(struct reference *object, struct op_record *record)
{
	const uint32_t at = next_to_leave(object, op_shapes[record->kind].model);
	uint64_t *cells = object->cells;

	if (!object->count) {
		record->outcome = OUTCOME_EMPTY;
		return;
	}
	record->outcome = OUTCOME_VALUE;
	record->result = cells[at];
	if (!op_kind_peeks(record->kind))
		memmove(cells + at, cells + at + 1, (--object->count - at) * sizeof(*cells));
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

static uint64_t *cell_of(struct reference *object, uint64_t key)
{
	return &object->cells[key % REFERENCE_CELLS];
}

static void answer(struct op_record *record, bool yes)
{
	record->outcome = yes ? OUTCOME_TRUE : OUTCOME_FALSE;
}

static void run_set(uint64_t *present, struct op_record *record)
{
	answer(record, record->kind == OP_SET_ADD ? !*present : *present);
	if (record->kind != OP_SET_CONTAINS)
		*present = record->kind == OP_SET_ADD;
}

static void run_multiset(struct reference *object, struct op_record *record)
{
	for (uint32_t i = 0; record->kind != OP_LOOKUP && i < record->nr_args; i++)
		++*cell_of(object, record->args[i]);
	answer(record, *cell_of(object, record->args[0]));
}

static void run_mutex(uint64_t *held, struct op_record *record)
{
	if (*held != (record->kind == OP_UNLOCK)) {
		record->outcome = OUTCOME_FALSE;
		return;
	}
	*held = !*held;
	if (record->kind == OP_TRYLOCK)
		record->outcome = OUTCOME_TRUE;
}

static void run_register(uint64_t *value, struct op_record *record)
{
	if (record->kind == OP_REGISTER_READ || record->kind == OP_SNAPSHOT) {
		record->outcome = OUTCOME_VALUE;
		record->result = *value;
	} else if (record->kind == OP_REGISTER_WRITE || record->kind == OP_UPDATE) {
		*value = record->args[0];
	} else {
		answer(record, *value == record->args[0]);
		if (*value == record->args[0])
			*value = record->args[1];
	}
}

/* A cell holds its key's value plus one. */
static void run_map(uint64_t *cell, struct op_record *record)
{
	if (record->kind == OP_MAP_LOOKUP || record->kind == OP_MAP_ERASE) {
		record->outcome = *cell ? OUTCOME_VALUE : OUTCOME_EMPTY;
		record->result = *cell - 1;
		if (record->kind == OP_MAP_ERASE)
			*cell = 0;
		return;
	}
	if (record->kind == OP_MAP_INSERT)
		answer(record, !*cell);
	if (record->outcome != OUTCOME_FALSE)
		*cell = record->args[1] + 1;
}

static void run_rwlock(uint64_t *writers, uint64_t *readers, struct op_record *record)
{
	const enum op_kind kind = record->kind;
	uint64_t *side = kind >= OP_READ_LOCK ? readers : writers;
	const bool unlocks = kind == OP_WRITE_UNLOCK || kind == OP_READ_UNLOCK;

	if (unlocks ? !*side : *writers || (side == writers && *readers)) {
		record->outcome = OUTCOME_FALSE;
		return;
	}
	*side += unlocks ? -1 : 1;
	if (kind == OP_WRITE_TRYLOCK || kind == OP_READ_TRYLOCK)
		record->outcome = OUTCOME_TRUE;
}

static void run_txn(struct reference *object, struct op_record *record)
{
	struct reference after = *object;

	for (uint32_t i = 0; i < record->nr_args; i += TXN_ARGS) {
		const uint64_t *step = &record->args[i];

		if (step[TXN_ACTION] == TXN_WRITE) {
			*cell_of(&after, step[TXN_KEY]) = step[TXN_VALUE];
		} else if (*cell_of(&after, step[TXN_KEY]) != step[TXN_VALUE]) {
			record->outcome = OUTCOME_FALSE;
			return;
		}
	}
	*object = after;
}

static uint64_t append_text(uint64_t bits, const struct texts *texts, uint64_t value)
{
	size_t len;
	const char *text = value_text(texts, value, &len);

	for (size_t i = 0; i < len; i++) {
		assert(!(bits >> 62));
		bits = bits << 2 | (text[i] - 'a' + 1);
	}
	return bits;
}

static void run_kv(uint64_t *bits, struct op_record *record)
{
	if (record->kind == OP_KV_GET) {
		record->outcome = OUTCOME_VALUE;
		record->result = *bits;
	} else {
		*bits = append_text(record->kind == OP_KV_PUT ? 0 : *bits, record->texts,
				    record->args[1]);
	}
}

static void run_by_model(struct reference *object, struct op_record *record)
{
	switch (op_shapes[record->kind].model) {
	case MODEL_SET:
		run_set(cell_of(object, record->args[0]), record);
		break;
	case MODEL_MULTISET:
		run_multiset(object, record);
		break;
	case MODEL_MUTEX:
		run_mutex(object->cells, record);
		break;
	case MODEL_MAP:
		run_map(cell_of(object, record->args[0]), record);
		break;
	case MODEL_RWLOCK:
		run_rwlock(&object->cells[0], &object->cells[1], record);
		break;
	case MODEL_SNAPSHOT:
	case MODEL_REGISTER:
		run_register(object->cells, record);
		break;
	case MODEL_MULTI_REGISTER:
		run_txn(object, record);
		break;
	default:
		run_kv(cell_of(object, record->args[0]), record);
	}
}

struct reference reference_start(const struct history *history)
{
	const uint64_t init = history->model == MODEL_KV
				      ? append_text(0, &history->texts, history->init)
				      : history->init;
	struct reference object = { .spurious = history->contract.spurious,
				    .least_first = history->contract.least_first };

	for (uint32_t i = 0; i < REFERENCE_CELLS; i++)
		object.cells[i] = init;
	for (; object.count < history->contract.items; object.count++)
		object.cells[object.count] = object.count;
	return object;
}

void reference_run(struct reference *object, struct op_record *record)
{
	const uint64_t *args = record->args;
	uint64_t *cells = object->cells;

	record->outcome = OUTCOME_DONE;
	switch (record->kind) {
	case OP_PUSH:
	case OP_ENQUEUE:
	case OP_PUT:
	case OP_PRIORITY_INSERT:
		run_insert(object, record);
		break;
	case OP_POP:
	case OP_DEQUEUE:
	case OP_GET:
	case OP_POLL:
	case OP_PRIORITY_PEEK:
	case OP_STACK_PEEK:
	case OP_QUEUE_PEEK:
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
	case OP_CASN:
		run_casn(object, record);
		break;
	default:
		run_by_model(object, record);
	}
}

static bool step_get(struct reference *object, const struct op_record *recorded)
{
	if (recorded->outcome == OUTCOME_PENDING) {
		object->owed++;
		return true;
	}
	if (recorded->outcome == OUTCOME_EMPTY) {
		if (object->count > object->owed)
			return false;
		object->owed -= object->count;
		object->count = 0;
		return true;
	}
	for (uint32_t i = 0; i < object->count; i++) {
		if (object->cells[i] == recorded->result) {
			object->cells[i] = object->cells[--object->count];
			return true;
		}
	}
	return false;
}

bool reference_step(struct reference *object, const struct op_record *recorded)
{
	struct op_record actual = *recorded;

	if (recorded->outcome == OUTCOME_FULL)
		return true;
	if ((recorded->kind == OP_INSERT || recorded->kind == OP_INSERT_PAIR) &&
	    recorded->outcome == OUTCOME_FALSE)
		return true;
	if ((recorded->outcome == OUTCOME_EMPTY && object->spurious & SPURIOUS_EMPTY) ||
	    (recorded->outcome == OUTCOME_FALSE && object->spurious & SPURIOUS_TRYLOCK))
		return true;
	if (recorded->kind == OP_GET)
		return step_get(object, recorded);
	reference_run(object, &actual);
	if (recorded->outcome == OUTCOME_PENDING)
		return true;
	if (recorded->kind == OP_KV_GET)
		return actual.result == append_text(0, recorded->texts, recorded->result);
	return actual.outcome == recorded->outcome &&
	       (actual.outcome != OUTCOME_VALUE || actual.result == recorded->result);
}

static bool is_instant(const struct op *op)
{
	return !op_pending(op) && op->call == op->ret;
}

bool reference_precedes(const struct history *history, const struct op *a, const struct op *b)
{
	if (op_pending(a))
		return false;
	if (history->contract.ordered_ties && !(is_instant(a) && is_instant(b)))
		return a->ret <= b->call;
	return a->ret < b->call;
}

/* @earlier has, for each operation, a bit for each that must come before it. */
static bool can_finish(const struct op_record *records, uint32_t count, const uint32_t *earlier,
		       uint32_t done, const struct reference *object, uint64_t time)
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
	if (only_pending || first_return > time)
		return true;

	for (uint32_t i = 0; i < count; i++) {
		struct reference next;

		if (done >> i & 1 || earlier[i] & ~done)
			continue;
		next = *object;
		if (reference_step(&next, &records[i]) &&
		    can_finish(records, count, earlier, done | 1U << i, &next, time))
			return true;
	}
	return false;
}

static bool in_one_batch(const struct op_record *a, const struct op_record *b)
{
	return a->outcome == OUTCOME_VALUE && b->outcome == OUTCOME_VALUE &&
	       !op_kind_peeks(a->kind) && !op_kind_peeks(b->kind) && a->thread == b->thread &&
	       a->call == b->call && a->ret == b->ret;
}

bool reference_reaches(const struct history *history, uint64_t time)
{
	struct op_record records[REFERENCE_MAX_OPS];
	const struct reference object = reference_start(history);
	uint32_t earlier[REFERENCE_MAX_OPS] = { 0 };

	assert(history->nr_ops <= REFERENCE_MAX_OPS && history->nr_words <= REFERENCE_CELLS);
	for (uint32_t i = 0; i < history->nr_ops; i++) {
		records[i] = history_get(history, i);
		if (i && history->contract.batch && in_one_batch(&records[i - 1], &records[i]))
			earlier[i] |= 1U << (i - 1);
		for (uint32_t j = 0; j < history->nr_ops; j++)
			earlier[i] |= (uint32_t)reference_precedes(history, &history->ops[j],
								   &history->ops[i])
				      << j;
	}
	return can_finish(records, history->nr_ops, earlier, 0, &object, time);
}

static int64_t counted_at(const struct history *history, uint64_t time)
{
	int64_t count = history->contract.items;

	for (const struct op *op = history->ops; op < history->ops + history->nr_ops; op++) {
		count += op_inserts(op) && op->outcome != OUTCOME_FULL && op->call <= time;
		count -= op_removes(op) && op->outcome == OUTCOME_VALUE && op->ret < time;
	}
	return count;
}

static bool refuses_only_when_full(const struct history *history)
{
	const int64_t capacity = history->contract.capacity;

	if (!capacity || history->contract.spurious & SPURIOUS_FULL)
		return true;
	for (const struct op *op = history->ops; op < history->ops + history->nr_ops; op++) {
		bool excused = !op_inserts(op) || op->outcome != OUTCOME_FULL;

		for (uint64_t time = op->call; !excused && time <= op->ret; time++)
			excused = counted_at(history, time) >= capacity;
		if (!excused)
			return false;
	}
	return true;
}

bool reference_linearizable(const struct history *history)
{
	return refuses_only_when_full(history) && reference_reaches(history, UINT64_MAX);
}
