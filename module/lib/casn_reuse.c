// SPDX-License-Identifier: GPL-2.0
/*
 * The algorithm of casn.c, with the descriptors of Arbel-Raviv and Brown, "Reuse,
 * don't recycle" (2017).
 *
 * Each context level of each CPU owns one RDCSS and one CASN descriptor.  A word
 * names one by a handle: its owner, and the sequence number of that use.  A
 * helper reads a descriptor as it would under a seqlock.  If the number has moved
 * on, that use is over and its handle is in no word, so there is nothing to do.
 *
 * For that to hold, phase 2 completes any RDCSS that it finds.  A late helper
 * could otherwise turn it into the CASN's handle after the owner has gone.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/percpu.h>
#include <linux/rcupdate.h>

#include <lfbench/backoff.h>
#include <lfbench/casn_reuse.h>
#include <lfbench/probe.h>

#include "descriptor.h"

/* From the top, a handle is a sequence number, an owner and a tag. */
#define LF_OWNER_BITS 16
#define LF_NEXT_USE (1UL << (LF_OWNER_BITS + LF_WORD_TAG_BITS))

/* A CASN's state is its handle with one of these for a tag.  Its own tag means undecided. */
#define LF_SUCCEEDED 0UL
#define LF_FAILED 1UL

/* @rdcss is the handle of the RDCSS from @rdcss_old to @rdcss_new, while that CASN is undecided. */
struct lf_descriptors {
	unsigned long rdcss ____cacheline_aligned_in_smp;
	unsigned long rdcss_old;
	unsigned long rdcss_new;
	unsigned long state;
	unsigned long count;
	struct lf_casn_entry entries[LF_CASN_MAX_WORDS];
};

struct lf_casn_cpu {
	struct lf_descriptors levels[LF_CONTEXT_LEVELS];
};

static __always_inline struct lf_descriptors *lf_owner_of(const struct lf_casn_domain *domain,
							  unsigned long handle)
{
	const unsigned int owner = (handle & (LF_NEXT_USE - 1)) >> LF_WORD_TAG_BITS;

	return &per_cpu_ptr(domain->cpus, owner / LF_CONTEXT_LEVELS)
			->levels[owner % LF_CONTEXT_LEVELS];
}

/* Returns a handle of ours with no sequence number or tag. */
static __always_inline unsigned long lf_enter(void)
{
	preempt_disable();
	/* So that the words outlive us when we are only helping. */
	rcu_read_lock();
	return (smp_processor_id() * LF_CONTEXT_LEVELS + interrupt_context_level())
	       << LF_WORD_TAG_BITS;
}

static __always_inline void lf_leave(void)
{
	rcu_read_unlock();
	preempt_enable();
}

/* Starts the next use of the descriptor whose handle or state is at @word, and returns its handle. */
static __always_inline unsigned long lf_renew(unsigned long *word, unsigned long self,
					      enum lf_tag tag)
{
	const unsigned long handle = ((READ_ONCE(*word) | (LF_NEXT_USE - 1)) + 1) | self | tag;

	/*
	 * Whoever sees the new number sees that the old handle has left its words, even
	 * if a helper removed it and our own cmpxchg() failed.  Pairs with lf_recheck().
	 */
	smp_store_release(word, handle);
	/* Whoever sees a new field sees the new number.  Pairs with lf_recheck(). */
	smp_wmb();
	return handle;
}

/* Loads a descriptor's handle or state, to learn which use the fields just read were of. */
static __always_inline unsigned long lf_recheck(const unsigned long *word)
{
	/* Pairs with the smp_wmb() in lf_renew(). */
	smp_rmb();
	/* Pairs with lf_renew(), and with lf_decide(): whoever sees the outcome sees phase 1. */
	return smp_load_acquire(word);
}

static __always_inline bool lf_same_use(unsigned long a, unsigned long b)
{
	return !((a ^ b) & ~LF_TAG_MASK);
}

static __always_inline void lf_rdcss_finish(const struct lf_descriptors *owner,
					    struct lf_word *word, unsigned long rdcss,
					    unsigned long old, unsigned long casn)
{
	/* Pairs with lf_decide(). */
	const bool undecided = smp_load_acquire(&owner->state) == casn;

	lf_race_window();
	cmpxchg(&word->bits, rdcss, undecided ? casn : old);
}

