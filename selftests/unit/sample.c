// SPDX-License-Identifier: GPL-2.0
#include "sample.h"

#include <stdlib.h>
#include <string.h>

#include "history/read.h"
#include "reference.h"

#define PARK_ONE_IN 16
/* Odd, so multiples of it are distinct, and they differ in every digit of a radix sort. */
#define SPREAD 0x9e3779b97f4a7c15ULL

struct thread {
	enum {
		IDLE,
		CALLED,
		EFFECTED
	} phase;
	uint64_t parked_until;
	bool holds_lock;
	uint64_t items;			  /* a bit for each item of a pool that it holds */
	uint64_t batch[SAMPLE_MAX_BATCH]; /* what its removal took before the value in @record */
	uint32_t nr_batched;
	struct op_record record;
	uint64_t args[SAMPLE_MAX_WIDTH * CASN_ARGS];
};

struct simulation {
	const struct sample *sample;
	struct history *history;
	uint64_t *seed;
	struct reference object;
	uint64_t step;
	uint32_t nr_called;
};

uint32_t sample_below(uint64_t *seed, uint32_t limit)
{
	uint64_t bits;

	*seed += SPREAD;
	bits = (*seed ^ *seed >> 31) * SPREAD;
	bits = (bits ^ bits >> 29) * SPREAD;
	return (bits >> 32) * limit >> 32;
}

static bool chance(uint64_t *seed, uint32_t percent)
{
	return sample_below(seed, 100) < percent;
}

void sample_add(struct history *history, const struct op_record *record)
{
	if (history_add(history, record))
		abort();
}

static enum op_kind container_kind(enum model_id model, bool inserts)
{
	if (model == MODEL_STACK)
		return inserts ? OP_PUSH : OP_POP;
	if (model == MODEL_POOL)
		return inserts ? OP_PUT : OP_GET;
	if (model == MODEL_PRIORITY_QUEUE)
		return inserts ? OP_PRIORITY_INSERT : OP_POLL;
	return inserts ? OP_ENQUEUE : OP_DEQUEUE;
}

static enum op_kind peek_kind(enum model_id model)
{
	return op_kind_by_name(model, "peek", strlen("peek"));
}

static uint64_t any_value(const struct simulation *sim)
{
	const uint32_t values = sim->sample->values;

	return values ? sample_below(sim->seed, values) : sim->nr_called * SPREAD;
}

/* Mostly what the word holds now, or hardly any update would succeed. */
static uint64_t likely_value(const struct simulation *sim, uint64_t word)
{
	return chance(sim->seed, 100 - 20 / sim->sample->width) ? sim->object.cells[word]
								: any_value(sim);
}

static void choose_word_operation(const struct simulation *sim, struct thread *thread)
{
	const struct sample *sample = sim->sample;
	struct op_record *record = &thread->record;
	uint64_t *args = thread->args;

	record->kind = OP_READ + sample_below(sim->seed, OP_CASN - OP_READ + 1);
	record->nr_args = op_shapes[record->kind].nr_args;
	args[0] = sample_below(sim->seed, sample->words);
	if (record->kind == OP_WRITE) {
		args[1] = any_value(sim);
	} else if (record->kind == OP_RDCSS) {
		args[RDCSS_O1] = likely_value(sim, args[RDCSS_I1]);
		args[RDCSS_I2] = sample_below(sim->seed, sample->words);
		args[RDCSS_O2] = likely_value(sim, args[RDCSS_I2]);
		args[RDCSS_N2] = any_value(sim);
	} else if (record->kind == OP_CASN) {
		record->nr_args *= 1 + sample_below(sim->seed, sample->width);
		for (uint32_t i = 0; i < record->nr_args; i += CASN_ARGS) {
			args[i + CASN_INDEX] = sample_below(sim->seed, sample->words);
			args[i + CASN_OLD] = likely_value(sim, args[i + CASN_INDEX]);
			args[i + CASN_NEW] = any_value(sim);
		}
	}
}

