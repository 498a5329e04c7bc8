/* SPDX-License-Identifier: GPL-2.0 */
/* The statements of the model language, on concrete values. */
#ifndef LFBENCH_PROVE_RUN_INTERPRET_H
#define LFBENCH_PROVE_RUN_INTERPRET_H

#include "prove/model.h"

/* Without a struct domain, keys and the values that are chosen are below this. */
#define DOMAIN 5
/* What a cell holds until it is set or read. A read tries every value. */
#define UNSET INT8_MIN

/**
 * struct domain - the sizes of types in an instance
 * @keys: int keys and objects are below this. A record's makers have one more cell, which is 0 at first
 * @values: the size of a type that is no record. Objects start here, so that no argument is one
 * @ints: an int that is chosen is below this
 * @clean: an int field that was never set is 0, and nothing else
 * @records: the types that are records
 */
struct domain {
	int keys;
	int values;
	int ints;
	bool clean;
	LIST(const struct type *) records;
};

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
 * @domain: may be NULL
 * @watch: if not NULL, is told of each read and write, and of which entry of a map
 * @watcher: for its use
 * @nr_watched: how often this try has called it
 * @blocker: the assumption or assertion that was false
 * @work: how many expressions this try has evaluated
 * @narrowed: this try has chosen among only some of the ints
 * @allocated: it has taken one free object to stand for them all
 * @guessed: it has taken a quantifier over the ints to hold, having tried only some
 * @peeking: it blocks where it would choose
 */
struct interpreter {
	int8_t *cells[MAX_VARIABLES];
	int self;
	int nr_threads;
	struct {
		int taken, of;
	} choices[256];
	unsigned int nr_choices;
	unsigned int nr_made;
	bool blocked;
	bool failed;
	bool cut_off;
	const struct domain *domain;
	void (*watch)(struct interpreter *in, const struct variable *variable, int key, int value,
		      bool written);
	void *watcher;
	unsigned int nr_watched;
	const struct stmt *blocker;
	unsigned int work;
	bool narrowed;
	bool allocated;
	bool guessed;
	bool peeking;
};

void interpret(struct interpreter *in, const struct stmt *stmt);
/* Gets ready to try the next choices. Returns false if there are none. */
bool interpret_again(struct interpreter *in);
/* Gives up the choices that are left, and gets ready for another statement. */
void interpret_reset(struct interpreter *in);
/* Whether @expr is plainly false, whatever the unset cells hold. It changes no cell. */
bool interpret_refutes(struct interpreter *in, const struct expr *expr);
/* The value in @cell, which is chosen now if it is unset. */
int interpret_settle(struct interpreter *in, int8_t *cell, const struct type *type);
/* How many values of @type can be keys. */
int interpret_size(const struct interpreter *in, const struct type *type);
bool domain_has_record(const struct domain *domain, const struct type *type);

#endif
