#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Proofs by simulation: the shipped ones close, and wrong algorithms and wrong proofs do not.

# shellcheck source=selftests/host/proofs.bash
. "$(dirname "$0")/proofs.bash"

# fails MODEL [OLD NEW]...
fails()
{
	mutate "$@"
	prove 1 mutant.lfm --method simulation
}

treiber_is_proved()
{
	prove 0 treiber --method simulation --json
	holds 'j.verdict == "proved" && j.outcomes.proved > 30 && j.queries > 30'
	holds 'j.axioms.some(a => a.includes("sequentially consistent"))'
	holds 'j.axioms.some(a => a.includes("never used before"))'
}

the_manual_teaches_a_proof_that_closes()
{
	# shellcheck disable=SC2016
	sed -n '/^```c$/,/^```$/{/^```/!p}' "$top/docs/how-to/write-a-proof.md" >manual.lfm
	prove 0 manual.lfm
	has out 'proved: treiber refines spec'
}

ms_has_all_six_obligations()
{
	local name

	prove 0 ms --method simulation --json
	for name in Init Invoke {Before,After}' sync' 'Return '{before,after}' sync'; do
		holds "j.obligations['$name'] > 0"
	done
	holds 'j.axioms.some(a => a.includes("prophecy stays"))'
}

rdcss_is_proved_by_a_chain()
{
	prove 0 rdcss
	has out 'proved: announced refines spec'
	has out 'proved: paper refines announced'
	has out 'proved: kernel refines announced'
	has out 'Well-formed (1)'
	has out 'Well-formed (2)'
	has out 'axiom: !is_descriptor[null] (<rdcss>:'
}

instantiation_closes_more()
{
	mutate rdcss
	sed -i '/^\/\/ Figure 1/,$d' mutant.lfm
	prove 0 mutant.lfm --instantiation both --json
	holds 'j.without_instantiation.proved < j.outcomes.proved && !j.without_instantiation.failed'
	prove 3 mutant.lfm --instantiation off
	has out 'undecided: announced refines spec'
}

a_store_in_place_of_a_cas()
{
	fails treiber '} while (!CAS(Top, top, n));' '} while (false); Store: Top = n;' \
		'after U6.t' 'after Store' 'U2..U6' 'U2..Store' 'U4..U6' 'U4..Store' \
		'at U6:' 'at U6, Store:' 'at U5, U6:' 'at U5..Store:' \
		'reduction treiber' 'part unused'
	blames Store: 'Return before sync: step Store of push'
	has out counter-model:
	grep -Eq '^    this thread: self = thread1, .*n = Node[0-9]' out || fail "no locals are shown"
	grep -Eq '^    before: .*Top = ' out || fail "no globals are shown"
}

a_linearization_point_too_early()
{
	fails treiber 'at O8: out v' 'at O7, O8: out v'
	blames O5: 'Before sync: step O5 of pop, to O7, as the linearization point'
}

a_linearization_point_too_late()
{
	fails treiber 'at O8: out v;' ''
	blames O7: 'Before sync: step O7.t of pop'
}

an_empty_dequeue_needs_hindsight()
{
	fails ms 'if next == null && stays' 'if next == null'
	blames D4: 'After sync: step D4'
}

nodes_that_are_reused()
{
	fails treiber 'O8:	return top.value;' 'O8:	result = top.value; Free: free top; return result;' \
		'at O8: out v;' 'at O8, Free: out v; at O8, Free: shared(top) && !stacked(top); at Free: result == v;'
	blames Free: 'Return after sync: step Free of pop'
	grep -Eq 'another thread, at .*, is undisturbed: .*shared\(top\)' out || fail "no stale pointer is blamed"
}

complete_as_printed()
{
	fails rdcss 'CAS(data[descriptor.a2], descriptor, descriptor.n2)' 'data[descriptor.a2] = descriptor.n2' \
		'CAS(data[descriptor.a2], descriptor, descriptor.o2)' 'data[descriptor.a2] = descriptor.o2'
	has out 'failed: paper refines announced'
	has out 'proved: kernel refines announced'
}

