// SPDX-License-Identifier: GPL-2.0
/* Each shipped model makes the same shared accesses as its C, and gives the same results. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "casn_words.h"
#include "lockstep.h"
#include "prove/shipped.h"
#include "util/compiler.h"

/* The model keeps control words apart, and cannot read one. Here, word 0 is the only one. */
static const char *rdcss_method(const struct event *call)
{
	if (call->args[0] || !strcmp(call->operation, "rdcss"))
		return call->operation;
	return strcmp(call->operation, "write") ? NULL : "steer";
}

static bool is_in_descriptor(const struct event *access)
{
	return !strcmp(access->block, "lf_rdcss");
}

/* A struct lf_multiset has only the bounds of its array. */
static bool is_bound_of_slots(const struct event *access)
{
	return access->block_size == 2 * sizeof(void *);
}

/* That is the mask of the slots, or the address of the nodes. */
static bool is_plain_read_of_instance(const struct event *access)
{
	return access->kind == EVENT_PLAIN_READ && !strcmp(access->block, "kmalloc");
}

static uintptr_t index_of(uintptr_t pointer)
{
	return (uint32_t)pointer;
}

static uintptr_t count_of(uintptr_t pointer)
{
	return (uint64_t)pointer >> 32;
}

#define QUEUE_SCENARIOS                                                             \
	"enqueue 1, dequeue | enqueue 2, dequeue", "enqueue 1 | dequeue | dequeue", \
		"enqueue 1, enqueue 2; dequeue | dequeue | enqueue 3",              \
		"enqueue 1 | enqueue 2 | enqueue 3"

static const struct tie ties[] = {
	{ "treiber",
	  .scenarios = { "push 1, pop | push 2, pop", "push 1; pop, push 2 | pop | push 3" } },
	{ "ms", .scenarios = { QUEUE_SCENARIOS } },
	{ "ms-groves", .scenarios = { QUEUE_SCENARIOS } },
	{ "ms-hide-tail", .scenarios = { QUEUE_SCENARIOS }, .target = "ms" },
	{ "ms-dglm", .scenarios = { QUEUE_SCENARIOS } },
	{ "ms-lazy", .scenarios = { QUEUE_SCENARIOS } },
	{
		"ms-counted",
		.algorithm = "pooled",
		/* The C reserves a node for each operation, and the model reserves three. */
		.scenarios = { "enqueue 1 | enqueue 2 | dequeue", "enqueue 1 | dequeue | dequeue",
			       "enqueue 1; dequeue | enqueue 2",
			       "enqueue 1 | enqueue 2 | enqueue 3" },
		.parts = { { "Head", "Head", index_of },
			   { "HeadCount", "Head", count_of },
			   { "Tail", "Tail", index_of },
			   { "TailCount", "Tail", count_of },
			   { "Free", "Free", index_of },
			   { "FreeCount", "Free", count_of },
			   { "next", "next", index_of },
			   { "count", "next", count_of } },
		.never_taken = { "T1.t", "Grow" },
		.is_constant = is_plain_read_of_instance,
	},
	{
		"elimination",
		.scenarios = { "push 1 | push 2, pop | pop", "push 1 | push 2 | push 3",
			       "push 1; push 2 | pop | pop" },
		.is_constant = is_plain_read_of_instance,
	},
	{ "two-lock", .scenarios = { QUEUE_SCENARIOS } },
	{
		"rdcss",
		.algorithm = "kernel",
		.scenarios = { "rdcss 0 0 1 0 1 | rdcss 0 0 1 1 2 | write 0 1",
			       "rdcss 0 0 1 0 1 | write 1 2 | read 1",
			       "rdcss 0 1 1 0 2 | write 0 1 | write 0 2, read 1",
			       "rdcss 0 0 1 0 1 | rdcss 0 0 2 0 2, write 1 0" },
		.values = 3,
		.method_of = rdcss_method,
		.is_constant = is_in_descriptor,
	},
	{
		"casn",
		/* The C sorts the words, and the model takes only sorted ones. */
		.scenarios = { "casn 0 0 1 1 0 1 | casn 1 0 2 2 0 2 | write 0 3" },
		.large_scenarios = { "casn 0 0 1 1 0 1 | casn 0 0 2 1 0 2 | read 1",
				     "casn 0 0 1 1 0 1 | write 1 2 | write 1 0",
				     "casn 0 0 1 1 0 1 | casn 0 0 2 1 1 2 | write 0 0",
				     "casn 0 0 1 2 0 1 | casn 1 0 2 2 0 2 | casn 0 0 3 1 0 3" },
		.parts = { { "tag", "tag", casn_tag },
			   { "value", "tag", casn_value },
			   { "pointer", "tag", casn_pointer } },
		/* The model itself cannot take these. */
		.never_taken = { "pass/First.ttt", "pass/First.ttf", "pass/own/Swap.ttt",
				 "pass/own/Swap.tf", "pass/own/Swap.ft", "pass/own/Swap.ff",
				 "pass/ending/Outcome.t", "undo/Outcome.tt", "clear/Outcome.tf" },
		.abstract = casn_abstract,
		.is_constant = casn_is_constant,
	},
	{
		"multiset",
		.scenarios = { "insert_pair 0 1 | insert 1 | lookup 1",
			       "insert 2; insert_pair 0 1 | insert_pair 1 2, insert 0" },
		.is_constant = is_bound_of_slots,
	},
	{
		"lock-coupling",
		.scenarios = { "add 1; add 0, remove 1 | add 2, contains 1 | remove 2",
			       "add 0, add 2; add 2, remove 1 | remove 0, contains 1",
			       "add 1; contains 2, contains 0 | remove 1, remove 0" },
		.only_in_model = { "Head" },
	},
	{
		"mcs-mutex",
		.scenarios = { "lock, unlock | lock, unlock | lock, unlock",
			       "lock, unlock, lock, unlock | lock, unlock" },
		.only_in_model = { "held" },
	},
};

