# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The queue with counted pointers is proved, and is not once a defence against reuse is taken out.
# A count is taken out by no longer comparing it. It still grows, so the annotations keep their
# meaning, and the proof fails only at the step that relied on the comparison.

counted_is_proved()
{
	prove 0 ms-counted
	has out 'proved: counted refines spec'
	has out 'proved: pooled refines spec'
	has out 'or a freed one, which has kept its contents'
	! grep -q 'never taken' out || fail "a step is never taken"
}

# counted_fails STEP [OLD NEW]...: with either allocator, the proof fails at that step.
counted_fails()
{
	mutate ms-counted "${@:2}"
	prove 1 mutant.lfm
	has out 'failed: counted refines spec'
	has out 'failed: pooled refines spec'
	(($(grep -cF "step $1 of" out) == 2)) || fail "step $1 is not blamed in both proofs"
}

counted_without_a_count_on_head()
{
	counted_fails D7.t 'head, head_count, next, ok' 'head, HeadCount, next, ok'
}

counted_without_a_count_on_tail()
{
	counted_fails E10 'tail, tail_count, node, ok' 'tail, TailCount, node, ok'
}

counted_without_counts_on_the_links()
{
	counted_fails E9.t 'next, next_count, node, ok' 'next, tail.count, node, ok'
}

counted_with_a_link_count_reset_on_reuse()
{
	counted_fails E4 'node.count = next_count + 1' 'node.count = 0'
}

counted_rereads_head_without_its_count()
{
	counted_fails D4.ttt ' && head_count == HeadCount; }' '; }'
}

counted_does_not_reread_head()
{
	counted_fails D4.ttt 'ok = head == Head && head_count == HeadCount' 'ok = true'
}

# Comparing the pointer alone would be correct here, since the link's count covers the rest.
counted_does_not_reread_tail()
{
	counted_fails E7.tf 'ok = tail == Tail && tail_count == TailCount' 'ok = true'
}

# The dequeue still takes effect at its cmpxchg(), with the value that the node then has.
counted_reads_the_value_after_the_cmpxchg()
{
	counted_fails Late $'D6:\t\tv = next.value;' $'D6:\t\t;' \
		'give(head);' 'Late: v = next.value; give(head);' \
		'head.queued = false;' 'head.queued = false; due = next.value;' \
		'ghost int Node.rank;' 'ghost int Node.rank; ghost Value dequeue.due;' \
		'at D7: head_count == HeadCount ==> v == next.value;' \
		'at Late: next != null && head != null && head.owner == self; at Late: out due;'
}

counted_without_a_count_on_the_free_list()
{
	mutate ms-counted 'node, count, below' 'node, FreeCount, below'
	prove 1 mutant.lfm
	has out 'proved: counted refines spec'
	has out 'failed: pooled refines spec'
	has out 'step T3.t of'
}

cases+=(counted_with_a_link_count_reset_on_reuse counted_without_counts_on_the_links)
thorough_cases+=(counted_is_proved counted_without_a_count_on_head counted_without_a_count_on_tail
	counted_rereads_head_without_its_count counted_does_not_reread_head
	counted_does_not_reread_tail counted_reads_the_value_after_the_cmpxchg
	counted_without_a_count_on_the_free_list)
