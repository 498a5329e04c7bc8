// SPDX-License-Identifier: GPL-2.0
#include "check/deadlines.h"

#include <errno.h>
#include <stdlib.h>

#include "check/result.h"

#define NEVER UINT32_MAX

struct deadline {
	uint32_t at; /* the return of the pop that needs the value gone */
	uint32_t push;
};

/* A Fenwick tree over the calls of pops, for the first return among those called after a point. */
struct pops {
	uint32_t *first_return;
	uint32_t size;
};

static void pops_add(struct pops *pops, struct span pop)
{
	for (uint32_t node = pop.call; node; node &= node - 1) {
		if (pop.ret < pops->first_return[node])
			pops->first_return[node] = pop.ret;
	}
}

static uint32_t pops_first_return(const struct pops *pops, uint32_t after)
{
	uint32_t first = NEVER;

	for (uint32_t node = after + 1; node < pops->size; node += node & -node) {
		if (pops->first_return[node] < first)
			first = pops->first_return[node];
	}
	return first;
}

/* The tree holds the empty pops, and the pops of values whose push the sweep has left behind. */
static uint32_t find_deadlines(const struct container *c, struct pops *pops,
			       struct deadline *deadlines)
{
	const struct span *spans = c->timeline->spans;
	uint32_t count = 0;

	for (uint32_t node = 0; node < pops->size; node++)
		pops->first_return[node] = NEVER;
	for (uint32_t id = 0; id < c->history->nr_ops; id++) {
		if (c->history->ops[id].outcome == OUTCOME_EMPTY)
			pops_add(pops, spans[id]);
	}
	for (uint32_t at = 0; at < c->timeline->nr_events; at++) {
		const uint32_t event = c->timeline->events[at];
		const uint32_t id = event_op(event);

		if (!container_is_stranded(c, id)) {
			if (event_is_return(event) && container_is_value(c, id))
				pops_add(pops, spans[c->partner[id]]);
		} else if (!event_is_return(event)) {
			deadlines[count].at = pops_first_return(pops, spans[id].ret);
			deadlines[count].push = id;
			count += deadlines[count].at != NEVER;
		}
	}
	return count;
}

static int earlier_first(const void *left, const void *right)
{
	const struct deadline *a = left, *b = right;

	if (a->at != b->at)
		return a->at < b->at ? -1 : 1;
	return (a->push > b->push) - (a->push < b->push);
}

/* There are fewer than @count pending pops before the last of these deadlines. */
static int convict(const struct container *c, const struct deadline *deadlines, uint32_t count,
		   struct check_result *result)
{
	uint32_t *culprits = reallocarray(NULL, count, 3 * sizeof(*culprits));
	uint32_t nr_culprits = 0;
	int err;

	if (!culprits)
		return -ENOMEM;
	for (uint32_t i = 0; i < count; i++) {
		const uint32_t pop = event_op(c->timeline->events[deadlines[i].at]);

		culprits[nr_culprits++] = deadlines[i].push;
		if (i + 1 < count && deadlines[i + 1].at == deadlines[i].at)
			continue;
		culprits[nr_culprits++] = c->partner[pop];
		culprits[nr_culprits++] = pop;
	}
	result->pending_removals = c->nr_pending_removals;
	err = result_convict(result, REASON_TOO_FEW_POPS, culprits, nr_culprits);
	free(culprits);
	return err;
}

static int assign(struct container *c, struct deadline *deadlines, uint32_t count,
		  struct check_result *result)
{
	uint32_t call = 0;

	qsort(deadlines, count, sizeof(*deadlines), earlier_first);
	for (uint32_t i = 0; i < count; i++) {
		call = container_next_pending(c, call);
		if (call > deadlines[i].at)
			return convict(c, deadlines, i + 1, result);
		container_join(c, deadlines[i].push, event_op(c->timeline->events[call++]));
	}
	return 0;
}

int deadlines_meet(struct container *c, struct check_result *result)
{
	struct deadline *deadlines = reallocarray(NULL, c->nr_stranded, sizeof(*deadlines));
	struct pops pops = { .size = c->timeline->nr_events };
	int err = -ENOMEM;

	pops.first_return = reallocarray(NULL, pops.size, sizeof(*pops.first_return));
	if (deadlines && pops.first_return)
		err = assign(c, deadlines, find_deadlines(c, &pops, deadlines), result);
	free(pops.first_return);
	free(deadlines);
	return err;
}
