/* SPDX-License-Identifier: GPL-2.0 */
/* Showing that a formula puts no bound on the number of values of a type. */
#ifndef LFBENCH_PROVE_OBLIGATIONS_GROWTH_H
#define LFBENCH_PROVE_OBLIGATIONS_GROWTH_H

#include "prove/obligations/prover.h"

/**
 * check_growth() - show that a finite structure in which a formula holds can take one more value
 * @prover: the prover, in which the outcome is not recorded
 * @obligation: what is given is the formula. The axioms are not added to it
 * @source: a symbol for any value but null, which the new one is modelled on
 * @trait: is true of @source, and must be true of the new value too
 * @running: if not NULL, a state whose maps have their initial value for the new one
 *
 * Return: OUTCOME_PROVED if it can. By induction, any number of values then have @trait if one has.
 */
__must_check enum outcome check_growth(struct prover *prover, struct obligation obligation,
				       const struct term *source, const struct term *trait,
				       const struct state *running);

/* Whether @formula has a quantifier over @type. */
bool quantifies_over(const struct term *formula, const struct type *type);

#endif
