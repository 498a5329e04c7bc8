// SPDX-License-Identifier: GPL-2.0
/*
 * The knobs and the control file as module parameters, which can still be written
 * when the kernel is locked down.  They exist before the module's init function
 * runs and after its exit function, and unlike a debugfs file they do not hold it.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "control.h"
#include "knobs.h"
#include "params.h"

/* @early is what it was given before there was anything to apply it to. */
struct lfb_param {
	const char *name;
	char *early;
};

/* Protected by the module's parameter lock, as every @early is. */
static bool lfb_params_live;

static int lfb_param_apply(const struct lfb_param *param, char *text)
{
	const struct lfb_knob *knob = lfb_knob_by_name(param->name);

	return knob ? lfb_control_set(knob, strim(text)) : lfb_control_command(text);
}

static int lfb_param_write(const struct lfb_param *param, char *text)
{
	int err = lfb_control_check_length(param->name, strlen(text));

	if (err)
		return err;
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;
	/* A run can last a day, and "stop" must get in. */
	kernel_param_unlock(THIS_MODULE);
	err = lfb_param_apply(param, text);
	kernel_param_lock(THIS_MODULE);
	module_put(THIS_MODULE);
	return err;
}

static int lfb_param_set(const char *value, const struct kernel_param *kp)
{
	char *text = kstrdup(value, GFP_KERNEL);
	struct lfb_param *param = kp->arg;
	int err = 0;

	if (!text)
		return -ENOMEM;
	if (lfb_params_live)
		err = lfb_param_write(param, text);
	else
		swap(param->early, text);
	kfree(text);
	return err;
}

static int lfb_param_get(char *buffer, const struct kernel_param *kp)
{
	const struct lfb_param *param = kp->arg;
	const struct lfb_knob *knob = lfb_knob_by_name(param->name);
	int length;

	if (!lfb_params_live || !knob)
		return -EAGAIN;
	length = min_t(int, lfb_control_format_knob(knob, buffer, PAGE_SIZE - 1), PAGE_SIZE - 2);
	buffer[length] = '\n';
	return length + 1;
}

static void lfb_param_free(void *arg)
{
	const struct lfb_param *param = arg;

	kfree(param->early);
}

static const struct kernel_param_ops lfb_param_ops = {
	.set = lfb_param_set,
	.get = lfb_param_get,
	.free = lfb_param_free,
};

#define LFB_PARAM(its_name, mode, description)                                     \
	static struct lfb_param lfb_param_of_##its_name = { .name = #its_name };   \
	module_param_cb(its_name, &lfb_param_ops, &lfb_param_of_##its_name, mode); \
	MODULE_PARM_DESC(its_name, description);
#define LFB_KNOB_PARAM(name, ...) LFB_PARAM(name, 0600, "As the debugfs file of this name")
#define LFB_KNOB_ADDRESS(name, ...) &lfb_param_of_##name,

LFB_KNOBS(LFB_KNOB_PARAM, LFB_KNOB_PARAM, LFB_KNOB_PARAM)
LFB_PARAM(control, 0200, "As the debugfs file of this name, after the knobs")

int lfb_params_init(void)
{
	static struct lfb_param *const params[] = { LFB_KNOBS(LFB_KNOB_ADDRESS, LFB_KNOB_ADDRESS,
							      LFB_KNOB_ADDRESS) &
						    lfb_param_of_control };
	struct lfb_error error;
	int err = 0;
	size_t i;

	kernel_param_lock(THIS_MODULE);
	for (i = 0; !err && i < ARRAY_SIZE(params); i++)
		if (params[i]->early)
			err = lfb_param_apply(params[i], params[i]->early);
	lfb_params_live = !err;
	kernel_param_unlock(THIS_MODULE);

	if (err) {
		lfb_control_get_error(&error);
		pr_err("%s\n", error.text);
	}
	return err;
}
