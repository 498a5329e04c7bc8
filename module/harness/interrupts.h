/* SPDX-License-Identifier: GPL-2.0 */
/* Workers that have a timer for a thread, and make one operation in each of its interrupts. */
#ifndef _LFB_INTERRUPTS_H
#define _LFB_INTERRUPTS_H

struct lfb_worker;

/* For the thread that @worker is to interrupt, before and after its own work. */
void lfb_interrupts_start(struct lfb_worker *worker);
void lfb_interrupts_stop(struct lfb_worker *worker);

/* Outside task context: the worker whose interrupt this is, or NULL. */
struct lfb_worker *lfb_interrupting_worker(void);

#endif /* _LFB_INTERRUPTS_H */
