/* SPDX-License-Identifier: GPL-2.0 */
/* A traced run as text, a line at a time. */
#ifndef _LFB_HISTORY_H
#define _LFB_HISTORY_H

#include <linux/seq_file.h>

/**
 * struct lfb_history - the private data of lfb_history_ops
 * @run: finished and traced; the opener sets this
 * @worker: whose record is next
 * @index: of that record
 */
struct lfb_history {
	struct lfb_run *run;
	unsigned int worker;
	unsigned long index;
};

extern const struct seq_operations lfb_history_ops;

#endif /* _LFB_HISTORY_H */
