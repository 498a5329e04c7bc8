/* SPDX-License-Identifier: GPL-2.0 */
/* The statements of the model language, on concrete values. */
#ifndef LFBENCH_PROVE_RUN_INTERPRET_H
#define LFBENCH_PROVE_RUN_INTERPRET_H

#include "prove/model.h"

/* Keys, and values that are chosen, are below this. An int constant is 2. */
#define DOMAIN 5
/* What a cell holds until it is set or read. A read tries every value. */
#define UNSET INT8_MIN

/**
 * struct interpreter - one thread, about to run one statement
 * @cells: for each variable, where its value or its first entry is
 * @self: the thread, from 1
 * @nr_threads: how many there are
 * @choices: what to choose each time, of how many; interpret_again() counts through them
 * @nr_choices: how many are settled
 * @nr_made: how many this try has made
 * @blocked: it has met a false assumption
 * @failed: it has met a false assertion
 * @cut_off: some try has outgrown the domain, and was given up as if it had blocked
 */
struct interpreter {
	int8_t *cells[MAX_VARIABLES];
	int self;
	int nr_threads;
	struct {
		int taken, of;
	} choices[64];
	unsigned int nr_choices;
	unsigned int nr_made;
	bool blocked;
	bool failed;
	bool cut_off;
};

void interpret(struct interpreter *in, const struct stmt *stmt);
/* Gets ready to try the next choices. Returns false if there are none. */
bool interpret_again(struct interpreter *in);

#endif
