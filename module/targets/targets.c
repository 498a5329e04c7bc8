// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>

#include "targets.h"

static const struct lfbench_target *const lfb_targets[] = {
	&lfb_treiber,
	&lfb_ms,
	&lfb_rdcss,
	&lfb_casn,
};

static void lfb_unregister_first(size_t count)
{
	while (count--)
		lfbench_unregister(lfb_targets[count]);
}

int lfb_targets_register(void)
{
	size_t i;
	int err;

	for (i = 0; i < ARRAY_SIZE(lfb_targets); i++) {
		err = lfbench_register(lfb_targets[i]);
		if (err) {
			lfb_unregister_first(i);
			return err;
		}
	}
	return 0;
}

void lfb_targets_unregister(void)
{
	lfb_unregister_first(ARRAY_SIZE(lfb_targets));
}
