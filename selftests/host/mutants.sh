#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# lfbench explore must catch each of these bugs in module/lib. Without THOROUGH=1, a sample is planted.

# shellcheck source=selftests/host/mutants.bash
. "$(dirname "$0")/mutants.bash"

stack_without_rcu_read_lock()
{
	mutate lib/stack.c 'rcu_read_lock();' ''
	mutate lib/stack.c 'rcu_read_unlock();' ''
	caught use-after-free treiber --variant quarantine
	has out 'schedule: 1 preemption,'
	in_order 'stack.h:[0-9]+ +load.acquire stack->top = lf_node' 'free lf_node'
}

queue_without_rcu_read_lock()
{
	mutate lib/queue.c $'*node;\n\n\trcu_read_lock();' '*node;'
	mutate lib/queue.c $'rcu_read_unlock();\n\treturn node;' 'return node;'
	caught 'use-after-free|data-race' ms
}

# The second half marks every access to the link, so that no data race shows before the ABA does.
node_reused_before_its_grace_period()
{
	mutate lib/node.h 'lf_pool_retire(' 'lf_pool_free('
	caught data-race treiber
	mutate lib/node.h 'node->next = NULL;' ''
	mutate lib/stack.h 'node->next = top;' 'WRITE_ONCE(node->next, top);'
	caught not-linearizable treiber
}

# A late helper installs an RDCSS descriptor, through which a new reader gets to the status.
schedule_a()
{
	mutate lib/casn.c '.grace_periods = 2' '.grace_periods = 1'
	caught use-after-free casn
	caught use-after-free casn --variant steady --scenario \
		'write 1 1; casn 0 0 1 1 0 1 | write 0 0 | read 0'
	in_order '^  A .*returns from casn' '^  B .*cmpxchg.full args->data->bits: 0 -> lf_rdcss' \
		'^  C .*load.acquire word->bits = lf_rdcss' \
		'^  C .*load.acquire args->control' "B frees lf_casn.*, and nothing makes C's use"
}

# A late helper puts the descriptor itself back, after its owner has cleaned up.
schedule_b()
{
	mutate lib/casn.c 'desc = lf_casn_step(desc);' \
		'desc = lf_casn_status(desc) ? lf_casn_step(desc) : lf_casn_acquire(desc);'
	caught 'use-after-free|data-race|livelock|bad-pointer' casn
	caught use-after-free casn --variant steady --scenario \
		'write 1 1; casn 0 0 1 1 0 1 | write 1 0, write 0 0'
	in_order '^  A .*bits fails: it holds lf_rdcss.*, not lf_casn' '^  A .*returns from casn' \
		'^  B .*bits: lf_rdcss.* -> lf_casn' 'free lf_casn'
}

# Helpers share the owner's claim on a word, so a stale cmpxchg() applies the update twice.
schedule_c()
{
	mutate lib/casn.c 'err = __lf_rdcss(&args, &found);' 'err = 0;
		found = cmpxchg(&args.data->bits, args.old, lf_tagged(desc, LF_TAG_CLAIM));
		if (found == args.old)
			lf_claim_complete(desc, &desc->entries[i]);'
	caught not-linearizable casn
	in_order 'returns from casn 1 1 0 -> true' 'bits: 0 -> lf_casn' 'bits: lf_casn.* -> lf_casn' \
		'bits: lf_casn.* -> 4' 'main does read 1 -> 1'
}

queue_without_helping()
{
	mutate lib/queue.c $'if (next) {\n\t\t\tlf_count(LF_EVENT_HELP);\n\t\t\tlf_queue_advance(queue, tail, next);' \
		'if (next) {'
	caught not-lock-free ms
}

# The head passes the tail, which goes on naming a retired node.
queue_shortcut_taken_for_one_value()
{
	mutate lib/queue.c '!next || !READ_ONCE(next->next)' '!next'
	caught 'use-after-free|bad-pointer' ms
}

rdcss_without_helping()
{
	mutate lib/rdcss.c 'lf_rdcss_complete(lf_untagged(bits));' ''
	caught not-lock-free rdcss
}

casn_without_helping()
{
	mutate lib/casn.c 'err = lf_casn_help(obstacle);' 'err = PTR_ERR_OR_ZERO(obstacle);'
	caught not-lock-free casn
}

