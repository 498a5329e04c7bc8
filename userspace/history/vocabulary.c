// SPDX-License-Identifier: GPL-2.0
#include "history/vocabulary.h"

#include <stdio.h>
#include <strings.h>

static const char *const model_names[NR_MODELS] = {
	[MODEL_NONE] = "none",
	[MODEL_STACK] = "stack",
	[MODEL_QUEUE] = "queue",
	[MODEL_WORDS] = "words",
};

static const char *const outcome_words[NR_OUTCOMES] = {
	[OUTCOME_EMPTY] = "empty",
	[OUTCOME_TRUE] = "true",
	[OUTCOME_FALSE] = "false",
	[OUTCOME_FULL] = "full",
};

const struct op_shape op_shapes[NR_OP_KINDS] = {
	[OP_PUSH] = {
		.name = "push",
		.usage = "V",
		.model = MODEL_STACK,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
		.packed = true,
	},
	[OP_POP] = {
		.name = "pop",
		.usage = "-> V|empty",
		.model = MODEL_STACK,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_ENQUEUE] = {
		.name = "enqueue",
		.usage = "V",
		.model = MODEL_QUEUE,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
		.packed = true,
	},
	[OP_DEQUEUE] = {
		.name = "dequeue",
		.usage = "-> V|empty",
		.model = MODEL_QUEUE,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_READ] = {
		.name = "read",
		.usage = "I -> V",
		.model = MODEL_WORDS,
		.nr_args = 1,
		.index_args = 1U << 0,
		.outcomes = 1U << OUTCOME_VALUE,
	},
	[OP_WRITE] = {
		.name = "write",
		.usage = "I V",
		.model = MODEL_WORDS,
		.nr_args = 2,
		.index_args = 1U << 0,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_RDCSS] = {
		.name = "rdcss",
		.usage = "I1 O1 I2 O2 N2 -> OLD2",
		.model = MODEL_WORDS,
		.nr_args = RDCSS_ARGS,
		.index_args = 1U << RDCSS_I1 | 1U << RDCSS_I2,
		.outcomes = 1U << OUTCOME_VALUE,
	},
	[OP_CASN] = {
		.name = "casn",
		.usage = "I O N [I O N]... -> true|false",
		.model = MODEL_WORDS,
		.nr_args = CASN_ARGS,
		.index_args = 1U << CASN_INDEX,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
		.repeats = true,
	},
};

/* This runs for every line of a history, where the locale-aware strncasecmp() would show. */
static bool spells(const char *text, size_t len, const char *lower)
{
	for (size_t i = 0; i < len; i++) {
		const int c = text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i];

		if (!lower[i] || c != lower[i])
			return false;
	}
	return !lower[len];
}

const char *model_name(enum model_id model)
{
	return model_names[model];
}

enum model_id model_by_name(const char *name)
{
	for (enum model_id model = MODEL_NONE + 1; model < NR_MODELS; model++) {
		if (!strcasecmp(name, model_names[model]))
			return model;
	}
	return MODEL_NONE;
}

const char *model_list(char *buf, size_t size)
{
	size_t len = 0;

	for (enum model_id model = MODEL_NONE + 1; model < NR_MODELS && len < size; model++)
		len += snprintf(buf + len, size - len, "%s%s", len ? ", " : "", model_names[model]);
	return buf;
}

enum op_kind op_kind_by_name(enum model_id model, const char *name, size_t len)
{
	for (enum op_kind kind = 0; kind < NR_OP_KINDS; kind++) {
		if (op_shapes[kind].model == model && spells(name, len, op_shapes[kind].name))
			return kind;
	}
	return NR_OP_KINDS;
}

const char *outcome_word(enum op_outcome outcome)
{
	return outcome_words[outcome];
}

enum op_outcome outcome_by_word(const char *word, size_t len)
{
	for (enum op_outcome outcome = 0; outcome < NR_OUTCOMES; outcome++) {
		if (outcome_words[outcome] && spells(word, len, outcome_words[outcome]))
			return outcome;
	}
	return NR_OUTCOMES;
}
