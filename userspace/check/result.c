// SPDX-License-Identifier: GPL-2.0
#include "check/result.h"

#include <errno.h>
#include <stdlib.h>

#include "check/timeline.h"

int result_convict(struct check_result *result, enum check_reason reason, const uint32_t *culprits,
		   uint32_t count)
{
	result->culprits = reallocarray(NULL, count, sizeof(*culprits));
	if (!result->culprits)
		return -ENOMEM;
	for (uint32_t i = 0; i < count; i++) {
		if (culprits[i] != NO_OP)
			result->culprits[result->nr_culprits++] = culprits[i];
	}
	result->verdict = VERDICT_NOT_LINEARIZABLE;
	result->reason = reason;
	return 0;
}

void check_result_free(struct check_result *result)
{
	free(result->culprits);
	result->culprits = NULL;
	result->nr_culprits = 0;

	free(result->witness);
	result->witness = NULL;
	result->nr_witness = 0;

	for (uint32_t i = 0; i < result->impasse.nr_refusals; i++)
		free(result->impasse.refusals[i].why);
	free(result->impasse.refusals);
	free(result->impasse.prefix);
	free(result->impasse.state);
	result->impasse = (struct check_impasse){ 0 };
}
