// SPDX-License-Identifier: GPL-2.0
#include "targets.h"

const struct lfbench_target *const lfb_library_targets[] = {
	&lfb_treiber, &lfb_ms, &lfb_rdcss, &lfb_casn, NULL,
};