/* Too large to be taken for the number of a cell. */
static uint64_t any_key(const struct simulation *sim)
{
	return (uint64_t)REFERENCE_CELLS * HISTORY_MAX_WORDS +
	       sample_below(sim->seed, sim->sample->words);
}

static uint64_t text_of_bits(struct history *history, uint64_t bits)
{
	char text[REFERENCE_MAX_TEXT];
	size_t at = sizeof(text);
	uint64_t value;

	for (; bits; bits >>= 2)
		text[--at] = 'a' + (bits & 3) - 1;
	if (value_of_text(&history->texts, text + at, sizeof(text) - at, &value))
		abort();
	return value;
}

static void choose_transaction(const struct simulation *sim, struct thread *thread)
{
	thread->record.kind = OP_TXN;
	thread->record.nr_args = TXN_ARGS * (1 + sample_below(sim->seed, sim->sample->width));
	for (uint32_t i = 0; i < thread->record.nr_args; i += TXN_ARGS) {
		thread->args[i + TXN_ACTION] = chance(sim->seed, 50) ? TXN_READ : TXN_WRITE;
		thread->args[i + TXN_KEY] = any_key(sim);
		thread->args[i + TXN_VALUE] = any_value(sim);
	}
}

/* Each of these models has three operations, which are numbered in a row. */
static void choose_of_three(const struct simulation *sim, struct thread *thread)
{
	static const enum op_kind first[NR_MODELS] = {
		[MODEL_SET] = OP_SET_ADD, [MODEL_MULTISET] = OP_INSERT,
		[MODEL_MUTEX] = OP_LOCK,  [MODEL_REGISTER] = OP_REGISTER_READ,
		[MODEL_KV] = OP_KV_GET,
	};
	static const uint8_t pieces[] = { 0, 1, 1, 2, 2, 1 << 2 | 2 };
	const enum model_id model = sim->sample->model;
	struct op_record *record = &thread->record;

	record->kind = first[model] + sample_below(sim->seed, 3);
	if (thread->holds_lock)
		record->kind = OP_UNLOCK;
	else if (record->kind == OP_UNLOCK)
		record->kind = OP_LOCK;
	record->nr_args = op_shapes[record->kind].nr_args;
	record->texts = &sim->history->texts;
	for (uint32_t i = 0; i < record->nr_args; i++)
		thread->args[i] = model == MODEL_REGISTER ? any_value(sim) : any_key(sim);
	if (model == MODEL_KV)
		thread->args[1] = text_of_bits(sim->history,
					       pieces[sample_below(sim->seed, sizeof(pieces))]);
}

static void choose_container_operation(const struct simulation *sim, struct thread *thread)
{
	const struct sample *sample = sim->sample;
	struct op_record *record = &thread->record;

	record->nr_args = chance(sim->seed, sample->contract.batch ? 65 : 50);
	thread->args[0] = any_value(sim);
	if (sample->contract.items && !sample->values) {
		record->nr_args &= !!thread->items;
		thread->args[0] = thread->items ? __builtin_ctzll(thread->items) : 0;
	}
	record->kind = container_kind(sample->model, record->nr_args);
	if (sample->model == MODEL_PRIORITY_QUEUE)
		thread->args[0] &= INT64_MAX;
	if (sample->peeks && chance(sim->seed, sample->peeks)) {
		record->kind = peek_kind(sample->model);
		record->nr_args = 0;
	}
}

static void choose_map_or_snapshot(const struct simulation *sim, struct thread *thread)
{
	const bool map = sim->sample->model == MODEL_MAP;
	struct op_record *record = &thread->record;

	record->kind = (map ? OP_MAP_INSERT : OP_UPDATE) + sample_below(sim->seed, map ? 4 : 2);
	record->nr_args = op_shapes[record->kind].nr_args;
	thread->args[0] = any_key(sim);
	thread->args[map] = any_value(sim) + 1;
}

static void choose_rwlock_operation(const struct simulation *sim, struct thread *thread,
				    enum op_kind last)
{
	static const enum op_kind acquisitions[] = { OP_WRITE_LOCK, OP_WRITE_TRYLOCK, OP_READ_LOCK,
						     OP_READ_TRYLOCK };

