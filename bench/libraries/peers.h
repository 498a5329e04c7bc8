/* SPDX-License-Identifier: GPL-2.0 */
/* The other structures that bench/peers measures. Each is four functions, named for it. */
#ifndef LFBENCH_BENCH_PEERS_H
#define LFBENCH_BENCH_PEERS_H

#include <stdbool.h>

/* PEER(identifier, name, model, flags, description) */
#define PACKAGED_PEERS(PEER)                                                                   \
	PEER(boost_stack, "boost-stack", STACK, LFBENCH_LOCK_FREE, "boost::lockfree::stack")   \
	PEER(cds_treiber, "cds-treiber", STACK, LFBENCH_LOCK_FREE, "libcds TreiberStack")      \
	PEER(hp_stack, "ck-stack", STACK, LFBENCH_LOCK_FREE, "ck_hp_stack, with ck_backoff")   \
	PEER(urcu_stack, "urcu-stack", STACK, LFBENCH_LOCK_FREE, "liburcu lfstack, under RCU") \
	PEER(locked_stack, "deque-stack", STACK, 0, "std::deque under a spinlock")             \
	PEER(boost_queue, "boost-queue", QUEUE, LFBENCH_LOCK_FREE, "boost::lockfree::queue")   \
	PEER(cds_ms, "cds-ms", QUEUE, LFBENCH_LOCK_FREE, "libcds MSQueue, with backoff")       \
	PEER(cds_moir, "cds-moir", QUEUE, LFBENCH_LOCK_FREE, "libcds MoirQueue, with backoff") \
	PEER(hp_fifo, "ck-fifo", QUEUE, LFBENCH_LOCK_FREE, "ck_hp_fifo, with ck_backoff")      \
	PEER(urcu_queue, "urcu-queue", QUEUE, LFBENCH_LOCK_FREE, "liburcu rculfqueue")         \
	PEER(xenium_ms, "xenium-ms", QUEUE, LFBENCH_LOCK_FREE, "xenium michael_scott_queue")   \
	PEER(xenium_faa, "xenium-faa", QUEUE, LFBENCH_LOCK_FREE, "xenium ramalhete_queue")     \
	PEER(locked_queue, "deque-queue", QUEUE, 0, "std::deque under a spinlock")

/* LCRQ needs a double-word CAS. */
#ifdef __x86_64__
#define HAVE_LCRQ
#define LCRQ_PEER(PEER) PEER(lcrq, "lcrq", QUEUE, LFBENCH_LOCK_FREE, "Morrison and Afek's LCRQ")
#else
#define LCRQ_PEER(PEER)
#endif

/* Those of bench/published, which need no library. */
#define PUBLISHED_PEERS(PEER)                                                  \
	LCRQ_PEER(PEER)                                                        \
	PEER(scq, "scq", QUEUE, LFBENCH_LOCK_FREE, "Nikolaev's unbounded SCQ") \
	PEER(faa_array, "faa-array", QUEUE, LFBENCH_LOCK_FREE,                 \
	     "Ramalhete and Correia's FAAArrayQueue")

#ifndef PEERS
#define PEERS(PEER) PACKAGED_PEERS(PEER) PUBLISHED_PEERS(PEER)
#endif

struct lfbench_params;

#define DECLARE_PEER(id, ...)                                   \
	void *id##_create(const struct lfbench_params *params); \
	void id##_destroy(void *instance);                      \
	int id##_insert(void *instance, unsigned long value);   \
	bool id##_remove(void *instance, unsigned long *value);

#ifdef __cplusplus
extern "C" {
#endif
PEERS(DECLARE_PEER)
#ifdef __cplusplus
}
#endif

#endif
