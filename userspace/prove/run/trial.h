/* SPDX-License-Identifier: GPL-2.0 */
/* Running an algorithm of a model on one small scenario after another, until one shows a flaw. */
#ifndef LFBENCH_PROVE_RUN_TRIAL_H
#define LFBENCH_PROVE_RUN_TRIAL_H

#include "prove/run/schedule.h"

/**
 * struct trial - what to run, and what came of it
 * @model: the model
 * @algorithm: one of its algorithms
 * @clients: the scenarios; if there are none, they are generated
 * @samples: about how many to generate of each shape
 * @timeout_ns: the time for all of them, or 0
 * @quota: the work for all of them, or 0. Unlike time, it runs out at the same point on any machine
 * @schedule: the flaw, or NULL
 * @explored: how many scenarios were run in every way
 * @cut_off: how many outgrew the domain
 * @unfinished: how many ran out of time, work or memory, or were never begun
 * @left_out: how many more ran out of work, but are not required for a pass
 * @impossible: how many have no instance that satisfies the axioms and init
 * @states: how many there were in all
 * @returns: some call has returned
 * @out_of_memory: some scenario did
 */
struct trial {
	const struct model *model;
	const struct system *algorithm;
	struct clients clients;
	unsigned int samples;
	uint64_t timeout_ns;
	uint64_t quota;

	const struct model_schedule *schedule;
	unsigned int explored;
	unsigned int cut_off;
	unsigned int unfinished;
	unsigned int left_out;
	unsigned int impossible;
	uint64_t states;
	bool returns;
	bool out_of_memory;
};

void trial_run(struct trial *trial);
/* Why a trial that has found no flaw is no pass, or NULL if it is one. */
const char *trial_doubt(const struct trial *trial);

#endif