static __cold void lf_rdcss_assist(const struct lf_casn_domain *domain, struct lf_word *word,
				   unsigned long rdcss)
{
	const struct lf_descriptors *owner = lf_owner_of(domain, rdcss);
	const unsigned long old = READ_ONCE(owner->rdcss_old), casn = READ_ONCE(owner->rdcss_new);

	lf_count(LF_EVENT_HELP);
	if (lf_recheck(&owner->rdcss) != rdcss)
		return;
	/* Either we see the decision, or phase 2 sees this RDCSS.  Pairs with lf_decide(). */
	smp_mb();
	lf_rdcss_finish(lf_owner_of(domain, casn), word, rdcss, old, casn);
}

/* A failed cmpxchg() orders nothing, and what it found may be a handle to follow. */
static __always_inline unsigned long lf_cmpxchg(struct lf_word *word, unsigned long old,
						unsigned long new)
{
	const unsigned long found = cmpxchg(&word->bits, old, new);

	if (unlikely(found != old)) {
		/* Pairs with the cmpxchg() that stored it. */
		smp_acquire__after_ctrl_dep();
	}
	return found;
}

/* The RDCSS of phase 1.  Returns what the word held, which is no RDCSS handle. */
static __always_inline unsigned long lf_claim(const struct lf_casn_domain *domain,
					      unsigned long self, struct lf_descriptors *mine,
					      const struct lf_descriptors *owner,
					      const struct lf_casn_entry *entry, unsigned long casn)
{
	const unsigned long rdcss = lf_renew(&mine->rdcss, self, LF_TAG_RDCSS);
	unsigned long found;

	WRITE_ONCE(mine->rdcss_old, entry->old);
	WRITE_ONCE(mine->rdcss_new, casn);
	while (unlikely((found = lf_cmpxchg(entry->word, entry->old, rdcss)) != entry->old)) {
		if (lf_tag_of(found) != LF_TAG_RDCSS)
			return found;
		lf_rdcss_assist(domain, entry->word, found);
	}
	lf_rdcss_finish(owner, entry->word, rdcss, entry->old, casn);
	return found;
}

/* Copies an entry, and returns the state that says whether the copy is any good. */
static __always_inline unsigned long lf_peek(const struct lf_descriptors *owner, unsigned int index,
					     struct lf_casn_entry *entry)
{
	entry->word = READ_ONCE(owner->entries[index].word);
	entry->old = READ_ONCE(owner->entries[index].old);
	entry->new = READ_ONCE(owner->entries[index].new);
	return lf_recheck(&owner->state);
}

static __always_inline void lf_decide(struct lf_descriptors *owner, unsigned long casn,
				      bool success)
{
	const unsigned long state = (casn & ~LF_TAG_MASK) | (success ? LF_SUCCEEDED : LF_FAILED);

	lf_race_window();
	/* Linearization point of a success.  Pairs with the loads of the state. */
	if (cmpxchg(&owner->state, casn, state) != casn) {
		/*
		 * A failed cmpxchg() orders nothing, yet phase 2 and the owner's caller must
		 * both follow the decision.  Pairs with lf_rdcss_assist() and lf_cmpxchg().
		 */
		smp_mb();
	}
}

/* Phase 2 for one word, given the decided @state. */
static __always_inline void lf_release(const struct lf_casn_domain *domain,
				       const struct lf_casn_entry *entry, unsigned long casn,
				       unsigned long state)
{
	const unsigned long value = (state & LF_TAG_MASK) == LF_SUCCEEDED ? entry->new : entry->old;
	unsigned long found;

	lf_race_window();
	found = lf_cmpxchg(entry->word, casn, value);
	if (lf_tag_of(found) == LF_TAG_RDCSS) {
		/* Once is enough: any later one will find the CASN decided. */
		lf_rdcss_assist(domain, entry->word, found);
		cmpxchg(&entry->word->bits, casn, value);
	}
}

