// SPDX-License-Identifier: GPL-2.0
/* The table of the models that are built into the tool. */
#include "prove/shipped.h"

#include <string.h>

#include "util/embed.h"

#define MODEL(name, file) EMBED_TEXT(name, "prove/models/" file ".lfm")

MODEL(treiber_model, "treiber");
MODEL(queue_model, "queue");
MODEL(ms_model, "ms");
MODEL(groves_model, "ms-groves");
MODEL(hide_tail_model, "ms-hide-tail");
MODEL(dglm_model, "ms-dglm");
MODEL(lazy_model, "ms-lazy");
MODEL(counted_model, "ms-counted");
MODEL(elimination_model, "elimination");
MODEL(rdcss_model, "rdcss");
MODEL(casn_model, "casn");
MODEL(lock_model, "lock");
MODEL(multiset_model, "multiset");
MODEL(two_lock_model, "two-lock");
MODEL(lock_coupling_model, "lock-coupling");
MODEL(mcs_model, "mcs-mutex");

const struct shipped shipped_models[] = {
	{ "treiber", treiber_model, "simulation, reduction  Treiber's stack" },
	{ "ms", ms_model, "simulation, reduction  Michael and Scott's queue" },
	{ "rdcss", rdcss_model,
	  "simulation             RDCSS, with Complete in one step and in two" },
	{ "casn", casn_model, "simulation             CASN of two words, with helping" },
	{ "elimination", elimination_model,
	  "simulation             the stack in which a pop completes a push" },
	{ "ms-dglm", dglm_model, "simulation             the queue whose head may pass its tail" },
	{ "ms-lazy", lazy_model,
	  "simulation             the queue whose enqueues leave the tail behind" },
	{ "ms-counted", counted_model,
	  "simulation             the queue with counted pointers, whose nodes are reused" },
	{ "ms-groves", groves_model, "reduction              Groves's version of the queue" },
	{ "ms-hide-tail", hide_tail_model,
	  "reduction              the queue again, by hiding Tail" },
	{ "multiset", multiset_model,
	  "reduction              a multiset with a lock for each slot" },
	{ "two-lock", two_lock_model, "reduction              the two-lock queue" },
	{ "lock-coupling", lock_coupling_model, "reduction              a sorted list, as a set" },
	{ "mcs-mutex", mcs_model, "reduction              Mellor-Crummey and Scott's lock" },
	{ "queue", queue_model, NULL },
	{ "lock", lock_model, NULL },
	{},
};

const struct shipped *shipped_find(const char *name)
{
	for (const struct shipped *model = shipped_models; model->name; model++)
		if (!strcmp(model->name, name))
			return model;
	return NULL;
}
