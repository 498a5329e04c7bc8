/* SPDX-License-Identifier: GPL-2.0 */
/* A depth-first search of every schedule of one scenario, up to one preemption bound. */
#ifndef LFBENCH_EXPLORE_SEARCH_H
#define LFBENCH_EXPLORE_SEARCH_H

#include "explore/machine/schedule.h"

/**
 * struct finding - a failing execution
 * @failure: what went wrong, or %FAILURE_NONE
 * @preemptions: how many it took
 * @steps: how many steps it took
 * @plan: the choices that lead to it
 */
struct finding {
	enum failure_kind failure;
	unsigned int preemptions;
	unsigned int steps;
	struct plan plan;
};

static inline bool finding_is_shorter(unsigned int preemptions, unsigned int steps,
				      const struct finding *than)
{
	if (!than->failure)
		return true;
	return preemptions == than->preemptions ? steps < than->steps
						: preemptions < than->preemptions;
}

/**
 * struct search - a search, of the scenario that execution_prepare() was last given
 * @bound: the most preemptions, or %UNBOUNDED
 * @sharing: what earlier searches of the scenario have learnt, or NULL for no reduction
 * @max_work: give up after so many steps
 * @deadline_ns: or at this time of CLOCK_MONOTONIC
 * @on_history: if not NULL, called with each distinct history
 * @on_execution: if not NULL, called after each execution, however it ended
 * @schedules: out: how many were run
 * @work: out: how many steps they took
 * @completed: out: how many of those went to the end, and not just to a known state
 * @histories: out: how many distinct histories those had
 * @finished: out: every schedule within the bound is covered
 * @exhaustive: out: and there is none beyond it
 * @finding: out: the shortest failure
 */
struct search {
	unsigned int bound;
	struct sharing *sharing;
	uint64_t max_work;
	uint64_t deadline_ns;
	void (*on_history)(const struct history *history);
	void (*on_execution)(void);
	uint64_t schedules;
	uint64_t work;
	uint64_t completed;
	uint64_t histories;
	bool finished;
	bool exhaustive;
	struct finding finding;
};

void search_run(struct search *search);

#endif