deciding_at_the_first_comparison()
{
	fails rdcss 'if (matches == descriptor.outcome) descriptor.decided' 'descriptor.decided'
	has out 'failed: kernel refines announced'
}

a_broken_link_stops_the_chain()
{
	fails rdcss 'claimant[a2] = null;' 'claimant[a2] = null; data[a2] = n2;'
	has out 'failed: announced refines spec'
	has err 'kernel is left aside, since announced is not proved'
}

# Derrick et al. first had the new node's link null there, which it is not on a second attempt.
the_wrong_annotation_of_u4()
{
	fails treiber 'at U6: n.next == top;' 'at U6: n.next == top; at U3..U5: n.next == null;'
	blames U6: 'Before sync: step U6.f of push, to U4'
	blames 'at U3..U5' 'cannot show the annotation of U4: n.next == null'
}

an_invariant_of_false()
{
	fails treiber 'invariant is_list;' 'invariant false;'
	blames 'invariant false' 'cannot show the invariant: false'
}

an_axiom_of_false()
{
	fails treiber 'type Value;' 'type Value; axiom 1 < 0;'
	has out 'Not vacuous: the initial state'
}

a_step_that_cannot_happen()
{
	fails treiber 'next = top.next;' 'next = top.next; assume top == null;'
	blames O5: 'Not vacuous: step O5 of pop'
}

following_a_null_pointer()
{
	fails treiber 'if (top == null)' 'if (false)' 'at O5..O8: shared(top)' 'at O5..O8: published(top)'
	blames O5: 'cannot show the check for null: top != null'
}

a_dead_branch_is_reported()
{
	mutate treiber 'return top.value;' 'if (top != top) return null; return top.value;' \
		'reduction treiber' 'part unused'
	prove 0 mutant.lfm --json
	holds 'j.never_taken.join() == "O8.t"'
}

# helping CODE HELPS [EDIT]: a read that also counts. Only an increment that is under way can explain it.
helping()
{
	write mutant.lfm 'spec { int c; void inc() { c++; } int get() { return c; } }' \
		'algorithm a { int c; thread Waiter;' \
		'void inc() { W: atomic { assume Waiter == null; Waiter = self; }' \
		'D: assume Waiter != self; } int get() {' \
		'G: atomic { if (Waiter != null) { c++; Waiter = null; } result = c; } } }' \
		'refinement a of spec { abstraction spec.c == c;' \
		'abstraction Waiter != null ==> at(Waiter, inc);' \
		'at W: glue at(self, inc) && Waiter != self; at G: glue at(self, get);' \
		"at D: glue Waiter == self ? at(self, inc) : returns(); at G: helps $2; }"
	sed -i "${3:-}" mutant.lfm
	prove "$1" mutant.lfm
}

a_helper_takes_its_own_step_second()
{
	helping deadlock 'Waiter, self'
	helping 1 Waiter
	helping 1 'Waiter, self' 's/result = c; //; s/G: atomic {/& result = c;/'
	helping 1 'Waiter, self' 's/{ c++; Waiter = null; }/Waiter = null; c++;/'
	has out 'Refinement: step G of get'
	helping 2 'Waiter, Waiter'
	has err "expected 'self'"
}

# reuse STATEMENT: the claim is that new does not give a freed node out again.
reuse()
{
	write mutant.lfm 'import "lock"; spec { bool reused() { return false; } }' \
		'algorithm a { record Node { int v; } Node Hint; thread Lock;' \
		'bool reused() { Node n, m; L: lock(Lock); A: n = new Node; B: free n;' "C: $1" \
		'D: m = new Node; U: unlock(Lock); return m == n; } }' \
		'simulation a { at A..U: Lock == self; at B: local(n); at C: n != null;' \
		'at D: shared(n); at U: m != n; }'
	prove 1 mutant.lfm
}

# waiters CODE [OLD NEW]...: one step of set() is the linearization point of every get() that waits.
waiters()
{
	local text='spec { bool flag; int calls; void set() { flag = true; }
		bool get() { return flag; } }
	algorithm a { bool flag; void set() { S: flag = true; } bool get() { W: return flag; } }
	refinement a of spec { abstraction spec.flag == flag; at S: glue at(self, set);
		at W: glue flag ? returns(true) : at(self, get);
		at S: helps forall (thread t) at(t, get); }'

	write mutant.lfm "${text/"${2-}"/"${3-}"}"
	prove "$1" mutant.lfm
}

