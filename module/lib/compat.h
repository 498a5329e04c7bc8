/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between kernels, so that the algorithms need no #ifdef. */
#ifndef _LF_COMPAT_H
#define _LF_COMPAT_H

#include <linux/rcupdate.h>

/* On a CPU whose callbacks are offloaded, a lazy call_rcu() can wait for ten seconds. */
#ifdef CONFIG_RCU_LAZY
#define lf_call_rcu call_rcu_hurry
#else
#define lf_call_rcu call_rcu
#endif

#endif /* _LF_COMPAT_H */
