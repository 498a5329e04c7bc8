# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The proofs of ms-dglm and ms-lazy close, and those of wrong versions do not.

queue_is_proved()
{
	prove 0 "ms-$1"
	has out "proved: $1 refines spec"
	! grep -q 'never taken' out || fail "the model has a dead branch"
}

# queue_fails VARIANT [OLD NEW]...
queue_fails()
{
	mutate "ms-$1" "${@:2}"
	prove 1 mutant.lfm
}

# Of two enqueues that both read a null link, the first is lost.
queue_links_by_a_store()
{
	queue_fails "$1" 'if (CAS(tail.next, next, node))' \
		'tail.next = node; if (next == null)'
	has out 'sync: step E7.t of enqueue'
}

# A slow helper moves Tail backwards.
queue_helps_by_a_store()
{
	queue_fails "$1" $'E8:\t\t\t\tCAS(Tail, tail, next);' 'E8: Tail = next;'
	blames E8: 'Before sync: step E8 of enqueue'
}

dglm_returns_the_dummy()
{
	queue_fails dglm 'v = next.value;' 'v = head.value;'
	blames D4: 'After sync: step D4 of dequeue'
}

# Two dequeues return the same value.
dglm_ignores_a_lost_race()
{
	queue_fails dglm $'D3:\t} while (!CAS(Head, head, next));' \
		'D3: if (CAS(Head, head, next)) break; } while (false);'
	blames D3: 'Before sync: step D3.f'
}

# Tail may still be behind an enqueue that has returned, or behind Head.
dglm_finds_empty_by_the_tail()
{
	queue_fails dglm $'next = head.next;\n\t\t\tif (next == null)' \
		'atomic { next = head.next; if (head == Tail) next = null; } if (next == null)'
	blames D2: 'Return before sync: step D2.t'
}

# The queue is still linearizable, but the C would retire a node that Tail points to.
dglm_leaves_the_tail_behind()
{
	queue_fails dglm 'CAS(Tail, head, next);' 'CAS(Tail, head, head);'
	has out 'cannot show the assertion: reaches(next, Head) && reaches(next, Tail)'
}

# Head passes Tail, and the next dequeue that finds them different makes Head null.
lazy_takes_the_shortcut_for_one_value()
{
	queue_fails lazy 'if (next.next == null)' 'if (false)' 'at S4: next.next != null;' ''
	blames S4: 'Before sync: step S4.t of dequeue'
}

# No enqueue finishes its work, so this is wrong even with one thread.
lazy_finds_empty_by_the_tail()
{
	queue_fails lazy $'if (next == null)\n\t\t\t\t\t\treturn null;' \
		'if (head == tail) return null;'
	blames D4: 'Return before sync: step D4.ttt of dequeue'
}

lazy_returns_the_dummy()
{
	queue_fails lazy $'D7:\t\t\t\t\treturn next.value;' 'D7: return head.value;' \
		'at S5, D7: shared(next)' 'at S5, D7: shared(head) && shared(next)'
	blames D7: 'Return after sync: step D7 of dequeue'
}

cases+=('queue_is_proved '{dglm,lazy})
thorough_cases+=(queue_{links,helps}_by_a_store' '{dglm,lazy} dglm_returns_the_dummy
	dglm_ignores_a_lost_race dglm_finds_empty_by_the_tail dglm_leaves_the_tail_behind
	lazy_takes_the_shortcut_for_one_value lazy_finds_empty_by_the_tail lazy_returns_the_dummy)
