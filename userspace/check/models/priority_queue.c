// SPDX-License-Identifier: GPL-2.0
/* The priority queue: the greatest value leaves first, unless the contract says the least. */
#include <stdlib.h>

#include "check/fast/container.h"
#include "check/fast/stays/decide.h"
#include "check/models/describe.h"
#include "history/priority.h"

/*
 * Each value that the history inserts has a rank, from 1 for the one that would leave last. The
 * ranks are fixed at the start, so equal queues have equal cells. The nodes are a binary tree in
 * heap order, whose second half has a leaf for each rank. A node holds the highest rank below it
 * that is in the queue, or 0.
 */
enum {
	SIZE,
	NR_RANKS,
	FIRST_ROW
};
enum {
	VALUE,
	COPIES,
	EVEN_NODE,
	ODD_NODE,
	ROW_CELLS
};

static uint64_t rank_cell(uint64_t rank, unsigned int column)
{
	return FIRST_ROW + (rank - 1) * ROW_CELLS + column;
}

static uint64_t node_cell(uint64_t node)
{
	return rank_cell(node / 2 + 1, EVEN_NODE + node % 2);
}

static const uint64_t *first_value(const uint64_t *cells)
{
	return &cells[rank_cell(cells[node_cell(1)] ?: 1, VALUE)];
}

static uint32_t priority_nr_cells(const struct history *history)
{
	return FIRST_ROW + ROW_CELLS * history->nr_ops;
}

static int compare(const void *a, const void *b, void *history)
{
	return priority_compare(history, *(const uint64_t *)a, *(const uint64_t *)b);
}

static void priority_start(struct state *state, const struct history *history)
{
	uint64_t *values = budget_alloc(state->nodes.budget, history->nr_ops, sizeof(*values));
	uint32_t count = 0, nr_ranks = 0;

	if (!values)
		return;
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (op_inserts(&history->ops[id]))
			values[count++] = history->ops[id].value;
	}
	qsort_r(values, count, sizeof(*values), compare, (void *)history);
	for (uint32_t i = 0; i < count; i++) {
		if (!i || values[i] != values[i - 1])
			state_set(state, rank_cell(++nr_ranks, VALUE), values[i]);
	}
	state_set(state, NR_RANKS, nr_ranks);
	free(values);
}

static uint64_t rank_of(const uint64_t *cells, const struct history *history, uint64_t value)
{
	uint64_t low = 1, high = cells[NR_RANKS];

	while (low < high) {
		const uint64_t middle = (low + high) / 2;

		if (priority_compare(history, cells[rank_cell(middle, VALUE)], value) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static bool priority_accepts(const uint64_t *cells, const struct history *history,
			     const struct op *op)
{
	if (op_inserts(op))
		return true;
	if (!cells[SIZE])
		return op->outcome == OUTCOME_EMPTY;
	return op_pending(op) || (op->outcome == OUTCOME_VALUE && op->value == *first_value(cells));
}

static void priority_apply(struct state *state, const struct history *history, const struct op *op)
{
	const uint64_t *cells = state->cells;
	const int change = op_inserts(op) ? 1 : -1;
	const uint64_t rank = change > 0 ? rank_of(cells, history, op->value)
					 : cells[node_cell(1)] ?: 1;
	const uint64_t copies = cells[rank_cell(rank, COPIES)] + change;
	uint64_t highest = copies ? rank : 0;

	state_set(state, SIZE, cells[SIZE] + change);
	state_set(state, rank_cell(rank, COPIES), copies);
	for (uint64_t node = cells[NR_RANKS] + rank - 1; node && cells[node_cell(node)] != highest;
	     node /= 2) {
		state_set(state, node_cell(node), highest);
		if (cells[node_cell(node ^ 1)] > highest)
			highest = cells[node_cell(node ^ 1)];
	}
}

static const char *end_name(const struct description *desc)
{
	return desc->history->contract.least_first ? "least" : "greatest";
}

static void priority_describe(const struct description *desc)
{
	const uint64_t *cells = desc->cells;
	uint64_t row[DESCRIBE_MAX_CELLS] = { 0 };
	unsigned int count = 0;

	for (uint64_t rank = cells[node_cell(1)]; rank && count < DESCRIBE_MAX_CELLS; rank--) {
		for (uint64_t left = cells[rank_cell(rank, COPIES)];
		     left && count < DESCRIBE_MAX_CELLS; left--)
			row[count++] = cells[rank_cell(rank, VALUE)];
	}
	describe_row(desc, end_name(desc), row, 1, cells[SIZE]);
}

static void priority_refuse(const struct description *desc, const struct op *op)
{
	describe_wrong_removal(desc, op, end_name(desc), first_value(desc->cells),
			       desc->cells[SIZE]);
}

const struct model priority_queue_model = {
	.nr_cells = priority_nr_cells,
	.start = priority_start,
	.accepts = priority_accepts,
	.apply = priority_apply,
	.observes = container_observes,
	.describe = priority_describe,
	.refuse = priority_refuse,
	.decide = stays_decide,
};
