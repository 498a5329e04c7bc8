/* SPDX-License-Identifier: GPL-2.0 */
/* The output of "lfbench list". The caller checks the stream for errors. */
#ifndef LFBENCH_REPORT_TARGETS_H
#define LFBENCH_REPORT_TARGETS_H

#include "backend/listing.h"

/* @from_source: they are those of a user's files, whatever their names. */
void targets_print(FILE *out, const struct target_list *targets, bool from_source);
void targets_print_json(FILE *out, const struct target_list *targets, bool from_source);

#endif
