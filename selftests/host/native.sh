#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# --native: the library and the harness in the tool's own process.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

# run CODE ARGUMENT...
run()
{
	exits "$1" "$tool" run --native --set warmup_ms=0 "${@:2}"
}

# passes TARGET [OPTION...]
passes()
{
	run 0 "$@" --threads 2 --workload mixed --ops 1500 --jitter --check --json
	holds 'j.backend == "native" && j.verdict == "linearizable" && j.conservation == "ok"'
	holds 'j.overlapped > j.operations / 20'
}

oversubscription_works()
{
	run 0 mcs-mutex casn --threads $(($(nproc) + 2)) --ops 200 --check
}

lists_what_it_can_run()
{
	local target

	exits 0 "$tool" list --native
	for target in $("$tool" explore --list) spin-words null; do
		grep -q "^$target " "$tmp/out" || fail "$target is missing"
	done
	grep -Eq '^treiber +stack +lock-free +check,explore,prove ' "$tmp/out" &&
		grep -Eq '^segment +queue +lock-free +check,explore ' "$tmp/out" &&
		grep -Eq '^spin-stack +stack +blocking +check ' "$tmp/out" &&
		grep -Eq '^null +none +lock-free +- ' "$tmp/out" || fail "the evidence is wrong"
	run 2 llist
	has err "'lfbench list --native' shows them all"
}

history_is_saved_whole()
{
	run 0 segment --ops 30000 --threads 2 --prefill 1000 --history saved
	exits 0 "$tool" check saved --json
	holds 'j.operations == 61000'
}

disjoint_workers_share_no_word()
{
	run 0 casn-reuse --threads 2 --words 4 --disjoint --ops 2000 --check --history saved
	awk '$4 == "read" { seen[$5]; if (int($5 / 4) != $1) exit 1 } END { exit length(seen) != 8 }' saved ||
		fail "the workers did not each read four words of their own"
}

grace_periods_are_real()
{
	run 0 treiber --threads 2 --stall 200ms --duration 200ms --json
	holds 'j.stall.others_ops > 0 && j.reclaim.peak_retired_bytes >= 24 * (j.stall.others_ops / 2 - 512)'
}

latency_is_sampled()
{
	run 0 treiber --threads 2 --ops 512k --json
	holds 'j.workers.every(w => w.samples >= 900) && j.latency.samples == j.workers[0].samples + j.workers[1].samples'
	holds 'j.latency.timer_ns > 0'
	holds '(l => 0 < l.p50_ns && l.p50_ns <= l.p99_ns && l.p99_ns <= l.p999_ns && l.p999_ns <= l.max_ns)(j.latency)'
	holds 'j.latency.max_ns == Math.max(...j.workers.map(w => w.max_ns))'
	# No operation is quicker than the time between samples, so each is timed.
	run 0 treiber --threads 1 --ops 10k --think 10us --json
	holds 'j.latency.samples == j.ops'
}

a_percentile_needs_its_samples()
{
	run 0 treiber --threads 1 --ops 2k --think 10us
	grep -Eq '^target .* p99 +sampled max$' "$tmp/out" || fail "2000 samples support p99, and not p99.9"
	has out '2.00k latency samples a run, too few for some percentiles'
	has out 'includes the timer floor'
}

idle_operations_do_not_count()
{
	run 0 ms --workload mixed --ratio 0 --prefill 0 --ops 1k --json
	holds 'j.ops_per_sec > 0 && j.effective_ops_per_sec == 0'
	run 0 ms --workload mixed --ratio 0 --prefill 250 --threads 1 --ops 1k --set warmup_ms=0 --json
	holds 'Math.abs(j.effective_ops_per_sec / j.ops_per_sec - 0.25) < 1e-3'
	run 0 ms --workload mixed --ratio 0 --prefill 250 --threads 1 --ops 1k
	grep -Eq '^ms +mixed +1 +[0-9.]+[kM]? +75% ' "$tmp/out" || fail "the idle share is not shown"
}

several_targets_get_one_table()
{
	run 0 treiber spin-stack --ops 1k --set warmup_ms=0
	(($(grep -Ec '^(target|treiber|spin-stack) +(case|pairs) ' "$tmp/out") == 3)) || fail "not a row each"
	has out 'Medians of 6 runs'
	grep -Eq ' is fastest' "$tmp/out" || fail "there is no answer"
	! grep -q failed_swaps "$tmp/out" || fail "the counters are shown"
	run 0 treiber spin-stack --ops 1k --set warmup_ms=0 --repeats 2 --verbose
	(($(grep -c failed_swaps "$tmp/out") == 4)) || fail "--verbose lacks a run"
	has out 'So few runs cannot tell'
	run 0 treiber spin-stack --ops 1k --json
	(($(wc -l <"$tmp/out") == 2)) || fail "--json is not one object a target"
}

refusals_name_the_cause()
{
	run 2 ms --cpus 0-9999
	has err 'goes past the last CPU'
	run 2 ms --cpus 1-
	has err 'is not a list'
	run 2 ms --threads 1025
	has err 'threads: 1025 is not between'
	run 2 ms --set seed=12x
	has err 'is not a whole number'
	run 2 ms --irq 100
	has err 'no interrupts with --native'
	run 2 ms --ops 1000000000000 --check
	has err 'can be spared'
}

ctrl_c_prints_what_there_is()
{
	local pid

	"$tool" run --native treiber ms --duration 24h --set warmup_ms=0 >"$tmp/out" 2>"$tmp/err" &
	pid=$!
	until grep -qs '^lfbench/0' /proc/$pid/task/*/comm; do
		kill -0 $pid || fail "it ended by itself"
		sleep 0.05
	done
	kill -TERM $pid
	wait $pid
	(($? == 143)) || fail "it did not die of the signal"
	has out 'the run was stopped early'
	! grep -q '^ms:' "$tmp/out" || fail "it went on to the next target"
}

mapfile -t targets < <("$tool" explore --list)
targets+=(spin-pool spin-map spin-snapshot spin-rwlock)
run_cases "${targets[@]/#/passes }" 'passes casn-reuse --width 16' oversubscription_works \
	lists_what_it_can_run \
	history_is_saved_whole disjoint_workers_share_no_word grace_periods_are_real latency_is_sampled a_percentile_needs_its_samples \
	idle_operations_do_not_count several_targets_get_one_table \
	\
	refusals_name_the_cause ctrl_c_prints_what_there_is
