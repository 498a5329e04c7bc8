#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The tool's list and run against the module. host/cli.sh has what needs no kernel.
#
# kernels: 6.1 6.12 kasan kcsan
# thorough: 6.1

# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

list_shows_every_target()
{
	need_tool
	run_tool 0 list
	expect list "$(echo "$out" | sed 1d | tr -s ' ' | cut -d ' ' -f 1-3,5-)" = "$(cat targets absent | tr -s ' ')"
	run_tool 0 list --json
	expect_text list "$out" '{"name": "ms", "model": "queue", "progress": "lock-free", '
}

flags_reach_the_module_and_not_its_files()
{
	local before setting in_force

	need_tool
	put keys 5
	before=$(knob_values)
	run_tool 0 run casn --cpus "$cpu_a" --threads 2 --workload mixed --ops 100 --prefill 3 \
		--think 4 --seed 18446744073709551615 --jitter --ratio 60 --burst 7 --words 9 \
		--width 3 --backoff 0 --clock counter --trace-ops 150 --set capacity=99 --check
	collect
	in_force=" $(result knobs) "
	for setting in target=casn "cpus=$cpu_a" threads=2 workload=mixed ops=100 prefill=3 \
		think_ns=4 seed=18446744073709551615 jitter=1 ratio=60 burst=7 words=9 width=3 \
		backoff=0 clock=counter trace_ops=150 capacity=99 trace=1 keys=64; do
		expect_text "knobs in force" "$in_force" " $setting "
	done
	expect_text output "$out" "throughput is not a measurement"
	expect_text output "$out" "casn: linearizable"
	expect "the knob files" "$(knob_values)" = "$before"
}

json_agrees_with_the_results()
{
	local key

	need_tool
	run_tool 0 run ms --duration 50ms --json
	collect
	expect duration "$(result knobs duration_ms)" -eq 50
	expect backend "$(json backend)" = kernel
	for key in target threads ended ops ops_per_sec conservation; do
		expect $key "$(json $key)" = "$(result $key)"
	done
	expect_text workers "$out" "\"workers\": [{\"id\": 0, \"cpu\": $cpu_a, \"ops\": $(worker 0 ops),"
}

# QEMU's default CPU model names itself, and KVM shows as a clocksource of the guest.
emulation_is_labelled()
{
	local clocks=/sys/devices/system/clocksource/clocksource0/available_clocksource emulated

	need_tool
	if grep -qw kvm-clock $clocks || ! grep -qw hypervisor /proc/cpuinfo; then
		emulated=false
	elif grep -q '^model name.*QEMU' /proc/cpuinfo; then
		emulated=true
	else
		skip "cannot tell what this machine is"
	fi
	[ "$(uname -m)" = x86_64 ] || skip "knows x86 machines only"
	run_tool 0 run ms --ops 10 --json
	expect emulated "$(json emulated)" = $emulated
	run_tool 0 run ms --ops 10
	case $out in
	*'(emulated)'*) $emulated || fail "real timings are labelled as emulated" ;;
	*) ! $emulated || fail "emulated timings are not labelled" ;;
	esac
}

refusal_gives_the_reason()
{
	need_tool
	run_tool 2 run ms --threads 5000
	expect message "$err" = "lfbench: ms: threads: 5000 is not between 0 and 1024"
	expect output "$out" = ""
}

unknown_target_prevents_every_run()
{
	local runs

	need_tool
	runs=$(status runs)
	run_tool 2 run ms nonesuch --ops 10
	expect_text message "$err" "unknown target 'nonesuch'"
	expect runs "$(status runs)" -eq "$runs"
}

failed_conservation_is_a_violation()
{
	need_tool
	need_two_cpus
	need_module lfbench_broken
	run_tool 1 run broken-lossy-queue ms --cpus "$pair" --ops 20000 --jitter --verbose
	expect_text output "$out" "conservation: failed: "
	expect_text "the next target" "$out" "conservation: ok"
}

a_sweep_reports_a_violation()
{
	need_tool
	need_two_cpus
	need_module lfbench_broken
	run_tool 1 sweep broken-lossy-queue --cpus "$pair" --threads 2 --ops 1 --repeats 1 --check \
		--output "$tmp/violation.jsonl"
	expect_text table "$out" not-linearizable
	expect_text results "$(cat "$tmp/violation.jsonl")" '"conservation": "failed'
}

