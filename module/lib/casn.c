// SPDX-License-Identifier: GPL-2.0
/*
 * CASN, from Harris, Fraser and Pratt, "A practical multi-word compare-and-swap
 * operation" (2002).
 *
 * Phase 1 puts the descriptor in each word, in address order, by an RDCSS whose
 * control word is the descriptor's status; then it decides the status.  Phase 2
 * replaces the descriptor with the new values, or the old ones.
 *
 * The paper assumes a garbage collector.  Without one, a helper that is late
 * can make a descriptor reachable again after its owner has retired it: by
 * installing an RDCSS descriptor that points at its status, or by completing
 * one that was installed in time.  Three rules bound that:
 *
 * 1. Phase 1 is entered only by a reader that has seen the status undecided,
 *    and so began before the descriptor was retired.
 * 2. Whoever has been in phase 1 looks at the status again before leaving the
 *    RCU read-side critical section, and runs phase 2 if it is decided.
 * 3. Every attempt on a word has an RDCSS descriptor of its own.  A shared one
 *    could be installed twice, and a stale cmpxchg() would then apply it twice.
 *
 * By 1 and 2, the descriptor is unreachable for good one grace period after its
 * retirement.  A second one waits for the readers that found it meanwhile.
 *
 * The owner's first pass allocates no RDCSS descriptors.  The CASN descriptor has
 * all that one would hold, so under another tag, as a "claim", it serves for one in
 * each word.  That keeps to rule 3, since the pass tries each word once.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/rcupdate.h>

#include <lfbench/backoff.h>
#include <lfbench/casn.h>
#include <lfbench/probe.h>

#include "descriptor.h"

enum lf_casn_status {
	LF_CASN_UNDECIDED,
	LF_CASN_SUCCEEDED,
	LF_CASN_FAILED,
	LF_CASN_REFUSED, /* its owner ran out of memory */
};

struct lf_casn_desc {
	struct lf_object object;
	struct lf_word status;
	unsigned int count;
	struct lf_casn_entry entries[];
};

#define LF_CASN_POOL(words)                                                                   \
	{                                                                                     \
		.name = "lf_casn_" #words,                                                    \
		.size = sizeof(struct lf_casn_desc) + (words) * sizeof(struct lf_casn_entry), \
		.grace_periods = 2,                                                           \
	}

struct lf_pool lf_casn_pools[LF_CASN_SIZES] = {
	LF_CASN_POOL(2),
	LF_CASN_POOL(4),
	LF_CASN_POOL(8),
	LF_CASN_POOL(16),
};

static enum lf_casn_status lf_casn_status(const struct lf_casn_desc *desc)
{
	/* Pairs with lf_casn_decide(): whoever sees the outcome sees phase 1. */
	return smp_load_acquire(&desc->status.bits);
}

static void lf_casn_decide(struct lf_casn_desc *desc, enum lf_casn_status status)
{
	/*
	 * Linearization point of a success.  That of a failure is where the winner
	 * here found the wrong value.  Pairs with lf_casn_status(), and with the
	 * full barriers of __lf_rdcss() and lf_rdcss_help().
	 */
	if (cmpxchg(&desc->status.bits, LF_CASN_UNDECIDED, status) != LF_CASN_UNDECIDED) {
		/*
		 * lf_casn() is fully ordered even if a helper decides it: no CPU may find
		 * it undecided once the caller has moved on.  Pairs with the full barrier
		 * that such a CPU executes before lf_casn_read().
		 */
		smp_mb();
	}
}

static const struct lf_casn_entry *lf_casn_entry_of(const struct lf_casn_desc *desc,
						    const struct lf_word *word)
{
	const struct lf_casn_entry *entry = desc->entries;

	while (entry->word != word)
		entry++;
	return entry;
}

/* The second half of a claim's RDCSS.  Returns false, and is not fully ordered, if overtaken. */
static __always_inline bool lf_claim_complete(const struct lf_casn_desc *desc,
					      const struct lf_casn_entry *entry)
{
	const bool undecided = lf_casn_status(desc) == LF_CASN_UNDECIDED;
	unsigned long claim = lf_tagged(desc, LF_TAG_CLAIM);

	lf_race_window();
	return try_cmpxchg(&entry->word->bits, &claim,
			   undecided ? lf_tagged(desc, LF_TAG_CASN) : entry->old);
}

/*
 * Needs no barrier as lf_rdcss_help() does.  A claim that follows a success follows its phase 2,
 * so whoever finds it sees the status.  To miss a failure is harmless: the owner has yet to run
 * phase 2.
 */
