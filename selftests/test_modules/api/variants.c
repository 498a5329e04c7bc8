// SPDX-License-Identifier: GPL-2.0
/* What the contracts of the other structures promise, and their targets never ask. */
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/preempt.h>

#include <lfbench/casn_reuse.h>
#include <lfbench/counted_queue.h>
#include <lfbench/elimination.h>
#include <lfbench/list_set.h>
#include <lfbench/mcs.h>
#include <lfbench/multiset.h>
#include <lfbench/queue.h>
#include <lfbench/segment_queue.h>
#include <lfbench/two_lock_queue.h>

#include "api.h"

static const char *enqueues_can_be_mixed(void)
{
	static struct lf_queue queue;
	unsigned long i, value;

	EXPECT(!lf_queue_init(&queue));
	for (i = 0; i < 30; i += 3) {
		EXPECT(!lf_queue_enqueue_groves(&queue, i));
		EXPECT(!lf_queue_enqueue(&queue, i + 1));
		EXPECT(!lf_queue_enqueue_lazy(&queue, i + 2));
	}
	for (i = 0; i < 30; i++)
		EXPECT(lf_queue_dequeue_dglm(&queue, &value) && value == i);
	EXPECT(!lf_queue_dequeue_dglm(&queue, &value));
	EXPECT(queue.head == queue.tail);
	lf_queue_destroy(&queue);
	return NULL;
}

static const char *counted_queue_holds_its_capacity(void)
{
	static struct lf_counted_queue queue;
	unsigned long i, value;

	EXPECT(lf_counted_queue_init(&queue, 0) == -EINVAL);
	EXPECT(lf_counted_queue_init(&queue, ULONG_MAX) == -EINVAL);
	EXPECT(!lf_counted_queue_init(&queue, 2));
	for (i = 0; i < 5; i++) {
		EXPECT(!lf_counted_queue_enqueue(&queue, i));
		EXPECT(!lf_counted_queue_enqueue(&queue, ULONG_MAX));
		EXPECT(lf_counted_queue_enqueue(&queue, 7) == -ENOSPC);
		EXPECT(lf_counted_queue_dequeue(&queue, &value) && value == i);
		EXPECT(lf_counted_queue_dequeue(&queue, &value) && value == ULONG_MAX);
		EXPECT(!lf_counted_queue_dequeue(&queue, &value));
	}
	lf_counted_queue_destroy(&queue);
	return NULL;
}

static const char *zero_is_a_value(void)
{
	static struct lf_two_lock_queue queue;
	static struct lf_elimination stack;
	unsigned long value = 1;

	lf_elimination_init(&stack);
	EXPECT(!lf_elimination_push(&stack, 1) && !lf_elimination_push(&stack, 0));
	EXPECT(lf_elimination_pop(&stack, &value) && value == 0);
	lf_elimination_destroy(&stack);

	value = 1;
	EXPECT(!lf_two_lock_queue_init(&queue));
	EXPECT(!lf_two_lock_queue_enqueue(&queue, 0) && !lf_two_lock_queue_enqueue(&queue, 1));
	EXPECT(lf_two_lock_queue_dequeue(&queue, &value) && value == 0);
	lf_two_lock_queue_destroy(&queue);
	return NULL;
}

static const char *set_takes_every_key(void)
{
	static struct lf_list_set set;

	lf_list_set_init(&set);
	EXPECT(!lf_list_set_contains(&set, 0) && !lf_list_set_remove(&set, 0));
	EXPECT(lf_list_set_add(&set, ULONG_MAX) == 1 && lf_list_set_add(&set, 0) == 1);
	EXPECT(lf_list_set_add(&set, 0) == 0);
	EXPECT(lf_list_set_remove(&set, ULONG_MAX) && !lf_list_set_contains(&set, ULONG_MAX));
	EXPECT(lf_list_set_contains(&set, 0));
	lf_list_set_destroy(&set);
	return NULL;
}

static const char *failed_pair_frees_its_slot(void)
{
	struct lf_multiset set;

	EXPECT(!lf_multiset_init(&set, 3));
	EXPECT(!lf_multiset_lookup(&set, 0));
	EXPECT(lf_multiset_insert_pair(&set, 5, 5));
	EXPECT(!lf_multiset_insert_pair(&set, 6, 7) && !lf_multiset_lookup(&set, 6));
	EXPECT(lf_multiset_insert(&set, 0) && lf_multiset_lookup(&set, 0));
	EXPECT(!lf_multiset_insert(&set, 8));
	lf_multiset_destroy(&set);
	return NULL;
}

static const char *mcs_restores_preemption(void)
{
	const int before = preempt_count();
	struct lf_mcs_node mine, other;
	static struct lf_mcs lock;
	bool twice;

	lf_mcs_lock(&lock, &mine);
	twice = lf_mcs_trylock(&lock, &other);
	lf_mcs_unlock(&lock, &mine);
	EXPECT(!twice && lf_mcs_trylock(&lock, &other));
	lf_mcs_unlock(&lock, &other);
	EXPECT(preempt_count() == before);
	return NULL;
}

static const char *segment_queue_reserves_two_values(void)
{
	static struct lf_segment_queue queue;
	unsigned long i, value;

	EXPECT(!lf_segment_queue_init(&queue));
	EXPECT(lf_segment_queue_enqueue(&queue, 0) == -EINVAL);
	EXPECT(lf_segment_queue_enqueue(&queue, ULONG_MAX) == -EINVAL);
	for (i = 1; i < 3000; i++)
		EXPECT(!lf_segment_queue_enqueue(&queue, i));
	for (i = 1; i < 1500; i++)
		EXPECT(lf_segment_queue_dequeue(&queue, &value) && value == i);
	lf_segment_queue_destroy(&queue);
	return NULL;
}

static const char *casn_reuse_checks_its_arguments(void)
{
	struct lf_word a = {}, b = {};
	struct lf_casn_entry entries[] = { { &b, 0, 4 }, { &a, 0, 8 }, { &b, 0, 4 } };
	struct lf_casn_domain domain;

	EXPECT(!lf_casn_domain_init(&domain));
	EXPECT(lf_casn_reuse(&domain, entries, 0) == -EINVAL);
	EXPECT(lf_casn_reuse(&domain, entries, 3) == -EINVAL);
	EXPECT(lf_casn_reuse_write(&domain, &a, 1) == -EINVAL);
	EXPECT(lf_casn_reuse(&domain, entries, 2) == 1);
	EXPECT(lf_casn_reuse(&domain, entries, 2) == 0);
	EXPECT(lf_casn_reuse_read(&domain, &a) == 8 && lf_casn_reuse_read(&domain, &b) == 4);
	lf_casn_domain_destroy(&domain);
	return NULL;
}

const struct api_case variant_cases[] = {
	{ API_CASE(enqueues_can_be_mixed) },
	{ API_CASE(counted_queue_holds_its_capacity) },
	{ API_CASE(zero_is_a_value) },
	{ API_CASE(set_takes_every_key) },
	{ API_CASE(failed_pair_frees_its_slot) },
	{ API_CASE(mcs_restores_preemption) },
	{ API_CASE(segment_queue_reserves_two_values) },
	{ API_CASE(casn_reuse_checks_its_arguments) },
	{},
};
