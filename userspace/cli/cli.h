/* SPDX-License-Identifier: GPL-2.0 */
/* What every subcommand shares: exit codes, and results on stdout. */
#ifndef LFBENCH_CLI_CLI_H
#define LFBENCH_CLI_CLI_H

#include "cli/options.h"
#include "util/compiler.h"
#include "util/log.h"

/**
 * enum cli_exit - the tool's exit codes
 * @CLI_OK: all is well
 * @CLI_VIOLATION: a structure misbehaved
 * @CLI_ERROR: bad input or environment
 * @CLI_UNDECIDED: a check gave up
 */
enum cli_exit {
	CLI_OK = 0,
	CLI_VIOLATION = 1,
	CLI_ERROR = 2,
	CLI_UNDECIDED = 3,
};

/**
 * cli_worst() - combine the outcomes of two pieces of work
 * @a: one outcome
 * @b: the other
 *
 * Return: the more severe one, in the order error, violation, undecided, success.
 */
__must_check enum cli_exit cli_worst(enum cli_exit a, enum cli_exit b);

/**
 * cli_flush() - push stdout out, and say so once if anything written to it was lost
 *
 * main() does this last, so a subcommand needs it only to stop long work early.
 *
 * Return: CLI_OK or CLI_ERROR.
 */
__must_check enum cli_exit cli_flush(void);

/* The subcommands. main() has parsed the command line, and has dealt with --help. */
__must_check enum cli_exit cmd_check(const struct options *options);
__must_check enum cli_exit cmd_compare(const struct options *options);
__must_check enum cli_exit cmd_explore(const struct options *options);
__must_check enum cli_exit cmd_list(const struct options *options);
__must_check enum cli_exit cmd_new(const struct options *options);
__must_check enum cli_exit cmd_profile(const struct options *options);
__must_check enum cli_exit cmd_prove(const struct options *options);
__must_check enum cli_exit cmd_report(const struct options *options);
__must_check enum cli_exit cmd_run(const struct options *options);
__must_check enum cli_exit cmd_sweep(const struct options *options);
__must_check enum cli_exit cmd_torture(const struct options *options);

/* The part of cmd_explore() that is for operands whose names end in .lfm. */
__must_check bool names_a_model(const struct options *options);
__must_check enum cli_exit explore_models(const struct options *options);

#endif