# The owner is late, and its claim applies a CASN that helpers have finished a second time.
claim_ignores_the_status()
{
	mutate lib/casn.c 'undecided ? lf_tagged(desc, LF_TAG_CASN) : entry->old' 'lf_tagged(desc, LF_TAG_CASN)'
	caught not-linearizable casn
}

claim_read_as_the_new_value()
{
	mutate lib/casn.c 'word)->old;' 'word)->new;'
	caught not-linearizable casn
}

claim_without_helping()
{
	mutate lib/casn.c 'lf_claim_help(args.data, found);' 'cpu_relax();'
	caught not-lock-free casn
}

# The last cmpxchg() of an enqueue swings the tail to the null link, not to the new node.
groves_figure_6_as_printed()
{
	mutate lib/queue.c 'lf_queue_advance(queue, tail, node);' 'lf_queue_advance(queue, tail, next);'
	caught bad-pointer ms-groves
}

# Complete writes the new value whatever the control word holds.
deharbe_figure_2_as_printed()
{
	mutate lib/rdcss.c '? args->new : args->old' '? args->new : args->new'
	caught not-linearizable rdcss
}

node_leaked()
{
	mutate lib/node.h 'lf_node_retire(node);' ''
	caught warning treiber
	has out 'objects leaked'
}

batch_leaked()
{
	mutate lib/pool.c 'kfree(batch);' ''
	caught leak treiber
}

batch_freed_twice()
{
	mutate lib/pool.c 'kfree(batch);' 'kfree(batch); kfree(batch);'
	caught double-free treiber
}

lock_in_a_lock_free_target()
{
	mutate lib/stack.c 'rcu_read_lock();' 'static spinlock_t lock; spin_lock(&lock);'
	mutate lib/stack.c 'rcu_read_unlock();' 'spin_unlock(&lock);'
	caught not-lock-free treiber
}

locks_taken_in_both_orders()
{
	local both='spin_lock(&X); spin_lock(&Y); spin_unlock(&X); spin_unlock(&Y);'

	mutate targets/stack.c '#include "targets.h"' $'#include "targets.h"\nstatic spinlock_t a, b;'
	mutate targets/stack.c 'return lf_stack_push(' "$(tr XY ab <<<"$both") return lf_stack_push("
	mutate targets/stack.c 'return lf_stack_pop(' "$(tr XY ba <<<"$both") return lf_stack_pop("
	mutate targets/stack.c $'LFBENCH_LOCK_FREE | LFBENCH_IRQ_SAFE,\n\t.create = treiber' $'0,\n\t.create = treiber'
	caught deadlock treiber
}

cache_used_with_preemption_on()
{
	mutate lib/pool.h 'preempt_disable();' ''
	caught misuse treiber
}

cache_shared_with_interrupts()
{
	mutate lib/pool.h 'caches[interrupt_context_level()]' 'caches[0]'
	caught data-race treiber --variant irq
}

failed_allocation_ignored()
{
	mutate lib/pool.c $'if (!batch)\n\t\treturn -ENOMEM;' ''
	caught bad-pointer treiber
	has out 'an allocation fails'
}

dglm_retires_what_the_tail_names()
{
	mutate lib/queue.c 'lf_queue_advance(queue, head, next);' '(void)0;'
	caught use-after-free ms-dglm
}

counted_pointers_without_counts()
{
	mutate lib/counted_queue.c '((old >> 32) + 1) << 32 | index' 'index'
	caught 'not-linearizable|not-lock-free' ms-counted
}

