# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# lfbench explore on models, and the use that lfbench prove makes of it.

# explore CODE ARGUMENT...: with no solver.
explore()
{
	LFBENCH_Z3=absent exits "$1" "${tool:?}" explore "${@:2}"
}

readonly COUNTER='spec { int n; int inc() { n++; return n; } }'
readonly RACY='int N; int inc() { int x; I1: x = N; I2: N = x + 1; return x + 1; }'
readonly MUTEX='spec { thread holder; void lock() { assume holder == null; holder = self; }
	void unlock() { assume holder == self; holder = null; } }'

a_lost_update_has_a_shortest_schedule()
{
	write racy.lfm "$COUNTER" "algorithm racy { $RACY }" \
		'algorithm whole { int N; int inc() { atomic { N++; result = N; } } }'
	explore 1 racy.lfm
	has out 'failed: racy is not linearizable'
	has out 'B    I1  racy.lfm:2  N is 0, x = 0'
	has out 'B  returns 1 from inc'
	has out 'passed: whole'
	explore 1 racy.lfm --target racy --json
	holds 'j.counterexample.steps.map(s => s.thread + s.label).join() == "AI1,BI1,AI2,BI2"'
	explore 0 racy.lfm --target whole --scenario 'inc; inc | inc, inc; inc' --json
	holds 'j.verdict == "passed" && j.scenarios.explored == 1'
	write racy.lfm "algorithm racy { $RACY }"
	explore 1 racy.lfm && has out 'each run atomically'
}

# Each return is right in some order, but not in one that keeps a call after an earlier one's return.
a_stale_read_is_not_linearizable()
{
	write stale.lfm 'spec { bool b; void set() { b = true; } bool get() { return b; } }' \
		'algorithm a { bool b[thread]; void set() { b[self] = true; } bool get() { return b[self]; } }'
	explore 1 stale.lfm --scenario 'set | get'
}

bad_steps_and_reuse_are_found()
{
	mutate treiber 'if (top == null)' 'if (false)'
	sed -i '/^simulation/,$d' mutant.lfm
	explore 1 mutant.lfm && has out 'follows a null pointer' && has out 'top != null is false'
	write mutant.lfm 'algorithm a { int n; void f() { A: atomic { n++; }' 'B: assert n == 1; C: atomic { n--; } } }'
	explore 1 mutant.lfm --json
	holds 'j.counterexample.kind == "assertion" && j.counterexample.steps.length == 3'
	mutate ms-counted 'ok = Pointer == from && Count == count' 'ok = Pointer == from'
	explore 1 mutant.lfm --target counted --scenario 'enqueue 1; dequeue, enqueue 2, dequeue | dequeue'
	has out '.maker = null'
}

no_shipped_model_raises_an_alarm()
{
	local name

	while read -r name _; do
		explore 0 "$name.lfm"
	done < <("${tool:?}" prove --list)
}

correct_models_pass_if_there_is_time()
{
	explore 0 mcs-mutex.lfm lock-coupling.lfm
	explore 0 treiber.lfm --scenario 'push 7; pop, push 2 | pop | push 3'
	explore 0 ms-hide-tail.lfm --scenario 'enqueue 1 | dequeue' && has out 'passed: ms'
	explore 3 ms.lfm --timeout 10ms && has out 'the time ran out'
}

# write_lock BODY [SPEC]: a lock whose unlock() trusts its caller, and does BODY.
write_lock()
{
	write spin.lfm "${2-$MUTEX}" 'algorithm a { bool taken;' \
		'void lock() { do { L: } while (!CAS(taken, false, true)); }' "void unlock() { $1 } }"
}

waiting_is_no_deadlock_if_it_is_meant()
{
	write_lock 'taken = false;' && explore 0 spin.lfm
	explore 0 spin.lfm --scenario 'lock | lock'
	write_lock 'taken = true;' && explore 1 spin.lfm
	has out 'spin.lfm:4: B, in lock, spins for ever through L'
	write_lock 'taken = false;' '' && explore 0 spin.lfm
	write_lock 'taken = true;' '' && explore 1 spin.lfm && has out 'can deadlock'
	write guard.lfm 'spec { void f(int i) { } } algorithm a { void f(int i) { assume i != 1; } }'
	explore 0 guard.lfm
}