static const struct tie *tie_of(const char *model)
{
	for (size_t i = 0; i < ARRAY_SIZE(ties); i++)
		if (!strcmp(ties[i].model, model))
			return &ties[i];
	return NULL;
}

static void follows_its_c(void **state)
{
	const struct tie *tie = *state;
	const char *difference = lockstep_compare(tie, NULL);

	if (difference)
		fail_msg("%s: %s", tie->model, difference);
}

/* A shipped model that has no tie is listed here, and docs/reference/prove.md must say so. */
static const char *const untied[] = { NULL };

static void every_model_is_tied_or_named(void **state)
{
	for (const struct shipped *model = shipped_models; model->name; model++) {
		const char *const *name = untied;

		if (!model->summary || tie_of(model->name))
			continue;
		while (*name && strcmp(*name, model->name) != 0)
			name++;
		if (!*name)
			fail_msg("%s is not tied to its C", model->name);
		print_message("not tied: %s\n", model->name);
	}
}

/* Changes to a model. mutants.sh has those to the C. The first of each old text is replaced. */
static const struct plant {
	const char *model;
	const char *difference;
	const char *old_and_new[4];
} plants[] = {
	/* Two accesses are swapped. */
	{ "treiber",
	  "push, at U",
	  { "n.next = null;\n\tU3:\tn.value = v;", "n.value = v; U3: n.next = null;" } },
	{ "ms",
	  "dequeue, at D1",
	  { "head = Head;\n\tD2:\t\ttail = Tail;", "tail = Tail; D2: head = Head;" } },
	{ "two-lock",
	  "dequeue, at D4",
	  { "v = next.value;\n\tD5:\t\tHead = next;", "Head = next; D5: v = next.value;" } },
	{ "mcs-mutex",
	  "lock, at",
	  { "next[self] = null;\n\tL3:\tgranted[self] = false;",
	    "granted[self] = false; L3: next[self] = null;" } },
	{ "multiset",
	  "insert_pair, at P7",
	  { "unlock(holder[i]);\n\tP8:\tunlock(holder[j]);",
	    "unlock(holder[j]); P8: unlock(holder[i]);" } },
	{ "lock-coupling",
	  "/L5",
	  { "lock(after.holder);\n\tL6:\t\tunlock(before.holder);",
	    "unlock(before.holder); L6: lock(after.holder);" } },
	/* The value is read before the CAS, as in the paper. */
	{ "treiber",
	  "pop, at O6",
	  { "top.next;", "top.next; O6: result = top.value;", "return top.value;",
	    "return result;" } },
	/* A second read is dropped, or added. */
	{ "ms", "enqueue, at E6", { "if (tail == Tail)", "if (tail == tail)" } },
	{ "ms-groves",
	  "enqueue, at Again",
	  { "next = tail.next;", "next = tail.next; Again: tail = Tail;" } },
	/* An access is of another kind, or has another value. */
	{ "mcs-mutex",
	  "unlock, at U3",
	  { "if (CAS(Tail, self, null))",
	    "atomic { heir = Tail; Tail = null; } if (heir == self)" } },
	{ "rdcss", "Swap", { "matches ? descriptor.n2 : descriptor.o2", "descriptor.n2" } },
	{ "multiset", "plain read", { "state[slot] = RESERVED;", "state[slot] = FULL;" } },
	{ "ms-counted",
	  "enqueue, at E4",
	  { "node.count = next_count + 1", "node.count = next_count" } },
	{ "casn", "Release", { "seen == SUCCEEDED ?", "seen != SUCCEEDED ?" } },
	{ "casn", "Acquire", { "&&\n\t\t\t\t    c.status == UNDECIDED)", ")" } },
	{ "elimination",
	  "pop, at Take",
	  { "if (CAS(offer[slot], n, null))", "if (offer[slot] == n)" } },
	/* A result is changed. */
	{ "lock-coupling", "the C's return", { "return !found;", "return found;" } },
	{ "rdcss", "the C's return", { "as own;\n\t\treturn r;", "as own; return n2;" } },
	/* The model can do something that the C cannot. */
	{ "two-lock",
	  "never takes step D6.t",
	  { "unlock(HeadLock);", "unlock(HeadLock); if (head == null) v = null;" } },
};