one_step_helps_many_observers()
{
	waiters 0
	waiters 1 'at(t, get)' false
	has out 'step S of set'
	# They observe the state after the step, and must not change it.
	waiters 1 'returns(true)' 'returns(!spec.flag)'
	waiters 1 'bool get() { return flag; }' 'bool get() { calls++; return flag; }'
	has out 'step S of set'
	waiters 2 '(thread t) at(t, get)' '(int t) true'
	has err "'helps forall' must range over threads"
}

a_freed_node_stays_free()
{
	reuse 'Hint = n;'
	blames 'at D:' 'cannot show the annotation of D: shared(n)'
	reuse 'free n;'
	blames C: 'cannot show the assertion: n is allocated'
}

# racy DECLARATIONS MEMBERS ENTRY [INVARIANT]: a counter that loses updates, with a proof by each method
# that closes if there is only one thread. ENTRY is the start of its method.
racy()
{
	local known="invariant ${4:-true};"

	write mutant.lfm "$1" 'spec { int n; int inc() { n++; return n; } }' 'algorithm racy { int N;' "$2" \
		'int inc() { int x;' "$3" 'I1: x = N; I2: N = x + 1; return x + 1; } }' \
		"simulation racy { $known abstraction spec.n == N; at I2: x == N; }" \
		"refinement racy of spec { $known abstraction spec.n == N; at I2: x == N;" \
		'at I1, I2: glue at(self, inc); }' \
		"reduction racy { $known right I1; abstraction spec.n == N; }"
}

# each_method_refuses OBLIGATION
each_method_refuses()
{
	prove 1 mutant.lfm
	[[ $(grep -c ": $1: " out) == 3 ]] || fail "not all three proofs fail at '$1'"
}

distinct='forall (thread t, thread u) t != u ==> id[t] != id[u]'

a_race_with_room_for_one_thread()
{
	local two="(forall (thread t) id[t] == 0 || id[t] == 1) && ($distinct)"

	racy "const int id[thread]; axiom $two;" '' ''
	each_method_refuses 'Any number'
	blames axiom 'Any number: the axioms'
	has out 'cannot show that any number of values of type thread can exist'
	racy 'const int id[thread];' "init { assume $two; }" '' "$two"
	each_method_refuses 'Any number'
	write bound.lfm 'const bool id[thread];' "axiom $distinct;"
	racy 'import "bound";' '' ''
	each_method_refuses 'Any number'
}

# counter DECLARATIONS MEMBERS ENTRY: it is atomic, so only its assumptions can be at fault.
counter()
{
	write mutant.lfm "$1" 'spec { int n; int inc() { n++; return n; } }' 'algorithm a { int N;' "$2" \
		'int inc() {' "$3" 'I: atomic { N++; result = N; } } }' \
		'simulation a { abstraction spec.n == N; }'
}

# is_bounded OBLIGATION DECLARATIONS MEMBERS ENTRY
is_bounded()
{
	counter "${@:2}"
	prove 1 mutant.lfm
	has out ": $1: "
}

a_bound_on_threads_is_refused()
{
	local ids="const int id[thread]; axiom $distinct;" n

	for n in 2 3 50; do
		is_bounded 'Any number' "$ids axiom forall (thread t) 0 <= id[t] && id[t] <= $n;" '' ''
	done
	is_bounded 'Any number' "type Cpu; const Cpu id[thread], c, d; axiom $distinct;
		axiom forall (Cpu p) p == null || p == c || p == d;" '' ''
	is_bounded 'Any number' "$ids" 'inline enter() { assume 0 <= id[self] && id[self] < 50; }' 'enter();'
	is_bounded 'Two threads' "$ids" '' 'int i = id[self]; A: assume 0 <= i && i < 50;'
	is_bounded 'Any number' 'const thread c, d;' '' \
		'bool few = forall (thread t) t == null || t == c || t == d; A: assume few;'
	is_bounded 'Any number' 'const bool may[thread];
		axiom forall (thread t, thread u) may[t] && may[u] ==> t == u;' '' 'assume may[self];'
}

