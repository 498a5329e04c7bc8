#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Proofs by reduction: the shipped ones close, and each rule refuses what it must.

# shellcheck source=selftests/host/proofs.bash
. "$(dirname "$0")/proofs.bash"

# refuses STEP MODEL [OLD NEW]...
refuses()
{
	mutate "${@:2}"
	prove 1 mutant.lfm --method reduction
	has out "refused '$1"
}

# is_proved MODEL OBLIGATION: that is the start of the name of one that sets this proof apart.
is_proved()
{
	prove 0 "$1" --method reduction --json
	holds "j.verdict == 'proved' && j.obligations.Specification > 1"
	holds "Object.keys(j.obligations).some(name => name.startsWith('$2'))"
}

steps_show_each_program_with_its_movers()
{
	prove 0 two-lock --steps
	sed -n '/^step 1,/,/^step 2,/p' out >asserted
	[[ $(grep -oE '[RLBN] \[E[4-8]\]' asserted | xargs) == 'R [E4] B [E5] N [E6] B [E7] L [E8]' ]] ||
		fail "a critical section does not have the usual movers"
	grep -Eq '^step 2, at <two-lock>:[0-9]+: right E1..E5, D1, D2$' out || fail "step 2 has no title"
	has out '[E1 E2 E3 E4 E5 E6 E7 E8]'
}

a_multiset_with_delete()
{
	refuses 'loop left L6' multiset \
		'	bool lookup(Element x)' 'void delete(Element x) { assume count[x] > 0; count[x]--; }
		bool lookup(Element  x)' \
		'	bool lookup(Element x)' 'void delete(Element x) { int i; atomic { havoc i;
		assume holder[i] == null && state[i] == FULL && element[i] == x; state[i] = EMPTY; } }
		bool lookup(Element x)'
	grep -Eq 'cannot show that \[delete\] and \[L1.f .*\] commute' out || fail "the two actions are not named"
	grep -Eq '^    before: .*state\[-?[0-9]+\] = ' out || fail "no state is shown"
}

a_pair_that_unlocks_between_its_writes()
{
	refuses 'right F1, insert' multiset 'P4:	lock(holder[j]);' '' 'P7:	unlock(holder[i]);' '' \
		'P6:	state[j]' 'P7:	unlock(holder[i]); P4: lock(holder[j]); P6: state[j]' \
		'P3..P5' 'P3, P4, P5, P6' 'S3, P7, P8' 'S3' 'I1, P1..P2' 'I1, P1..P3'
	grep -Eq 'Right mover: \[P3 P5 P7\], then \[L1.f ' out || fail "lookup is not what sees half a pair"
}

groves_as_printed()
{
	refuses annotate ms-groves 'CAS(Tail, tail, node)' 'CAS(Tail, tail, next)' \
		'at E6: next == null' 'at E6, E8: next == null'
	blames E8: 'Annotation: [E8.t]'
	has out 'Tail = null'
}

a_list_that_lets_go_too_early()
{
	local swap=('L5:		lock(after.holder);' '' 'L6:		unlock(before.holder);'
		'L6:		unlock(before.holder); Gap: lock(after.holder);')

	# Neither the release nor the acquisition can cross the gap between them.
	refuses 'right A1' lock-coupling "${swap[@]}" 'L4, L5, L6,' 'L4, L6,' 'L4, L5, R1' 'L4, L6, Gap, R1' \
		'L4, L5, A5' 'L4, L6, A5'
	has out 'Right mover: [adding/L6]'
	refuses 'left R5, Gap' lock-coupling "${swap[@]}" 'L4, L5, L6,' 'L4, L6,' 'L4, L5, R1' 'L4, L6, Gap, R1' \
		'L4, L5, A5' 'L4, A5' 'left R5' 'left R5, Gap'
	has out 'Left mover:'
}

cancelling_a_loop_that_writes()
{
	refuses 'cancel E8, D5' ms 'weak E8, D5' 'cancel E8, D5'
	has out 'E8.t]'
	refuses 'cancel E6.f' ms 'cancel E6.f' 'cancel E6.f, E8.t'
	has out 'cannot show that [E8.t] and [E4] commute'
}

cancelling_what_is_read_later()
{
	refuses 'cancel L6' multiset 'loop right L6 before L5' 'cancel L6; loop right L6 before L5'
	has out 'writes i, which is read later'
}

a_script_that_stops_short()
{
	mutate treiber 'choice;' ''
	prove 1 mutant.lfm --method reduction
	has out 'the script stops short: pop is not yet one action'
}

a_step_that_does_nothing()
{
	refuses 'weak U1' treiber 'choice;' 'choice; weak U1;'
	has out 'there is nothing that this step applies to'
}

a_fact_with_no_place()
{
	refuses assert treiber 'left O8;' 'left O8; assert { at U1: true; at U6: false; }'
	has out 'no action starts at U6 any more'
}

an_assertion_is_discharged_at_the_end()
{
	mutate two-lock 'at E6: shared(tail);' 'at E6: shared(tail) && v != null;'
	prove 1 mutant.lfm
	blames 'v != null' 'cannot show the assertion: v != null'
}

an_atomic_method_that_is_wrong()
{
	mutate two-lock 'D5:		Head = next;' 'D5:		Head = head;' 'at D4, D5: shared(next)' 'at D4, D5: shared(next) && shared(head)'
	prove 1 mutant.lfm
	has out 'Specification: dequeue'
}

absorbing_a_read_that_is_not_checked()
{
	refuses 'absorb D1..D4' ms 'into D5.t, D6.t' 'into D5.t, D6.t, D4.ttt'
	has out 'Absorption: [D3] into [D4.ttt]'
}

an_abstraction_that_does_less()
{
	refuses 'abstract U6.f' treiber 'abstract U6.f { }' 'abstract U6.f { assume Top == null; }'
}

a_summary_that_leaves_out_a_round()
{
	refuses 'loop right L6' lock-coupling '{ havoc before; }' '{ }'
	has out 'Loop: a round'
}

hiding_what_matters()
{
	refuses 'hide Tail' mcs-mutex 'at U3.t, U5 {' 'at U3, U5 {'
}

a_lock_that_does_not_wait()
{
	refuses annotate mcs-mutex 'L3:	granted[self] = false' 'L3:	granted[self] = true'
}

a_thread_between_calls_is_checked()
{
	refuses annotate mcs-mutex 'idle queued[self] == held[self]' 'idle !queued[self] && !held[self]'
	has out 'cannot show what holds between calls'
}

run_cases 'is_proved treiber Cancellation' 'is_proved ms Weak' 'is_proved ms-groves Weak' \
	'is_proved ms-hide-tail Hide' 'is_proved multiset Loop' 'is_proved two-lock Left' \
	'is_proved lock-coupling Loop' 'is_proved mcs-mutex Hide' \
	steps_show_each_program_with_its_movers a_multiset_with_delete \
	a_pair_that_unlocks_between_its_writes groves_as_printed a_list_that_lets_go_too_early \
	cancelling_a_loop_that_writes cancelling_what_is_read_later a_script_that_stops_short \
	a_step_that_does_nothing an_assertion_is_discharged_at_the_end an_atomic_method_that_is_wrong \
	absorbing_a_read_that_is_not_checked an_abstraction_that_does_less \
	a_summary_that_leaves_out_a_round hiding_what_matters a_lock_that_does_not_wait \
	a_thread_between_calls_is_checked a_fact_with_no_place
