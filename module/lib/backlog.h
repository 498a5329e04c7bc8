/* SPDX-License-Identifier: GPL-2.0 */
/* The accounts behind the cap on retired memory, which all pools share. */
#ifndef _LF_BACKLOG_H
#define _LF_BACKLOG_H

#include <linux/types.h>

void lf_backlog_add(unsigned int cpu, unsigned long bytes);
void lf_backlog_sub(unsigned int cpu, unsigned long bytes);
void lf_backlog_add_idle(unsigned int cpu, long bytes);
bool lf_backlog_has_room(unsigned int cpu, unsigned long bytes);
bool lf_backlog_high(unsigned int cpu);
bool lf_backlog_high_anywhere(void);
void lf_backlog_count_allocations(unsigned int objects);

#endif /* _LF_BACKLOG_H */