a_method_for_chosen_threads_is_refused()
{
	is_bounded 'Any number' 'const thread c;' '' 'assume self == c;'
	blames 'assume self' 'Any number: assume self == c'
	is_bounded 'Any number' '' 'thread C, D; init { havoc C; havoc D; }' 'atomic { assume self == C || self == D; }'
	is_bounded 'Two threads' 'const thread c, d;' '' 'thread me = self; A: assume me == c || me == d;'
	is_bounded 'Two threads' 'const thread c;' '' 'while (self != c) { A: }'
	is_bounded 'Two threads' '' 'thread Owner;' 'atomic { assume Owner == null || Owner == self; Owner = self; }'
	is_bounded 'Two threads' '' 'bool Used;' 'atomic { assume !Used; Used = true; }'
	is_bounded 'Two threads' 'const thread c, d;' '' 'thread me = self; either { } or { A: assume me == c || me == d; }'
	is_bounded 'Two threads' '' 'thread Owner;' \
		'either { } or atomic { assume Owner == null || Owner == self; Owner = self; }'
}

a_bound_on_objects_or_values_is_refused()
{
	is_bounded 'Any number' 'type Node; const Node c, d; axiom forall (Node p) p == null || p == c || p == d;' \
		'record Node { int v; }' 'Node p = new Node;'
	has out 'any number of values of type Node'
	fails treiber 'type Value;' 'type Value; axiom forall (Value v) v == null;'
	has out 'that type Value can have two values'
	is_bounded 'Any number' 'type Value;' '' 'assume forall (Value v) v == null;'
}

assumptions_that_bound_nothing()
{
	counter "const int id[thread]; axiom $distinct; axiom forall (thread t) id[t] >= 0;" '' 'assume id[self] > 9;'
	prove 0 mutant.lfm
	counter "type Slot; const Slot id[thread]; axiom $distinct;" '' ''
	prove 0 mutant.lfm
	counter 'type Side; const Side l, r, side[thread]; axiom forall (Side s) s == null || s == l || s == r;' '' ''
	prove 0 mutant.lfm
	counter 'const thread c;' 'bool Busy[thread];' \
		'atomic { assume forall (thread t) t == self || !Busy[t]; } if (self == c) { A: }'
	prove 0 mutant.lfm
	counter 'import "lock"; const thread c;' 'bool Ready; thread L;' \
		'if (!Ready && self == c) { A: lock(L); B: Ready = true; C: unlock(L); }'
	prove 0 mutant.lfm
}

every_assume_is_listed()
{
	counter 'import "lock"; const int K;' 'thread L; init { assume K > 0; }' 'lock(L); A: unlock(L);'
	prove 0 mutant.lfm
	has out 'assume: K > 0 (mutant.lfm:4)'
	has out 'assume: L == null (<lock>:'
	prove 0 mutant.lfm --json
	holds 'j.assumes.length == 2 && j.assumes[0].text == "K > 0" && j.assumes[0].line == 4'
}

# without_spec [OLD NEW]...: Treiber's stack, with its annotations but no spec and no abstraction.
without_spec()
{
	mutate treiber "$@"
	sed -i -e '/^spec {/,/^}/d' -e '/^\tadd {/,/^\t}/d' -e '/abstraction/d' \
		-e '/invariant is_list/d' -e '/^\tafter .*depth/d' \
		-e 's/ghost int Node.depth;/invariant published(Top) \&\& forall (Node n) shared(n) ==> published(n.next);/' \
		mutant.lfm
}

a_stack_needs_no_spec()
{
	without_spec
	prove 0 mutant.lfm
	has out 'proved: treiber refines its own methods run atomically, by simulation'
	has out 'proved: treiber refines its own methods run atomically, by reduction'
	without_spec 'O7:	} while (!CAS(Top, top, next));' 'O7: Top = next; } while (top != top);' O7.t O7.f O7.t O7.f \
		'cancel U6.f, O7.f' 'cancel U6.f, O7.t'
	prove 1 mutant.lfm --method simulation
	has out 'step O7.f of pop'
	prove 1 mutant.lfm --method reduction
	has out "refused 'absorb O2 into O7.f"
}

