// SPDX-License-Identifier: GPL-2.0
#include "check/check.h"

#include "check/model.h"
#include "check/search.h"

static const struct model *const models[NR_MODELS] = {
	[MODEL_STACK] = &stack_model,
	[MODEL_QUEUE] = &queue_model,
	[MODEL_WORDS] = &words_model,
};

static int decide(const struct history *history, const struct timeline *timeline,
		  const struct check_options *options, struct check_result *result)
{
	const struct model *model = models[history->model];

	if (model->decide && !options->search_only) {
		const int err = model->decide(history, timeline, result);

		if (err || result->verdict != VERDICT_UNDECIDED)
			return err;
	}
	result->method = METHOD_SEARCH;
	return search_history(history, timeline, model, options, result);
}

void check_history(const struct history *history, const struct check_options *options,
		   struct check_result *result)
{
	static const struct check_options defaults;
	struct timeline timeline;
	int err;

	*result = (struct check_result){ .operations = history->nr_ops };
	if (!history->nr_ops) {
		result->verdict = VERDICT_LINEARIZABLE;
		return;
	}

	err = timeline_build(&timeline, history);
	if (!err) {
		result->overlapped = timeline_overlapped(&timeline, history);
		err = decide(history, &timeline, options ? options : &defaults, result);
	}
	timeline_free(&timeline);
	if (err) {
		result->verdict = VERDICT_UNDECIDED;
		result->reason = REASON_NO_MEMORY;
	}
}
