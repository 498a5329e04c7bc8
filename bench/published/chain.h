/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What LCRQ, LSCQ and the FAA array queue have in common: a Michael-Scott list of bounded queues,
 * all called rings here, which hazard pointers protect. A ring that has once refused a value is
 * closed, and takes no new insertion. Drained rings are reused, and freed only with the queue.
 */
#ifndef LFBENCH_BENCH_CHAIN_H
#define LFBENCH_BENCH_CHAIN_H

#include <lfbench/probe.h>

/* Two cache lines, since x86 prefetches them in pairs. */
#define PADDING (2UL * SMP_CACHE_BYTES)
#define __padded __attribute__((aligned(PADDING)))

/* How many times a dequeue looks for an enqueue that is under way, before it spoils the slot. */
#ifndef PATIENCE
#define PATIENCE 64
#endif

/* The start of each ring. @unused links it into a retired list, or into the spares. */
struct link {
	struct link *next;
	struct link *unused;
};

/**
 * struct ring_ops - a kind of ring
 * @size: in bytes, a multiple of PADDING
 * @init: makes it empty and open
 * @enqueue: returns false if it is closed
 * @dequeue: returns false if it is empty
 * @drain: dequeues from a closed ring. After false, no enqueue can succeed in a slot that no
 *	dequeue has claimed.
 */
struct ring_ops {
	size_t size;
	void (*init)(struct link *link);
	bool (*enqueue)(struct link *link, unsigned long value);
	bool (*dequeue)(struct link *link, unsigned long *value);
	bool (*drain)(struct link *link, unsigned long *value);
};

enum chain_end {
	CHAIN_HEAD,
	CHAIN_TAIL,
	CHAIN_SPARES,
	CHAIN_ENDS,
};

struct chain {
	struct {
		struct link *ring __padded;
	} ends[CHAIN_ENDS];
	/* By the shim's number for a thread, which a later thread inherits. */
	struct {
		struct link *hazards[CHAIN_ENDS] __padded;
		struct link *retired;
	} threads[NR_CPUS];
};

__must_check struct chain *chain_create(const struct ring_ops *ops);
void chain_destroy(struct chain *chain);
__must_check int chain_append(struct chain *chain, const struct ring_ops *ops, struct link *tail,
			      unsigned long value);
void chain_advance(struct chain *chain, struct link *head);

/* A hazard pointer stays set between operations, so it costs a barrier only once for each ring. */
static __always_inline struct link *chain_protect(struct chain *chain, enum chain_end end)
{
	struct link **hazard = &chain->threads[shim_slot].hazards[end];

	for (;;) {
		/* Pairs with each cmpxchg() of this end. */
		struct link *ring = smp_load_acquire(&chain->ends[end].ring);

		if (likely(ring == READ_ONCE(*hazard)))
			return ring;
		lf_race_window();
		/* Before the next load. Pairs with the barrier in chain_retire(). */
		xchg(hazard, ring);
	}
}

static __always_inline int chain_insert(struct chain *chain, const struct ring_ops *ops,
					unsigned long value)
{
	int err;

	do {
		struct link *tail = chain_protect(chain, CHAIN_TAIL);

		if (likely(ops->enqueue(tail, value)))
			return 0;
		err = chain_append(chain, ops, tail, value);
	} while (err == -EAGAIN);
	return err;
}

static __always_inline bool chain_remove(struct chain *chain, const struct ring_ops *ops,
					 unsigned long *value)
{
	for (;;) {
		struct link *head = chain_protect(chain, CHAIN_HEAD);

		if (likely(ops->dequeue(head, value)))
			return true;
		lf_race_window();
		/* Pairs with the cmpxchg() of the link in chain_append(). */
		if (!smp_load_acquire(&head->next))
			return false;
		/* It may have been filled and closed since it was seen empty. */
		if (ops->drain(head, value))
			return true;
		chain_advance(chain, head);
	}
}

/* In a ring of 2^@order slots, puts consecutive positions 8 slots apart: in different lines. */
static __always_inline unsigned long ring_remap(u64 position, unsigned int order)
{
	const unsigned long mask = BIT(order) - 1, slot = position & mask;

	return (slot << 3 | slot >> (order - 3)) & mask;
}

/* The top bit of the tail of a CRQ or an SCQ. */
#define RING_CLOSED (1ULL << 63)

static __always_inline u64 ring_claim(u64 *counter)
{
	const u64 position = FULLY_ORDERED(__atomic_fetch_add(counter, 1, __ATOMIC_SEQ_CST));

	lf_race_window();
	return position;
}

static inline void ring_close(u64 *tail)
{
	__atomic_fetch_or(tail, RING_CLOSED, __ATOMIC_SEQ_CST);
}

/* Dequeues from an empty ring take its head past its tail. A closed tail is left as it is. */
static inline void ring_catch_up(u64 *tail, const u64 *head)
{
	u64 old = smp_load_acquire(tail), new;

	do {
		new = smp_load_acquire(head);
		lf_race_window();
	} while (old < new && !try_cmpxchg(tail, &old, new));
}

/* The four functions that peers.h declares. */
#define DEFINE_CHAIN_PEER(id, ops)                             \
	void *id##_create(const struct lfbench_params *params) \
	{                                                      \
		return chain_create(&(ops));                   \
	}                                                      \
	void id##_destroy(void *instance)                      \
	{                                                      \
		chain_destroy(instance);                       \
	}                                                      \
	int id##_insert(void *instance, unsigned long value)   \
	{                                                      \
		return chain_insert(instance, &(ops), value);  \
	}                                                      \
	bool id##_remove(void *instance, unsigned long *value) \
	{                                                      \
		return chain_remove(instance, &(ops), value);  \
	}

#endif
