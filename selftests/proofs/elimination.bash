# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The proof of the elimination stack closes, and those of wrong versions do not.

elimination_is_proved()
{
	prove 0 elimination
	has out 'proved: elimination refines spec'
	! grep -q 'never taken' out || fail "the model has a dead branch"
}

# elimination_fails STEP [OLD NEW]...
elimination_fails()
{
	mutate elimination "${@:2}"
	prove 1 mutant.lfm
	has out ": step $1"
}

# The offer that was there is lost, and its push takes that for success.
an_offer_overwrites_another()
{
	elimination_fails Offer.t 'if (CAS(offer[slot], null, n))' 'offer[slot] = n; if (n != null)'
}

# The push returns, and its value is nowhere.
a_withdrawn_offer_counts_as_taken()
{
	elimination_fails Withdraw.t 'if (!CAS(offer[slot], n, null))' 'CAS(offer[slot], n, null);'
}

# The value is popped, and then pushed again.
a_taken_offer_counts_as_withdrawn()
{
	elimination_fails Withdraw.f $'n, null))\n\t\t\t\t\treturn;' 'n, null)) continue;'
}

# Two pops return the same value.
an_offer_is_taken_by_a_store()
{
	elimination_fails Take.t 'if (CAS(offer[slot], n, null))' \
		'offer[slot] = null; if (n != null)'
}

# The push withdraws what a pop has returned.
a_taken_offer_stays_in_its_slot()
{
	elimination_fails Take.t 'if (CAS(offer[slot], n, null))' 'if (offer[slot] == n)'
}

# By now the slot may hold another push's offer.
an_offer_is_withdrawn_whoever_made_it()
{
	elimination_fails Withdraw. 'if (!CAS(offer[slot], n, null))' \
		'atomic { top = offer[slot]; offer[slot] = null; } if (top == null)'
}

# The algorithm is right here, but a pop that helps nobody cannot explain its result.
a_pop_must_linearize_the_push()
{
	elimination_fails Take.t 'helps maker(n), self' 'helps self'
}

cases+=(elimination_is_proved)
thorough_cases+=(an_offer_overwrites_another a_withdrawn_offer_counts_as_taken
	a_taken_offer_counts_as_withdrawn an_offer_is_taken_by_a_store
	a_taken_offer_stays_in_its_slot an_offer_is_withdrawn_whoever_made_it
	a_pop_must_linearize_the_push)
