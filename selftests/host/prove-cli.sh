#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# lfbench prove as a command: its errors, and how it deals with solvers. Also lfbench explore on models.
#
# thorough: host

# shellcheck source=selftests/host/proofs.bash
. "$(dirname "$0")/proofs.bash"

# rejects CAUSE MODEL OLD NEW: the error is at the first line that has NEW.
rejects()
{
	mutate "${@:2}"
	prove 2 mutant.lfm
	[[ ! -s out ]] || fail "a model with an error gave a result"
	cp err out
	blames "$4" "$1"
}

errors_give_file_line_and_cause()
{
	rejects "expected" treiber 'n = new Node;' 'n = new Node n;'
	rejects "'Tip' is not declared" treiber 'top = Top;' 'top = Tip;'
	rejects "'v' is Value, where Node is needed" treiber 'n.next = null;' 'n.next = v;'
	rejects "treiber has no label 'U9'" treiber 'at U6:' 'at U9:'
	rejects 'there is no step U6.tt, only U6.t U6.f' treiber 'after U6.t' 'after U6.tt'
	rejects 'a second access to shared state since U4' treiber 'U5:		n.next = top;' 'n.next  = top;'
	rejects "the argument 'state[i] + 1' reads shared" multiset '(i, FULL)' '(i, state[i] + 1)'
	rejects 'there is no file or shipped model' ms 'import "queue";' 'import "quue";'
}

ghost_state_cannot_steer()
{
	rejects 'ghost state belongs in a proof' treiber 'Node Top;' 'Node Top; ghost int pushes;'
	rejects "'!shared(top)' is ghost state" treiber 'if (top == null)' 'if (!shared(top))'
	rejects "ghost code must not change 'Top'" treiber '{ top.depth = 0; }' '{ Top = null; }'
	rejects 'ghost code must not assume' treiber '{ top.depth = 0; }' '{ assume top.depth == 0; }'
	rejects "'!stays' is ghost state, which must not steer a prophecy" ms \
		'resolve stays = head == Head' 'resolve stays = !stays'
}

bad_files_and_options()
{
	printf 'type\0' >binary.lfm
	printf 'spec { void f() { %s' "$(printf '{%.0s' {1..5000})" >deep.lfm
	printf 'define a = a && a; axiom a;' >endless.lfm
	prove 2 binary.lfm && has err 'this is not text'
	prove 2 deep.lfm && has err 'deep.lfm:1: '
	prove 2 endless.lfm && has err 'endless.lfm:1: '
	prove 2 /dev/zero && has err 'at most 1 MiB'
	prove 2 trieber && has err "did you mean 'treiber'?"
	prove 2 && has err 'needs a model'
	prove 2 queue && has err 'has no proof'
	prove 2 rdcss --method reduction && has err 'rdcss has no proof by reduction'
	prove 2 treiber --method induction && has err 'is not simulation or reduction'
	prove 2 treiber --steps --json && has err 'cannot go with --json'
}

a_define_sees_no_name_of_its_user()
{
	write mutant.lfm 'const int limit; define small(int x) = x <= limit;' \
		'spec { bool f() { return forall (int limit) small(limit); } }' \
		'algorithm a { bool f() { return true; } } simulation a { }'
	prove 1 mutant.lfm
	has out 'cannot show that the specification returns the same result'
}

an_algorithm_without_a_proof_is_named()
{
	write base.lfm 'spec { void f() { } } algorithm imported { void f() { } }'
	write mine.lfm 'import "base"; algorithm a { void f() { } } algorithm b { void f() { } }' \
		'simulation a { }'
	prove 0 mine.lfm
	has err 'mine.lfm: b is left aside, since it has no proof'
	(($(wc -l <err) == 1)) || fail "another algorithm is named too"
}

# step STATEMENTS: a model with one step.
step()
{
	write mutant.lfm 'spec { void f() { } } algorithm a { bool b; int m[int];' \
		"void f() { atomic { $1 } } }" 'simulation a { invariant b || !b || m[0] == 0; }'
}

huge_steps_end()
{
	step "either { } $(printf 'or { } %.0s' {1..1500})"
	prove 0 mutant.lfm
	step "havoc $(printf 'b, %.0s' {1..6000}) b;"
	prove 2 mutant.lfm && has err 'mutant.lfm:2: a model has at most 5000 statements'
	step "$(printf 'b = (exists (int i) b && m[i] == 0) || (exists (int j) b && m[j] == 1); %.0s' {1..30}) assert b;"
	prove 2 mutant.lfm && has err 'mutant.lfm:2: this step makes too large a formula'
}

every_listed_model_can_be_shown_and_read()
{
	local name count=0

	while read -r name _; do
		mutate "$name"
		LFBENCH_Z3=absent prove 2 mutant.lfm
		has err 'proofs need Z3: apt-get install z3'
		count=$((count + 1))
	done < <("$tool" prove --list)
	((count == 9)) || fail "$count models are listed"
}

an_import_is_found_beside_the_model()
{
	mkdir models
	mutate queue 'items[added] = v' 'items[added] = null'
	mv mutant.lfm models/queue.lfm
	"$tool" prove --show two-lock >models/mine.lfm
	prove 1 models/mine.lfm
	has out 'Specification: enqueue'
}

