/* SPDX-License-Identifier: GPL-2.0 */
/* Guarding against a proof that holds only because its assumptions keep threads out. */
#ifndef LFBENCH_PROVE_OBLIGATIONS_THREADS_H
#define LFBENCH_PROVE_OBLIGATIONS_THREADS_H

#include "prove/obligations/prover.h"

/*
 * Shows that the assumptions allow any number of threads and objects, and that two threads can
 * both call each method. It is the last part of every proof, and is left out if another went wrong.
 */
void check_threads(struct prover *prover);

#endif
