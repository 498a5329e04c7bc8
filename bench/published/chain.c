// SPDX-License-Identifier: GPL-2.0
/* The slow paths of a list of rings: adding one, removing one, and reusing it. */
#include "chain.h"

static bool chain_is_hazard(const struct chain *chain, const struct link *ring)
{
	unsigned int thread, end;

	for_each_possible_cpu(thread)
		for (end = 0; end < CHAIN_ENDS; end++)
			/* Pairs with the xchg() in chain_protect(), which ends a use. */
			if (smp_load_acquire(&chain->threads[thread].hazards[end]) == ring)
				return true;
	return false;
}

/* No ring gets here while it is protected, so the pop in chain_new_ring() cannot suffer ABA. */
static void chain_add_spare(struct chain *chain, struct link *ring)
{
	struct link **spares = &chain->ends[CHAIN_SPARES].ring, *top = READ_ONCE(*spares);

	do {
		WRITE_ONCE(ring->unused, top);
	} while (!try_cmpxchg(spares, &top, ring));
}

/* Rings are retired seldom, so each time scans the hazards, and finds a ring still in the cache. */
static void chain_retire(struct chain *chain, struct link *ring)
{
	struct link **retired = &chain->threads[shim_slot].retired, *next;

	WRITE_ONCE(ring->unused, *retired);
	*retired = NULL;
	/* Between the unlinking and the scan. Pairs with the xchg() in chain_protect(). */
	smp_mb();
	for (; ring; ring = next) {
		next = ring->unused;
		if (chain_is_hazard(chain, ring)) {
			WRITE_ONCE(ring->unused, *retired);
			*retired = ring;
		} else {
			chain_add_spare(chain, ring);
		}
	}
}

static struct link *chain_new_ring(struct chain *chain, const struct ring_ops *ops)
{
	struct link *ring, *next;

	while ((ring = chain_protect(chain, CHAIN_SPARES))) {
		next = READ_ONCE(ring->unused);
		lf_race_window();
		if (cmpxchg(&chain->ends[CHAIN_SPARES].ring, ring, next) == ring)
			break;
	}
	if (!ring)
		ring = aligned_alloc(PADDING, ops->size);
	if (ring) {
		ring->next = NULL;
		ops->init(ring);
	}
	return ring;
}

/* @tail is closed. Returns 0 if @value went into a new ring, -EAGAIN to try again, or -ENOMEM. */
int chain_append(struct chain *chain, const struct ring_ops *ops, struct link *tail,
		 unsigned long value)
{
	int err = -EAGAIN;

	if (!READ_ONCE(tail->next)) {
		struct link *ring = chain_new_ring(chain, ops);

		if (!ring)
			return -ENOMEM;
		/* Nobody else uses the ring yet, so this succeeds. */
		ops->enqueue(ring, value);
		lf_race_window();
		/* Linearization point. Pairs with the loads of the link. */
		if (cmpxchg(&tail->next, NULL, ring))
			chain_retire(chain, ring);
		else
			err = 0;
	}
	lf_race_window();
	cmpxchg(&chain->ends[CHAIN_TAIL].ring, tail, smp_load_acquire(&tail->next));
	return err;
}

/* @head is drained, and has a successor. */
void chain_advance(struct chain *chain, struct link *head)
{
	struct link *next = READ_ONCE(head->next);

	/* First, so that no enqueue finds a retired ring there. */
	if (smp_load_acquire(&chain->ends[CHAIN_TAIL].ring) == head)
		cmpxchg(&chain->ends[CHAIN_TAIL].ring, head, next);
	lf_race_window();
	if (cmpxchg(&chain->ends[CHAIN_HEAD].ring, head, next) == head)
		chain_retire(chain, head);
}

struct chain *chain_create(const struct ring_ops *ops)
{
	struct chain *chain = aligned_alloc(PADDING, sizeof(*chain));
	struct link *ring;

	if (!chain)
		return ERR_PTR(-ENOMEM);
	memset(chain, 0, sizeof(*chain));
	ring = chain_new_ring(chain, ops);
	if (!ring) {
		free(chain);
		return ERR_PTR(-ENOMEM);
	}
	chain->ends[CHAIN_HEAD].ring = ring;
	chain->ends[CHAIN_TAIL].ring = ring;
	return chain;
}

static void free_unused(struct link *ring)
{
	for (struct link *next; ring; ring = next) {
		next = ring->unused;
		free(ring);
	}
}

void chain_destroy(struct chain *chain)
{
	struct link *ring, *next;
	unsigned int thread;

	for (ring = chain->ends[CHAIN_HEAD].ring; ring; ring = next) {
		next = ring->next;
		free(ring);
	}
	free_unused(chain->ends[CHAIN_SPARES].ring);
	for_each_possible_cpu(thread)
		free_unused(chain->threads[thread].retired);
	free(chain);
}