/* Takes @casn as far as it will go.  Returns the handle of a CASN that is in its way, or 0. */
static unsigned long lf_advance(const struct lf_casn_domain *domain, unsigned long self,
				unsigned long casn)
{
	struct lf_descriptors *owner = lf_owner_of(domain, casn), *mine = lf_owner_of(domain, self);
	const unsigned int count = READ_ONCE(owner->count);
	struct lf_casn_entry entry;
	unsigned long found, state;
	unsigned int i;

	for (i = 0; i < count && lf_peek(owner, i, &entry) == casn; i++) {
		found = lf_claim(domain, self, mine, owner, &entry, casn);
		if (found == entry.old || found == casn)
			continue;
		if (lf_tag_of(found) == LF_TAG_CASN)
			return found;
		break;
	}
	lf_decide(owner, casn, i == count);

	for (i = 0; i < count && lf_same_use(state = lf_peek(owner, i, &entry), casn); i++)
		lf_release(domain, &entry, casn, state);
	return 0;
}

/* Finishes one operation: @casn, or the last of the chain that is in its way. */
static void lf_assist(const struct lf_casn_domain *domain, unsigned long self, unsigned long casn)
{
	for (; casn; casn = lf_advance(domain, self, casn))
		lf_count(LF_EVENT_HELP);
}

/*
 * The owner's first pass, which need not check its own descriptor for reuse.  Returns false if
 * it met a handle, and so left the rest to lf_advance().  A mismatch in the first word leaves
 * @casn undecided for good, which the caller takes for a failure.
 */
static __always_inline bool lf_first_pass(const struct lf_casn_domain *domain, unsigned long self,
					  struct lf_descriptors *mine, unsigned long casn,
					  unsigned int count)
{
	const struct lf_casn_entry *next = mine->entries, *const end = next + count;
	struct lf_casn_entry entry = *next;
	unsigned long found, state;

	/* Until the first word holds it, nobody else knows of it, and so it is undecided. */
	found = lf_cmpxchg(entry.word, entry.old, casn);
	if (found != entry.old)
		return !lf_tag_of(found);

	while (found == entry.old && ++next < end) {
		entry = *next;
		found = lf_claim(domain, self, mine, mine, &entry, casn);
	}
	if (lf_tag_of(found))
		return false;
	lf_decide(mine, casn, next == end);

	state = READ_ONCE(mine->state);
	for (next = mine->entries; next < end; next++)
		lf_release(domain, next, casn, state);
	return true;
}

/**
 * lf_casn_domain_init() - set a domain up
 * @domain: the domain
 *
 * Context: process; may sleep.
 * Return: 0, -ENOMEM, or -EOPNOTSUPP if words are too narrow for a handle.
 */
int lf_casn_domain_init(struct lf_casn_domain *domain)
{
	if (sizeof(long) < sizeof(u64) || nr_cpu_ids > BIT(LF_OWNER_BITS) / LF_CONTEXT_LEVELS)
		return -EOPNOTSUPP;
	domain->cpus = alloc_percpu(struct lf_casn_cpu);
	return domain->cpus ? 0 : -ENOMEM;
}
EXPORT_SYMBOL_GPL(lf_casn_domain_init);

/**
 * lf_casn_domain_destroy() - free a domain's descriptors
 * @domain: one in which every operation has returned.  Its words need no grace period then.
 *
 * Context: any that may take a spinlock_t, as free_percpu() does.  On PREEMPT_RT that
 * excludes hardirq context, and any with preemption or interrupts disabled.
 */
void lf_casn_domain_destroy(struct lf_casn_domain *domain)
{
	free_percpu(domain->cpus);
}
EXPORT_SYMBOL_GPL(lf_casn_domain_destroy);

/**
 * lf_casn_reuse() - update several words at once, if all hold given values
 * @domain: that of the words
 * @entries: the words and the values, in any order; not used after the call
 * @count: how many, from 1 to LF_CASN_MAX_WORDS
 *
 * Context: any but NMI. Lock-free.
 * Return: 1 if it updated them; 0 if a word held another value; or -EINVAL for a bad
 * @count, a word named twice or a value with tag bits set.
 */