	if (thread->holds_lock)
		thread->record.kind = last >= OP_READ_LOCK ? OP_READ_UNLOCK : OP_WRITE_UNLOCK;
	else
		thread->record.kind = acquisitions[sample_below(sim->seed, 4)];
}

static void fill_in_reads(struct reference object, struct thread *thread)
{
	for (uint32_t i = 0; i < thread->record.nr_args; i += TXN_ARGS) {
		uint64_t *step = &thread->args[i];
		uint64_t *cell = &object.cells[step[TXN_KEY] % REFERENCE_CELLS];

		if (step[TXN_ACTION] == TXN_READ)
			step[TXN_VALUE] = *cell;
		*cell = step[TXN_VALUE];
	}
}

/* Returns false if the removal goes on to take another value. */
static bool use_container(struct simulation *sim, struct thread *thread)
{
	const struct contract *contract = &sim->sample->contract;
	struct op_record *record = &thread->record;
	struct reference *object = &sim->object;

	if (record->nr_args && contract->capacity && object->count >= contract->capacity) {
		record->outcome = OUTCOME_FULL;
		return true;
	}
	if (record->kind == OP_GET && object->count) {
		uint64_t *any = &object->cells[sample_below(sim->seed, object->count)];
		const uint64_t value = *any;

		*any = object->cells[object->count - 1];
		object->cells[object->count - 1] = value;
	}
	reference_run(object, record);
	if (record->outcome != OUTCOME_VALUE) {
		if (record->nr_args)
			thread->items &= ~(1ULL << record->args[0] % 64);
		return true;
	}
	thread->items |= 1ULL << record->result % 64;
	if (thread->nr_batched + 1 >= contract->batch || !object->count ||
	    op_kind_peeks(record->kind) || sim->nr_called == sim->sample->ops)
		return true;
	thread->batch[thread->nr_batched++] = record->result;
	sim->nr_called++;
	return false;
}

static bool take_container_effect(struct simulation *sim, struct thread *thread)
{
	bool done = use_container(sim, thread);

	while (!done && sim->sample->atomic)
		done = use_container(sim, thread);
	return done;
}

static bool is_lock(enum op_kind kind)
{
	return kind == OP_LOCK || kind == OP_WRITE_LOCK || kind == OP_READ_LOCK;
}

static bool is_unlock(enum op_kind kind)
{
	return kind == OP_UNLOCK || kind == OP_WRITE_UNLOCK || kind == OP_READ_UNLOCK;
}

/* Returns false if the operation has to wait. */
static bool take_effect(struct simulation *sim, struct thread *thread)
{
	struct op_record *record = &thread->record;
	const bool inserts = record->kind == OP_INSERT || record->kind == OP_INSERT_PAIR;

	if (chance(sim->seed, sim->sample->full)) {
		record->outcome = inserts && chance(sim->seed, 50) ? OUTCOME_FALSE : OUTCOME_FULL;
		return true;
	}
	if (model_is_container(sim->sample->model))
		return take_container_effect(sim, thread);
	if (record->kind == OP_TXN)
		fill_in_reads(sim->object, thread);
	reference_run(&sim->object, record);
	if (record->kind == OP_KV_GET)
		record->result = text_of_bits(sim->history, record->result);
	if (sim->sample->model != MODEL_MUTEX && sim->sample->model != MODEL_RWLOCK)
		return true;

	thread->holds_lock = !is_unlock(record->kind) && record->outcome != OUTCOME_FALSE;
	if (!is_lock(record->kind) || thread->holds_lock)
		return true;
	/* Once the last call has been made, the unlock may never come. */
	record->outcome = OUTCOME_PENDING;
	return sim->nr_called == sim->sample->ops;
}

static uint64_t timestamp(const struct simulation *sim)
{
	return sim->step / (sim->sample->tick ?: 1);
}

