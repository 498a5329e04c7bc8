/* SPDX-License-Identifier: GPL-2.0 */
/* Histories for tests. Every function aborts on failure, and a seed always gives the same one. */
#ifndef LFBENCH_SELFTESTS_SAMPLE_H
#define LFBENCH_SELFTESTS_SAMPLE_H

#include "history/history.h"

#define SAMPLE_MAX_THREADS 16
#define SAMPLE_MAX_WIDTH 16
#define SAMPLE_MAX_BATCH 16

/**
 * struct sample - a run to simulate
 * @model: the model
 * @ops: how many operations are called
 * @threads: by how many threads
 * @values: values are below this; or 0 for distinct ones of all 64 bits, or in a pool of items
 *          for those that the thread has got
 * @words: how many words or keys there are
 * @width: the most words in a CASN, or steps in a transaction
 * @init: what words and registers hold at first; in kv, any but 0 stands for "a"
 * @tick: this many steps of the simulation share a timestamp; 0 is as 1
 * @park: about one operation in 16 stops for up to this many steps
 * @pending: the percentage of operations that never return, having taken effect or not
 * @full: the percentage that are refused, whatever the capacity
 * @peeks: the percentage of the operations on a container, other than a pool, that are peeks
 * @contract: the contract. Roles are not kept, and with a batch the lines are not shuffled
 * @atomic: a batch is taken at one instant
 */
struct sample {
	enum model_id model;
	uint32_t ops;
	uint32_t threads;
	uint32_t values;
	uint32_t words;
	uint32_t width;
	uint32_t init;
	uint32_t tick;
	uint32_t park;
	uint32_t pending;
	uint32_t full;
	uint32_t peeks;
	struct contract contract;
	bool atomic;
};

/**
 * sample_below() - a random number
 * @seed: the state of the generator, which moves on
 * @limit: one more than the greatest result
 */
uint32_t sample_below(uint64_t *seed, uint32_t limit);

/**
 * sample_run() - record a correct object, so that the history is linearizable by construction
 * @history: initialised here; its operations are in no particular order
 * @sample: the run
 * @seed: the state of the generator
 */
void sample_run(struct history *history, const struct sample *sample, uint64_t *seed);

/**
 * sample_damage() - change a result or a time, or lose an operation, which may do no harm
 * @history: a history that is not empty
 * @seed: the state of the generator
 */
void sample_damage(struct history *history, uint64_t *seed);

/**
 * sample_scatter() - insert and remove distinct values at random times, with no object behind them
 * @history: initialised here
 * @model: stack, queue or priority queue
 * @nr_values: how many values
 * @seed: the state of the generator
 */
void sample_scatter(struct history *history, enum model_id model, uint32_t nr_values,
		    uint64_t *seed);

/**
 * sample_scatter_peeks() - add peeks at about the times that their values are inside
 * @history: from sample_scatter()
 * @count: how many to try to add
 * @seed: the state of the generator
 */
void sample_scatter_peeks(struct history *history, uint32_t count, uint64_t *seed);

/**
 * sample_add() - history_add() for an operation that is known to be good
 * @history: the history
 * @record: the operation
 */
void sample_add(struct history *history, const struct op_record *record);

/**
 * sample_parse() - read a history that is known to be good
 * @history: initialised here
 * @model: its model
 * @text: its lines
 */
void sample_parse(struct history *history, enum model_id model, const char *text);

#endif /* LFBENCH_SELFTESTS_SAMPLE_H */
