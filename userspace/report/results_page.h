/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LFBENCH_REPORT_RESULTS_PAGE_H
#define LFBENCH_REPORT_RESULTS_PAGE_H

#include <jansson.h>
#include <stdio.h>

/* Writes the page of "lfbench report". The caller checks the stream's error flag. */
void results_page_write(FILE *out, const json_t *points);

#endif