# Its dummy node is shared, and has a value that nobody has written.
a_queue_needs_no_spec()
{
	mutate queue
	sed '/^spec {/,/^}/d' mutant.lfm >nodes.lfm
	mutate two-lock '"queue"' '"nodes"' 'abstraction holds_the_items_up_to(Tail);' ''
	prove 0 mutant.lfm
	has out 'proved: two_lock refines its own methods'
}

a_constant_field_needs_no_spec()
{
	write mutant.lfm 'algorithm a { record Box { const int v; } Box B;' \
		'void put(int v) { Box b = new Box(v); P: B = b; assert shared(b); }' \
		'int get() { Box b = B; G: return b == null ? 0 : b.v; } }' \
		'simulation a { at P: local(b) && b.v == v; at G: out b == null ? 0 : b.v; }'
	prove 0 mutant.lfm
	echo 'spec { void put(int v) { } int get() { return 0; } }' >>mutant.lfm
	prove 2 mutant.lfm
	has err 'the specification must come first'
}

# specless BODY SIMULATION REDUCTION
specless()
{
	write mutant.lfm 'import "lock";' "algorithm a { int N; thread L; int inc() { int x; $1 return x + 1; } }" \
		"simulation a { $2 }" "reduction a { $3 }"
}

# verdicts VERDICT COUNT
verdicts()
{
	[[ $(grep -c "$1: a refines its own methods" out) == "$2" ]] || fail "$2 proofs should have $1"
}

a_counter_needs_no_spec()
{
	local locked='abstraction spec.L == null; at B..D: L == self; at C: x == N; at D: out x + 1;'
	local moved='assert { at B..D: L == self; } right A, B; left D;'

	specless 'A: lock(L); B: x = N; C: N = x + 1; D: unlock(L);' "$locked" "$moved"
	prove 0 mutant.lfm
	verdicts proved 2
	specless 'A: L = self; B: x = N; C: N = x + 1; D: unlock(L);' "$locked" "$moved"
	prove 1 mutant.lfm
	verdicts failed 2

	specless 'do { A: x = N; B: } while (!CAS(N, x, x + 1));' '' 'absorb A into B.t; cancel B.f;'
	echo 'refinement a of spec { at A, B: glue at(self, inc); }' >>mutant.lfm
	prove 0 mutant.lfm
	verdicts proved 3
	specless 'A: x = N; B: N = x + 1;' '' 'right A;'
	prove 1 mutant.lfm
	verdicts failed 2
}

# A script can make any method atomic by letting it do more, so the result is compared with the source.
an_atomic_abstraction_is_not_the_algorithm()
{
	specless 'A: x = N; B: N = x + 1;' '' 'abstract A { havoc x; } right A;'
	prove 1 mutant.lfm --method reduction --json
	holds 'j.refines == "atomic" && j.failure.obligation == "Specification"'
}

run_cases treiber_is_proved ms_has_all_six_obligations rdcss_is_proved_by_a_chain \
	instantiation_closes_more a_store_in_place_of_a_cas a_linearization_point_too_early \
	a_linearization_point_too_late an_empty_dequeue_needs_hindsight nodes_that_are_reused \
	a_helper_takes_its_own_step_second \
	complete_as_printed deciding_at_the_first_comparison a_broken_link_stops_the_chain \
	the_wrong_annotation_of_u4 an_invariant_of_false an_axiom_of_false a_step_that_cannot_happen \
	following_a_null_pointer a_dead_branch_is_reported a_freed_node_stays_free \
	one_step_helps_many_observers \
	the_manual_teaches_a_proof_that_closes a_race_with_room_for_one_thread \
	a_bound_on_threads_is_refused a_method_for_chosen_threads_is_refused \
	a_bound_on_objects_or_values_is_refused assumptions_that_bound_nothing every_assume_is_listed \
	a_stack_needs_no_spec a_constant_field_needs_no_spec a_counter_needs_no_spec \
	a_queue_needs_no_spec an_atomic_abstraction_is_not_the_algorithm
