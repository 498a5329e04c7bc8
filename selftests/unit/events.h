/* SPDX-License-Identifier: GPL-2.0 */
/* What a target of the library does in each of its executions: its calls and its shared accesses. */
#ifndef LFBENCH_TEST_EVENTS_H
#define LFBENCH_TEST_EVENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The threads of a scenario, and then the one that sets up and makes the final reads. */
#define EVENT_THREADS 4

enum event_kind {
	EVENT_CALL,
	EVENT_RETURN,
	EVENT_LOAD,
	EVENT_STORE,
	EVENT_UPDATE, /* an xchg(), or a cmpxchg() that succeeded */
	EVENT_FAILED_CMPXCHG,
	EVENT_LOCK,
	EVENT_UNLOCK,
	EVENT_PLAIN_READ,
	EVENT_PLAIN_WRITE,
	NR_EVENT_KINDS,
};

/**
 * struct event - a call, a return, or an access to the heap that is not the pools' own
 * @kind: which
 * @thread: who made it
 * @operation: the name of the operation that it is part of
 * @args: the arguments of that
 * @nr_args: how many there are
 * @address: where an access went
 * @block: the name of the block that has @address
 * @block_size: its size
 * @offset: where in it @address is
 * @found: what an access read; or the result of a return, in which "empty" is 0
 * @left: what a marked access wrote
 * @file: the place in the source of the thread's latest marked access, or NULL
 * @line: the same
 * @together: a load that the model has in the same atomic step, or NULL
 */
struct event {
	enum event_kind kind;
	unsigned int thread;
	const char *operation;
	const uint64_t *args;
	unsigned int nr_args;
	uintptr_t address;
	const char *block;
	size_t block_size;
	size_t offset;
	uintptr_t found;
	uintptr_t left;
	const char *file;
	unsigned int line;
	const struct event *together;
};

/* The @events start with those of the set-up. The target was asked for so many @words or keys. */
struct execution {
	struct event *events;
	size_t count;
	unsigned int words;
};

/* Gives @visit each execution under sequential consistency. Returns false if one has failed. */
bool events_explore(const char *target, const char *scenario, unsigned int preemptions,
		    void (*visit)(const struct execution *execution));

#endif
