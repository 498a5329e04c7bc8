// SPDX-License-Identifier: GPL-2.0
/* Reads a "# contract:" line, and refuses a history whose callers did not keep their side of it. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "history/formats/formats.h"
#include "history/priority.h"

/* Items are numbers, and so must stay clear of the values that stand for texts. */
#define MAX_SIZE ((uint64_t)INT64_MAX)

/* With no more threads than this in a role, it is quick to see that they are few enough. */
#define FEW_THREADS 64

/* Makes an error cite @line, and not the end of the file. */
#define refuse_at(reader, line, ...) \
	((reader)->lines.number = (line), reader_refuse(reader, __VA_ARGS__))

static int take_size(struct reader *reader, const char *name, uint64_t max, uint64_t *size)
{
	int err;

	if (*size)
		return reader_refuse(reader, "the contract gives '%s' twice", name);
	err = take_number(reader, "a number", size);
	if (!err && (!*size || *size > max))
		return reader_refuse(reader, "the contract's '%s' must be from 1 to %" PRIu64, name,
				     max);
	return err;
}

static int take_count(struct reader *reader, const char *name, uint32_t *count)
{
	uint64_t size = *count;
	const int err = take_size(reader, name, UINT32_MAX, &size);

	*count = size;
	return err;
}

static int take_spurious(struct reader *reader, unsigned int *spurious)
{
	if (*spurious)
		return reader_refuse(reader, "the contract gives 'spurious' twice");
	for (bool more = true; more;) {
		const size_t len = strcspn(reader->at, ", \t");
		unsigned int bit = 0;

		while (bit < NR_SPURIOUS && !equals_nocase(reader->at, len, spurious_names[bit]))
			bit++;
		if (bit == NR_SPURIOUS)
			return reader_expected(reader,
					       "empty, full or trylock as a spurious result");
		*spurious |= 1U << bit;
		more = reader->at[len] == ',';
		reader_skip(reader, len + more);
	}
	return 0;
}

static int take_part(struct reader *reader, struct contract *contract)
{
	if (take_prefix(reader, "producers="))
		return take_count(reader, "producers", &contract->producers);
	if (take_prefix(reader, "consumers="))
		return take_count(reader, "consumers", &contract->consumers);
	if (take_prefix(reader, "capacity="))
		return take_size(reader, "capacity", MAX_SIZE, &contract->capacity);
	if (take_prefix(reader, "items="))
		return take_size(reader, "items", MAX_SIZE, &contract->items);
	if (take_prefix(reader, "spurious="))
		return take_spurious(reader, &contract->spurious);
	if (take_prefix(reader, "batch="))
		return take_count(reader, "batch", &contract->batch);
	if (take_word(reader, "order=min"))
		contract->least_first = true;
	else if (take_word(reader, "ties=ordered"))
		contract->ordered_ties = true;
	else
		return reader_expected(reader,
				       "producers=, consumers=, capacity=, items=, spurious=, "
				       "batch=, order=min or ties=ordered");
	return 0;
}

int read_contract(struct reader *reader, struct own_header *header)
{
	int err = 0;

	if (header->contract_line)
		return reader_refuse(reader, "a second '# contract:' line");
	header->contract_line = reader->lines.number;
	while (!err && !at_end(reader))
		err = take_part(reader, &header->contract);
	return err ?: expect_end(reader);
}

static int check_batches(struct reader *reader)
{
	const struct history *history = reader->history;
	const uint32_t batch = history->contract.batch;
	uint32_t length = 0;

	for (uint32_t id = 0; batch && id < history->nr_ops; id++) {
		length = op_continues_batch(history, id) ? length + 1 : 1;
		if (length > batch)
			return refuse_at(reader, history->ops[id].line,
					 "one removal takes more values than the contract's "
					 "batch=%" PRIu32,
					 batch);
	}
	return 0;
}

static bool has_role(const struct op *op, bool producer)
{
	return !op_peeks(op) && (op_inserts(op) || op->kind == OP_UPDATE) == producer;
}

static bool has_few_threads(const struct history *history, bool producer, uint32_t limit)
{
	uint32_t threads[FEW_THREADS], count = 0;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];
		uint32_t known = 0;

		if (!has_role(op, producer))
			continue;
		while (known < count && threads[known] != op->thread)
			known++;
		if (known < count)
			continue;
		if (count == limit || count == FEW_THREADS)
			return false;
		threads[count++] = op->thread;
	}
	return true;
}

struct edge {
	uint64_t time;
	uint32_t line;
	int change;
};

/* Calls that only touch may well have been made in turn, so here a return comes first. */
static int compare_edges(const void *left, const void *right)
{
	const struct edge *a = left, *b = right;

	if (a->time != b->time)
		return a->time < b->time ? -1 : 1;
	return a->change - b->change ?: (a->line > b->line) - (a->line < b->line);
}

static int check_role(struct reader *reader, bool producer, uint32_t limit)
{
	const struct history *history = reader->history;
	const char *role = producer ? "producers" : "consumers";
	struct edge *edges;
	size_t count = 0;
	int64_t active = 0;
	int err = 0;

	if (!limit || has_few_threads(history, producer, limit))
		return 0;
	edges = calloc(history->nr_ops, 2 * sizeof(*edges));
	if (!edges)
		return lines_fail(&reader->lines, -ENOMEM);
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		const struct op *op = &history->ops[id];

		/* Nothing shows how long a call that never returned went on. */
		if (!has_role(op, producer) || op_pending(op) || op_continues_batch(history, id))
			continue;
		edges[count++] = (struct edge){ .time = op->call, .line = op->line, .change = 1 };
		edges[count++] = (struct edge){ .time = op->ret, .line = op->line, .change = -1 };
	}
	qsort(edges, count, sizeof(*edges), compare_edges);
	for (size_t i = 0; i < count && !err; i++) {
		active += edges[i].change;
		if (active > limit)
			err = refuse_at(reader, edges[i].line,
					"this call makes %" PRId64 " %s at once, but the contract "
					"has %s=%" PRIu32,
					active, role, role, limit);
	}
	free(edges);
	return err;
}

static int check_priorities(struct reader *reader)
{
	const struct history *history = reader->history;

	for (uint32_t id = 0; history->model == MODEL_PRIORITY_QUEUE && id < history->nr_ops;
	     id++) {
		const struct op *op = &history->ops[id];

		if (!priority_is_valid(history, op->value))
			return refuse_at(
				reader, op->line,
				"the values of a priority queue must be signed 64-bit integers");
	}
	return 0;
}

int adopt_contract(struct reader *reader, const struct own_header *header)
{
	const struct contract *contract = &header->contract;
	struct history *history = reader->history;
	const char *misfit = contract_misfit(contract, history->model);
	const bool ordered_by_format = history->contract.ordered_ties;
	int err = check_priorities(reader);

	/* A reader may have given the history a contract of its own. */
	if (err || !header->contract_line)
		return err;
	if (history->contract.batch || history->objects || history->keyed_reading)
		return refuse_at(reader, header->contract_line,
				 "a history with keys or drains cannot have a contract");
	if (misfit)
		return refuse_at(reader, header->contract_line,
				 "the contract's '%s' does not apply to the %s model", misfit,
				 model_name(history->model));
	history->contract = *contract;
	history->contract.ordered_ties |= ordered_by_format;
	err = check_batches(reader);
	if (!err)
		err = check_role(reader, true, contract->producers);
	return err ?: check_role(reader, false, contract->consumers);
}
