// SPDX-License-Identifier: GPL-2.0
/*
 * Short pauses that grow within one operation, and long ones, called turns, that a CPU
 * gives only while it sees them being used.  See docs/reference/library.md.
 */
#include <linux/cache.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/percpu.h>
#include <linux/processor.h>
#include <linux/sched/clock.h>
#include <linux/smp.h>

#include <lfbench/probe.h>

#include "backoff.h"
#include "lib.h"

/* The pause after an operation's second loss, in cpu_relax() calls. */
#define LF_FIRST_SPINS 4U

/* A trial pause: long enough for the winner to fetch its cache lines and get up to speed. */
#define LF_TRIAL_NS 1000UL

/* A turn lasts this long for each spin of the limit, so 16 us by default. */
#define LF_TURN_NS_PER_SPIN 8UL

/*
 * A pause was used if it saw an operation this often, which is about the time that a
 * cache line takes to move.  Callers that come less often lose little by sharing.
 */
#define LF_USED_NS 80UL

/* The most losses between two trials, which keeps trials out of the 99.9th percentile. */
#define LF_MAX_TRIAL_GAP 255U

/**
 * struct lf_turns - what a CPU's pauses have shown.  It is only a hint, so being
 *	interrupted or moved does no harm.
 * @structure: where the last pause was.  It is only compared, and may be gone.
 * @used_ns: the length of that pause if it was used, or else 0
 * @ended_ns: when that pause ended
 * @gap: how many losses the next unused pause will put the following trial off by
 * @until_trial: how many losses are left before the next one
 */
struct lf_turns {
	const void *structure;
	unsigned long used_ns;
	unsigned long ended_ns;
	unsigned int gap;
	unsigned int until_trial;
};

struct static_key_false lf_metering = STATIC_KEY_FALSE_INIT;

static DEFINE_PER_CPU_ALIGNED(struct lf_turns, lf_turns);
static unsigned int lf_backoff_limit __read_mostly = LF_BACKOFF_DEFAULT_LIMIT;

/* The first loss is free, and each later pause is as long as all before it. */
static void lf_pause(struct lf_backoff *backoff)
{
	const unsigned int limit = READ_ONCE(lf_backoff_limit);
	unsigned int spins = min(backoff->spins, limit - min(backoff->spins, limit));

	backoff->spins += backoff->spins ? spins : LF_FIRST_SPINS;
	while (spins--)
		cpu_relax();
}

/* Spins until @wanted_ns after @began_ns, or the operation's @limit.  Returns the time. */
static unsigned long lf_pause_for(struct lf_backoff *backoff, unsigned int limit,
				  unsigned long began_ns, unsigned long wanted_ns)
{
	unsigned long now;

	do {
		cpu_relax();
		now = local_clock();
	} while (++backoff->spins < limit && now - began_ns < wanted_ns);
	return now;
}

static void lf_judge_pause(struct lf_turns *turns, unsigned long length_ns, long operations)
{
	const unsigned int gap = READ_ONCE(turns->gap);
	/* A clock that did not move shows nothing, and lost counts can take a meter back. */
	const bool used = length_ns && operations > (long)(length_ns / LF_USED_NS);

	WRITE_ONCE(turns->used_ns, used ? length_ns : 0);
	WRITE_ONCE(turns->until_trial, used ? 0 : gap);
	WRITE_ONCE(turns->gap, used ? 0 : min(2 * gap + 3, LF_MAX_TRIAL_GAP));
}

/**
 * lf_give_turn() - pause, if that lets another CPU work faster than both would together
 * @backoff: the state of an operation that has met another
 * @meter: is called before the pause and after it
 * @structure: for @meter
 *
 * Context: any but NMI.
 * Return: false if turns do not pay at present.
 */
bool lf_give_turn(struct lf_backoff *backoff, lf_meter_t *meter, const void *structure)
{
	const unsigned int limit = lf_is_metering() ? READ_ONCE(lf_backoff_limit) : 0;
	const unsigned long turn = limit * LF_TURN_NS_PER_SPIN;
	unsigned long began, ended, since, used, wanted, before;
	struct lf_turns *turns;
	unsigned int until_trial;

	if (backoff->spins >= limit)
		return false;
	turns = raw_cpu_ptr(&lf_turns);
	until_trial = READ_ONCE(turns->until_trial);
	if (until_trial) {
		WRITE_ONCE(turns->until_trial, until_trial - 1);
		return false;
	}

	began = local_clock();
	since = began - READ_ONCE(turns->ended_ns);
	used = READ_ONCE(turns->structure) == structure ? READ_ONCE(turns->used_ns) : 0;
	/* It is our turn.  Whoever has the cache line nearly always wins, so insist on it. */
	if (since < used / 2)
		return true;

	wanted = used && since < 2 * turn ? turn : min(LF_TRIAL_NS, turn);
	before = meter(structure);
	ended = lf_pause_for(backoff, limit, began, wanted);
	/* The rest of a pause that took far longer was spent preempted. */
	lf_judge_pause(turns, min(ended - began, 2 * wanted), meter(structure) - before);
	WRITE_ONCE(turns->ended_ns, ended);
	WRITE_ONCE(turns->structure, structure);
	/* An operation gives one turn at most. */
	if (wanted == turn)
		backoff->spins = limit;
	return true;
}

/* As lf_backoff(), for a structure with a meter. */
void lf_backoff_metered(struct lf_backoff *backoff, lf_meter_t *meter, const void *structure)
{
	lf_count(LF_EVENT_FAILED_SWAP);
	if (!lf_give_turn(backoff, meter, structure))
		lf_pause(backoff);
}

/**
 * lf_backoff() - count a lost race, and pause unless it is the first or the limit is used up
 * @backoff: the operation's state
 *
 * Context: any but NMI.
 */
void lf_backoff(struct lf_backoff *backoff)
{
	lf_count(LF_EVENT_FAILED_SWAP);
	lf_pause(backoff);
}
EXPORT_SYMBOL_GPL(lf_backoff);

/**
 * lf_backoff_set_limit() - set how long one retry loop may pause in all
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

/**
 * lf_start_metering() - have the structures count their operations, and give turns
 *
 * Context: process; may sleep.
 */
void lf_start_metering(void)
{
	static_branch_enable(&lf_metering);
}