static void call(struct simulation *sim, struct thread *thread, uint32_t id)
{
	struct op_record *record = &thread->record;
	const enum model_id model = sim->sample->model;
	const enum op_kind last = record->kind;

	*record = (struct op_record){ .thread = id, .call = timestamp(sim), .args = thread->args };
	if (model == MODEL_WORDS)
		choose_word_operation(sim, thread);
	else if (model == MODEL_MULTI_REGISTER)
		choose_transaction(sim, thread);
	else if (model == MODEL_MAP || model == MODEL_SNAPSHOT)
		choose_map_or_snapshot(sim, thread);
	else if (model == MODEL_RWLOCK)
		choose_rwlock_operation(sim, thread, last);
	else if (model_is_container(model))
		choose_container_operation(sim, thread);
	else
		choose_of_three(sim, thread);
	sim->nr_called++;
}

/* If another thread emptied the container meanwhile, the batch ends in a line that says so. */
static void add_lines(struct simulation *sim, struct thread *thread)
{
	struct op_record line = thread->record;

	if (line.outcome != OUTCOME_PENDING)
		line.outcome = OUTCOME_VALUE;
	for (uint32_t i = 0; i < thread->nr_batched; i++) {
		line.result = thread->batch[i];
		sample_add(sim->history, &line);
	}
	thread->nr_batched = 0;
	sample_add(sim->history, &thread->record);
}

static void take_step(struct simulation *sim, struct thread *thread, uint32_t id)
{
	const struct sample *sample = sim->sample;
	struct op_record *record = &thread->record;

	if (thread->phase == IDLE) {
		if (sim->nr_called == sample->ops)
			return;
		call(sim, thread, id);
		thread->phase = CALLED;
	} else if (thread->phase == CALLED) {
		if (!take_effect(sim, thread))
			return;
		thread->phase = EFFECTED;
	} else {
		record->ret = timestamp(sim);
		if (chance(sim->seed, sample->pending))
			record->outcome = OUTCOME_PENDING;
		add_lines(sim, thread);
		thread->phase = IDLE;
		return;
	}
	if (sample->park && !sample_below(sim->seed, 2 * PARK_ONE_IN))
		thread->parked_until = sim->step + sample_below(sim->seed, sample->park);
}

static void shuffle(struct history *history, uint64_t *seed)
{
	for (uint32_t i = 1; i < history->nr_ops; i++) {
		const uint32_t other = sample_below(seed, i + 1);
		const struct op op = history->ops[i];

		history->ops[i] = history->ops[other];
		history->ops[other] = op;
	}
}

void sample_run(struct history *history, const struct sample *sample, uint64_t *seed)
{
	struct simulation sim = { .sample = sample, .history = history, .seed = seed };
	struct thread threads[SAMPLE_MAX_THREADS] = { 0 };

	history_init(history, sample->model);
	history->init = sample->model == MODEL_KV ? text_of_bits(history, !!sample->init)
						  : sample->init;
	history->contract = sample->contract;
	sim.object = reference_start(history);
	for (; history->nr_ops < sample->ops; sim.step++) {
		const uint32_t id = sample_below(seed, sample->threads);

		if (threads[id].parked_until <= sim.step)
			take_step(&sim, &threads[id], id);
	}
	if (!sample->contract.batch)
		shuffle(history, seed);
}

