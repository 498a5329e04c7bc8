// SPDX-License-Identifier: GPL-2.0
/* Morrison and Afek's LCRQ (2013): a list of concurrent ring queues, or CRQs. */
#include "../libraries/peers.h"
#include "chain.h"

#ifdef HAVE_LCRQ

#ifndef RING_ORDER
#define RING_ORDER 12
#endif
#define CELLS BIT(RING_ORDER)

/* An enqueue that has failed so often is starving, and closes the ring. */
#define MAX_TRIES 10

/* The harness does not insert it. */
#define EMPTY 0UL
/* In a cell's index: a dequeue has passed it while it held the value of an earlier lap. */
#define UNSAFE (1ULL << 63)

struct cell {
	u64 index;
	unsigned long value;
} __attribute__((aligned(16)));

struct crq {
	struct link link;
	u64 head __padded;
	u64 tail __padded;
	struct cell cells[CELLS] __padded;
};

/* Fully ordered, so each pairs with the loads in cell_read(). */
static __always_inline bool cell_cmpxchg(struct cell *cell, struct cell old, u64 index,
					 unsigned long value)
{
	bool swapped;

	lf_race_window();
	asm volatile("lock cmpxchg16b %1"
		     : "=@ccz"(swapped), "+m"(*cell), "+a"(old.index), "+d"(old.value)
		     : "b"(index), "c"(value)
		     : "memory");
	return swapped;
}

/* The halves may not belong together, in which case cell_cmpxchg() fails. */
static __always_inline struct cell cell_read(const struct cell *cell)
{
	const unsigned long value = smp_load_acquire(&cell->value);

	return (struct cell){ .index = smp_load_acquire(&cell->index), .value = value };
}

static __always_inline struct cell *crq_cell(struct crq *crq, u64 position)
{
	return &crq->cells[ring_remap(position, RING_ORDER)];
}

static void crq_init(struct link *link)
{
	struct crq *crq = container_of(link, struct crq, link);

	crq->head = 0;
	crq->tail = 0;
	for (u64 index = 0; index < CELLS; index++)
		*crq_cell(crq, index) = (struct cell){ .index = index, .value = EMPTY };
}

static __always_inline bool crq_enqueue(struct link *link, unsigned long value)
{
	struct crq *crq = container_of(link, struct crq, link);

	for (unsigned int tries = 1;; tries++) {
		const u64 tail = ring_claim(&crq->tail);
		struct cell *cell = crq_cell(crq, tail), seen;

		if (unlikely(tail & RING_CLOSED))
			return false;
		seen = cell_read(cell);
		/* Values leave in the order of their positions. */
		if (likely(seen.value == EMPTY && (seen.index & ~UNSAFE) <= tail &&
			   (!(seen.index & UNSAFE) || READ_ONCE(crq->head) <= tail) &&
			   cell_cmpxchg(cell, seen, tail, value)))
			return true;
		if (tail >= READ_ONCE(crq->head) + CELLS || tries == MAX_TRIES) {
			ring_close(&crq->tail);
			return false;
		}
	}
}

static __always_inline bool crq_is_claimed(const struct crq *crq, u64 position)
{
	return (smp_load_acquire(&crq->tail) & ~RING_CLOSED) > position;
}

/* Returns the value at position @head, or EMPTY once no enqueue can put one there. */
static __always_inline unsigned long crq_take(struct crq *crq, u64 head)
{
	struct cell *cell = crq_cell(crq, head);
	unsigned int looks = 0;

	for (;;) {
		const struct cell seen = cell_read(cell);
		const u64 index = seen.index & ~UNSAFE;
		const u64 next_lap = (seen.index & UNSAFE) | (head + CELLS);

		if (unlikely(index > head))
			return EMPTY;
		if (unlikely(seen.value == EMPTY)) {
			/* The tail is read only once, since the enqueues need its cache line. */
			if (looks < PATIENCE && (looks++ || crq_is_claimed(crq, head)))
				cpu_relax();
			else if (cell_cmpxchg(cell, seen, next_lap, EMPTY))
				return EMPTY;
		} else if (likely(index == head)) {
			if (cell_cmpxchg(cell, seen, next_lap, EMPTY))
				return seen.value;
		} else if (cell_cmpxchg(cell, seen, index | UNSAFE, seen.value)) {
			return EMPTY;
		}
	}
}

static __always_inline bool crq_dequeue(struct link *link, unsigned long *value)
{
	struct crq *crq = container_of(link, struct crq, link);
	u64 head;

	do {
		unsigned long found;

		head = ring_claim(&crq->head);
		found = crq_take(crq, head);
		if (likely(found != EMPTY)) {
			*value = found;
			return true;
		}
	} while (crq_is_claimed(crq, head + 1));
	ring_catch_up(&crq->tail, &crq->head);
	return false;
}

static const struct ring_ops crq_ops = {
	.size = sizeof(struct crq),
	.init = crq_init,
	.enqueue = crq_enqueue,
	.dequeue = crq_dequeue,
	.drain = crq_dequeue,
};

DEFINE_CHAIN_PEER(lcrq, crq_ops)

#endif
