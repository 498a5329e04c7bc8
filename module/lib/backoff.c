// SPDX-License-Identifier: GPL-2.0
#include <linux/atomic.h>
#include <linux/cache.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/processor.h>

#include <lfbench/backoff.h>
#include <lfbench/probe.h>

/* Long enough for the winner to finish several operations while it owns the cache line. */
#define LF_BACKOFF_FIRST 64U

static unsigned int lf_backoff_limit __read_mostly = LF_BACKOFF_DEFAULT_LIMIT;

/**
 * lf_backoff() - count a failed swap and pause, twice as long as last time
 * @backoff: the operation's state
 *
 * Context: any but NMI.
 */
void lf_backoff(struct lf_backoff *backoff)
{
	unsigned int limit = READ_ONCE(lf_backoff_limit);
	unsigned int spins = max(2 * backoff->spins, LF_BACKOFF_FIRST);

	lf_count(LF_EVENT_FAILED_SWAP);
	backoff->spins = min(spins, limit);
	for (spins = backoff->spins; spins; spins--)
		cpu_relax();
}
EXPORT_SYMBOL_GPL(lf_backoff);

/**
 * lf_backoff_set_limit() - set the longest pause
 * @spins: in cpu_relax() calls; 0 switches backoff off
 *
 * Context: any.
 * Return: the previous limit.
 */
unsigned int lf_backoff_set_limit(unsigned int spins)
{
	return xchg(&lf_backoff_limit, spins);
}
EXPORT_SYMBOL_GPL(lf_backoff_set_limit);
