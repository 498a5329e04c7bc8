// SPDX-License-Identifier: GPL-2.0
/*
 * What the compiler's instrumentation calls: -fsanitize=thread before each plain access and for
 * each of its own atomics, and -fsanitize=bounds. There is no sanitizer in the program.
 */
#include <string.h>

#include "explore/machine/atomics.h"
#include "explore/machine/heap.h"
#include "explore/machine/schedule.h"
#include "explore/machine/spin.h"
#include "explore/trace.h"
#include "explore/weak/accesses.h"

/* Plain accesses between two steps. More than this is a loop that never ends. */
#define MAX_PLAIN_ACCESSES 100000
#define MAX_PLAIN_ACCESSES_FROM_SOURCE 100000000
/* After so many, the thread may be spinning on a plain variable. */
#define SUSPECT_PLAIN_ACCESSES 32

static void __attribute__((noreturn, cold)) fail_endless(void)
{
	machine_fail(FAILURE_PLAIN_LOOP, AFTER_LAST_STEP);
}

static bool is_tolerated(struct tolerance *tolerance)
{
	if (tolerance->next > 0) {
		tolerance->next--;
		return true;
	}
	return tolerance->depth > 0 || tolerance->flat;
}

static __always_inline void observe(const volatile char *address, size_t size)
{
	while (size) {
		const size_t part = size >= sizeof(uintptr_t) ? sizeof(uintptr_t) : size & -size;
		uintptr_t value = 0;

		if (part == sizeof(value))
			memcpy(&value, (const char *)address, sizeof(value));
		else
			value = word_get(address, part);
		thread_observe(value);
		address += part;
		size -= part;
	}
}

static void __attribute__((noinline, cold))
emit(const volatile void *address, size_t size, enum access access)
{
	const bool has_value = access == ACCESS_PLAIN_READ && size <= sizeof(uintptr_t) &&
			       !(size & (size - 1));

	trace(access == ACCESS_PLAIN_READ ? TRACE_PLAIN_READ : TRACE_PLAIN_WRITE, .access = access,
	      .address = heap_identify((uintptr_t)address), .size = size,
	      .value = heap_identify(has_value ? word_get(address, size) : 0));
}

/* In a user's code, a plain access can be a point at which threads are switched. */
static __always_inline bool before_access(unsigned int cell, const volatile void *address,
					  size_t size, enum access access)
{
	struct thread *thread = machine.current;
	const bool tolerated = is_tolerated(&thread->tolerance);

	schedule_plain(cell, ((uintptr_t)address % CELL_SIZE + size - 1) / CELL_SIZE + 1,
		       memory_stack_of(cell) == thread->id);
	if (tolerated || thread->plain_accesses > SUSPECT_PLAIN_ACCESSES)
		spin_access(address, size < CELL_SIZE ? size : CELL_SIZE,
			    access == ACCESS_PLAIN_READ);
	else if (access == ACCESS_PLAIN_READ)
		spin_watch(address, size);
	return tolerated;
}

static __always_inline void plain_access(const volatile void *address, size_t size,
					 enum access access)
{
	const unsigned int cell = memory_cell(address);
	const bool scheduled = machine.from_source && !in_main_thread();

	if (unlikely(++machine.current->plain_accesses > MAX_PLAIN_ACCESSES) &&
	    (!machine.from_source ||
	     machine.current->plain_accesses > MAX_PLAIN_ACCESSES_FROM_SOURCE))
		fail_endless();
	if (machine.weak)
		weak_reach_plain(address);
	if (cell == NO_CELL) {
		if (machine.from_source)
			memory_check_outside(address, size, access, NULL);
		return;
	}
	memory_plain(cell, address, size, access,
		     scheduled && before_access(cell, address, size, access));
	if (access == ACCESS_PLAIN_READ && !in_main_thread())
		observe(address, size);
	if (unlikely(machine.tracer) && (scheduled || machine.tracer->all_plain))
		emit(address, size, access);
}

void explore_plain(const volatile void *address, size_t size, bool write)
{
	thread_enter_hook();
	if (size)
		plain_access(address, size, write ? ACCESS_PLAIN_WRITE : ACCESS_PLAIN_READ);
}

#define DEFINE_HOOK(type, name, parameters, ...) \
	type name parameters;                    \
	type name parameters                     \
	{                                        \
		__VA_ARGS__;                     \
	}
#define DEFINE_ALIAS(name, of) __typeof__(of)(name) __attribute__((alias(#of)));

/*
 * As in KCSAN, a volatile access is a marked one. The compiler makes it after the hook returns,
 * which is before any other thread runs, so the hook need only take the step.
 */
static const struct explore_site volatile_site = { "", 0, EXPLORE_RELAXED, "volatile", false };

static void volatile_access(const volatile void *address, size_t size, bool write)
{
	if (size > sizeof(uintptr_t))
		explore_plain(address, size, write);
	else
		atomics_announce(address, size, write, &volatile_site);
}

#define DEFINE_ACCESS(name, size, access)                                                  \
	DEFINE_HOOK(void, __tsan_##name##size, (const void *address), thread_enter_hook(); \
		    plain_access(address, size, access))                                   \
	DEFINE_ALIAS(__tsan_unaligned_##name##size, __tsan_##name##size)                   \
	DEFINE_HOOK(void, __tsan_volatile_##name##size, (const void *address),             \
		    thread_enter_hook();                                                   \
		    volatile_access(address, size, (access) == ACCESS_PLAIN_WRITE))
#define DEFINE_ACCESSES(size)                        \
	DEFINE_ACCESS(read, size, ACCESS_PLAIN_READ) \
	DEFINE_ACCESS(write, size, ACCESS_PLAIN_WRITE)

DEFINE_ACCESSES(1)
DEFINE_ACCESSES(2)
DEFINE_ACCESSES(4)
DEFINE_ACCESSES(8)
DEFINE_ACCESSES(16)
DEFINE_HOOK(void, __tsan_read_range, (const void *start, size_t size),
	    explore_plain(start, size, false))
DEFINE_HOOK(void, __tsan_write_range, (const void *start, size_t size),
	    explore_plain(start, size, true))
DEFINE_HOOK(void, __tsan_init, (void), )

DEFINE_HOOK(void, __ubsan_handle_out_of_bounds, (const void *data, uintptr_t index),
	    machine_fail(FAILURE_BAD_INDEX, AFTER_LAST_STEP, .value = { .bits = index }))

/* What data_race() and <linux/seqlock.h> call. */
#define TOLERANCE (machine.current->tolerance)

DEFINE_HOOK(void, kcsan_disable_current, (void), TOLERANCE.depth++)
DEFINE_HOOK(void, kcsan_enable_current, (void), TOLERANCE.depth -= TOLERANCE.depth > 0)
DEFINE_HOOK(void, kcsan_flat_atomic_begin, (void), TOLERANCE.flat = true)
DEFINE_HOOK(void, kcsan_flat_atomic_end, (void), TOLERANCE.flat = false)
DEFINE_HOOK(void, kcsan_atomic_next, (int count), TOLERANCE.next = count)
DEFINE_ALIAS(kcsan_enable_current_nowarn, kcsan_enable_current)
DEFINE_ALIAS(kcsan_nestable_atomic_begin, kcsan_disable_current)
DEFINE_ALIAS(kcsan_nestable_atomic_end, kcsan_enable_current)
