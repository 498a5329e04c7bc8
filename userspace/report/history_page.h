/* SPDX-License-Identifier: GPL-2.0 */
/* A checked history, as a web page. */
#ifndef LFBENCH_REPORT_HISTORY_PAGE_H
#define LFBENCH_REPORT_HISTORY_PAGE_H

#include <stdio.h>

#include "check/check.h"

/**
 * history_page_write() - write the page
 * @out: the stream, whose error flag the caller checks
 * @name: the file that the history came from, in UTF-8
 * @history: the history that was checked
 * @result: what the check found
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int history_page_write(FILE *out, const char *name, const struct history *history,
				    const struct check_result *result);

#endif /* LFBENCH_REPORT_HISTORY_PAGE_H */
