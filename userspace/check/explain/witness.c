// SPDX-License-Identifier: GPL-2.0
/* Replays a witness against the model, and merges the witnesses of parts. */
#include "check/explain/witness.h"

#include <errno.h>
#include <stdlib.h>

bool witness_step(const struct history *history, struct state *state, const struct op *op)
{
	const struct model *model = model_of(history);

	/* A read-only operation that never returned has no result that could be wrong. */
	if (op_pending(op) && model->observes(history, op))
		return true;
	if (!model->accepts(state->cells, history, op))
		return false;
	if (!model->observes(history, op))
		model->apply(state, history, op);
	state->trail_len = 0; /* nothing is ever undone */
	return true;
}

/* Uses the timestamps and not the timeline, so that a bug in the sort cannot hide itself. */
static int check_real_time(const struct history *history, const uint32_t *order, uint32_t count)
{
	bool *seen = calloc(history->nr_ops, sizeof(*seen));
	const struct op *last_called = NULL;
	bool good = true;

	if (!seen)
		return -ENOMEM;
	for (uint32_t i = 0; good && i < count; i++) {
		const struct op *op;

		good = order[i] < history->nr_ops && !seen[order[i]] &&
		       (!op_continues_batch(history, order[i]) || seen[order[i] - 1]);
		if (!good)
			break;
		seen[order[i]] = true;
		op = &history->ops[order[i]];
		good = op_pending(op) || !last_called || !op_precedes(history, op, last_called);
		/* Of two with the same call, one that returns later has no fewer before it. */
		if (!last_called || op->call > last_called->call ||
		    (op->call == last_called->call && (op_pending(op) || op->ret > op->call)))
			last_called = op;
	}
	for (uint32_t id = 0; good && id < history->nr_ops; id++)
		good = seen[id] || op_pending(&history->ops[id]) ||
		       op_is_void(history, &history->ops[id]);
	free(seen);
	return good ? 0 : -EINVAL;
}

int witness_replay(const struct part *part, const uint32_t *order, uint32_t count)
{
	const struct history *history = &part->history;
	struct budget budget = { .bytes = SIZE_MAX };
	struct state state;
	int err;

	err = check_real_time(history, order, count);
	if (err)
		return err;
	if (model_start(history, &state, &budget)) {
		for (uint32_t i = 0; !err && i < count; i++) {
			const struct op *op = &history->ops[order[i]];

			if (!op_is_void(history, op) && !witness_step(history, &state, op))
				err = -EINVAL;
		}
	}
	state_free(&state);
	return budget.spent ? -ENOMEM : err;
}

static void append(struct witness *witness, uint32_t id, uint32_t point)
{
	witness->ids[witness->count] = id;
	witness->points[witness->count++] = point;
}

int witness_add(struct witness *witness, const struct part *part, const uint32_t *order,
		uint32_t count)
{
	const struct span *spans = witness->whole->timeline.spans;
	const uint32_t nr_ops = witness->whole->history.nr_ops;
	const int err = witness_replay(part, order, count);
	uint32_t point = 0;

	if (err)
		return err;
	if (!witness->ids) {
		witness->ids = reallocarray(NULL, nr_ops, 2 * sizeof(*witness->ids));
		if (!witness->ids)
			return -ENOMEM;
		witness->points = witness->ids + nr_ops;
	}

	/* Each takes effect as soon as it and all those before it have been called. */
	for (uint32_t i = 0; i < count; i++) {
		const uint32_t id = part_id(part, order[i]);

		if (op_is_void(&part->history, &part->history.ops[order[i]]))
			continue;
		if (spans[id].call > point)
			point = spans[id].call;
		append(witness, id, point);
	}
	for (uint32_t i = 0; i < part->history.nr_ops; i++) {
		if (op_is_void(&part->history, &part->history.ops[i]))
			append(witness, part_id(part, i), spans[part_id(part, i)].call);
	}
	return 0;
}

/* A counting sort is stable, so the order within each part stays the one that was replayed. */
int witness_finish(const struct witness *witness, struct check_result *result)
{
	const struct part *whole = witness->whole;
	uint32_t *next = calloc(whole->timeline.nr_events + 1, sizeof(*next));

	result->witness = calloc(whole->history.nr_ops, sizeof(*result->witness));
	if (!next || !result->witness) {
		free(next);
		return -ENOMEM;
	}
	for (uint32_t i = 0; i < witness->count; i++)
		next[witness->points[i] + 1]++;
	for (uint32_t at = 0; at < whole->timeline.nr_events; at++)
		next[at + 1] += next[at];
	for (uint32_t i = 0; i < witness->count; i++)
		result->witness[next[witness->points[i]]++] = witness->ids[i];
	result->nr_witness = witness->count;
	free(next);
	return check_real_time(&whole->history, result->witness, result->nr_witness);
}

void witness_free(struct witness *witness)
{
	free(witness->ids);
}