histories_are_saved()
{
	need_tool
	run_tool 0 run treiber casn --ops 200 --history "$tmp/%t.history"
	cmp history "$tmp/casn.history" || fail "the saved history differs"
	run_tool 0 check "$tmp/treiber.history" --json
	expect "the first history" "$(json model) $(json verdict)" = "stack linearizable"
}

full_disk_keeps_the_old_history()
{
	need_tool
	mkdir "$tmp/small"
	mount -t tmpfs -o size=16k none "$tmp/small" || skip "cannot mount a tmpfs"
	trap 'umount "$tmp/small"' EXIT
	echo old >"$tmp/small/history"
	run_tool 2 run ms --ops 2000 --history "$tmp/small/history"
	expect_errno --history "$err" ENOSPC
	expect "what is left" "$(ls -A "$tmp/small") $(cat "$tmp/small/history")" = "history old"
}

ctrl_c_prints_what_there_is()
{
	local runs

	need_tool
	runs=$(status runs)
	interrupt is_running "$tool" run ms treiber --duration 24h --set warmup_ms=0 --check \
		--think 1000000 --json >"$tmp/out" 2>"$tmp/stderr"
	out=$(cat "$tmp/out")
	expect output "$(json target) $(json ended) $(json verdict)" = "ms stopped linearizable"
	expect state "$(status state)" = idle
	expect runs "$(status runs)" -eq $((runs + 1))
}

two_runs_at_once()
{
	local first second

	need_tool
	"$tool" run treiber --duration 24h --seed 11 --threads 1 --json >"$tmp/first" &
	first=$!
	await is_running
	"$tool" run ms --ops 100 --seed 22 --threads 3 --json >"$tmp/second" 2>"$tmp/waiting" &
	second=$!
	await test -s "$tmp/waiting"
	put control stop
	wait $first || fail "the first run failed"
	wait $second || fail "the second run failed: $(cat "$tmp/waiting")"

	expect_text "the second's message" "$(cat "$tmp/waiting")" "waiting for another program"
	out=$(cat "$tmp/first")
	expect first "$(json target) $(json seed) $(json threads)" = "treiber 11 1"
	out=$(cat "$tmp/second")
	expect second "$(json target) $(json seed) $(json ops)" = "ms 22 300"
}

explains_a_missing_module()
{
	need_tool
	unload_all
	run_tool 2 run ms
	expect_text message "$err" "module is not loaded"
	expect_text remedy "$err" "modprobe lfbench"
}

# unmounted SCRIPT: run it where debugfs is not mounted, with the tool as $0. Sets $out.
unmounted()
{
	need_tool
	unshare -m true || skip "no mount namespaces"
	cd / || return
	out=$(unshare -m sh -c "umount -l '$debugfs' && $1" "$tool" 2>&1)
}

# shellcheck disable=SC2016
explains_an_unmounted_debugfs()
{
	unmounted '"$0" run ms'
	expect "exit code" $? -eq 2
	expect_text message "$out" "debugfs is not mounted"
	unmounted "${out##*sudo }"' && "$0" run ms --ops 10' || fail "the remedy did not work: $out"
}

finds_debugfs_anywhere()
{
	mkdir "$tmp/debug"
	unmounted "mount -t debugfs none '$tmp/debug' && \"\$0\" run ms --ops 10" || fail "$out"
}

explains_a_lack_of_root()
{
	need_tool
	id nobody >/dev/null || skip "no user nobody"
	# The tool may be in a directory that is closed to others.
	cp "$tool" "$tmp/lfbench" && chmod 755 "$tmp" "$tmp/lfbench" && cd / || return
	out=$(su -s /bin/sh -c "$tmp/lfbench run ms" nobody 2>&1)
	expect "exit code" $? -eq 2
	expect_text message "$out" "only root"
	expect_text remedy "$out" "sudo lfbench"
}

test_case list_shows_every_target
test_case flags_reach_the_module_and_not_its_files
test_case json_agrees_with_the_results
test_case emulation_is_labelled
test_case refusal_gives_the_reason
test_case unknown_target_prevents_every_run
test_case failed_conservation_is_a_violation
test_case a_sweep_reports_a_violation
test_case histories_are_saved
test_case full_disk_keeps_the_old_history
test_case ctrl_c_prints_what_there_is
test_case two_runs_at_once
test_case explains_a_missing_module
test_case explains_an_unmounted_debugfs
test_case finds_debugfs_anywhere
test_case explains_a_lack_of_root
run_cases