only_instances_of_the_axioms_count()
{
	local sized='algorithm a { bool f() { return N > 4; } }' spec='spec { bool f() { return true; } }'

	write sized.lfm 'const int N; axiom N > 4;' "$spec" "$sized"
	explore 0 sized.lfm
	write sized.lfm 'const int N; axiom N > 3;' "$spec" "$sized"
	explore 1 sized.lfm && has out 'constants: N = 4'
	write sized.lfm 'const int N; axiom N > 50;' "$spec" "$sized"
	explore 3 sized.lfm && has out 'no small instance satisfies the axioms'
	write sized.lfm 'const bool C; spec { bool f() { return C; } } algorithm a { bool f() { return false; } }'
	explore 1 sized.lfm && has out 'constants: C = true'
}

# Each of these is correct, but only with more than an instance has.
a_small_domain_blames_nothing()
{
	local body

	for body in 'havoc i; assume i > 50;' 'do { L: havoc i; } while (i < 50);' \
		'for (i = 0; i < 500; i++) L: { }' 'assume exists (int k) k > 50;' 'm[40] = 1;'; do
		write big.lfm "spec { void f() { } } algorithm a { int m[int]; void f() { int i; $body } }"
		explore 3 big.lfm --scenario 'f | f' && has out 'cut off'
	done
	write big.lfm 'spec { int f() { havoc result; assume result > 50; } } algorithm a { int f() { return 60; } }'
	explore 3 big.lfm
}

bad_uses_of_explore()
{
	explore 2 treiber.lfm --preemptions 2 && has err '--preemptions is for C'
	explore 2 treiber.lfm ms && has err "'ms' is not a model"
	explore 2 treiber.lfm --target ms && has err 'has no algorithm called ms'
	explore 2 absent.lfm && has err 'there is no file'
	explore 2 treiber.lfm --scenario 'pop' && has err 'with 2 to 4 threads'
	explore 2 treiber.lfm --scenario 'pop | pusj 1' && has err "did you mean 'push'?"
	explore 2 treiber.lfm --scenario 'pop | push' && has err 'push takes 1 argument'
	explore 2 treiber.lfm --scenario 'pop | push 99' && has err "'99' is no value for v"
	explore 2 treiber.lfm --scenario 'pop |' && has err 'a call is missing'
}

a_failed_proof_says_whose_fault_it_is()
{
	write racy.lfm "$COUNTER" "algorithm racy { $RACY }" 'simulation racy { abstraction spec.n == N; }'
	prove 1 racy.lfm && has out 'the algorithm is wrong: racy is not linearizable'
	write_solver incomplete
	LFBENCH_Z3=./solver prove 1 racy.lfm --json
	holds 'j.verdict == "failed" && j.exploration.counterexample.scenario == "inc | inc"'
	write weak.lfm "$COUNTER" 'algorithm a { int N; int inc() { atomic { N++; result = N; } } } simulation a { }'
	prove 1 weak.lfm && has out 'the annotations may be too weak'
}

a_model_that_deadlocks_is_not_proved()
{
	mutate two-lock 'unlock(HeadLock)' 'HeadLock = self'
	prove 1 mutant.lfm
	has out 'the algorithm is wrong: two_lock can deadlock'
	blames 'lock(HeadLock)' 'B, in dequeue, waits for ever at D1 for HeadLock == null'
	write order.lfm 'import "lock"; spec { void f() { } void g() { } } algorithm a { thread X, Y;' \
		'inline both(thread p, thread q) { P: lock(p); Q: lock(q); R: unlock(q); S: unlock(p); }' \
		'void f() { both(X, Y) as f; } void g() { both(Y, X) as g; } } simulation a { }'
	prove deadlock order.lfm && has out 'failed: a refines spec'
	prove 1 order.lfm --json
	holds 'j.verdict == "failed" && j.exploration.counterexample.stuck.map(s => s.label).sort().join() == "f/Q,g/Q"'
}

cases+=(
	a_lost_update_has_a_shortest_schedule
	a_stale_read_is_not_linearizable
	bad_steps_and_reuse_are_found
	correct_models_pass_if_there_is_time
	waiting_is_no_deadlock_if_it_is_meant
	only_instances_of_the_axioms_count
	a_small_domain_blames_nothing
	bad_uses_of_explore
	a_failed_proof_says_whose_fault_it_is
	a_model_that_deadlocks_is_not_proved
)
thorough_cases+=(no_shipped_model_raises_an_alarm)
