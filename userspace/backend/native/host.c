// SPDX-License-Identifier: GPL-2.0
/* Replaces the module's main.c and control.c in a native run. */
#include "backend/native/host.h"

#include "backend/native/native.h"
#include "baselines/baselines.h"
#include "harness/results.h"
#include "harness/threads.h"
#include "lib/lib.h"

u64 shim_available_bytes;
struct lfb_run *host_last_run;

static struct lfb_run *active;
static const struct window *its_window;
static bool cancelled;

/* Those of the baselines that are not the kernel's own structures. */
static const struct lfbench_target *const baselines[] = {
	&lfb_spin_stack,    &lfb_spin_queue,  &lfb_spin_words, &lfb_spin_pool, &lfb_spin_map,
	&lfb_spin_snapshot, &lfb_spin_rwlock, &lfb_null,       &lfb_faa,       NULL,
};

static bool register_all(const struct lfbench_target *const *list)
{
	while (list && *list) {
		if (lfbench_register(*list++))
			return false;
	}
	return true;
}

bool native_start(void)
{
	shim_find_cpus();
	shim_start_threads();
	lf_set_observer(&lfb_threads_observer);
	lf_start_metering();
	return !lf_lib_init(LF_DEFAULT_BATCH, true) && register_all(lfb_library_targets) &&
	       register_all(baselines) && register_all(native_extra_targets);
}

/* The cap is for each thread here. Together they may retire a quarter of the memory. */
static void set_cap(const struct lfb_config *config)
{
	const u64 threads = max_t(u64, config->threads, num_online_cpus());

	lf_reclaim_set_cap(
		clamp_t(u64, shim_available_bytes / 4 / threads, SZ_1M, LF_DEFAULT_CAP_MB * SZ_1M));
}

static void pause_run(struct lfb_run *run, bool before)
{
	char cpus[CPU_SETSIZE * sizeof("1023,")] = "";

	lfb_run_show_cpus(run, &(struct seq_file){ .buf = cpus, .size = sizeof(cpus) - 1 });
	if (before)
		its_window->open(cpus);
	else
		its_window->close();
}

static int execute(struct lfb_run *run, char *words)
{
	int err = lfb_config_parse(&run->config, words, &run->error);

	if (err)
		return err;
	if (run->config.irq_us)
		return lfb_fail(&run->error, -EINVAL,
				"irq_us: there are no interrupts with --native");
	run->pause = its_window ? pause_run : NULL;
	set_cap(&run->config);
	err = lfb_run_prepare(run);
	if (err)
		return err;

	xchg(&active, run);
	if (READ_ONCE(cancelled))
		lfb_run_stop(run);
	err = lfb_run_execute(run);
	xchg(&active, NULL);
	return err;
}

bool native_run(char *words, const struct window *window, uint64_t available_bytes,
		char error[NATIVE_ERROR_SIZE])
{
	struct lfb_run *run = lfb_run_new();
	static u64 runs;

	lfb_run_put(host_last_run);
	host_last_run = NULL;
	its_window = window;
	shim_available_bytes = available_bytes;
	if (!run || execute(run, words)) {
		strscpy(error, run ? run->error.text : "out of memory", NATIVE_ERROR_SIZE);
		lfb_run_put(run);
		return false;
	}
	run->number = ++runs;
	host_last_run = run;
	return true;
}

void native_cancel(void)
{
	struct lfb_run *run = READ_ONCE(active);

	WRITE_ONCE(cancelled, true);
	if (run)
		lfb_run_stop(run);
}
