#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The published queues that bench/peers measures, as they are measured and with rings of 8 values.

# shellcheck source=selftests/host/mutants.bash
. "$(dirname "$0")/mutants.bash"

# build NAME [CPPFLAGS]
build()
{
	rm -rf build/obj/native/bench
	exits 0 make -j2 CPPFLAGS="${2-}" build/bench/lfbench-published
	mv build/bench/lfbench-published "$tmp/$1"
}

builds()
{
	enter_copy
	cp -a "$top/bench" .
	build measured
	build small '-DRING_ORDER=3 -DPATIENCE=1'
}

# passes BUILD TARGET OPTION...
passes()
{
	exits 0 timeout -s KILL 60 "$tmp/$1" run --native --set warmup_ms=0 --jitter --check --json "${@:2}"
	holds 'j.verdict == "linearizable" && j.conservation == "ok" && j.overlapped > j.operations / 20'
}

# Dequeues that overtake enqueues, and then bursts that close rings.
small_rings_are_linearizable()
{
	passes small "$1" --threads 2 --ops 10k --prefill 0 --workload mixed --ratio 45
	passes small "$1" --threads 2 --ops 10k --prefill 0 --workload burst --burst 10
	# Threads that are preempted for a whole lap. On a busy machine this takes many seconds.
	[[ ! ${THOROUGH-} ]] || passes small "$1" --threads 6 --ops 10k --prefill 0 --workload mixed
}

# No ring holds a whole burst, so a history without a refusal shows that rings were appended.
full_rings_get_a_successor()
{
	passes measured "$1" --threads 2 --ops 20k --workload burst --burst 10000 --history saved
	! grep -qw full saved || fail "an insertion was refused"
}

# A ring that was not reused would cost 8 bytes or more for each of the 4 million values.
rings_are_reused()
{
	exits 0 time -f %M -o peak timeout -s KILL 60 "$tmp/measured" run --native "$1" --set warmup_ms=0 \
		--threads 2 --ops 4M --workload burst --burst 50000
	(($(<peak) < 20 * 1024)) || fail "the peak memory is $(<peak) KiB"
}

targets=(scq faa-array)
[[ $(uname -m) != x86_64 ]] || targets+=(lcrq)
run_cases builds "${targets[@]/#/small_rings_are_linearizable }" \
	"${targets[@]/#/full_rings_get_a_successor }" "${targets[@]/#/rings_are_reused }"
