/* SPDX-License-Identifier: GPL-2.0 */
/* The run that leads to a flaw, in the model's own names. */
#ifndef LFBENCH_PROVE_RUN_SCHEDULE_H
#define LFBENCH_PROVE_RUN_SCHEDULE_H

#include "prove/run/client.h"

struct run_search;

enum flaw {
	FLAW_NONE,
	FLAW_NOT_LINEARIZABLE,
	FLAW_ASSERTION,
	FLAW_NULL,
	FLAW_DEADLOCK,
	NR_FLAWS,
};

/* A read of shared state, or any write. */
struct model_access {
	const char *name;
	const char *value;
	bool written;
};

struct model_accesses {
	struct model_access *items;
	size_t count;
};

/**
 * struct model_step - a step of a run, or where a thread is stuck
 * @call: the call that takes it, or NULL for init
 * @label: where it starts
 * @starts: it is the first of its call
 * @returns: it is the last
 * @result: what the call returns then, or NULL
 * @accesses: what it does, in order
 * @blocker: the assertion that fails, or the assumption that a stuck thread waits at unless it spins
 */
struct model_step {
	const struct client_call *call;
	const struct label *label;
	bool starts;
	bool returns;
	const char *result;
	struct model_accesses accesses;
	const struct stmt *blocker;
};

struct model_schedule {
	enum flaw flaw;
	const struct client *client;
	/* Those that the run has read. */
	struct model_accesses constants;
	LIST(struct model_step) steps;
	LIST(struct model_step) stuck;
};

/* For a search that has found a flaw. It lifts the limits on the budget's time. */
const struct model_schedule *model_schedule_of(struct run_search *search);

#endif
