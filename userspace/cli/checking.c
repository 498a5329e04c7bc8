// SPDX-License-Identifier: GPL-2.0
/* Reads one history, checks it and has the verdict printed. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "backend/headroom.h"
#include "backend/run.h"
#include "check/check.h"
#include "check/threads.h"
#include "cli/checking.h"
#include "history/read.h"
#include "report/history_page.h"
#include "report/progress.h"
#include "report/verdict.h"
#include "report/verdict_json.h"
#include "util/outfile.h"

#define MIB_SHIFT 20

/* @clash says which two operations one thread had in progress at once, if it has a cause. */
struct checked {
	const char *name;
	struct history history;
	struct read_notes notes;
	struct read_error clash;
	struct check_result result;
};

/* Half of what is left, since the cap counts neither the timeline nor the allocator's waste. */
static size_t default_memory(void)
{
	const uint64_t share = headroom("") / 2;

	return MAX(1U << MIB_SHIFT, MIN(share, CHECK_DEFAULT_MEMORY));
}

static bool load(const struct checking *job, FILE *in, struct checked *checked)
{
	const struct read_options reading = {
		.model = job->options->model,
		.init = job->options->init,
		.independent = job->options->independent.index,
		.notes = &checked->notes,
	};
	struct progress progress;
	struct read_error error;
	int err;

	progress_start(&progress, "reading", job->name, in);
	err = history_read(&checked->history, in, &reading, &error);
	progress_stop(&progress);
	if (!err)
		return true;
	if (!error.line)
		log_error("%s: %s%s", job->name, job->recorded ? "the history: " : "", error.cause);
	else if (job->recorded)
		log_error("%s: line %" PRIu32 " of the history: %s", job->name, error.line,
			  error.cause);
	else
		log_error("%s:%" PRIu32 ": %s", job->name, error.line, error.cause);
	return false;
}

/* With no memory for this, there is none for the check either, which then says so. */
static void find_clash(struct checked *checked)
{
	const struct op *ops = checked->history.ops;
	uint32_t pair[2];

	if (!checked->notes.timed_threads || find_thread_overlap(&checked->history, pair) <= 0)
		return;
	checked->clash.line = ops[pair[1]].line;
	snprintf(checked->clash.cause, sizeof(checked->clash.cause),
		 "thread %u has two operations in progress at once, on lines %u and %u, "
		 "so the timestamps or the thread numbers are wrong",
		 (unsigned int)ops[pair[1]].thread, (unsigned int)ops[pair[0]].line,
		 checked->clash.line);
}

static void note_progress(const struct check_progress *search, void *progress)
{
	progress_count(progress, search->explained, search->operations);
}

static void decide(const struct checking *job, struct checked *checked)
{
	struct progress progress;
	const struct check_options options = {
		.timeout_ns = job->options->timeout_ms * 1000000,
		/* The default is taken only now, when the history has its own share. */
		.max_bytes = job->options->max_bytes ?: default_memory(),
		.search_only = job->options->search,
		.witness = job->options->witness,
		.progress = note_progress,
		.context = &progress,
	};

	progress_start(&progress, "checking", job->name, NULL);
	check_history(&checked->history, &options, &checked->result);
	progress_stop(&progress);
}

/*
 * A file that can be read in two ways has a verdict only if both give it. If just one is
 * undecided, that is the one to report.
 */
static bool readings_agree(const struct checking *job, struct checked *plain)
{
	struct history *other = plain->history.keyed_reading;
	struct checked keyed = { .history = *other };
	bool agree;

	decide(job, &keyed);
	agree = keyed.result.verdict == plain->result.verdict;
	if (keyed.result.verdict == VERDICT_UNDECIDED) {
		plain->history.keyed_reading = NULL;
		*other = plain->history;
		plain->history = keyed.history;
		plain->history.keyed_reading = other;
		check_result_free(&plain->result);
		plain->result = keyed.result;
		return true;
	}
	agree |= plain->result.verdict == VERDICT_UNDECIDED;
	if (!agree)
		log_error("%s: it can be read in two ways: it is %s if its values name keys, as in "
			  "[KEY VALUE], and %s if they do not; use --independent yes or no",
			  job->name, verdict_name(keyed.result.verdict),
			  verdict_name(plain->result.verdict));
	check_result_free(&keyed.result);
	return agree;
}

static int write_page(FILE *out, const void *context)
{
	const struct checked *checked = context;

	return history_page_write(out, checked->name, &checked->history, &checked->result);
}

/* A run's object has warnings of its own, which these join. */
static int warn(const struct checking *job, const struct read_error *warning)
{
	if (job->recorded)
		log_warning("%s: line %" PRIu32 " of the history: %s", job->name, warning->line,
			    warning->cause);
	else
		log_warning("%s:%" PRIu32 ": %s", job->name, warning->line, warning->cause);
	if (!job->json)
		return 0;
	if (!json_object_get(job->json, "warnings"))
		json_object_set_new(job->json, "warnings", json_array());
	return json_array_append_new(json_object_get(job->json, "warnings"),
				     json_sprintf("line %" PRIu32 ": %s", warning->line,
						  warning->cause));
}

static int warn_of_input(const struct checking *job, const struct checked *checked)
{
	int err = 0;

	for (unsigned int i = 0; i < checked->notes.nr_warnings; i++)
		err |= warn(job, &checked->notes.warnings[i]);
	return *checked->clash.cause ? warn(job, &checked->clash) | err : err;
}

static enum cli_exit report(const struct checking *job, const struct checked *checked)
{
	const int err = warn_of_input(job, checked);
	enum cli_exit status = CLI_OK;

	if (job->summary)
		run_check_summarize(job->summary, &checked->result);
	if (!job->json && !job->quiet) {
		verdict_print(stdout, job->name, &checked->history, &checked->result);
		if (*checked->clash.cause && checked->result.verdict == VERDICT_NOT_LINEARIZABLE)
			printf("\n  the violation may come from the recording: %s\n",
			       checked->clash.cause);
		status = cli_flush();
	} else if (job->json &&
		   (err || verdict_to_json(job->json, &checked->history, &checked->result))) {
		/* Half a result must not pass for a whole one. */
		json_object_del(job->json, "verdict");
		log_error("%s: %s", job->name, strerror(ENOMEM));
		status = CLI_ERROR;
	}
	if (!job->alone)
		verdict_warn(stderr, job->name, &checked->result);
	if (job->html && !outfile_write(job->html, write_page, checked))
		status = CLI_ERROR;
	return status;
}

enum cli_exit checking_run(const struct checking *job, FILE *in)
{
	static const enum cli_exit exit_codes[] = {
		[VERDICT_UNDECIDED] = CLI_UNDECIDED,
		[VERDICT_LINEARIZABLE] = CLI_OK,
		[VERDICT_NOT_LINEARIZABLE] = CLI_VIOLATION,
	};
	struct checked checked = { .name = job->name };
	enum cli_exit status;

	if (!load(job, in, &checked))
		return CLI_ERROR;
	find_clash(&checked);
	decide(job, &checked);
	if (checked.history.keyed_reading && !readings_agree(job, &checked))
		status = CLI_ERROR;
	else
		status = cli_worst(exit_codes[checked.result.verdict], report(job, &checked));
	check_result_free(&checked.result);
	history_free(&checked.history);
	return status;
}
