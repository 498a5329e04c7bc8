/* SPDX-License-Identifier: GPL-2.0 */
/* The outcome of running a model on small instances, as text or as JSON. */
#ifndef LFBENCH_REPORT_TRIAL_H
#define LFBENCH_REPORT_TRIAL_H

#include <jansson.h>

#include "prove/run/trial.h"

/* @model is its name, safe to print. */
void trial_print(FILE *out, const char *model, const struct trial *trial);
/* What @trial adds to the report of a proof, all of whose obligations hold if it is @closed. */
void trial_print_after_proof(FILE *out, const struct trial *trial, bool closed);
__must_check json_t *trial_json(const char *model, const struct trial *trial);

#endif
