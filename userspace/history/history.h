/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A history: the operations that some threads did on one object, in no particular order.
 *
 * Every operation in it has passed history_add(), so its users need not validate it again.
 * Values are opaque 64-bit numbers that are only ever compared for equality; see value.h.
 */
#ifndef LFBENCH_HISTORY_HISTORY_H
#define LFBENCH_HISTORY_HISTORY_H

#include "history/contract.h"
#include "history/value.h"

#define HISTORY_FORMAT_VERSION 1

#define HISTORY_INDEX_BITS 28
#define HISTORY_MAX_OPS (1U << HISTORY_INDEX_BITS)
#define HISTORY_MAX_THREADS (1U << 24)
#define HISTORY_LINE_BITS 31
#define HISTORY_MAX_WORDS (1U << 20)
#define HISTORY_MAX_ARGS (64 * CASN_ARGS)

/**
 * struct op - an operation as stored, in 32 bytes
 * @call: when it was called
 * @ret: when it returned; meaningless if it is pending
 * @value: the argument or result of a packed operation, see &op_shape.packed
 * @first: otherwise, where its arguments start in &history.pool; the result follows them
 * @nr_args: and how many arguments there are
 * @thread: who called it
 * @line: its line in the file, or 0 if it has none or the number does not fit
 * @kind: an &enum op_kind
 * @outcome: an &enum op_outcome
 */
struct op {
	uint64_t call;
	uint64_t ret;
	union {
		uint64_t value;
		struct {
			uint32_t first;
			uint32_t nr_args;
		};
	};
	uint64_t thread : 24;
	uint64_t line : HISTORY_LINE_BITS;
	uint64_t kind : 6;
	uint64_t outcome : 3;
};

/**
 * struct op_record - an unpacked operation, to add to a history or to print
 * @thread: who called it
 * @call: when it was called
 * @ret: when it returned; ignored if it is pending
 * @kind: what was called
 * @outcome: how it ended
 * @args: its arguments
 * @nr_args: how many there are
 * @result: what it returned; ignored unless @outcome is %OUTCOME_VALUE
 * @line: its line in the file, or 0
 * @has_object: it is on one of several independent objects
 * @object: the value that is the key of that object
 * @texts: what its text values stand for; set by history_get(), ignored by history_add()
 */
struct op_record {
	uint32_t thread;
	uint64_t call;
	uint64_t ret;
	enum op_kind kind;
	enum op_outcome outcome;
	const uint64_t *args;
	uint32_t nr_args;
	uint64_t result;
	uint32_t line;
	bool has_object;
	uint64_t object;
	const struct texts *texts;
};

/**
 * struct history - a history; all zeroes is an empty one with no model
 * @model: the specification that its operations belong to
 * @nr_words: one more than the highest word index in use
 * @ops: the operations, in the order they were added
 * @nr_ops: how many there are
 * @ops_room: how many fit in @ops
 * @pool: the values of the operations that are not packed
 * @pool_len: how many there are
 * @pool_room: how many fit in @pool
 * @init: what every word, register or key holds at first: 0, nil or "" unless it is changed
 * @texts: what its text values stand for. In a kv history, all values but the keys are texts
 * @contract: where the object may differ from its model; it must pass contract_misfit()
 * @objects: NULL if there is one object. Otherwise the key of each operation's object, with room
 *           for @ops_room. Each is an instance of the model, independent of the others
 * @keyed_reading: if the file can also be read as one of independent objects, that history
 */
struct history {
	enum model_id model;
	uint32_t nr_words;
	struct op *ops;
	uint32_t nr_ops;
	uint32_t ops_room;
	uint64_t *pool;
	uint32_t pool_len;
	uint32_t pool_room;
	uint64_t init;
	struct texts texts;
	struct contract contract;
	uint64_t *objects;
	struct history *keyed_reading;
};

/**
 * history_init() - start an empty history, without allocating
 * @history: the history
 * @model: its model
 */