static void write_changed(FILE *file, const char *text, const char *const *changes, size_t count)
{
	for (size_t i = 0; i < count && changes[i]; i += 2) {
		const char *at = strstr(text, changes[i]);

		if (!at) {
			fail_msg("the model has no '%s'", changes[i]);
			return;
		}
		fprintf(file, "%.*s%s", (int)(at - text), text, changes[i + 1]);
		text = at + strlen(changes[i]);
	}
	fputs(text, file);
}

static void a_changed_model_differs(void **state)
{
	for (const struct plant *plant = plants; plant < plants + ARRAY_SIZE(plants); plant++) {
		FILE *file = tmpfile();
		const char *difference;
		char path[32];

		assert_non_null(file);
		write_changed(file, shipped_find(plant->model)->source, plant->old_and_new,
			      ARRAY_SIZE(plant->old_and_new));
		assert_int_equal(fflush(file), 0);
		snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(file));
		difference = lockstep_compare(tie_of(plant->model), path) ?: "none";
		fclose(file);
		if (!strstr(difference, plant->difference))
			fail_msg("with '%s' in %s, the difference is: %s", plant->old_and_new[1],
				 plant->model, difference);
	}
}

int main(void)
{
	struct CMUnitTest tests[ARRAY_SIZE(ties) + 2] = {
		[ARRAY_SIZE(ties)] = cmocka_unit_test(every_model_is_tied_or_named),
		cmocka_unit_test(a_changed_model_differs),
	};

	for (size_t i = 0; i < ARRAY_SIZE(ties); i++)
		tests[i] = (struct CMUnitTest){ ties[i].model, follows_its_c,
						.initial_state = (void *)&ties[i] };
	return cmocka_run_group_tests(tests, NULL, NULL);
}
