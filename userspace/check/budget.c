// SPDX-License-Identifier: GPL-2.0
#include "check/budget.h"

#include <stdlib.h>
#include <time.h>

#define NSEC_PER_SEC 1000000000ULL
#define WORK_PER_CLOCK_READ 16384
#define MIN_GROWTH 16

static uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

void budget_init(struct budget *budget, const struct check_options *options)
{
	*budget = (struct budget){
		.bytes = options->max_bytes ? options->max_bytes : CHECK_DEFAULT_MEMORY,
	};
	if (options->timeout_ns &&
	    __builtin_add_overflow(now_ns(), options->timeout_ns, &budget->deadline_ns))
		budget->deadline_ns = 0;
}

void budget_work(struct budget *budget, uint64_t units)
{
	budget->work += units;
	if (budget->work < WORK_PER_CLOCK_READ)
		return;
	budget->work = 0;
	if (budget->deadline_ns && now_ns() >= budget->deadline_ns)
		budget->spent = REASON_TIMEOUT;
}

static bool charge(struct budget *budget, size_t count, size_t size)
{
	size_t bytes;

	if (__builtin_mul_overflow(count, size, &bytes) || bytes > budget->bytes) {
		budget->spent = REASON_MEMORY_CAP;
		return false;
	}
	budget->bytes -= bytes;
	return true;
}

void *budget_alloc(struct budget *budget, size_t count, size_t size)
{
	void *array;

	if (!charge(budget, count, size))
		return NULL;
	array = calloc(count, size);
	if (!array)
		budget->spent = REASON_NO_MEMORY;
	return array;
}

void *budget_grow(struct budget *budget, void *array, uint32_t *room, size_t size)
{
	const uint32_t more = *room / 2 + MIN_GROWTH;

	if (*room + more > INT32_MAX) {
		budget->spent = REASON_MEMORY_CAP;
		return NULL;
	}
	if (!charge(budget, more, size))
		return NULL;
	array = reallocarray(array, *room + more, size);
	if (array)
		*room += more;
	else
		budget->spent = REASON_NO_MEMORY;
	return array;
}

void budget_free(struct budget *budget, void *array, size_t bytes)
{
	free(array);
	budget->bytes += bytes;
}
