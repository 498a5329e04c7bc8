#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# Reclamation: batched in the steady state, and capped under a stalled reader.

# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

# steady_state_is_batched TARGET
#
# A fast worker can outrun grace periods and keep allocating until it meets the cap. With the
# least cap, that start-up is a small part of the run at any speed.
steady_state_is_batched()
{
	local ops

	put "$CAP_FILE" 1
	run target="$1" threads=2 ops=500000
	ops=$(result ops)
	expect allocations "$(result reclaim allocated_objects)" -lt $((ops / 10))
	expect batches "$(result reclaim retired_batches)" -gt 0
	expect batches "$(result reclaim retired_batches)" -lt $((ops / 50))
}

# cap_holds_under_a_stalled_reader TARGET
#
# Throttling shows once the other worker has retired a megabyte within the stall. The stall
# doubles until this machine gets that far, and the cap must hold every time. No node comes back in
# a stall, and a debug kernel allocates slowly, so most of those that are retired are prefilled.
cap_holds_under_a_stalled_reader()
{
	local stall

	need_two_cpus
	put "$CAP_FILE" 1
	for stall in 600 1200 2400 4800 9600; do
		run target="$1" cpus="$pair" ops=200000 stall_ms=$stall \
			workload=mixed ratio=25 prefill=30000
		expect cap "$(result reclaim cap_bytes)" -eq 1048576
		expect "retired bytes" "$(result reclaim peak_retired_bytes)" -le 1048576
		expect "the time of the stalled worker" "$(worker 0 nanoseconds)" -ge \
			$((stall * 990000))
		[ "$(worker 1 throttled_ns)" -eq 0 ] || break
	done
	expect "time throttled" "$(worker 1 throttled_ns)" -gt 0
	expect "retired bytes" "$(result reclaim peak_retired_bytes)" -gt 524288
	expect ops "$(result ops)" -eq 400000
}

cap_is_at_least_a_megabyte()
{
	put "$CAP_FILE" 3
	! echo 0 2>/dev/null >"$CAP_FILE" || fail "a cap of 0 was accepted"
	run ops=10
	expect cap "$(result reclaim cap_bytes)" -eq $((3 << 20))
}

for target in $REAL_TARGETS; do
	test_case steady_state_is_batched "$target"
	test_case cap_holds_under_a_stalled_reader "$target"
done
test_case cap_is_at_least_a_megabyte
run_cases
