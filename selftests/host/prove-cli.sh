#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# lfbench prove as a command: its errors, and how it deals with solvers.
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
	((count == $(grep -lE '^(simulation|refinement|reduction) ' "$top"/userspace/prove/models/* | wc -l))) ||
		fail "$count models are listed"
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

run_cases errors_give_file_line_and_cause ghost_state_cannot_steer bad_files_and_options \
	a_define_sees_no_name_of_its_user an_algorithm_without_a_proof_is_named huge_steps_end \
	every_listed_model_can_be_shown_and_read an_import_is_found_beside_the_model \
	no_answer_is_no_proof z3_is_held_to_the_timeout queries_are_the_same_each_time \
	cvc5_never_contradicts_z3
