/* SPDX-License-Identifier: GPL-2.0 */
/* What the library's host, the module or a program, calls to set it up. */
#ifndef _LF_LIB_H
#define _LF_LIB_H

#include <linux/compiler.h>
#include <linux/types.h>

#include <lfbench/probe.h>

#define LF_DEFAULT_BATCH 256
#define LF_DEFAULT_CAP_MB 64

/**
 * struct lf_observer - receives the calls of <lfbench/probe.h>
 * @count: called by lf_count()
 * @race_window: called by lf_race_window() with its address, while race windows are open
 * @reclaimed: called when RCU hands back a batch
 *
 * They run in the context of the operation or the callback, and must not sleep.
 */
struct lf_observer {
	void (*count)(enum lf_event event);
	void (*race_window)(unsigned long ip);
	void (*reclaimed)(const char *pool, unsigned int objects);
};

int __must_check lf_lib_init(unsigned int batch, bool recycle);
void lf_lib_exit(void);
long lf_lib_objects(void);
int lf_lib_cpu_dead(unsigned int cpu);
void lf_start_metering(void);

void lf_set_observer(const struct lf_observer *observer);
void lf_note_reclaimed(const char *pool, unsigned int objects);
void lf_open_race_windows(bool open);

#endif /* _LF_LIB_H */
