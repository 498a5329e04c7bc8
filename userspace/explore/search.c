// SPDX-License-Identifier: GPL-2.0
/* The loop that runs schedules until none is left, and keeps the shortest failure. */
#include "explore/search.h"

#include "explore/execution.h"
#include "explore/operations.h"
#include "explore/weak/digest.h"
#include "explore/weak/probe.h"
#include "util/clock.h"

#define SCHEDULES_PER_CLOCK_READ 256
/* How long to go on after a failure, for a shorter one. */
#define WORK_AFTER_FAILURE 2000000

static void keep(struct finding *finding)
{
	finding->failure = machine.failure.kind;
	finding->preemptions = scheduler.preemptions;
	finding->steps = machine.steps;
	schedule_copy_plan(&finding->plan);
}

static void count_completed(struct search *search, struct seen *histories)
{
	search->completed++;
	if (seen_visit(histories, hash_pair(operations_hash(), 0), 0))
		return;
	search->histories++;
	if (search->on_history)
		search->on_history(operations_history());
}

enum progress {
	PROGRESS_FINISHED,
	PROGRESS_STOPPED,
	PROGRESS_LEARNT, /* what has been explored may not all be possible */
};

static enum progress traverse(struct search *search, struct seen *histories)
{
	digest_begin_search();
	scheduler.plan.length = 0;
	scheduler.hit_bound = false;
	do {
		const uint64_t work = machine.work;

		if (search->work >= search->max_work ||
		    (search->schedules % SCHEDULES_PER_CLOCK_READ == 0 &&
		     monotonic_ns() >= search->deadline_ns))
			return PROGRESS_STOPPED;
		search->schedules++;
		if (execution_run()) {
			count_completed(search, histories);
		} else if (machine.failure.kind &&
			   finding_is_shorter(scheduler.preemptions, machine.steps,
					      &search->finding)) {
			if (probe_learn())
				return PROGRESS_LEARNT;
			if (!search->finding.failure)
				search->max_work = search->work + WORK_AFTER_FAILURE;
			keep(&search->finding);
			/* Each of these takes seconds, and no steps. */
			if (machine.failure.kind == FAILURE_PLAIN_LOOP && machine.from_source)
				return PROGRESS_STOPPED;
		}
		search->work += machine.work - work;
		if (search->on_execution)
			search->on_execution();
	} while (schedule_backtrack());
	return PROGRESS_FINISHED;
}

void search_run(struct search *search)
{
	struct seen states = {}, histories = {};
	struct sharing *sharing = search->sharing;
	const uint64_t max_work = search->max_work;
	enum progress progress;

	search->schedules = search->work = search->completed = search->histories = 0;
	search->finding.failure = FAILURE_NONE;
	scheduler.bound = search->bound;
	scheduler.sharing = sharing;
	scheduler.seen = &states;
	do {
		if (sharing)
			sharing->grew = false;
		progress = traverse(search, &histories);
		seen_free(&states);
		search->finished = progress == PROGRESS_FINISHED;
		if (progress == PROGRESS_LEARNT) {
			seen_free(&histories);
			search->histories = 0;
			search->finding.failure = FAILURE_NONE;
			search->max_work = max_work;
		}
	} while (progress == PROGRESS_LEARNT ||
		 (search->finished && !search->finding.failure && sharing && sharing->grew));
	search->exhaustive = search->finished && !scheduler.hit_bound;
	scheduler.seen = NULL;
	seen_free(&histories);
}
