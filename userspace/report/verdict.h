/* SPDX-License-Identifier: GPL-2.0 */
/* The result of a check, in words. */
#ifndef LFBENCH_REPORT_VERDICT_H
#define LFBENCH_REPORT_VERDICT_H

#include <stdio.h>

#include "check/check.h"

/**
 * verdict_name() - "linearizable", "not-linearizable" or "undecided"
 * @verdict: the verdict
 */
const char *verdict_name(enum verdict verdict);

/**
 * verdict_print() - print "@name: verdict (counts)" and indented lines of evidence
 * @out: the stream, whose error flag the caller checks
 * @name: the file or target that the history came from
 * @history: the history that was checked
 * @result: what the check found
 */
void verdict_print(FILE *out, const char *name, const struct history *history,
		   const struct check_result *result);

/**
 * verdict_warn() - print a warning if a history passed with almost no concurrency in it
 * @out: the stream, usually stderr
 * @name: the file or target that the history came from
 * @result: what the check found
 */
void verdict_warn(FILE *out, const char *name, const struct check_result *result);

#endif /* LFBENCH_REPORT_VERDICT_H */
