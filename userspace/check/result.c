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

void result_free_impasse(struct check_impasse *impasse)
{
	for (uint32_t i = 0; i < impasse->nr_refusals; i++)
		free(impasse->refusals[i].why);
	free(impasse->refusals);
	free(impasse->prefix);
	free(impasse->state);
	*impasse = (struct check_impasse){ .stuck = impasse->stuck };
}

void check_result_free(struct check_result *result)
{
	free(result->culprits);
	result->culprits = NULL;
	result->nr_culprits = 0;

	free(result->witness);
	result->witness = NULL;
	result->nr_witness = 0;
	result_free_impasse(&result->impasse);
}
