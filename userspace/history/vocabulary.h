/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The models and operations that a history can name, and the shape of each operation.
 * What they mean is the business of check/.
 */
#ifndef LFBENCH_HISTORY_VOCABULARY_H
#define LFBENCH_HISTORY_VOCABULARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef __must_check
#define __must_check __attribute__((warn_unused_result))
#endif

enum model_id {
	MODEL_NONE,
	MODEL_STACK,
	MODEL_QUEUE,
	MODEL_WORDS,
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

#endif /* LFBENCH_HISTORY_VOCABULARY_H */