static void damage_result(struct history *history, struct op *op, const struct op *other,
			  uint64_t *seed)
{
	if (op->outcome == OUTCOME_TRUE || op->outcome == OUTCOME_FALSE) {
		op->outcome = op->outcome == OUTCOME_TRUE ? OUTCOME_FALSE : OUTCOME_TRUE;
	} else if (op->kind == OP_TXN) {
		history->pool[op->first + TXN_VALUE] ^= 1;
	} else if (op->outcome == OUTCOME_VALUE && history->model == MODEL_KV) {
		history->pool[op->first + 1] = VALUE_EMPTY_TEXT +
					       sample_below(seed, history->texts.count + 1);
	} else if (op->kind == OP_SNAPSHOT && op->outcome == OUTCOME_VALUE) {
		if (chance(seed, 10))
			op->outcome = OUTCOME_TORN;
		else if (other->nr_args)
			history->pool[op->first] = history->pool[other->first];
	} else if (history->model == MODEL_MAP && op->outcome == OUTCOME_VALUE) {
		if (other->nr_args == 2)
			history->pool[op->first + 1] = history->pool[other->first + 1];
		else
			op->outcome = OUTCOME_EMPTY;
	} else if (op->outcome == OUTCOME_VALUE && !op_shapes[op->kind].packed) {
		history->pool[op->first + op->nr_args] ^= 1;
	} else if ((op_removes(op) || op_peeks(op)) &&
		   (op->outcome == OUTCOME_VALUE || op->outcome == OUTCOME_EMPTY)) {
		op->outcome = chance(seed, 50) ? OUTCOME_VALUE : OUTCOME_EMPTY;
		op->value = other->value;
	}
}

void sample_damage(struct history *history, uint64_t *seed)
{
	struct op *op = &history->ops[sample_below(seed, history->nr_ops)];
	struct op *other = &history->ops[sample_below(seed, history->nr_ops)];
	const struct op old = *op;

	if (history->contract.batch && op != history->ops && op->outcome == OUTCOME_VALUE &&
	    op[-1].outcome == OUTCOME_VALUE) {
		op->value = op[-1].value;
		op[-1].value = old.value;
		return;
	}
	switch (sample_below(seed, 5)) {
	case 0:
		op->call = other->call;
		op->ret = other->ret;
		other->call = old.call;
		other->ret = old.ret;
		break;
	case 1:
		op->call += sample_below(seed, op->ret - op->call + 1);
		op->ret = op->call;
		break;
	case 2:
		if (history->nr_ops > 1)
			*op = history->ops[--history->nr_ops];
		break;
	default:
		damage_result(history, op, other, seed);
	}
}

void sample_scatter(struct history *history, enum model_id model, uint32_t nr_values,
		    uint64_t *seed)
{
	const uint32_t length = 1 + sample_below(seed, 3 * nr_values);
	const uint32_t period = 4 * nr_values;

	history_init(history, model);
	for (uint64_t value = 0; value < nr_values; value++) {
		struct op_record record = {
			.thread = value,
			.call = sample_below(seed, period),
			.kind = container_kind(model, true),
			.outcome = OUTCOME_DONE,
			.args = &value,
			.nr_args = 1,
			.result = value,
		};

		record.ret = record.call + sample_below(seed, length);
		sample_add(history, &record);

		record.call = record.ret + sample_below(seed, period);
		record.ret = record.call + sample_below(seed, length);
		record.kind = container_kind(model, false);
		record.nr_args = 0;
		record.outcome = OUTCOME_VALUE;
		if (chance(seed, 20))
			record.outcome = chance(seed, 50) ? OUTCOME_PENDING : OUTCOME_EMPTY;
		if (chance(seed, 90))
			sample_add(history, &record);
	}
	shuffle(history, seed);
}

void sample_scatter_peeks(struct history *history, uint32_t count, uint64_t *seed)
{
	const uint32_t nr_ops = history->nr_ops;

	while (count--) {
		const struct op op = history->ops[sample_below(seed, nr_ops)];
		const uint32_t shift = sample_below(seed, nr_ops);
		struct op_record record = {
			.thread = history->nr_ops,
			.call = op_inserts(&op) ? op.call + shift : op.call - shift,
			.kind = peek_kind(history->model),
			.outcome = op_inserts(&op) ? OUTCOME_VALUE : op.outcome,
			.result = op.value,
		};

		record.ret = record.call + sample_below(seed, 2 * nr_ops);
		if (shift <= op.call)
			sample_add(history, &record);
	}
}

void sample_parse(struct history *history, enum model_id model, const char *text)
{
	const struct read_options options = { .model = model };
	FILE *in = fmemopen((void *)text, strlen(text), "r");
	struct read_error error;

	if (!in || history_read(history, in, &options, &error))
		abort();
	fclose(in);
}
