/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Linearizability, checked as a run goes. A history is summed up by the set of states that the
 * specification can be in after its legal orders, and it is linearizable while that is not empty.
 * A set is a number, which is 0 for the empty one.
 */
#ifndef LFBENCH_PROVE_RUN_ORDERS_H
#define LFBENCH_PROVE_RUN_ORDERS_H

#include "prove/run/instance.h"

/* The call that each thread is in, or NULL. */
struct pending {
	const struct client_call *calls[CLIENT_MAX_THREADS];
};

struct numbers {
	uint32_t *items;
	uint32_t count;
	uint32_t room;
};

/**
 * struct orders - the sets of one instance
 * @instance: the instance
 * @spec: the specification, or the algorithm if it has none
 * @own: it is the latter
 * @in: runs it on @now and @constants
 * @now: the state being worked on
 * @size: the bytes in a state
 * @locals: the part of @now that has them
 * @nr_locals: its size
 * @constants: a copy of @given
 * @given: the constants of the run
 * @states: every state so far
 * @sets: each is its greatest state, and the set of the others
 * @reached: the states that the present question has led to
 * @kept: those that are part of its answer
 * @unsettled: the answer is void, as it depends on this constant, which is unset; or NULL
 * @unsettled_cell: where that is among the constants
 * @cut_off: the answer is void, as the specification has outgrown the domain
 * @doubtful: the answer may lack states that the domain has no room for
 */
struct orders {
	struct instance *instance;
	const struct system *spec;
	bool own;
	struct interpreter in;
	struct spec_state *now;
	size_t size;
	int8_t *locals;
	size_t nr_locals;
	int8_t *constants;
	const int8_t *given;
	struct tuples states;
	struct tuples sets;
	struct numbers reached;
	struct numbers kept;
	const struct variable *unsettled;
	size_t unsettled_cell;
	bool cut_off;
	bool doubtful;
};

void orders_init(struct orders *orders, struct instance *instance, const struct system *algorithm);
void orders_free(struct orders *orders);

/* The set of the empty history. */
uint32_t orders_start(struct orders *orders, const int8_t *constants);
/* The set once @thread has returned @result. */
uint32_t orders_return(struct orders *orders, const int8_t *constants, uint32_t set,
		       const struct pending *pending, int thread, int result);
/* Whether the specification, too, can be in a state where all of @pending wait. */
enum certainty orders_may_wait(struct orders *orders, const int8_t *constants, uint32_t set,
			       const struct pending *pending);

/* Does nothing if the budget is spent. */
void numbers_add(struct numbers *numbers, struct budget *budget, uint32_t number);

#endif