static void lf_claim_help(const struct lf_word *word, unsigned long claim)
{
	const struct lf_casn_desc *desc = lf_untagged(claim);

	lf_count(LF_EVENT_HELP);
	lf_claim_complete(desc, lf_casn_entry_of(desc, word));
}

/* Phase 1.  Returns NULL once @desc is decided, the descriptor in its way, or an ERR_PTR(). */
static struct lf_casn_desc *lf_casn_acquire(struct lf_casn_desc *desc)
{
	struct lf_rdcss_args args = {
		.control = &desc->status,
		.expected = LF_CASN_UNDECIDED,
		.new = lf_tagged(desc, LF_TAG_CASN),
	};
	unsigned long found;
	unsigned int i = 0;
	int err;

	/* Rule 1. */
	if (lf_casn_status(desc) != LF_CASN_UNDECIDED) {
		/* Stands in for the barrier in lf_casn_decide(), and pairs as that does. */
		smp_mb();
		return NULL;
	}

	while (i < desc->count) {
		args.data = desc->entries[i].word;
		args.old = desc->entries[i].old;
		/* Rule 3. */
		err = __lf_rdcss(&args, &found);
		if (err)
			return ERR_PTR(err);
		if (lf_tag_of(found) == LF_TAG_CASN && found != args.new)
			return lf_untagged(found);
		if (found == args.old || found == args.new)
			i++;
		else if (lf_tag_of(found) == LF_TAG_CLAIM)
			lf_claim_help(args.data, found);
		else
			break;
	}
	lf_race_window();
	lf_casn_decide(desc, i == desc->count ? LF_CASN_SUCCEEDED : LF_CASN_FAILED);
	return NULL;
}

/* Phase 2, if @desc is decided. */
static __always_inline void lf_casn_release(const struct lf_casn_desc *desc)
{
	enum lf_casn_status status = lf_casn_status(desc);
	const struct lf_casn_entry *entry;

	if (status == LF_CASN_UNDECIDED)
		return;

	for (entry = desc->entries; entry < desc->entries + desc->count; entry++) {
		lf_race_window();
		/* Pairs with the load in __lf_rdcss_read(). */
		cmpxchg(&entry->word->bits, lf_tagged(desc, LF_TAG_CASN),
			status == LF_CASN_SUCCEEDED ? entry->new : entry->old);
	}
}

/* Takes @desc as far as it will go.  Returns what lf_casn_acquire() does. */
static struct lf_casn_desc *lf_casn_step(struct lf_casn_desc *desc)
{
	struct lf_casn_desc *obstacle = lf_casn_acquire(desc);

	/*
	 * Rule 2.  An RDCSS that acquires a word ends with a full barrier, so either we
	 * see the decision, or its maker sees the words that we acquired.
	 */
	lf_casn_release(desc);
	return obstacle;
}

/*
 * Finishes one operation: @desc, or the last of the chain that is in its way.
 * The chain climbs in address, so it ends; and forgetting it costs no stack.
 */
static int lf_casn_help(struct lf_casn_desc *desc)
{
	while (!IS_ERR_OR_NULL(desc)) {
		lf_count(LF_EVENT_HELP);
		desc = lf_casn_step(desc);
	}
	return PTR_ERR_OR_ZERO(desc);
}

/* The owner's first pass.  Returns false if it met a descriptor, and so has not finished. */
static bool lf_casn_first_pass(struct lf_casn_desc *desc)
{
	const struct lf_casn_entry *entry = desc->entries, *const end = entry + desc->count;
	unsigned long found;

	/* Until the first word holds it, nobody else knows of it, and so it is undecided. */
	found = cmpxchg(&entry->word->bits, entry->old, lf_tagged(desc, LF_TAG_CASN));
	while (found == entry->old && ++entry < end) {
		lf_race_window();
		/* Success orders the claim before the load of the status. */
		found = cmpxchg(&entry->word->bits, entry->old, lf_tagged(desc, LF_TAG_CLAIM));
		if (found == entry->old && !lf_claim_complete(desc, entry)) {
			/* For rule 2.  Pairs with the cmpxchg() in lf_casn_decide(). */
			smp_mb();
		}
	}
	if (lf_tag_of(found))
		return false;

	lf_race_window();
	lf_casn_decide(desc, entry == end ? LF_CASN_SUCCEEDED : LF_CASN_FAILED);
	lf_casn_release(desc);
	return true;
}