# uncount WORD: each cmpxchg() of the words that match leaves their count as it is.
uncount()
{
	mutate lib/counted_queue.c 'static u32 lf_node_take(' '#define lf_uncounted(word, old, index) \
		atomic64_try_cmpxchg(word, &(s64){ old }, (old) >> 32 << 32 | (index))
		static u32 lf_node_take('
	sed -i "s/lf_swing(&$1/lf_uncounted(\&$1/" module/lib/counted_queue.c
}

counted_queue_without_the_count_of()
{
	uncount "queue->$1"
	caught 'not-linearizable|not-lock-free' ms-counted
}

counted_queue_without_the_counts_of_links()
{
	uncount nodes
	mutate lib/counted_queue.c 'lf_successor(atomic64_read(&nodes[index].next), LF_NO_NODE)' 0
	caught 'not-linearizable|not-lock-free' ms-counted
}

counted_queue_resets_the_count_of_a_link()
{
	mutate lib/counted_queue.c 'lf_successor(atomic64_read(&nodes[index].next), LF_NO_NODE)' 0
	caught 'not-linearizable|not-lock-free' ms-counted
}

# Three words are taken in the caller's order, so helpers go round in a circle.
casn_sorts_only_two_words()
{
	mutate lib/descriptor.h 'ranks[i] = rank;' 'ranks[i] = count > 2 ? i : rank;'
	caught not-lock-free casn
	grep -Eq '^scenario: .*casn( [0-9]+){9}' "$tmp/out" || fail "no CASN has three words"
}

counted_queue_trusts_a_stale_head()
{
	mutate lib/counted_queue.c 'if (head != (u64)atomic64_read(&queue->head))' 'if (0)'
	caught not-linearizable ms-counted
}

elimination_keeps_what_was_taken()
{
	mutate lib/elimination.c 'return taken;' 'return taken && 0;'
	caught 'not-linearizable|use-after-free|data-race' elimination
}

list_lets_go_before_it_takes_hold()
{
	mutate lib/list_set.c $'spin_lock_nested(&next->lock, SINGLE_DEPTH_NESTING);\n\t\tspin_unlock(&node->lock);' \
		'spin_unlock(&node->lock); spin_lock(&next->lock);'
	caught use-after-free lock-coupling
}

pair_inserted_in_two_steps()
{
	mutate lib/multiset.c 'spin_lock_nested(&j->lock, SINGLE_DEPTH_NESTING);' ''
	mutate lib/multiset.c $'j->state = LF_SLOT_FULL;\n\tspin_unlock(&i->lock);' \
		'spin_unlock(&i->lock); spin_lock(&j->lock); j->state = LF_SLOT_FULL;'
	caught not-linearizable multiset
}

mcs_forgets_a_waiter()
{
	mutate lib/mcs.c 'next = smp_cond_load_acquire(&node->next, VAL);' 'next = NULL;'
	caught deadlock mcs-mutex
}

# Schedule B again: the handle of a finished CASN stays in a word for good.
reuse_leaves_an_rdcss_to_its_helper()
{
	mutate lib/casn_reuse.c 'if (lf_tag_of(found) == LF_TAG_RDCSS) {' 'if (0) {'
	caught 'not-linearizable|not-lock-free|livelock' casn-reuse --variant steady --scenario \
		'write 1 1; casn 0 0 1 1 0 1, casn 2 0 1 | write 1 0, write 0 0'
}

reuse_trusts_an_old_descriptor()
{
	mutate lib/casn_reuse.c 'if (!lf_same_use(state, casn))' 'if (0)'
	caught 'not-linearizable|bad-pointer|not-lock-free' casn-reuse
}

segment_retired_under_the_tail()
{
	mutate lib/segment_queue.c 'cmpxchg_release(&queue->tail, head, next);' ''
	caught use-after-free segment
}

# A gap before a value needs more slots than the explorer's usual two.
gap='enqueue 1 | enqueue 2, enqueue 3 | enqueue 4'
with_four_slots()
{
	mutate lib/segment_queue.c '#define LF_SLOT_UNUSED' \
		$'#undef PAGE_SIZE\n#define PAGE_SIZE (12 * sizeof(long))\n#define LF_SLOT_UNUSED'
}

longer_segments_are_safe()
{
	local model

	with_four_slots
	exits 0 make -j2 tool
	for model in sc lkmm; do
		explore 0 segment
		explore 0 segment --variant steady --preemptions 4 --scenario "$gap"
	done
}

segment_filled_from_the_front_after_a_claim()
{
	with_four_slots
	mutate lib/segment_queue.c 'WRITE_ONCE(tail->claiming, true);' ''
	caught not-linearizable segment --variant steady --preemptions 4 --scenario "$gap"
}

segment_drained_by_its_counters_alone()
{
	mutate lib/segment_queue.c 'dequeues < LF_SEGMENT_SLOTS && smp_load' '0 && smp_load'
	caught not-linearizable segment
}

# The explorer leaves out the accesses that only guide backoff, so here they are put back.
with_meters()
{
	mutate lib/backoff.h 'static_branch_likely(&lf_metering)' true
	mutate lib/backoff.c 'lf_is_metering() ? READ_ONCE(lf_backoff_limit) : 0' 1
}

meters_are_safe()
{
	local model

	with_meters
	exits 0 make -j2 tool
	for model in sc lkmm; do
		explore 0 treiber elimination ms ms-counted segment --preemptions 1
	done
}

meter_read_outside_rcu()
{
	with_meters
	mutate lib/segment_queue.c $'return err;\n}\nEXPORT' 'lf_segment_meter(queue); return err; } EXPORT'
	caught use-after-free segment
}

# differs MODEL PATTERN...: the test of the ties finds each model at odds with the mutated C.
differs()
{
	mkdir selftests && cp -a "$top/selftests/unit" selftests || exit 1
	exits 0 make -j2 build/unit/test_ties
	! build/unit/test_ties &>"$tmp/out" || fail "the models still match"
	while (($#)); do
		grep -Eq "ERROR: $1: .*$2" "$tmp/out" || fail "$1 does not differ at '$2'"
		shift 2
	done
}

# These leave the C correct, so only its model can tell.
accesses_that_the_models_lack()
{
	mutate lib/stack.h 'next = READ_ONCE(top->next);' \
		'next = READ_ONCE(top->next); if (top != READ_ONCE(stack->top)) return false;'
	mutate lib/queue.c 'reread && tail != READ_ONCE(queue->tail)' 'false'
	mutate lib/counted_queue.c 'tail != (u64)atomic64_read(&queue->tail)' 'false'
	mutate lib/multiset.c $'(&i->lock);\n\tspin_unlock(&j->lock);' '(&j->lock); spin_unlock(&i->lock);'
	mutate lib/list_set.c $'(&node->lock);\n\tspin_unlock(&before->lock);' \
		'(&before->lock); spin_unlock(&node->lock);'
	mutate lib/two_lock_queue.c $'*value = next->value;\n\t\tqueue->head = next;' \
		'queue->head = next; smp_mb(); *value = next->value;'
	mutate lib/mcs.c 'smp_store_release(&next->granted, true);' 'xchg(&next->granted, true);'
	mutate lib/rdcss.c 'old = lf_rdcss_read(word);' 'lf_rdcss_read(word); old = lf_rdcss_read(word);'
	differs treiber 'at O7' elimination 'at O3' ms 'at E6' ms-hide-tail 'at E6' ms-dglm 'at E6' \
		ms-lazy 'at E6' ms-counted 'at E7' multiset 'at P7' lock-coupling 'at R4' two-lock 'at D4' \
		mcs-mutex 'at U5' rdcss 'at (Steer|Store)'
}

results_that_the_models_lack()
{
	mutate lib/node.h '*value = node->value;' '*value = node->value + 1;'
	mutate lib/list_set.c 'return !present;' 'return present;'
	differs treiber "the C's return" lock-coupling "the C's return"
}

a_mutation_that_does_not_apply_fails()
{
	! (mutate lib/stack.c 'no such text' '') >/dev/null &&
		! (mutate lib/stack.c 'lf_stack_backoff(stack, &backoff);' '') >/dev/null
}

sample=(stack_without_rcu_read_lock node_reused_before_its_grace_period queue_without_helping
	deharbe_figure_2_as_printed counted_pointers_without_counts mcs_forgets_a_waiter
	a_mutation_that_does_not_apply_fails)
if [[ ! ${THOROUGH-} ]]; then
	run_cases "${sample[@]}"
	exit
fi
run_cases "${sample[@]}" queue_without_rcu_read_lock schedule_a schedule_b schedule_c \
	queue_shortcut_taken_for_one_value rdcss_without_helping \
	claim_ignores_the_status claim_read_as_the_new_value claim_without_helping \
	casn_without_helping groves_figure_6_as_printed node_leaked \
	batch_leaked batch_freed_twice lock_in_a_lock_free_target locks_taken_in_both_orders \
	cache_used_with_preemption_on cache_shared_with_interrupts failed_allocation_ignored \
	dglm_retires_what_the_tail_names \
	'counted_queue_without_the_count_of '{head,tail,free} counted_queue_without_the_counts_of_links \
	counted_queue_resets_the_count_of_a_link casn_sorts_only_two_words \
	counted_queue_trusts_a_stale_head elimination_keeps_what_was_taken \
	list_lets_go_before_it_takes_hold pair_inserted_in_two_steps \
	reuse_leaves_an_rdcss_to_its_helper reuse_trusts_an_old_descriptor \
	segment_retired_under_the_tail meters_are_safe meter_read_outside_rcu longer_segments_are_safe \
	segment_filled_from_the_front_after_a_claim segment_drained_by_its_counters_alone \
	accesses_that_the_models_lack results_that_the_models_lack
