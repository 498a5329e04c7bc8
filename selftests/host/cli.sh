#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The tool's list and run, against plain files that stand in for the module's directory.

export LC_ALL=C
tool=$(readlink -f "${LFBENCH:?must name the tool}")
tmp=$(mktemp -d) || exit 1
trap 'rm -rf "$tmp"' EXIT
export LFBENCH_DIR="$tmp/module"

fail()
{
	printf '%s\n' "$*"
	exit 1
}

# exits CODE ARGUMENT...: the output is left in ./out and ./err.
exits()
{
	local expected="$1" code=0

	shift
	"$tool" "$@" >out 2>err || code=$?
	[ $code = "$expected" ] || fail "lfbench $*: exit code $code, not $expected: $(cat out err)"
}

has()
{
	grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(cat "$1")"
}

lacks()
{
	! grep -qF -- "$2" "$1" || fail "'$2' is in $1: $(cat "$1")"
}

is()
{
	[ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# rejected REASON ARGUMENT...: bad input, which must not reach the module.
rejected()
{
	local reason="$1"

	shift
	exits 2 "$@"
	has err "$reason"
	is "$(cat out "$LFBENCH_DIR/control")" ""
}

# edit FILE SED-SCRIPT
edit()
{
	sed -i "$2" "$LFBENCH_DIR/$1"
}

await()
{
	local tries=3000

	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || fail "gave up waiting for: $*"
		sleep 0.02
	done
}

# The module as it is around its third run: status from before, results from after.
make_module()
{
	mkdir "$LFBENCH_DIR"
	: >"$LFBENCH_DIR/control"
	printf 'state: idle\nruns: 2\nerror: none\n' >"$LFBENCH_DIR/status"
	cat >"$LFBENCH_DIR/targets" <<-EOF
		ms      queue lock-free Michael and Scott's "queue"
		treiber stack lock-free Treiber's stack
		null    none  lock-free Nothing at all
	EOF
	cat >"$LFBENCH_DIR/results" <<-EOF
		run: 3
		target: ms
		model: queue
		threads: 2
		ended: ops
		nanoseconds: 21000000
		ops: 40000
		ops_per_sec: 1904761
		conservation: ok
		novelty: two words
		knobs: target=ms workload=pairs cpus=4 seed=9 trace=0 jitter=0
		total: enqueue=20000 dequeue=20000 eliminations=17
		worker: id=0 cpu=4 ops=10000 nanoseconds=20000000 eliminations=8
		worker: id=1 cpu=4 ops=30000 nanoseconds=15000000 eliminations=9
	EOF
	cat >"$LFBENCH_DIR/history" <<-EOF
		# lfbench history 1
		# model: queue
		# operations: 2
		0 10 40 enqueue 7
		1 20 60 dequeue -> 7
	EOF
}

help_is_everywhere()
{
	local command

	exits 0 --help
	for command in list run check; do
		exits 0 $command --help
		has out "lfbench $command"
		is "$(cat err)" ""
	done
	rejected Usage
	rejected "unknown command 'walk'" walk
}

bad_command_lines()
{
	rejected "takes no arguments" list ms
	rejected "name a target" run
	rejected "unknown option --fast" run ms --fast
	rejected "unknown option -x" run ms -x
	rejected "--ops needs a value" run ms --ops
	rejected "takes no value" run ms --jitter=1
	rejected "--ops: 0 is not between 1" run ms --ops 0
	rejected "--threads: '-1'" run ms --threads -1
	rejected "--duration: '5'" run ms --duration 5
	rejected "not both" run ms --duration 5s --ops 5
	rejected "not KNOB=VALUE" run ms --set keys
	rejected "name targets as arguments" run ms --set target=treiber
	rejected "trace is already set" run ms --check --set trace=0
	rejected "unknown target 'nonesuch'" run ms nonesuch
	rejected "cannot check null" run ms null --check
}

a_value_stays_one_word()
{
	rejected "--cpus: a knob's value" run ms --cpus '0 ops=1'
	rejected "--workload: a knob's value" run ms --workload "$(printf 'pairs\nstop')"
	rejected "--set: a knob's value" run ms --set 'ops=1 seed=2'
	rejected "--set: a knob's name" run ms --set 'stop ops=1'
}

one_line_goes_to_control()
{
	exits 0 run --seed 1 ms --duration 1.5s --seed 007 --jitter --set keys=3 --check
	is "$(cat "$LFBENCH_DIR/control")" \
		"run seed=7 duration_ms=1500 jitter=1 keys=3 trace=1 target=ms"
}

list_as_text_and_json()
{
	exits 0 list
	is "$(sed -n 3p out)" "treiber  stack  lock-free  check,explore,prove  Treiber's stack"
	exits 0 list --json
	is "$(wc -l <out)" 3
	has out '"progress": "lock-free", "description": "Michael and Scott'\''s \"queue\"", '
	has out '"evidence": {"check": true, "explore": true, "prove": true}}'
}

text_has_the_table_and_every_counter()
{
	exits 0 run ms --verbose
	tr -s ' ' <out >squeezed
	has squeezed "ms: model queue, workload pairs, 2 threads, seed 9"
	has squeezed " 0 4 10000 25.0% 0.020 500k"
	has squeezed " 1 4 30000 75.0% 0.015 2.00M"
	has squeezed " total 40000 100.0% 0.021 1.90M"
	has squeezed "eliminations=17"
	has squeezed "conservation: ok"
	lacks out "not a measurement"
}

text_says_what_spoils_a_run()
{
	edit results 's/jitter=0/jitter=1/; s/^ended: .*/ended: stopped/'
	exits 0 run ms
	has err "with jitter on, throughput is not a measurement"
	has out "stopped early"
	edit results 's/trace=0 jitter=1/trace=1 jitter=0/; s/^ended: .*/ended: history-full/'
	exits 0 run ms
	has err "with tracing on, throughput is not a measurement"
	has out "a full history ended the run"
}

json_keeps_what_it_does_not_know()
{
	exits 0 run ms treiber --json
	is "$(grep -c '^{.*}$' out) $(wc -l <out)" "2 2"
	has out '{"target": "ms", "backend": "kernel", "emulated": '
	has out '"seconds": 0.021,'
	has out '"novelty": "two words"'
	has out '"cpus": "4"'
	has out '"eliminations": 9, "ops_per_sec": 2000000}]'
	lacks out verdict
}

violations_exit_with_1()
{
	exits 0 run ms --check --json
	has out '"verdict": "linearizable"'
	edit results 's/^conservation: .*/conservation: failed: 1 value lost/'
	exits 1 run ms --check
	has out "failed: 1 value lost"
	edit results 's/^conservation: .*/conservation: ok/'
	edit history 's/-> 7/-> 8/'
	exits 1 run ms --check --json
	has out '"verdict": "not-linearizable"'
}

refusal_ends_the_runs()
{
	ln -sf /dev/full "$LFBENCH_DIR/control"
	exits 2 run ms
	has err "control: No space left on device"
	edit status 's/none/prefill: too much/'
	exits 2 run ms treiber
	is "$(cat err)" "lfbench: ms: prefill: too much"
}

unusable_answers_are_errors()
{
	edit history "\$d"
	exits 2 run ms --check --json
	has err history
	lacks out verdict
	edit results 's/^run: 3/run: 4/'
	exits 2 run ms
	has err "another program"
	edit results '/^ops:/d'
	exits 2 run ms
	has err "results: 'ops' is missing"
	rm -r "$LFBENCH_DIR"
	exits 2 list
	has err "No such file or directory"
}

lost_output_is_an_error()
{
	local command

	for command in --help list "run ms" "run ms treiber --json"; do
		# shellcheck disable=SC2086
		"$tool" $command >/dev/full 2>err
		is "$? $(cat err)" "2 lfbench: cannot write to standard output: No space left on device"
	done
	lacks "$LFBENCH_DIR/control" treiber
}

history_needs_a_place()
{
	mkdir folder
	ln -s nowhere link
	rejected "put %t in the name" run ms treiber --history file
	rejected "would overwrite the first" run ms ms --history %t
	rejected "needs a file's name" run ms --history -
	rejected "No such file or directory" run ms --history absent/file
	rejected "No such file or directory" run ms --history link
	rejected "Is a directory" run ms --history folder
	rejected "standard output goes there too" run ms --history out
}

history_replaces_a_file_through_a_link()
{
	echo old >ms.real
	chmod 640 ms.real
	ln -s ms.real ms.h
	umask 077
	exits 0 run ms treiber --history %t.h
	cmp ms.real "$LFBENCH_DIR/history" && cmp treiber.h ms.real || return
	is "$(readlink ms.h) $(stat -c %a ms.real treiber.h | xargs)" "ms.real 640 600"
}

history_goes_into_a_pipe()
{
	mkfifo pipe
	timeout 60 cat pipe >copy &
	exits 0 run ms --history pipe
	wait
	[ -p pipe ] && cmp copy "$LFBENCH_DIR/history"
}

only_the_old_history_is_left()
{
	is "$(ls -A saved) $(cat saved/file)" "file old"
}

failed_save_keeps_the_old_history()
{
	mkdir saved
	echo old >saved/file
	seq 10000 >>"$LFBENCH_DIR/history"
	(ulimit -f 8 && exits 2 run ms --history saved/file) || return
	has err "cannot write saved/file: File too large"
	only_the_old_history_is_left

	rm "$LFBENCH_DIR/history"
	mkdir "$LFBENCH_DIR/history"
	exits 2 run ms --history saved/file
	has err "cannot read"
	only_the_old_history_is_left
}

is_saving()
{
	[ -n "$(find saved -name '.lfbench-*' -size +0)" ]
}

killed_save_keeps_the_old_history()
{
	mkdir saved
	echo old >saved/file
	rm "$LFBENCH_DIR/history"
	mkfifo "$LFBENCH_DIR/history"
	"$tool" run ms --history saved/file >out &
	exec 3<>"$LFBENCH_DIR/history"
	timeout 60 seq 20000 >&3
	await is_saving
	kill -INT $!
	wait $!
	is $? 130
	only_the_old_history_is_left
}

run_waits_for_the_lock()
{
	exec 3<"$LFBENCH_DIR"
	flock 3
	"$tool" run ms >out 2>err 3<&- &
	await test -s err
	has err "waiting for another program"
	is "$(cat "$LFBENCH_DIR/control")" ""
	flock -u 3
	wait $! && has out "effective ops/s"
}

set -- help_is_everywhere bad_command_lines a_value_stays_one_word one_line_goes_to_control \
	list_as_text_and_json text_has_the_table_and_every_counter text_says_what_spoils_a_run \
	json_keeps_what_it_does_not_know violations_exit_with_1 refusal_ends_the_runs \
	unusable_answers_are_errors lost_output_is_an_error history_needs_a_place \
	history_replaces_a_file_through_a_link history_goes_into_a_pipe \
	failed_save_keeps_the_old_history killed_save_keeps_the_old_history run_waits_for_the_lock

echo "KTAP version 1"
echo "1..$#"
number=0 failed=0
for name; do
	number=$((number + 1))
	rm -rf "$LFBENCH_DIR"
	make_module
	mkdir "$tmp/$name"
	if (cd "$tmp/$name" && "$name") >"$tmp/log" 2>&1; then
		echo "ok $number $name"
	else
		sed 's/^/# /' "$tmp/log"
		echo "not ok $number $name"
		failed=1
	fi
done
[ $failed = 0 ]
