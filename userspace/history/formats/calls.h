/* SPDX-License-Identifier: GPL-2.0 */
/* The calls that have not returned yet, for formats that give a call and its return apart. */
#ifndef LFBENCH_HISTORY_FORMATS_CALLS_H
#define LFBENCH_HISTORY_FORMATS_CALLS_H

#include <sys/queue.h>

#include "history/formats/reader.h"

/**
 * struct call - an open call
 * @id: what the file calls it, or its caller
 * @link: its place in &calls.in_order
 * @flags: for the format's own use
 * @time: when the file says that it was called, if the format needs to know
 * @floor: the earliest time at which the file may say that it returned, likewise
 * @record: the operation so far, still pending
 * @args: the arguments of @record
 */
struct call {
	uint64_t id;
	TAILQ_ENTRY(call) link;
	unsigned int flags;
	uint64_t time;
	uint64_t floor;
	struct op_record record;
	uint64_t args[];
};

/**
 * struct calls - the open calls
 * @by_id: a tree for tsearch()
 * @in_order: the same, oldest first
 */
struct calls {
	void *by_id;
	TAILQ_HEAD(call_list, call) in_order;
};

void calls_init(struct calls *calls);
void calls_free(struct calls *calls);

/* The open call with this @id, or NULL. */
struct call *calls_find(const struct calls *calls, uint64_t id);

/*
 * Keeps a copy of @record under @id, which is not in use. Returns 0, or -ENOMEM with the error
 * message set.
 */
__must_check int calls_open(struct calls *calls, const struct reader *reader, uint64_t id,
			    const struct op_record *record);

/* Forgets and frees @call. */
void calls_close(struct calls *calls, struct call *call);

#endif /* LFBENCH_HISTORY_FORMATS_CALLS_H */
