/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Bounded exponential backoff, for the loser of a compare-and-swap.
 *
 * lf_backoff() does not pause after an operation's first loss, nor once its pauses
 * have added up to a limit.  It only spins, so it suits any context and leaves a
 * lock-free algorithm lock-free.  One limit serves all users.
 *
 * Ordering: none.  lf_backoff() is not a memory barrier.
 */
#ifndef _LFBENCH_BACKOFF_H
#define _LFBENCH_BACKOFF_H

#include <lfbench/kernel_version.h>

#include <linux/compiler.h>

#define LF_BACKOFF_DEFAULT_LIMIT 2048

/**
 * struct lf_backoff - the state of one operation; starts zeroed
 * @spins: how much of the limit it has used, in cpu_relax() calls
 */
struct lf_backoff {
	unsigned int spins;
};

__cold void lf_backoff(struct lf_backoff *backoff);
unsigned int lf_backoff_set_limit(unsigned int spins);

#endif /* _LFBENCH_BACKOFF_H */
