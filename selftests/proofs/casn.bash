# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The proof of CASN closes, and does not once a bug is planted in the algorithm.

# casn_fails STEP OLD NEW [OLD NEW]...: the mutant is refused at a step whose name starts with STEP.
casn_fails()
{
	mutate casn "${@:2}"
	prove 1 mutant.lfm
	has out ": step $1"
}

casn_is_proved()
{
	prove 0 casn
	has out 'proved: casn_of_2_words refines spec'
}

casn_with_a_cas_for_the_rdcss()
{
	casn_fails contend/Acquire 'c.status == UNDECIDED)' 'true)'
}

casn_with_a_claim_that_ignores_the_status()
{
	casn_fails pass/own/Compare 'undecided = claim.status == UNDECIDED;' 'undecided = true;'
}

casn_with_no_claim()
{
	casn_fails pass/Claim 'word(c, i), CLAIM, kind' 'word(c, i), CASN, kind'
}

casn_that_writes_new_values_after_a_failure()
{
	casn_fails pass/ending/Release 'seen == SUCCEEDED ?' 'seen != UNDECIDED ?'
}

casn_that_decides_before_the_last_word()
{
	casn_fails contend/Acquire $'\t\t\t\tif (i == width(c))' 'if (i == width(c) - 1)' \
		'decide(c, i == width(c));' 'decide(c, i == width(c) - 1);'
}

casn_that_decides_by_a_store()
{
	casn_fails pass/Decide 'CAS(c.status, UNDECIDED, success ? SUCCEEDED : FAILED);' \
		'c.status = success ? SUCCEEDED : FAILED;' 'after Decide.t' 'after Decide'
}

casn_with_a_read_that_ignores_the_status()
{
	casn_fails Status 'return other.status == SUCCEEDED ?' 'return false ?'
}

casn_with_a_read_that_takes_a_claim_for_a_success()
{
	casn_fails Read 'return old_at(other, a);' 'return new_at(other, a);'
}

casn_with_a_write_over_a_descriptor()
{
	casn_fails Store 'stored = tag[a] == PLAIN && value[a] == before;' 'stored = true;'
}

casn_needs_to_help_all_readers()
{
	casn_fails pass/Decide 'at Decide: helps forall' '// '
}

casn_in_any_order_helps_for_ever()
{
	mutate casn 'assume a0 < a1;' 'assume a0 != a1;'
	exits 1 "${tool:?}" explore mutant.lfm
	has out 'spins for ever'
}

thorough_cases+=(casn_is_proved casn_with_a_cas_for_the_rdcss
	casn_with_a_claim_that_ignores_the_status casn_with_no_claim
	casn_that_writes_new_values_after_a_failure casn_that_decides_before_the_last_word
	casn_that_decides_by_a_store casn_with_a_read_that_ignores_the_status
	casn_with_a_read_that_takes_a_claim_for_a_success casn_with_a_write_over_a_descriptor
	casn_needs_to_help_all_readers casn_in_any_order_helps_for_ever)