void history_init(struct history *history, enum model_id model);

/**
 * model_default_init() - what the words, registers or keys of a model hold unless told otherwise
 * @model: the model
 */
uint64_t model_default_init(enum model_id model);

static inline bool model_has_init(enum model_id model)
{
	return model == MODEL_WORDS || model == MODEL_REGISTER || model == MODEL_MULTI_REGISTER ||
	       model == MODEL_KV;
}

/**
 * history_clear() - drop the operations, but keep all else, and the memory
 * @history: the history
 */
void history_clear(struct history *history);

/**
 * history_free() - release the memory of a history, leaving it empty
 * @history: the history
 */
void history_free(struct history *history);

/**
 * history_add() - append a copy of an operation
 * @history: the history, unchanged on failure
 * @record: the operation
 *
 * Return: 0; -EINVAL if it does not have the shape of an operation of this model, or if some
 * operations would have an object and others none; -EDOM if it returns before it is called; -ERANGE
 * if its thread or a word index is past the limit; -E2BIG if the history is at its size limit; or
 * -ENOMEM.
 */
__must_check int history_add(struct history *history, const struct op_record *record);

/**
 * history_get() - unpack an operation
 * @history: the history
 * @index: which operation
 *
 * Return: a record whose arguments are valid until @history changes.
 */
struct op_record history_get(const struct history *history, uint32_t index);

/* The arguments of an operation that is not packed. */
static inline const uint64_t *op_args(const struct history *history, const struct op *op)
{
	return history->pool + op->first;
}

/* The result of an operation that is not packed and ended in %OUTCOME_VALUE. */
static inline uint64_t op_result(const struct history *history, const struct op *op)
{
	return op_args(history, op)[op->nr_args];
}

static inline bool op_inserts(const struct op *op)
{
	return (1ULL << OP_PUSH | 1ULL << OP_ENQUEUE | 1ULL << OP_PUT |
		1ULL << OP_PRIORITY_INSERT) >>
		       op->kind &
	       1;
}

static inline bool op_removes(const struct op *op)
{
	return (1ULL << OP_POP | 1ULL << OP_DEQUEUE | 1ULL << OP_GET | 1ULL << OP_POLL) >>
		       op->kind &
	       1;
}

static inline bool op_peeks(const struct op *op)
{
	return op_kind_peeks(op->kind);
}

static inline bool op_pending(const struct op *op)
{
	return op->outcome == OUTCOME_PENDING;
}

/* Whether it was refused, or failed as the contract lets it at any time. Either has no effect. */
static inline bool op_is_void(const struct history *history, const struct op *op)
{
	const unsigned int spurious = history->contract.spurious;

	return op->outcome == OUTCOME_FULL ||
	       (spurious & SPURIOUS_EMPTY && op->outcome == OUTCOME_EMPTY) ||
	       (spurious & SPURIOUS_TRYLOCK && op->outcome == OUTCOME_FALSE);
}

/* Whether operation @id is part of the same batch as the one before it, and so comes after it. */
static inline bool op_continues_batch(const struct history *history, uint32_t id)
{
	const struct op *op = &history->ops[id];

	return history->contract.batch && id && op->outcome == OUTCOME_VALUE &&
	       op[-1].outcome == OUTCOME_VALUE && op[-1].thread == op->thread &&
	       op[-1].call == op->call && op[-1].ret == op->ret && !op_peeks(op) &&
	       !op_peeks(op - 1);
}

/* Whether @a, which returned, did so before @b was called. See &contract.ordered_ties. */
static inline bool op_precedes(const struct history *history, const struct op *a,
			       const struct op *b)
{
	if (a->ret != b->call || !history->contract.ordered_ties)
		return a->ret < b->call;
	return a->call < a->ret || op_pending(b) || b->call < b->ret;
}

#endif /* LFBENCH_HISTORY_HISTORY_H */
