// SPDX-License-Identifier: GPL-2.0
#include "events.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "explore/execution.h"
#include "explore/search.h"
#include "explore/trace.h"

/* Far more than any thread allocates in these scenarios. */
#define MAX_BLOCKS 1024

/* An access that is not listed has the kind 0, and no model can match it. */
static const enum event_kind kinds[NR_TRACE_EVENTS] = {
	[TRACE_LOAD] = EVENT_LOAD,
	[TRACE_STORE] = EVENT_STORE,
	[TRACE_XCHG] = EVENT_UPDATE,
	[TRACE_CMPXCHG] = EVENT_UPDATE,
	[TRACE_CMPXCHG_FAILED] = EVENT_FAILED_CMPXCHG,
	[TRACE_LOCK] = EVENT_LOCK,
	[TRACE_UNLOCK] = EVENT_UNLOCK,
	[TRACE_PLAIN_READ] = EVENT_PLAIN_READ,
	[TRACE_PLAIN_WRITE] = EVENT_PLAIN_WRITE,
};

static struct event events[4096];
static struct execution execution = { .events = events };
static size_t nr_set_up;
static bool is_calling[EVENT_THREADS];
static void (*visitor)(const struct execution *execution);

/* The pools allocate caches and batches for themselves. */
static bool *is_bookkeeping(const struct heap_value *at)
{
	static bool flags[MAIN_THREAD + 1][MAX_BLOCKS];

	return &flags[at->owner][at->serial % MAX_BLOCKS];
}

static bool is_from_a_slab(const struct heap_value *at)
{
	return !strncmp(at->block, "lf_", strlen("lf_"));
}

static bool is_in_pool(const struct facts *facts)
{
	return facts->site && facts->site->in_pool;
}

static bool belongs_to_the_pools(const struct facts *facts)
{
	const struct heap_value *at = &facts->address;

	if (!at->block || *is_bookkeeping(at) || is_in_pool(facts))
		return true;
	/* An object of a pool starts with a struct lf_object. */
	return is_from_a_slab(at) && at->offset < sizeof(void *);
}

/* Whether a plain read is made again, with no marked access between, is up to the compiler. */
static bool is_repeated(const struct event *read)
{
	for (size_t i = execution.count; i--;) {
		if (events[i].thread != read->thread)
			continue;
		if (events[i].kind < EVENT_PLAIN_READ)
			return false;
		if (events[i].address == read->address)
			return true;
	}
	return false;
}

/* This runs on the stack of an explored thread, so an overflow is only reported afterwards. */
static void add(struct event event, enum event_kind kind)
{
	event.kind = kind;
	if (execution.count < ARRAY_SIZE(events))
		events[execution.count++] = event;
}

static void record(enum trace_event what, const struct facts *facts, void *context)
{
	const struct op_record *op = machine.current->op;
	const struct explore_site *site = facts->site ?: machine.current->site;
	const bool is_access = what >= TRACE_LOAD && what <= TRACE_PLAIN_WRITE;
	struct event event;

	if (what == TRACE_ALLOC)
		*is_bookkeeping(&facts->address) = is_in_pool(facts) &&
						   !is_from_a_slab(&facts->address);
	if (!op || (is_access ? belongs_to_the_pools(facts) : what != TRACE_OP_RETURN))
		return;
	event = (struct event){
		.thread = in_main_thread() ? EVENT_THREADS - 1 : facts->thread,
		.operation = op_shapes[op->kind].name,
		.args = op->args,
		.nr_args = op->nr_args,
		.address = facts->address.bits,
		.block = facts->address.block,
		.block_size = facts->address.size,
		.offset = facts->address.offset,
		.found = is_access ? facts->value.bits : op->result + (op->outcome == OUTCOME_TRUE),
		.left = facts->operand.bits,
		.file = site ? site->file : NULL,
		.line = site ? site->line : 0,
	};
	/* TRACE_OP_CALL comes with the first marked access, which is after a node's set-up. */
	if (!is_calling[event.thread])
		add(event, EVENT_CALL);
	is_calling[event.thread] = is_access;
	if (what != TRACE_PLAIN_READ || !is_repeated(&event))
		add(event, is_access ? kinds[what] : EVENT_RETURN);
}

static const struct tracer tracer = { record, .all_plain = true };

/* An execution that is cut short takes the tracer off. */
static void begin_execution(void)
{
	execution.count = nr_set_up;
	memset(is_calling, 0, sizeof(is_calling));
	machine.tracer = &tracer;
}

static void end_execution(void)
{
	assert_true(execution.count < ARRAY_SIZE(events));
	visitor(&execution);
	begin_execution();
}

bool events_explore(const char *target, const char *text, unsigned int preemptions,
		    void (*visit)(const struct execution *execution))
{
	const struct variant *steady = &variants[VARIANT_STEADY];
	char error[SCENARIO_ERROR_SIZE];
	static struct scenario scenario;
	static struct sharing sharing;
	static struct subject subject;
	static struct search search;

	assert_true(subject_by_name(library_program(), target, &subject));
	if (!scenario_parse(&scenario, &subject, text, error))
		fail_msg("%s: %s", text, error);
	assert_in_range(scenario.threads, 1, EVENT_THREADS - 1);

	nr_set_up = 0;
	begin_execution();
	/* Neither variant reuses memory, so an address stands for one object. */
	execution_prepare(&subject, &scenario,
			  variant_suits(steady, &subject) ? steady : &variants[VARIANT_QUARANTINE]);
	assert_int_equal(machine.failure.kind, FAILURE_NONE);
	nr_set_up = execution.count;
	execution.words = scenario.words;

	visitor = visit;
	sharing = (struct sharing){};
	search = (struct search){
		.bound = preemptions,
		.sharing = &sharing,
		.max_work = UINT64_MAX,
		.deadline_ns = UINT64_MAX,
		.on_execution = end_execution,
	};
	search_run(&search);
	machine.tracer = NULL;
	return !search.finding.failure && search.finished && search.completed;
}
