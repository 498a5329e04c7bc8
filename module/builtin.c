// SPDX-License-Identifier: GPL-2.0
/* Registers the targets that come with the module. */
#include "baselines/baselines.h"
#include "builtin.h"

/* Unregisters those of @list that come before @end. */
static void lfb_unregister_list(const struct lfbench_target *const *list,
				const struct lfbench_target *end)
{
	for (; *list != end; list++)
		lfbench_unregister(*list);
}

static int lfb_register_list(const struct lfbench_target *const *list)
{
	const struct lfbench_target *const *target;
	int err;

	for (target = list; *target; target++) {
		err = lfbench_register(*target);
		if (err) {
			lfb_unregister_list(list, *target);
			return err;
		}
	}
	return 0;
}

int lfb_builtin_register(void)
{
	int err = lfb_register_list(lfb_library_targets);

	if (err)
		return err;
	err = lfb_register_list(lfb_baseline_targets);
	if (err)
		lfb_unregister_list(lfb_library_targets, NULL);
	return err;
}

void lfb_builtin_unregister(void)
{
	lfb_unregister_list(lfb_baseline_targets, NULL);
	lfb_unregister_list(lfb_library_targets, NULL);
}
