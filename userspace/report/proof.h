/* SPDX-License-Identifier: GPL-2.0 */
/* The outcome of a proof, as text or as JSON. */
#ifndef LFBENCH_REPORT_PROOF_H
#define LFBENCH_REPORT_PROOF_H

#include <jansson.h>

#include "prove/obligations/prover.h"
#include "util/compiler.h"

/**
 * struct proof_report - a finished proof to report
 * @model: its name, safe to print
 * @prover: has run the proof
 * @plain: has run it again without instantiation, or is NULL
 * @seconds: how long @prover took
 * @refuted: a run of the algorithm has gone wrong, whatever @prover says
 */
struct proof_report {
	const char *model;
	const struct prover *prover;
	const struct prover *plain;
	double seconds;
	bool refuted;
};

void proof_print(FILE *out, const struct proof_report *report);
__must_check json_t *proof_json(const struct proof_report *report);

/* A query to the solver, for --smt. */
struct smt_query {
	const char *title;
	const char *script;
	enum answer answer;
};

/* An outfile_writer for a struct smt_query. The title and the answer become comments. */
int smt_query_write(FILE *out, const void *context);

/* Prints the name and summary of each shipped model that has a proof. */
void proof_print_models(FILE *out);

#endif