int lf_casn_reuse(const struct lf_casn_domain *domain, const struct lf_casn_entry *entries,
		  unsigned int count)
{
	unsigned long self, casn, obstacle;
	struct lf_backoff backoff = {};
	u8 ranks[LF_CASN_MAX_WORDS];
	struct lf_descriptors *mine;
	unsigned int i;
	bool success;

	if (!lf_casn_rank(ranks, entries, count))
		return -EINVAL;

	self = lf_enter();
	mine = lf_owner_of(domain, self);
	casn = lf_renew(&mine->state, self, LF_TAG_CASN);
	WRITE_ONCE(mine->count, count);
	for (i = 0; i < count; i++) {
		struct lf_casn_entry *entry = &mine->entries[ranks[i]];

		WRITE_ONCE(entry->word, entries[i].word);
		WRITE_ONCE(entry->old, entries[i].old);
		WRITE_ONCE(entry->new, entries[i].new);
	}

	if (unlikely(!lf_first_pass(domain, self, mine, casn, count))) {
		while ((obstacle = lf_advance(domain, self, casn))) {
			lf_assist(domain, self, obstacle);
			lf_backoff(&backoff);
		}
	}
	success = (READ_ONCE(mine->state) & LF_TAG_MASK) == LF_SUCCEEDED;
	lf_leave();
	return success;
}
EXPORT_SYMBOL_GPL(lf_casn_reuse);

/* Stores the value that @word has while it holds @casn.  Returns false if that use is over. */
static bool lf_value_under(const struct lf_casn_domain *domain, const struct lf_word *word,
			   unsigned long casn, unsigned long *value)
{
	const struct lf_descriptors *owner = lf_owner_of(domain, casn);
	struct lf_casn_entry entry;
	unsigned long state;
	unsigned int i = 0;

	lf_race_window();
	do {
		state = lf_peek(owner, i++, &entry);
		if (!lf_same_use(state, casn))
			return false;
	} while (entry.word != word);
	*value = (state & LF_TAG_MASK) == LF_SUCCEEDED ? entry.new : entry.old;
	return true;
}

/**
 * lf_casn_reuse_read() - read a word
 * @domain: that of the word
 * @word: the word
 *
 * Context: any but NMI. Lock-free.
 * Return: its value.
 */
unsigned long lf_casn_reuse_read(const struct lf_casn_domain *domain, struct lf_word *word)
{
	unsigned long bits;

	for (;;) {
		/*
		 * Linearization point, unless a CASN has succeeded since: then it is just
		 * after that.  Pairs with every cmpxchg() of the word.
		 */
		bits = smp_load_acquire(&word->bits);
		if (lf_tag_of(bits) == LF_TAG_RDCSS)
			lf_rdcss_assist(domain, word, bits);
		else if (lf_tag_of(bits) == LF_TAG_VALUE ||
			 lf_value_under(domain, word, bits, &bits))
			return bits;
	}
}
EXPORT_SYMBOL_GPL(lf_casn_reuse_read);

/**
 * lf_casn_reuse_write() - store to a word
 * @domain: that of the word
 * @word: the word
 * @value: the value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EINVAL if @value has tag bits set.
 */
int lf_casn_reuse_write(const struct lf_casn_domain *domain, struct lf_word *word,
			unsigned long value)
{
	struct lf_backoff backoff = {};
	unsigned long bits;

	if (lf_tag_of(value))
		return -EINVAL;

	/* From before we see a handle, so that the other words of its CASN outlive our help. */
	rcu_read_lock();
	for (;;) {
		/* Pairs with every cmpxchg() of the word. */
		bits = smp_load_acquire(&word->bits);
		if (lf_tag_of(bits) == LF_TAG_RDCSS) {
			lf_rdcss_assist(domain, word, bits);
		} else if (lf_tag_of(bits) == LF_TAG_CASN) {
			lf_assist(domain, lf_enter(), bits);
			lf_leave();
		} else {
			/* Linearization point. */
			if (try_cmpxchg(&word->bits, &bits, value))
				break;
			lf_backoff(&backoff);
		}
	}
	rcu_read_unlock();
	return 0;
}
EXPORT_SYMBOL_GPL(lf_casn_reuse_write);