# A solver that never decides. Its reason is $1.
write_solver()
{
	# shellcheck disable=SC2016
	write solver '#!/bin/bash' 'while read -r line; do case $line in' \
		"*check-sat*) echo unknown ;; *reason-unknown*) echo '(:reason-unknown \"$1\")' ;;" \
		'*:version*) echo "(:version \"1\")" ;; *echo*) echo end of reply ;; esac; done'
	chmod +x solver
}

no_answer_is_no_proof()
{
	write_solver incomplete
	LFBENCH_Z3=./solver prove 3 treiber
	has out 'undecided: treiber refines spec, by simulation'
	has out 'undecided: treiber refines spec, by reduction'
	has out 'Z3 gave up trying to show'
	write_solver timeout
	LFBENCH_Z3=./solver prove 3 treiber --method simulation --json
	holds 'j.verdict == "undecided" && j.failure.outcome == "timed_out"'
	LFBENCH_Z3=true prove 2 treiber
	has err 'it stopped answering'
}

# Only a structure without end has an order with no greatest element, and Z3 looks for finite ones.
z3_is_held_to_the_timeout()
{
	write endless.lfm 'type T; const T up[T]; const int rank[T];' \
		'axiom forall (T t) rank[up[t]] > rank[t];' \
		'spec { void f() { } } algorithm a { void f() { } } simulation a { }'
	prove 3 endless.lfm --timeout 100ms
	has out 'Not vacuous'
}

queries_are_the_same_each_time()
{
	prove 0 treiber --smt first
	prove 0 treiber --smt second
	[[ -s first/00100.smt2 ]] && diff -r first second || fail "the queries differ"
	prove 2 treiber --smt first
	has err 'has queries in it already'
}

# One cvc5 reads them all. It may give up, but must settle most of those that a proof rests on.
cvc5_never_contradicts_z3()
{
	local file

	mutate treiber 'at O8: out v' 'at O7, O8: out v'
	prove 1 mutant.lfm rdcss ms mcs-mutex --smt queries
	for file in queries/*; do
		cat "$file"
		echo '(reset)'
	done >all.smt2
	exits 0 cvc5 --tlimit-per 2000 all.smt2
	grep -h '^; z3:' queries/* | paste - out | awk '
		$4 !~ /^(sat|unsat|unknown)$/ || $4 != "unknown" && $3 != $4 { print NR ": " $0; bad = 1 }
		$3 == "unsat" { needed++; agreed += $4 == "unsat" }
		END { print agreed " of " needed; exit bad || needed < 1000 || agreed < 0.9 * needed }' ||
		fail "cvc5 does not bear Z3 out"
}

# explore CODE ARGUMENT...: with no solver.
explore()
{
	LFBENCH_Z3=absent exits "$1" "$tool" explore "${@:2}"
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

	if [[ ${THOROUGH-} ]]; then
		while read -r name _; do
			explore 0 "$name.lfm"
		done < <("$tool" prove --list)
	fi
	explore 0 mcs-mutex.lfm lock-coupling.lfm
	explore 0 treiber.lfm --scenario 'push 7; pop, push 2 | pop | push 3'
	explore 3 ms.lfm --timeout 10ms && has out 'the time ran out'
}

# lock BODY [SPEC]: a lock whose unlock() trusts its caller, and does BODY.
lock()
{
	write spin.lfm "${2-$MUTEX}" 'algorithm a { bool taken;' \
		'void lock() { do { L: } while (!CAS(taken, false, true)); }' "void unlock() { $1 } }"
}

waiting_is_no_deadlock_if_it_is_meant()
{
	lock 'taken = false;' && explore 0 spin.lfm
	explore 0 spin.lfm --scenario 'lock | lock'
	lock 'taken = true;' && explore 1 spin.lfm
	has out 'spin.lfm:4: B, in lock, spins for ever through L'
	lock 'taken = false;' '' && explore 0 spin.lfm
	lock 'taken = true;' '' && explore 1 spin.lfm && has out 'can deadlock'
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
	has out 'failed: two_lock refines spec'
	has out 'every obligation holds, but the algorithm is wrong: two_lock can deadlock'
	blames 'lock(HeadLock)' 'B, in dequeue, waits for ever at D1 for HeadLock == null'
	prove 1 mutant.lfm --json
	holds 'j.verdict == "failed" && j.exploration.counterexample.stuck[0].label == "D1"'
}

run_cases errors_give_file_line_and_cause ghost_state_cannot_steer bad_files_and_options \
	a_define_sees_no_name_of_its_user an_algorithm_without_a_proof_is_named huge_steps_end \
	every_listed_model_can_be_shown_and_read an_import_is_found_beside_the_model \
	no_answer_is_no_proof z3_is_held_to_the_timeout queries_are_the_same_each_time \
	cvc5_never_contradicts_z3 a_lost_update_has_a_shortest_schedule a_stale_read_is_not_linearizable \
	bad_steps_and_reuse_are_found no_shipped_model_raises_an_alarm \
	waiting_is_no_deadlock_if_it_is_meant only_instances_of_the_axioms_count \
	a_small_domain_blames_nothing bad_uses_of_explore a_failed_proof_says_whose_fault_it_is \
	a_model_that_deadlocks_is_not_proved
