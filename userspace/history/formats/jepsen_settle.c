// SPDX-License-Identifier: GPL-2.0
/* Decides what nil means and what an unfinished drain may have taken, a key at a time. */
#include <errno.h>
#include <stdlib.h>

#include "history/formats/jepsen_reading.h"

/* What a removal returns for an empty container, unless that value was inserted. */
static const char *const empty_words[] = { "nil", ":empty", "empty" };
#define NR_EMPTY_WORDS (sizeof(empty_words) / sizeof(*empty_words))

/**
 * struct group - the operations on one key
 * @ids: their indices
 * @count: how many there are
 */
struct group {
	const uint32_t *ids;
	uint32_t count;
};

static int compare_objects(const void *left, const void *right, void *objects)
{
	const uint64_t a = ((const uint64_t *)objects)[*(const uint32_t *)left];
	const uint64_t b = ((const uint64_t *)objects)[*(const uint32_t *)right];

	return (a > b) - (a < b);
}

static bool is_stored(const struct history *history, struct group group, uint64_t value)
{
	for (uint32_t i = 0; i < group.count; i++) {
		const struct op_record record = history_get(history, group.ids[i]);

		if (record.nr_args && record.args[record.nr_args - 1] == value)
			return true;
	}
	return false;
}

/* A read whose result is unknown is as one that never returned. */
static void reinterpret(struct history *history, struct group group, uint64_t value,
			enum op_outcome outcome)
{
	if (is_stored(history, group, value))
		return;
	for (uint32_t i = 0; i < group.count; i++) {
		const struct op_record record = history_get(history, group.ids[i]);

		if (record.outcome == OUTCOME_VALUE && record.result == value)
			history->ops[group.ids[i]].outcome = outcome;
	}
}

static void drop_pending_reads(struct history *history)
{
	uint32_t kept = 0;

	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (history->ops[id].kind == OP_REGISTER_READ && op_pending(&history->ops[id]))
			continue;
		if (history->objects)
			history->objects[kept] = history->objects[id];
		history->ops[kept++] = history->ops[id];
	}
	history->nr_ops = kept;
}

/*
 * A drain that never returned may take every value that nobody else was seen to take, at any time
 * after its call. So the first can do whatever a later one can, and only it needs more removals.
 */
static int expand_drains(struct reading *reading, struct group group)
{
	struct history *history = &reading->history;
	struct op_record first = { .call = UINT64_MAX };
	int64_t left = 0;
	int err = 0;

	for (uint32_t i = 0; i < group.count; i++) {
		struct op *op = &history->ops[group.ids[i]];

		left += op_inserts(op) - (op_removes(op) && op->outcome == OUTCOME_VALUE);
		if (!op_removes(op) || !op_pending(op) || op->value != OPEN_DRAIN)
			continue;
		op->value = 0;
		if (op->call < first.call)
			first = history_get(history, group.ids[i]);
	}
	for (; !err && first.call != UINT64_MAX && left > 1; left--)
		err = reader_add(&reading->reader, &first);
	return err;
}

static int settle_group(struct reading *reading, struct group group, const uint64_t *empties)
{
	struct history *history = &reading->history;

	if (history->model == MODEL_REGISTER) {
		reinterpret(history, group, VALUE_NIL, OUTCOME_PENDING);
		return 0;
	}
	for (size_t i = 0; i < NR_EMPTY_WORDS; i++)
		reinterpret(history, group, empties[i], OUTCOME_EMPTY);
	return expand_drains(reading, group);
}

int reading_settle(struct reading *reading)
{
	struct history *history = &reading->history;
	const uint32_t nr_ops = history->nr_ops;
	uint32_t *ids = calloc(nr_ops, sizeof(*ids));
	uint64_t empties[NR_EMPTY_WORDS];
	int err = 0;

	if (!ids)
		return lines_fail(&reading->reader.lines, -ENOMEM);
	for (size_t i = 0; !err && i < NR_EMPTY_WORDS; i++)
		err = reader_word(&reading->reader, empty_words[i], strlen(empty_words[i]),
				  &empties[i]);
	for (uint32_t id = 0; id < nr_ops; id++)
		ids[id] = id;
	if (history->objects)
		qsort_r(ids, nr_ops, sizeof(*ids), compare_objects, history->objects);
	for (uint32_t start = 0, end = 0; !err && start < nr_ops; start = end) {
		while (end < nr_ops && (!history->objects ||
					!compare_objects(&ids[start], &ids[end], history->objects)))
			end++;
		err = settle_group(reading, (struct group){ ids + start, end - start }, empties);
	}
	free(ids);
	drop_pending_reads(history);
	return err;
}
