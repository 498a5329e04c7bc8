/* SPDX-License-Identifier: GPL-2.0 */
/* Where an object differs from its textbook model, as in a history's "# contract:" line. */
#ifndef LFBENCH_HISTORY_CONTRACT_H
#define LFBENCH_HISTORY_CONTRACT_H

#include <stdio.h>

#include "history/vocabulary.h"

#define SPURIOUS_EMPTY (1U << 0)
#define SPURIOUS_FULL (1U << 1)
#define SPURIOUS_TRYLOCK (1U << 2)
#define NR_SPURIOUS 3

/* Enough for contract_show(). */
#define CONTRACT_SHOW_SIZE 192

/**
 * struct contract - a contract; a member that is 0 does not apply
 * @producers: the most insertions or updates that are in progress at once
 * @consumers: the same for removals or snapshots
 * @batch: the most values that one removal takes; see op_continues_batch()
 * @capacity: an insertion is refused only if so many values count at some instant of its call. A
 *            value counts from the call that inserts it to the return of the one that removes it
 * @items: a pool starts with the values 0 to @items - 1
 * @spurious: the results that are accepted at any time, as SPURIOUS_ flags
 * @least_first: a priority queue gives its least value, and not its greatest
 * @ordered_ties: a return comes before a call with the same timestamp. Operations that are called
 *                and return at that time come between the two, and overlap each other
 */
struct contract {
	uint32_t producers;
	uint32_t consumers;
	uint32_t batch;
	uint64_t capacity;
	uint64_t items;
	unsigned int spurious;
	bool least_first;
	bool ordered_ties;
};

/* The word for each SPURIOUS_ flag, by the number of its bit. */
extern const char *const spurious_names[NR_SPURIOUS];

static inline bool contract_is_empty(const struct contract *contract)
{
	return !contract->producers && !contract->consumers && !contract->batch &&
	       !contract->capacity && !contract->items && !contract->spurious &&
	       !contract->least_first && !contract->ordered_ties;
}

/**
 * contract_misfit() - find a part of a contract that means nothing for a model
 * @contract: the contract
 * @model: the model
 *
 * Return: the name of the part, such as "capacity" or "spurious=empty", or NULL if there is none.
 */
const char *contract_misfit(const struct contract *contract, enum model_id model);

/**
 * contract_show() - a contract as text, such as "consumers=1 spurious=empty,full"
 * @contract: the contract
 * @buf: where to write it
 *
 * Return: @buf, which is "" for an empty contract.
 */
const char *contract_show(const struct contract *contract, char buf[CONTRACT_SHOW_SIZE]);

/**
 * contract_write_header() - print the "# contract:" line, unless the contract is empty
 * @contract: the contract
 * @out: where to print it
 */
void contract_write_header(const struct contract *contract, FILE *out);

#endif /* LFBENCH_HISTORY_CONTRACT_H */
