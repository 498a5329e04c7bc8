/* SPDX-License-Identifier: GPL-2.0 */
/* How a checker records a violation. */
#ifndef LFBENCH_CHECK_RESULT_H
#define LFBENCH_CHECK_RESULT_H

#include "check/check.h"

/**
 * result_convict() - record a violation
 * @result: a result that has no culprits yet
 * @reason: the kind of violation
 * @culprits: the operations that convict, which are copied, leaving out any %NO_OP
 * @count: the length of @culprits, not 0
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int result_convict(struct check_result *result, enum check_reason reason,
				const uint32_t *culprits, uint32_t count);

/**
 * result_free_impasse() - release an explanation, leaving only the stuck operation
 * @impasse: the explanation
 */
void result_free_impasse(struct check_impasse *impasse);

#endif /* LFBENCH_CHECK_RESULT_H */
