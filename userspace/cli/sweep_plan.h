/* SPDX-License-Identifier: GPL-2.0 */
/* The command line of "lfbench sweep", and the points that it asks for. */
#ifndef LFBENCH_CLI_SWEEP_PLAN_H
#define LFBENCH_CLI_SWEEP_PLAN_H

#include <jansson.h>

#include "cli/run_options.h"

/**
 * struct sweep_plan - what to do
 * @run: the options that it shares with "lfbench run"
 * @points: an object for each, with "threads", "cpus" and any other knob that is varied, as text
 * @placement: its name
 * @repeats: runs of each target at each point
 * @output: the file for the results, or NULL for one named after the time
 * @csv: the same for CSV, or NULL for none
 * @append: they may exist
 */
struct sweep_plan {
	struct run_options run;
	json_t *points;
	const char *placement;
	uint64_t repeats;
	const char *output;
	const char *csv;
	bool append;
};

/* Returns false, with the reason printed, if it makes no sense. */
__must_check bool sweep_plan_parse(struct sweep_plan *plan, int argc, char **argv);

#endif
