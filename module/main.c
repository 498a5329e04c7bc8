// SPDX-License-Identifier: GPL-2.0
/* The module's init and exit functions, and the parameters of reclamation. */
#include <linux/cpuhotplug.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/sizes.h>

#include <lfbench/reclaim.h>

#include "builtin.h"
#include "harness/control.h"
#include "harness/debugfs.h"
#include "harness/params.h"
#include "harness/threads.h"
#include "lib/lib.h"

static unsigned int retired_cap_mb = LF_DEFAULT_CAP_MB;
static bool recycle = true;
static enum cpuhp_state lfb_hotplug_state;

/* Whatever was asked for, all CPUs together may retire a quarter of the memory. */
static void lfb_apply_cap(void)
{
	const u64 share = (u64)(totalram_pages() / 4 / num_present_cpus()) << PAGE_SHIFT;

	lf_reclaim_set_cap(
		min3((u64)retired_cap_mb * SZ_1M, max_t(u64, share, SZ_1M), (u64)LONG_MAX));
}

static int lfb_set_cap(const char *text, const struct kernel_param *param)
{
	int err = param_set_uint_minmax(text, param, 1, SZ_1M);

	if (!err)
		lfb_apply_cap();
	return err;
}

static const struct kernel_param_ops lfb_cap_ops = { .set = lfb_set_cap, .get = param_get_uint };
module_param_cb(retired_cap_mb, &lfb_cap_ops, &retired_cap_mb, 0644);
MODULE_PARM_DESC(retired_cap_mb, "Cap on each CPU's memory that awaits RCU, in MiB (default 64)");

module_param(recycle, bool, 0444);
MODULE_PARM_DESC(recycle, "Reuse objects; if off, free them so that KASAN sees late accesses");

static int __init lfb_init(void)
{
	int err;

	lfb_apply_cap();
	lf_set_observer(&lfb_threads_observer);
	lf_start_metering();
	err = lf_lib_init(LF_DEFAULT_BATCH, recycle);
	if (err)
		return err;

	err = cpuhp_setup_state_nocalls(CPUHP_BP_PREPARE_DYN, "lfbench:dead", NULL,
					lf_lib_cpu_dead);
	if (err < 0)
		goto exit_lib;
	lfb_hotplug_state = err;

	err = lfb_builtin_register();
	if (err)
		goto remove_hotplug;
	err = lfb_control_init();
	if (err)
		goto unregister_targets;
	err = lfb_params_init();
	if (err)
		goto exit_control;
	lfb_debugfs_init();
	return 0;

exit_control:
	lfb_control_exit();
unregister_targets:
	lfb_builtin_unregister();
remove_hotplug:
	cpuhp_remove_state_nocalls(lfb_hotplug_state);
exit_lib:
	lf_lib_exit();
	return err;
}
module_init(lfb_init);

static void __exit lfb_exit(void)
{
	lfb_debugfs_exit();
	lfb_control_exit();
	lfb_builtin_unregister();
	cpuhp_remove_state_nocalls(lfb_hotplug_state);
	lf_lib_exit();
}
module_exit(lfb_exit);

MODULE_DESCRIPTION("Lock-free structures, and a harness that measures and checks them");
MODULE_LICENSE("GPL");
