/* SPDX-License-Identifier: GPL-2.0 */
/* Every state of one instance, breadth first, so that the way to each is as short as can be. */
#ifndef LFBENCH_PROVE_RUN_SEARCH_H
#define LFBENCH_PROVE_RUN_SEARCH_H

#include "prove/run/orders.h"
#include "prove/run/schedule.h"

/**
 * struct run_state - compared byte by byte
 * @orders: the set that sums up the history, or 0 before init
 * @returned: the calls that have, a bit for each
 * @places: where each thread is, or 0 between its calls
 * @doubtful: the way here may be an artefact of the domain
 * @cells: the constants, the globals and the heap, and then each thread's locals
 */
struct run_state {
	uint32_t orders;
	uint16_t returned;
	uint16_t places[CLIENT_MAX_THREADS];
	uint16_t doubtful;
	int8_t cells[];
};

/* What the expansion of a state has found. */
enum {
	STATE_ENDS = 1,	  /* a call returns or breaks a precondition, or a step was cut off */
	STATE_UNSURE = 2, /* larger types might allow other steps */
};

/**
 * struct run_move - the step being tried
 * @call: the call that takes it, or NULL for init
 * @edge: the step
 * @result: what the call returns, if it does
 */
struct run_move {
	const struct client_call *call;
	const struct edge *edge;
	int result;
};

/**
 * struct run_search - the search of one instance
 * @instance: the instance
 * @algorithm: what runs
 * @live: for each label, by its number, the variables that may be read before they are written
 * @orders: judges the histories
 * @in: runs the algorithm on @now
 * @now: the state being made
 * @from: the state being expanded
 * @size: the bytes in a state
 * @locals: those of the first thread, in @now
 * @nr_locals: how many each thread has
 * @states: numbered from 1, which is the state before init
 * @parents: for each, the one from which it was first reached
 * @marks: the STATE_ flags of each that has been expanded
 * @edges: pairs of a state and a successor in which no more calls have returned
 * @current: the number of @from
 * @mark: its flags so far
 * @move: the step being tried
 * @blockers: for each thread that cannot move in @from, the assumption that it waits at
 * @visit: takes @now, or the flaw that the step shows, and returns whether to stop expanding
 * @stopped: it has said so
 * @flaw: what was found
 * @flawed: the state that is deadlocked, or from which a step shows @flaw
 * @started: init has run
 * @returns: some call has returned
 * @finished: all the calls have, in some run
 * @cut_off: some run has outgrown the domain, or shows a flaw that may be an artefact of it
 */
struct run_search {
	struct instance instance;
	const struct system *algorithm;
	const struct varset *live;
	struct orders orders;
	struct interpreter in;
	struct run_state *now;
	struct run_state *from;
	size_t size;
	int8_t *locals;
	size_t nr_locals;
	struct tuples states;
	struct numbers parents;
	struct numbers marks;
	struct numbers edges;
	uint32_t current;
	uint32_t mark;
	struct run_move move;
	const struct stmt *blockers[CLIENT_MAX_THREADS];
	bool (*visit)(struct run_search *search, enum flaw flaw);
	bool stopped;
	enum flaw flaw;
	uint32_t flawed;
	bool started;
	bool returns;
	bool finished;
	bool cut_off;
};

/* For &run_search.live. */
const struct varset *system_liveness(const struct system *system);

/* Set @algorithm, @live and what instance_init() needs, and zero the rest. */
void run_search(struct run_search *search);
void run_search_free(struct run_search *search);

const struct run_state *run_search_state(const struct run_search *search, uint32_t number);
/* Passes each successor of a state to @visit. */
void run_search_expand(struct run_search *search, uint32_t number);
/* The calls that are in progress in @state, and with @ready, those that may start too. */
struct pending run_search_pending(const struct run_search *search, const struct run_state *state,
				  bool ready);
/* Sets @flaw if there is a state in which no call can ever return, though the specification's can. */
void run_search_deadlock(struct run_search *search);

#endif
