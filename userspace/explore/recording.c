// SPDX-License-Identifier: GPL-2.0
/* The tracer that keeps each event. It runs on small stacks, so all other work is left for later. */
#include "explore/recording.h"

#include <stdlib.h>

/* Past this, plain accesses are dropped. The number of all other events is bounded. */
#define MAX_STEPS_WITH_PLAIN 20000

const char *recording_keep(struct recording *recording, char *text)
{
	return *array_push(recording->texts, recording->nr_texts) = text;
}

bool step_is_access(const struct step *step)
{
	return step->event >= TRACE_LOAD && step->event <= TRACE_PLAIN_WRITE;
}

bool step_writes(const struct step *step)
{
	return step_is_access(step) && step->event != TRACE_LOAD &&
	       step->event != TRACE_CMPXCHG_FAILED && step->event != TRACE_LOCK_BUSY &&
	       step->event != TRACE_PLAIN_READ;
}

bool step_is_disorder(const struct step *step)
{
	return step->event != TRACE_RACE && step->facts.disorder.is_known;
}

struct step *recording_find(const struct recording *recording, unsigned int serial)
{
	for (size_t i = 0; serial && i < recording->nr_steps; i++) {
		if (recording->steps[i].facts.serial == serial &&
		    step_is_access(&recording->steps[i]))
			return &recording->steps[i];
	}
	return NULL;
}

static bool is_wanted(const struct recording *recording, enum trace_event event,
		      unsigned int thread)
{
	/* The main thread's many accesses race with nothing. */
	if (thread == MAIN_THREAD)
		return event == TRACE_OP_RETURN || event == TRACE_ALLOC || event == TRACE_FREE ||
		       event == TRACE_LOG || event == TRACE_FAILURE;
	return recording->nr_steps < MAX_STEPS_WITH_PLAIN ||
	       (event != TRACE_PLAIN_READ && event != TRACE_PLAIN_WRITE && event != TRACE_RACE);
}

static void record(enum trace_event event, const struct facts *facts, void *context)
{
	struct recording *recording = context;
	struct step *step;

	if (!is_wanted(recording, event, facts->thread))
		return;
	step = array_push(recording->steps, recording->nr_steps);
	step->event = event;
	step->facts = *facts;
	if (facts->op)
		step->op = *facts->op;
	if (facts->message)
		step->facts.message = recording_keep(recording, xstrdup(facts->message));
	if (recording->program->from_source)
		call_stack_capture(&step->stack);
}

void recording_make(struct recording *recording, const struct replay *replay)
{
	*recording = (struct recording){ .program = replay->subject.program };
	recording->result = replay_run(replay, &(struct tracer){ record, .context = recording });
	for (size_t i = 0; i < recording->nr_steps; i++) {
		if (recording->steps[i].facts.op)
			recording->steps[i].facts.op = &recording->steps[i].op;
	}
	if (recording->program->from_source)
		recording_name(recording);
	recording_select(recording);
	/* A failure is always the last event. */
	if (recording->result.failure.kind)
		recording->result.failure.facts = recording->steps[recording->nr_steps - 1].facts;
}

void recording_free(struct recording *recording)
{
	while (recording->nr_texts)
		free(recording->texts[--recording->nr_texts]);
	free(recording->texts);
	free(recording->steps);
}
