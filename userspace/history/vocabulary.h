/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The models and operations that a history can name, and the shape of each operation. What they
 * mean is defined in check/models/.
 */
#ifndef LFBENCH_HISTORY_VOCABULARY_H
#define LFBENCH_HISTORY_VOCABULARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "util/compiler.h"

enum model_id {
	MODEL_NONE,
	MODEL_STACK,
	MODEL_QUEUE,
	MODEL_WORDS,
	MODEL_SET,
	MODEL_MULTISET,
	MODEL_MUTEX,
	MODEL_REGISTER,
	MODEL_MULTI_REGISTER,
	MODEL_KV,
	MODEL_POOL,
	MODEL_MAP,
	MODEL_SNAPSHOT,
	MODEL_RWLOCK,
	MODEL_PRIORITY_QUEUE,
	NR_MODELS,
};

enum op_kind {
	OP_PUSH,
	OP_POP,
	OP_ENQUEUE,
	OP_DEQUEUE,
	OP_READ,
	OP_WRITE,
	OP_RDCSS,
	OP_CASN,
	OP_PUT,
	OP_GET,

	/* None of these is packed: op_args() has the arguments, in the order given. */
	OP_SET_ADD,	   /* key; true if it was absent */
	OP_SET_REMOVE,	   /* key; true if it was present */
	OP_SET_CONTAINS,   /* key; true if it is present */
	OP_INSERT,	   /* element; false had no effect */
	OP_INSERT_PAIR,	   /* two elements; false had no effect */
	OP_LOOKUP,	   /* element; true if it is present */
	OP_LOCK,	   /* no arguments */
	OP_UNLOCK,	   /* no arguments */
	OP_TRYLOCK,	   /* no arguments; true if it took the lock */
	OP_REGISTER_READ,  /* no arguments; the result is the value */
	OP_REGISTER_WRITE, /* value */
	OP_REGISTER_CAS,   /* old, new; false if it did not hold old */
	OP_TXN,		   /* steps of TXN_ARGS arguments each */
	OP_KV_GET,	   /* key; the result is a text */
	OP_KV_PUT,	   /* key, text */
	OP_KV_APPEND,	   /* key, text */
	OP_MAP_INSERT,	   /* key, value; true if the key had none */
	OP_MAP_STORE,	   /* key, value */
	OP_MAP_LOOKUP,	   /* key; the result is its value, or empty */
	OP_MAP_ERASE,	   /* key; likewise */
	OP_UPDATE,	   /* the value for every word */
	OP_SNAPSHOT,	   /* no arguments; the result is the value of every word, or torn */
	OP_WRITE_LOCK,	   /* these six are as a mutex's three */
	OP_WRITE_UNLOCK,
	OP_WRITE_TRYLOCK,
	OP_READ_LOCK,
	OP_READ_UNLOCK,
	OP_READ_TRYLOCK,

	/* These are packed again. */
	OP_PRIORITY_INSERT,
	OP_POLL,
	OP_PRIORITY_PEEK,
	OP_STACK_PEEK,
	OP_QUEUE_PEEK,
	NR_OP_KINDS,
};

enum op_outcome {
	OUTCOME_DONE, /* returned, and has no result to give */
	OUTCOME_VALUE,
	OUTCOME_EMPTY,
	OUTCOME_TRUE,
	OUTCOME_FALSE,
	OUTCOME_FULL,	 /* refused, with no effect */
	OUTCOME_PENDING, /* never returned: may or may not have taken effect */
	OUTCOME_TORN,	 /* a snapshot whose words differed, which is never legal */
	NR_OUTCOMES,
};

/* Where the arguments of RDCSS are, and those of each word of a CASN. */
enum {
	RDCSS_I1,
	RDCSS_O1,
	RDCSS_I2,
	RDCSS_O2,
	RDCSS_N2,
	RDCSS_ARGS
};
enum {
	CASN_INDEX,
	CASN_OLD,
	CASN_NEW,
	CASN_ARGS
};

/*
 * A transaction does its steps in order, all at one instant. A read step gives the value that it
 * saw, so a pending transaction can have taken effect only where its reads hold. Keys are values
 * like any other, not indices.
 */
enum {
	TXN_ACTION,
	TXN_KEY,
	TXN_VALUE,
	TXN_ARGS
};
enum txn_action {
	TXN_READ,
	TXN_WRITE,
};

/**
 * struct op_shape - how one kind of operation is written
 * @name: its name, in lower case
 * @usage: its arguments and result, for messages
 * @model: the model that has it
 * @nr_args: how many arguments it takes
 * @index_args: bit N is set if argument N is the index of a word
 * @outcomes: bit N is set if it may end in outcome N; any may be refused or pending
 * @repeats: the arguments form a group that may be given several times
 * @packed: it never has more than one value, which is kept in &op.value
 */
struct op_shape {
	const char *name;
	const char *usage;
	enum model_id model;
	unsigned int nr_args;
	unsigned int index_args;
	unsigned int outcomes;
	bool repeats;
	bool packed;
};

extern const struct op_shape op_shapes[NR_OP_KINDS];

/* Whether values are inserted into it, and removed without being named. */
static inline bool model_is_container(enum model_id model)
{
	return model == MODEL_STACK || model == MODEL_QUEUE || model == MODEL_POOL ||
	       model == MODEL_PRIORITY_QUEUE;
}

/* Whether it returns what a removal would, and leaves the value where it is. */
static inline bool op_kind_peeks(enum op_kind kind)
{
	return kind == OP_PRIORITY_PEEK || kind == OP_STACK_PEEK || kind == OP_QUEUE_PEEK;
}

/**
 * model_name() - the name of a model, as in a "# model:" line
 * @model: the model
 */
const char *model_name(enum model_id model);

/**
 * model_by_name() - look a model up, in any letter case
 * @name: its name
 *
 * Return: %MODEL_NONE if there is no such model.
 */
enum model_id model_by_name(const char *name);

/* Enough for model_list(). */
#define MODEL_LIST_SIZE 160

/**
 * model_list() - the names of all models, separated by commas, for messages
 * @buf: where to write them
 * @size: the size of @buf, not 0
 *
 * Return: @buf.
 */
const char *model_list(char *buf, size_t size);

/**
 * op_kind_by_name() - look an operation up, in any letter case
 * @model: the model that must have it
 * @name: its name, which need not be terminated
 * @len: the length of @name
 *
 * Return: %NR_OP_KINDS if there is no such operation.
 */
enum op_kind op_kind_by_name(enum model_id model, const char *name, size_t len);

/**
 * outcome_word() - the word that stands for an outcome after "->"
 * @outcome: the outcome
 *
 * Return: NULL if it is not written as a word.
 */
const char *outcome_word(enum op_outcome outcome);

/**
 * outcome_by_word() - the reverse of outcome_word(), in any letter case
 * @word: the word, which need not be terminated
 * @len: the length of @word
 *
 * Return: %NR_OUTCOMES if there is no such outcome.
 */
enum op_outcome outcome_by_word(const char *word, size_t len);

/* Whether @text is @lower in any letter case. The locale-aware strncasecmp() is far slower. */
static inline bool equals_nocase(const char *text, size_t len, const char *lower)
{
	for (size_t i = 0; i < len; i++) {
		const int c = text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];

		if (!lower[i] || c != lower[i])
			return false;
	}
	return !lower[len];
}

#endif /* LFBENCH_HISTORY_VOCABULARY_H */
