// SPDX-License-Identifier: GPL-2.0
/* Validates and stores the operations of a history. */
#include "history/history.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

#define FIRST_ROOM 16
#define MAX_POOL (1U << 31)

static_assert(sizeof(struct op) == 32, "operations are most of the memory of a check");
static_assert(NR_OP_KINDS <= 1 << 6 && NR_OUTCOMES <= 1 << 3, "widen the fields of struct op");

uint64_t model_default_init(enum model_id model)
{
	if (model == MODEL_REGISTER || model == MODEL_MULTI_REGISTER)
		return VALUE_NIL;
	return model == MODEL_KV ? VALUE_EMPTY_TEXT : 0;
}

void history_init(struct history *history, enum model_id model)
{
	*history = (struct history){ .model = model, .init = model_default_init(model) };
}

void history_clear(struct history *history)
{
	history->nr_words = 0;
	history->nr_ops = 0;
	history->pool_len = 0;
}

void history_free(struct history *history)
{
	if (history->keyed_reading)
		history_free(history->keyed_reading);
	free(history->keyed_reading);
	free(history->objects);
	free(history->ops);
	free(history->pool);
	texts_free(&history->texts);
	history_init(history, history->model);
}

static bool has_shape(const struct op_record *record, const struct op_shape *shape)
{
	const unsigned int outcomes = shape->outcomes | 1U << OUTCOME_FULL | 1U << OUTCOME_PENDING;

	if (record->outcome >= NR_OUTCOMES || !(outcomes & 1U << record->outcome))
		return false;
	if (!shape->repeats)
		return record->nr_args == shape->nr_args;
	return record->nr_args && record->nr_args <= HISTORY_MAX_ARGS &&
	       record->nr_args % shape->nr_args == 0;
}

/* Raises *nr_words to take in every word that the operation names. */
static bool count_words(const struct op_record *record, const struct op_shape *shape,
			uint32_t *nr_words)
{
	for (uint32_t group = 0; group < record->nr_args; group += shape->nr_args) {
		for (unsigned int mask = shape->index_args; mask; mask &= mask - 1) {
			const uint64_t index = record->args[group + __builtin_ctz(mask)];

			if (index >= HISTORY_MAX_WORDS)
				return false;
			if (index >= *nr_words)
				*nr_words = index + 1;
		}
	}
	return true;
}

static void *grow(void *array, uint32_t *room, uint32_t need, size_t size)
{
	uint32_t new_room = *room ? *room : FIRST_ROOM;

	while (new_room < need)
		new_room *= 2;
	array = reallocarray(array, new_room, size);
	if (array)
		*room = new_room;
	return array;
}

static int reserve(struct history *history, uint32_t nr_values)
{
	const uint32_t pool_len = history->pool_len + nr_values;

	if (history->nr_ops == HISTORY_MAX_OPS || pool_len > MAX_POOL)
		return -E2BIG;
	if (history->nr_ops == history->ops_room) {
		struct op *ops;

		ops = grow(history->ops, &history->ops_room, history->nr_ops + 1, sizeof(*ops));
		if (!ops)
			return -ENOMEM;
		history->ops = ops;
	}
	if (pool_len > history->pool_room) {
		uint64_t *pool = grow(history->pool, &history->pool_room, pool_len, sizeof(*pool));

		if (!pool)
			return -ENOMEM;
		history->pool = pool;
	}
	return 0;
}

/* Call it after reserve(), with the room that there was before. */
static int add_object(struct history *history, const struct op_record *record, uint32_t old_room)
{
	if (!record->has_object || (history->nr_ops && !history->objects))
		return -EINVAL;
	if (!history->objects || history->ops_room != old_room) {
		uint64_t *objects = reallocarray(history->objects, history->ops_room,
						 sizeof(*objects));

		if (!objects) {
			history->ops_room = old_room;
			return -ENOMEM;
		}
		history->objects = objects;
	}
	history->objects[history->nr_ops] = record->object;
	return 0;
}

static void append(struct history *history, const struct op_record *record)
{
	const bool has_result = record->outcome == OUTCOME_VALUE;
	struct op *op = &history->ops[history->nr_ops++];

	*op = (struct op){
		.call = record->call,
		.ret = record->ret,
		.line = record->line >> HISTORY_LINE_BITS ? 0 : record->line,
		.thread = record->thread,
		.kind = record->kind,
		.outcome = record->outcome,
	};
	if (op_shapes[record->kind].packed) {
		if (record->nr_args)
			op->value = record->args[0];
		else if (has_result)
			op->value = record->result;
		return;
	}

	op->first = history->pool_len;
	op->nr_args = record->nr_args;
	for (uint32_t i = 0; i < record->nr_args; i++)
		history->pool[history->pool_len++] = record->args[i];
	if (has_result)
		history->pool[history->pool_len++] = record->result;
}

int history_add(struct history *history, const struct op_record *record)
{
	const uint32_t old_room = history->ops_room;
	uint32_t nr_words = history->nr_words;
	const struct op_shape *shape;
	int err;

	if (record->kind >= NR_OP_KINDS)
		return -EINVAL;
	shape = &op_shapes[record->kind];
	if (shape->model != history->model || !has_shape(record, shape))
		return -EINVAL;
	if (record->outcome != OUTCOME_PENDING && record->ret < record->call)
		return -EDOM;
	if (record->thread >= HISTORY_MAX_THREADS || !count_words(record, shape, &nr_words))
		return -ERANGE;

	err = reserve(history, shape->packed ? 0 : record->nr_args + 1);
	if (!err && (record->has_object || history->objects))
		err = add_object(history, record, old_room);
	if (err)
		return err;
	append(history, record);
	history->nr_words = nr_words;
	return 0;
}

struct op_record history_get(const struct history *history, uint32_t index)
{
	const struct op *op = &history->ops[index];
	const struct op_shape *shape = &op_shapes[op->kind];
	struct op_record record = {
		.thread = op->thread,
		.call = op->call,
		.ret = op->ret,
		.kind = op->kind,
		.outcome = op->outcome,
		.args = shape->packed ? &op->value : op_args(history, op),
		.nr_args = shape->packed ? shape->nr_args : op->nr_args,
		.line = op->line,
		.has_object = history->objects,
		.object = history->objects ? history->objects[index] : 0,
		.texts = &history->texts,
	};

	if (op->outcome == OUTCOME_VALUE)
		record.result = record.args[record.nr_args];
	return record;
}
