// SPDX-License-Identifier: GPL-2.0
#include "casn_words.h"

#include <string.h>

/* As in module/lib/descriptor.h. */
enum {
	TAG_VALUE,
	TAG_RDCSS,
	TAG_CASN,
	TAG_CLAIM,
	TAG_MASK = TAG_CLAIM
};

uintptr_t casn_tag(uintptr_t bits)
{
	static const uintptr_t in_model[] = { [TAG_CASN] = 1, [TAG_CLAIM] = 2, [TAG_RDCSS] = 3 };

	return in_model[bits & TAG_MASK];
}

uintptr_t casn_value(uintptr_t bits)
{
	return bits & TAG_MASK ? 0 : bits;
}

uintptr_t casn_pointer(uintptr_t bits)
{
	return bits & TAG_MASK ? bits & ~(uintptr_t)TAG_MASK : 0;
}

static bool is_word(const struct event *access)
{
	return !strcmp(access->block, "kmalloc");
}

/* All that changes in a descriptor is the status, which follows a CASN's struct lf_object. */
bool casn_is_constant(const struct event *access)
{
	return !strcmp(access->block, "lf_rdcss") ||
	       (!is_word(access) && access->offset != sizeof(void *));
}

static bool is_marked(const struct event *event)
{
	return event->kind >= EVENT_LOAD && event->kind < EVENT_PLAIN_READ;
}

static bool is_rdcss(uintptr_t bits)
{
	return (bits & TAG_MASK) == TAG_RDCSS;
}

/*
 * An RDCSS takes effect when the control word is loaded by the thread whose cmpxchg() then removes
 * the descriptor. If the load at @index is such, @event becomes the whole RDCSS, by its owner.
 */
static bool linearize(const struct execution *execution, size_t index, struct event *event)
{
	const struct event *const end = execution->events + execution->count;
	const struct event *const load = execution->events + index;
	const struct event *swap = load + 1, *install = load;

	while (swap < end && (swap->thread != load->thread || !is_marked(swap)))
		swap++;
	if (swap == end || swap->kind != EVENT_UPDATE)
		return false;
	while (install > execution->events &&
	       (install->kind != EVENT_UPDATE || install->left != swap->found))
		install--;
	*event = *install;
	event->kind = swap->left == install->found ? EVENT_FAILED_CMPXCHG : EVENT_UPDATE;
	event->left = swap->left;
	event->together = load;
	return true;
}

/* What the word at @address holds for the model, just before the event at @index. */
static uintptr_t abstract_value(const struct execution *execution, size_t index, uintptr_t address)
{
	while (index--) {
		struct event event = execution->events[index];

		if (event.kind != EVENT_FAILED_CMPXCHG && casn_abstract(execution, index, &event) &&
		    event.kind == EVENT_UPDATE && event.address == address)
			return event.left;
	}
	return 0;
}

bool casn_abstract(const struct execution *execution, size_t index, struct event *event)
{
	if (!is_marked(event))
		return true;
	if (strstr(event->file, "rdcss.c"))
		return is_word(event) ? !is_rdcss(event->found) && !is_rdcss(event->left)
				      : linearize(execution, index, event);
	if (!is_word(event) || !is_rdcss(event->found))
		return true;
	/* A cmpxchg() has met a descriptor. One that expects a claim would have failed anyway. */
	if ((event->left & TAG_MASK) == TAG_CLAIM)
		event->found = abstract_value(execution, index, event->address);
	else
		event->address = 0;
	return true;
}
