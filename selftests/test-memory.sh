#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# Runs that would take all the memory of a small machine, if they were let.
#
# kernels: 6.12 kcsan
# vm: --memory 256M

# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

survived()
{
	! kernel_log | grep -E 'Out of memory|oom-killer|page allocation failure' ||
		fail "memory ran out"
}

every_target_runs()
{
	local target

	for target in $(targets); do
		run target="$target" ops=1000
	done
	survived
}

# only_inserts TARGET: it goes on until the workers have had to remove.
only_inserts()
{
	local capacity

	[ "$(memory_mb MemTotal)" -le 256 ] || skip "needs a machine of 256 MiB"
	run target="$1" ops=1 capacity=1000000000
	capacity=$(result knobs capacity)
	run target="$1" workload=mixed ratio=100 capacity=1000000000 threads=2 ops="$capacity"
	expect removals "$(($(result ops) - $(result total "$2")))" -gt 0
	survived
}

stalled_reader()
{
	need_two_cpus
	run target=casn width=16 cpus="$pair" stall_ms=2000 duration_ms=2000
	expect "the cap" "$(result reclaim cap_bytes)" -le $((($(memory_mb MemTotal) + 1) << 20 >> 3))
	expect retired "$(result reclaim peak_retired_bytes)" -le "$(result reclaim cap_bytes)"
	survived
}

too_much_is_refused()
{
	[ "$(memory_mb MemTotal)" -le 256 ] || skip "needs a machine of 256 MiB"
	refused control 'run trace=1 ops=10000000' ENOMEM trace
	refused control 'run prefill=10000000' ENOMEM prefill
	run target=ms trace=1 duration_ms=100
	survived
}

test_case every_target_runs
test_case only_inserts treiber push
test_case only_inserts spin-queue enqueue
test_case stalled_reader
test_case too_much_is_refused
run_cases
