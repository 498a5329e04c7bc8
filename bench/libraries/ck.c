// SPDX-License-Identifier: GPL-2.0
/* Concurrency Kit's structures over its hazard pointers, with its backoff round their try calls. */
#include <ck_backoff.h>
#include <ck_hp_fifo.h>
#include <ck_hp_stack.h>

#include "peers.h"

/* Retired nodes that a thread keeps before it scans the hazards. */
#define THRESHOLD 64

struct stack_node {
	ck_stack_entry_t entry;
	unsigned long value;
	ck_hp_hazard_t hazard;
};

/* By the shim's number for a thread, which a later thread inherits with what is retired. */
static struct {
	ck_hp_record_t record;
	void *hazards[CK_HP_FIFO_SLOTS_COUNT] ____cacheline_aligned_in_smp;
	bool registered;
} threads[NR_CPUS];

static ck_hp_t domain;

static void __attribute__((constructor)) start(void)
{
	ck_hp_init(&domain, CK_HP_FIFO_SLOTS_COUNT, THRESHOLD, free);
}

static inline ck_hp_record_t *my_record(void)
{
	__auto_type mine = &threads[shim_slot];

	if (unlikely(!mine->registered)) {
		ck_hp_register(&domain, &mine->record, mine->hazards);
		mine->registered = true;
	}
	return &mine->record;
}

void *hp_stack_create(const struct lfbench_params *params)
{
	return shim_zalloc(SMP_CACHE_BYTES);
}

void hp_stack_destroy(void *instance)
{
	unsigned long value;

	while (hp_stack_remove(instance, &value))
		;
	free(instance);
}

int hp_stack_insert(void *instance, unsigned long value)
{
	struct stack_node *node = malloc(sizeof(*node));
	ck_backoff_t backoff = CK_BACKOFF_INITIALIZER;

	if (!node)
		return -ENOMEM;
	node->value = value;
	while (!ck_hp_stack_trypush_mpmc(instance, &node->entry))
		ck_backoff_eb(&backoff);
	return 0;
}

bool hp_stack_remove(void *instance, unsigned long *value)
{
	ck_backoff_t backoff = CK_BACKOFF_INITIALIZER;
	ck_hp_record_t *record = my_record();
	ck_stack_t *stack = instance;
	struct stack_node *node;
	ck_stack_entry_t *entry;

	while (!ck_hp_stack_trypop_mpmc(record, stack, &entry)) {
		if (!ck_pr_load_ptr(&stack->head))
			return false;
		ck_backoff_eb(&backoff);
	}
	node = container_of(entry, struct stack_node, entry);
	*value = node->value;
	ck_hp_free(record, &node->hazard, node, entry);
	return true;
}

void *hp_fifo_create(const struct lfbench_params *params)
{
	ck_hp_fifo_t *fifo = shim_alloc(ALIGN(sizeof(*fifo), SMP_CACHE_BYTES));
	ck_hp_fifo_entry_t *stub = fifo ? malloc(sizeof(*stub)) : NULL;

	if (!stub) {
		free(fifo);
		return NULL;
	}
	ck_hp_fifo_init(fifo, stub);
	return fifo;
}

void hp_fifo_destroy(void *instance)
{
	ck_hp_fifo_entry_t *stub;
	unsigned long value;

	while (hp_fifo_remove(instance, &value))
		;
	ck_hp_fifo_deinit(instance, &stub);
	free(stub);
	free(instance);
}

int hp_fifo_insert(void *instance, unsigned long value)
{
	ck_hp_fifo_entry_t *entry = malloc(sizeof(*entry));
	ck_backoff_t backoff = CK_BACKOFF_INITIALIZER;

	if (!entry)
		return -ENOMEM;
	while (!ck_hp_fifo_tryenqueue_mpmc(my_record(), instance, entry, (void *)value))
		ck_backoff_eb(&backoff);
	return 0;
}

/* Its try call does not tell an empty queue from a lost race, so this one cannot back off. */
bool hp_fifo_remove(void *instance, unsigned long *value)
{
	ck_hp_record_t *record = my_record();
	ck_hp_fifo_entry_t *entry = ck_hp_fifo_dequeue_mpmc(record, instance, value);

	if (entry)
		ck_hp_free(record, &entry->hazard, entry, entry);
	return entry;
}
