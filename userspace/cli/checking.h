/* SPDX-License-Identifier: GPL-2.0 */
/* Reading one history, checking it and reporting, for both "check" and "run --check". */
#ifndef LFBENCH_CLI_CHECKING_H
#define LFBENCH_CLI_CHECKING_H

#include "check/check.h"
#include "cli/cli.h"
#include "history/read.h"

/**
 * struct checking - one check
 * @name: the file or target that the history comes from, safe to print
 * @recorded: @name is a target
 * @alone: it was made by one thread on purpose, so a lack of overlap is no news
 * @reading: how to read the history
 * @limits: how to check it; a limit of 0 gets the tool's default
 * @json: the object to add the result to, for the caller to print; or NULL to print text
 * @html: the file to draw the history in, or NULL
 */
struct checking {
	const char *name;
	bool recorded;
	bool alone;
	struct read_options reading;
	struct check_options limits;
	json_t *json;
	const char *html;
};

/**
 * checking_run() - do a check
 * @job: the check
 * @in: the history
 *
 * Return: the exit code. An error has been printed.
 */
__must_check enum cli_exit checking_run(const struct checking *job, FILE *in);

/* Parse the value of --timeout or --memory, as the functions of cli/options.h would. */
__must_check bool checking_take_timeout(struct check_options *limits, const char *text);
__must_check bool checking_take_memory(struct check_options *limits, const char *text);

#endif