/* Finishes the caller's own @desc.  Returns the error, if any, that made it try to refuse. */
static int lf_casn_contend(struct lf_casn_desc *desc)
{
	struct lf_backoff backoff = {};
	struct lf_casn_desc *obstacle;
	int err = 0;

	while ((obstacle = lf_casn_step(desc))) {
		err = lf_casn_help(obstacle);
		/* Too late if a helper has decided already, and then its outcome stands. */
		if (err)
			lf_casn_decide(desc, LF_CASN_REFUSED);
		else
			lf_backoff(&backoff);
	}
	return err;
}

/* Returns what lf_casn() does. */
static int lf_casn_run(struct lf_casn_desc *desc)
{
	enum lf_casn_status status;
	int err;

	rcu_read_lock();
	err = likely(lf_casn_first_pass(desc)) ? 0 : lf_casn_contend(desc);
	rcu_read_unlock();

	status = lf_casn_status(desc);
	return status == LF_CASN_REFUSED ? err : status == LF_CASN_SUCCEEDED;
}

/**
 * lf_casn() - update several words at once, if all hold given values
 * @entries: the words and the values, in any order; not used after the call
 * @count: how many, from 1 to LF_CASN_MAX_WORDS
 *
 * Context: any but NMI. Lock-free.
 * Return: 1 if it updated them; 0 if a word held another value; -EINVAL for a bad
 * @count, a word named twice or a value with tag bits set; or -EAGAIN or
 * -ENOMEM if it was refused.
 */
int lf_casn(const struct lf_casn_entry *entries, unsigned int count)
{
	struct lf_casn_desc *desc;
	u8 ranks[LF_CASN_MAX_WORDS];
	struct lf_pool *pool;
	unsigned int i;
	int ret;

	if (!lf_casn_rank(ranks, entries, count))
		return -EINVAL;

	pool = &lf_casn_pools[ilog2((count - 1) | 1)];
	desc = lf_pool_alloc(pool);
	if (IS_ERR(desc))
		return PTR_ERR(desc);
	for (i = 0; i < count; i++)
		desc->entries[ranks[i]] = entries[i];
	desc->count = count;
	desc->status.bits = LF_CASN_UNDECIDED;

	ret = lf_casn_run(desc);
	lf_pool_retire(pool, &desc->object);
	return ret;
}
EXPORT_SYMBOL_GPL(lf_casn);

/**
 * lf_casn_read() - read a word
 * @word: the word
 *
 * Helping a CASN takes memory, and a read should not be refused.  So it
 * takes the word's value from the descriptor instead.
 *
 * Context: any but NMI. Lock-free.
 * Return: its value.
 */
unsigned long lf_casn_read(struct lf_word *word)
{
	const struct lf_casn_entry *entry;
	const struct lf_casn_desc *desc;
	unsigned long bits;

	rcu_read_lock();
	bits = __lf_rdcss_read(word);
	if (lf_tag_of(bits) == LF_TAG_CASN) {
		desc = lf_untagged(bits);
		entry = lf_casn_entry_of(desc, word);
		lf_race_window();
		/* We linearize at the load above, or just after a success that came since. */
		bits = lf_casn_status(desc) == LF_CASN_SUCCEEDED ? entry->new : entry->old;
	} else if (lf_tag_of(bits) == LF_TAG_CLAIM) {
		/* Its CASN has yet to acquire the word, or the claim is late. */
		bits = lf_casn_entry_of(lf_untagged(bits), word)->old;
	}
	rcu_read_unlock();
	return bits;
}
EXPORT_SYMBOL_GPL(lf_casn_read);

/**
 * lf_casn_write() - store to a word
 * @word: the word
 * @value: the value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0; -EINVAL if @value has tag bits set; or -EAGAIN or -ENOMEM if there
 * was a CASN to help and no memory to help it with.
 */
int lf_casn_write(struct lf_word *word, unsigned long value)
{
	struct lf_backoff backoff = {};
	unsigned long bits;
	int err = 0;

	if (lf_tag_of(value))
		return -EINVAL;

	rcu_read_lock();
	while (!err) {
		bits = __lf_rdcss_read(word);
		if (lf_tag_of(bits) == LF_TAG_CASN) {
			err = lf_casn_help(lf_untagged(bits));
			continue;
		}
		if (lf_tag_of(bits) == LF_TAG_CLAIM) {
			lf_claim_help(word, bits);
			continue;
		}
		/* Linearization point.  Pairs with the load in __lf_rdcss_read(). */
		if (try_cmpxchg(&word->bits, &bits, value))
			break;
		lf_backoff(&backoff);
	}
	rcu_read_unlock();
	return err;
}
EXPORT_SYMBOL_GPL(lf_casn_write);
