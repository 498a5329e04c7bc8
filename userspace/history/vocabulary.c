// SPDX-License-Identifier: GPL-2.0
/* The tables of models, operations and outcomes. */
#include "history/vocabulary.h"

#include <stdio.h>
#include <strings.h>

static const char *const model_names[NR_MODELS] = {
	[MODEL_NONE] = "none",
	[MODEL_STACK] = "stack",
	[MODEL_QUEUE] = "queue",
	[MODEL_WORDS] = "words",
	[MODEL_SET] = "set",
	[MODEL_MULTISET] = "multiset",
	[MODEL_MUTEX] = "mutex",
	[MODEL_REGISTER] = "register",
	[MODEL_MULTI_REGISTER] = "multi-register",
	[MODEL_KV] = "kv",
	[MODEL_POOL] = "pool",
	[MODEL_MAP] = "map",
	[MODEL_SNAPSHOT] = "snapshot",
	[MODEL_RWLOCK] = "rwlock",
	[MODEL_PRIORITY_QUEUE] = "priority-queue",
};

static const char *const outcome_words[NR_OUTCOMES] = {
	[OUTCOME_EMPTY] = "empty", [OUTCOME_TRUE] = "true", [OUTCOME_FALSE] = "false",
	[OUTCOME_FULL] = "full",   [OUTCOME_TORN] = "torn",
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
	[OP_PUT] = {
		.name = "put",
		.usage = "V",
		.model = MODEL_POOL,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
		.packed = true,
	},
	[OP_GET] = {
		.name = "get",
		.usage = "-> V|empty",
		.model = MODEL_POOL,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_SET_ADD] = {
		.name = "add",
		.usage = "K -> true|false",
		.model = MODEL_SET,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_SET_REMOVE] = {
		.name = "remove",
		.usage = "K -> true|false",
		.model = MODEL_SET,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_SET_CONTAINS] = {
		.name = "contains",
		.usage = "K -> true|false",
		.model = MODEL_SET,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_INSERT] = {
		.name = "insert",
		.usage = "X -> true|false",
		.model = MODEL_MULTISET,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_INSERT_PAIR] = {
		.name = "insert_pair",
		.usage = "X Y -> true|false",
		.model = MODEL_MULTISET,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_LOOKUP] = {
		.name = "lookup",
		.usage = "X -> true|false",
		.model = MODEL_MULTISET,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_LOCK] = {
		.name = "lock",
		.usage = "",
		.model = MODEL_MUTEX,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_UNLOCK] = {
		.name = "unlock",
		.usage = "",
		.model = MODEL_MUTEX,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_TRYLOCK] = {
		.name = "trylock",
		.usage = "-> true|false",
		.model = MODEL_MUTEX,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_REGISTER_READ] = {
		.name = "read",
		.usage = "-> V",
		.model = MODEL_REGISTER,
		.outcomes = 1U << OUTCOME_VALUE,
	},
	[OP_REGISTER_WRITE] = {
		.name = "write",
		.usage = "V",
		.model = MODEL_REGISTER,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_REGISTER_CAS] = {
		.name = "cas",
		.usage = "O N -> true|false",
		.model = MODEL_REGISTER,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_TXN] = {
		.name = "txn",
		.usage = "read|write K V [read|write K V]...",
		.model = MODEL_MULTI_REGISTER,
		.nr_args = TXN_ARGS,
		.outcomes = 1U << OUTCOME_DONE,
		.repeats = true,
	},
	[OP_KV_GET] = {
		.name = "get",
		.usage = "K -> V",
		.model = MODEL_KV,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_VALUE,
	},
	[OP_KV_PUT] = {
		.name = "put",
		.usage = "K V",
		.model = MODEL_KV,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_KV_APPEND] = {
		.name = "append",
		.usage = "K V",
		.model = MODEL_KV,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_MAP_INSERT] = {
		.name = "insert",
		.usage = "K V -> true|false",
		.model = MODEL_MAP,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_MAP_STORE] = {
		.name = "store",
		.usage = "K V",
		.model = MODEL_MAP,
		.nr_args = 2,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_MAP_LOOKUP] = {
		.name = "lookup",
		.usage = "K -> V|empty",
		.model = MODEL_MAP,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
	},
	[OP_MAP_ERASE] = {
		.name = "erase",
		.usage = "K -> V|empty",
		.model = MODEL_MAP,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
	},
	[OP_UPDATE] = {
		.name = "update",
		.usage = "V",
		.model = MODEL_SNAPSHOT,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_SNAPSHOT] = {
		.name = "snapshot",
		.usage = "-> V|torn",
		.model = MODEL_SNAPSHOT,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_TORN,
	},
	[OP_WRITE_LOCK] = {
		.name = "lock",
		.usage = "",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_WRITE_UNLOCK] = {
		.name = "unlock",
		.usage = "",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_WRITE_TRYLOCK] = {
		.name = "trylock",
		.usage = "-> true|false",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_READ_LOCK] = {
		.name = "read_lock",
		.usage = "",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_READ_UNLOCK] = {
		.name = "read_unlock",
		.usage = "",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_DONE,
	},
	[OP_READ_TRYLOCK] = {
		.name = "read_trylock",
		.usage = "-> true|false",
		.model = MODEL_RWLOCK,
		.outcomes = 1U << OUTCOME_TRUE | 1U << OUTCOME_FALSE,
	},
	[OP_PRIORITY_INSERT] = {
		.name = "insert",
		.usage = "V",
		.model = MODEL_PRIORITY_QUEUE,
		.nr_args = 1,
		.outcomes = 1U << OUTCOME_DONE,
		.packed = true,
	},
	[OP_POLL] = {
		.name = "poll",
		.usage = "-> V|empty",
		.model = MODEL_PRIORITY_QUEUE,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_PRIORITY_PEEK] = {
		.name = "peek",
		.usage = "-> V|empty",
		.model = MODEL_PRIORITY_QUEUE,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_STACK_PEEK] = {
		.name = "peek",
		.usage = "-> V|empty",
		.model = MODEL_STACK,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
	[OP_QUEUE_PEEK] = {
		.name = "peek",
		.usage = "-> V|empty",
		.model = MODEL_QUEUE,
		.outcomes = 1U << OUTCOME_VALUE | 1U << OUTCOME_EMPTY,
		.packed = true,
	},
};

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
		if (op_shapes[kind].model == model &&
		    equals_nocase(name, len, op_shapes[kind].name))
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
		if (outcome_words[outcome] && equals_nocase(word, len, outcome_words[outcome]))
			return outcome;
	}
	return NR_OUTCOMES;
}
