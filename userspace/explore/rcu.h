/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LFBENCH_EXPLORE_RCU_H
#define LFBENCH_EXPLORE_RCU_H

#include <stdint.h>

void rcu_reset(void);

/* Of the callbacks that are waiting, and whom for. */
uint64_t rcu_hash(void);

#endif
