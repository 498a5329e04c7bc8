#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# lfbench check as a command: what it prints, where, and how it exits.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

# check CODE ARGUMENT...
check()
{
	exits "$1" "$tool" check "${@:2}"
}

# is out|err LINE...
is()
{
	[[ $(<"$tmp/$1") == "$(printf '%s\n' "${@:2}")" ]] || fail "std$1 is not: ${*:2}"
}

# refused REASON ARGUMENT...
refused()
{
	check 2 "${@:2}"
	has err "$1"
	is out ''
}

# in_turn OPERATION...: one thread does them one after another.
in_turn()
{
	printf '%s\n' "$@" | awk '{ print 0, NR, NR, $0 }'
}

# violates MODEL EXPLANATION OPERATION...
violates()
{
	check 1 --model "$1" - < <(in_turn "${@:3}")
	has out "$2"
}

# Each enqueue overlaps the dequeue of its value by another thread.
pairs()
{
	awk -v n="$1" 'BEGIN {
		print "# model: queue"
		for (i = 0; i < n; i += 2)
			printf "0 %d %d enqueue %d\n1 %d %d dequeue -> %d\n", i, i, i, i, i + 1, i
	}'
}

cd "$tmp" || exit 1
write good '# model: queue' '0 10 40 enqueue 7' '1 20 60 dequeue -> 7' '1 70 80 dequeue -> empty'
write bad '# model: queue' '0 1 2 enqueue 7' '0 3 4 enqueue 9' '1 5 6 dequeue -> 9' \
	'1 7 8 dequeue -> 7'
write cut '# model: queue' '# operations: 2' '0 1 2 enqueue 7'
{
	echo '# model: words'
	seq 40 | awk '{ print $1, 1, 2, "write 0", $1 }'
	echo '0 3 4 read 0 -> 41'
} >hard

a_pass_is_one_line()
{
	check 0 good
	is out 'good: linearizable (queue, 3 operations, 2 overlapped)'
	is err ''
}

a_violation_shows_its_lines()
{
	check 1 bad
	is out 'bad: not-linearizable (queue, 4 operations, 0 overlapped)' \
		'  7 was enqueued before 9, but 9 was dequeued first' \
		'    line 2: 0 1 2 enqueue 7' '    line 3: 0 3 4 enqueue 9' \
		'    line 4: 1 5 6 dequeue -> 9' '    line 5: 1 7 8 dequeue -> 7' '' \
		'    thread 0  |---|                            enqueue 7' \
		'    thread 0          |---|                    enqueue 9' \
		'    thread 1                  |---|            dequeue -> 9' \
		'    thread 1                          |---|    dequeue -> 7'
	is err ''
}

each_violation_has_a_sentence()
{
	violates stack '5 was popped but never pushed' 'pop -> 5'
	violates stack '5 was popped before it was pushed' 'pop -> 5' 'push 5'
	violates stack '5 was pushed once but popped twice' 'push 5' 'pop -> 5' 'pop -> 5'
	violates stack '5 was pushed only 2 times' 'push 5' 'push 5' 'pop -> 5'{,,}
	violates stack '6 was pushed on top of 5, but 5 was popped' 'push 5' 'push 6' 'pop -> 5'
	violates queue 'found the queue empty, but 5 was in it' 'enqueue 5' 'dequeue -> empty'
	violates queue '6 was dequeued and 5 never was' 'enqueue 5' 'enqueue 6' 'dequeue -> 6'
	violates words "no legal order has a place for 'read 3 -> 0'" 'write 3 1' 'read 3 -> 0'
	check 1 --model stack - < <(in_turn 'push 5' 'pop -> empty' && echo '1 3 - pop')
	has out 'the 1 pop that never returned cannot account for it'
}

json_is_one_object_a_file()
{
	local start='"model": "queue", "verdict":'

	check 1 good bad --json
	[[ $(wc -l <out) == 2 ]] || fail 'not two lines'
	has out "{\"file\": \"good\", $start \"linearizable\", \"operations\": 3, \"overlapped\": 2, "
	has out "{\"file\": \"bad\", $start \"not-linearizable\", "
	has out '"method": "fast", "reason": "not-fifo", "explanation": "7 was enqueued before 9'
	has out '"culprits": [{"line": 2, "thread": 0, "call": "1", "return": "2", "operation": "enq'
	has out '"lines": [2, 3, 4, 5]}'
	check 1 bad --json --search
	has out '"method": "search", "reason": "no-order"'
}

little_overlap_is_warned_of()
{
	check 0 - < <(pairs 2 && seq 10 208 | awk '{ print 0, $1, $1, "enqueue", $1 }')
	has err 'warning: standard input: 2 of 201 operations overlapped'
	check 0 - < <(pairs 2 && seq 10 207 | awk '{ print 0, $1, $1, "enqueue", $1 }')
	is err ''
}

limits_leave_it_undecided()
{
	check 3 hard --timeout 50ms
	has out 'hard: undecided'
	has out 'the search timed out'
	check 3 hard --memory 1 --json
	has out '"verdict": "undecided"'
	has out '"reason": "memory-cap"'
	ulimit -v 30000
	check 3 hard
	has out 'ran out of memory'
}

the_gravest_file_sets_the_exit_code()
{
	check 3 --memory 1 hard good
	check 1 --memory 1 bad hard good
	check 2 cut bad good
	has out 'good: linearizable'
}

bad_files_get_no_verdict()
{
	write malformed '# model: queue' '' '0 1 2 enqueue seven'
	refused "lfbench: malformed:3: expected an unsigned number or '->', not 'seven'" malformed
	refused 'lfbench: cut:3: the file is cut: it states 2 operations but has 1' cut --json
	refused 'standard input: the file is empty' - </dev/null
	refused 'absent: No such file or directory' absent
	refused '.: Is a directory' .
	refused "good:2: the stack model has no operation 'enqueue'" good --model stack
}

bad_command_lines()
{
	refused 'name a history file'
	refused 'only once' - - <good
	refused "unknown model 'heap'; the models are stack, queue, words" good --model heap
	refused "--timeout: '5'" good --timeout 5
	refused '--memory: 0 is not between' good --memory 0
	refused 'unknown option --fast' good --fast
}

names_stay_text()
{
	local name

	for name in $'a\e[2J\n' $'b\xff' $'c\xc2\x9b' 'dé'; do
		cp good "$name"
	done
	check 0 $'a\e[2J\n' $'b\xff' $'c\xc2\x9b' 'dé'
	[[ $(cut -d : -f 1 out | paste -s -d ' ') == 'a\x1b[2J\x0a b\xff c\xc2\x9b dé' ]] ||
		fail 'the names are not escaped'
	check 0 --json $'a\e[2J\n' $'b\xff'
	has out '{"file": "a\u001B[2J\n", '
	has out '{"file": "b\\xff", '
	refused 'absent\x1b: No such file' $'absent\e'
}

lost_output_is_an_error()
{
	"$tool" check good absent >/dev/full 2>err
	[[ $? == 2 ]] || fail 'the exit code is not 2'
	is err 'lfbench: cannot write to standard output: No space left on device'
}

the_timeline_shows_ties_and_pending_calls()
{
	write tied '# model: queue' '10 1 - enqueue 9' '0 1 2 enqueue 7' '0 3 3 dequeue -> 9' \
		'1 3 8 dequeue -> 9'
	check 1 tied
	has out '    thread 10  |..........> enqueue 9'
	has out '    thread 0       |        dequeue -> 9'
	has out '    thread 1       |---|    dequeue -> 9'
}

the_search_explains_itself()
{
	check 1 --model register - < <(in_turn 'write '{1..20} 'read -> 19')
	has out 'the longest legal prefix has 20 operations, which --json lists, and ends:'
	has out '    line 13: 0 13 13 write 13'
	! grep -q 'line 12:' out || fail 'the prefix is not abridged'
	has out 'after it the register holds 20, and nothing can come next:'
	[[ $(tail -n 2 out) == '    line 21: 0 21 21 read -> 19'$'\n      '*20* ]] ||
		fail 'the read is not refused'
	check 1 --model register --json - < <(in_turn 'write '{1..20} 'read -> 19')
	has out "\"prefix\": [$(seq -s ', ' 20)], \"state\": \"the register holds 20\", \"next\": [{"
	has out '"call": "21", "return": "21", "operation": "read -> 19", "why": "'
}

a_witness_is_a_legal_order()
{
	write swapped '# model: queue' '0 1 9 enqueue 1' '1 2 8 enqueue 2' '0 10 11 dequeue -> 2'
	check 0 swapped --witness
	is out 'swapped: linearizable (queue, 3 operations, 2 overlapped)' '  a legal order:' \
		'    line 3: 1 2 8 enqueue 2' '    line 2: 0 1 9 enqueue 1' \
		'    line 4: 0 10 11 dequeue -> 2'
	check 0 swapped --witness --json
	has out '"witness": [3, 2, 4]'
}

init_sets_the_first_value()
{
	check 1 --model register - < <(in_turn 'read -> 5')
	check 0 --model register --init 5 - < <(in_turn 'read -> 5')
}

values_stay_text()
{
	violates queue 'a was enqueued before "b c", but "b c" was dequeued' \
		'enqueue "a"' 'enqueue "b c"' 'dequeue -> "b c"'
	violates stack '"\x1b[2J" was popped but never pushed' 'pop -> "\x1b[2J"'
	! grep -q $'\e' out || fail 'an escape got through'
}

each_file_gets_its_own_page()
{
	mkdir pages other && cp good other
	check 1 good ./bad - --html pages/%f.html <other/good
	[[ $(echo pages/*) == 'pages/bad.html pages/good.html pages/stdin.html' ]] || fail pages/*
	grep -q '"name":"./bad"' pages/bad.html || fail 'the page is not of its file'
	refused 'with several files, put %f in the name' good bad --html page
	refused 'files 1 and 2 have one name' good other/good --html %f.html
	refused 'would overwrite a history' good --html ./good
	refused "needs a file's name" good --html -
	refused 'cannot write absent\x1b/page: No such file' good --html $'absent\e/page'
}

a_failed_page_keeps_the_old_one()
{
	write kept/page old
	check 2 cut --html kept/page
	check 2 good --html /dev/full
	has err 'cannot write /dev/full: No space left on device'
	ulimit -f 8
	check 2 good --html kept/page
	has out 'good: linearizable'
	has err 'cannot write kept/page: File too large'
	[[ $(ls -A kept) == page && $(<kept/page) == old ]] || fail 'the old page is not alone'
}

# on_terminal CODE SHELL-COMMAND
on_terminal()
{
	tool=$tool SHELL=$BASH exits "$1" script -qec "$2" /dev/null </dev/null
}

# shellcheck disable=SC2016
progress_is_only_for_terminals()
{
	on_terminal 3 '{ sleep 1.5; cat hard; } | "$tool" check - --timeout 1500ms'
	has out $'\rreading, 1 s: standard input'
	grep -Eq $'\rchecking, 1 s, past [0-9]+ of 41 operations' out || fail 'no count'
	has out $'  \rstandard input: undecided'
	on_terminal 0 '"$tool" check good'
	is out $'good: linearizable (queue, 3 operations, 2 overlapped)\r'
	check 0 - < <(sleep 1.3 && cat good)
	is err ''
}

# under MODEL CONTRACT CODE OPERATION...
under()
{
	check "$3" - < <(printf '# model: %s\n# contract: %s\n' "$1" "$2" && in_turn "${@:4}")
}

the_kernels_models_have_sentences()
{
	violates pool '7 was taken but never put' 'get -> 7'
	violates pool '7 was taken before it was put' 'get -> 7' 'put 7'
	violates pool '7 was taken again before it had been put back' 'put 7' 'get -> 7' 'get -> 7'
	violates pool 'a get found the pool empty, but 7 was in it' 'put 7' 'get -> empty'
	violates map 'key 1 holds 8, not 7' 'insert 1 7 -> true' 'store 1 8' 'erase 1 -> 7'
	violates map 'key 1 has no value, so insert would return true' 'insert 1 7 -> false'
	violates snapshot 'the words of a snapshot differed' 'snapshot -> torn'
	violates snapshot 'a snapshot returned 7, which was never written' 'snapshot -> 7'
	violates snapshot 'returned 7 before it was written' 'snapshot -> 7' 'update 7'
	violates snapshot 'returned 7 after 8 had replaced it' 'update 7' 'update 8' 'snapshot -> 7'
	violates snapshot 'returned 0 after 8 had replaced it' 'update 8' 'snapshot -> 0'
	violates rwlock 'a writer took the lock while a reader held it' read_lock lock
	violates rwlock 'a reader took the lock while a writer held it' lock read_lock
	violates rwlock 'a trylock failed, but nobody can have held' 'trylock -> false'
	violates rwlock 'a read_trylock failed, but no writer' read_lock 'read_trylock -> false'
	violates rwlock 'no reader holds the lock' lock read_unlock
}

a_contract_changes_the_verdict()
{
	under queue '' 0 'enqueue 1' 'enqueue 2 -> full'
	under queue capacity=1 0 'enqueue 1' 'enqueue 2 -> full'
	under queue 'capacity=2 spurious=full' 0 'enqueue 1' 'enqueue 2 -> full'
	under queue capacity=2 1 'enqueue 1' 'enqueue 2 -> full'
	has out "'enqueue 2' was refused, but the queue had at most 1 value during the call"
	under pool 'items=2 capacity=2' 1 'get -> 0' 'put 0' 'get -> 1' 'put 1 -> full'
	has out 'line 5: 0 3 3 get -> 1'
	under pool items=2 0 'get -> 1' 'get -> 0' 'get -> empty' 'put 1' 'get -> 1'
	under pool items=2 1 'get -> 1' 'get -> empty'
	has out 'but an item that it started with was in it'
	under pool items=2 1 'get -> 1' 'get -> empty' 'get -> 0'
	has out 'but 0 was in it'
	under pool 'items=9223372036854775807' 1 'get -> 1' 'get -> empty'
	under pool 'items=2 spurious=empty' 0 'get -> 1' 'get -> empty'
	under mutex spurious=trylock 0 'trylock -> false'
	under rwlock spurious=trylock 0 'trylock -> false' 'read_trylock -> false'
}

a_counterexample_keeps_its_contract()
{
	printf '%s\n' '# model: queue' '0 1 2 enqueue 7' '0 3 4 enqueue 8' '1 5 6 dequeue -> 8' \
		'1 5 6 dequeue -> 7' >batched
	check 0 batched
	echo '# contract: BATCH=2  spurious=full,empty consumers=1' >>batched
	check 1 batched --html batch.html
	has out '7 was enqueued before 8, but 8 was dequeued first'
	grep -qF 'consumers=1 spurious=empty,full batch=2' batch.html || fail 'not on the page'
	sed -n 's/^    line [0-9]*: //p; /# contract:/p' "$tmp/out" >excerpt
	check 1 excerpt --model queue --json
	has out '"contract": "consumers=1 spurious=empty,full batch=2"'
}

# misstated MODEL CONTRACT REASON [LINE]...
misstated()
{
	refused "$3" - < <(printf '%s\n' "# model: $1" "# contract: $2" '# operations: '$(($# - 3)) "${@:4}")
}

bad_contracts_get_no_verdict()
{
	misstated queue size=1 ":2: expected producers=, consumers="
	misstated queue capacity=x "expected a number, not 'x'"
	misstated queue capacity=0 "'capacity' must be from 1 to"
	misstated queue batch=4294967296 "'batch' must be from 1 to 4294967295"
	misstated queue 'batch=1 batch=1' "gives 'batch' twice"
	misstated queue spurious=empty, 'expected empty, full or trylock'
	misstated queue $'batch=1\n# contract:' "a second '# contract:' line"
	misstated queue items=4 ":2: the contract's 'items' does not apply to the queue model"
	misstated map spurious=empty "'spurious=empty' does not apply to the map model"
	misstated queue batch=1 ":5: one removal takes more values than the contract's batch=1" \
		'0 1 2 dequeue -> 1' '0 1 2 dequeue -> 2'
	misstated queue consumers=1 ':5: this call makes 2 consumers at once' \
		'0 1 3 dequeue -> empty' '1 2 4 dequeue -> empty'
	misstated snapshot producers=1 'the contract has producers=1' '0 1 3 update 1' '1 2 4 update 2'
	# Threads may take turns in a role.
	check 0 --model queue - < <(printf '%s\n' '# contract: producers=1' '0 1 2 enqueue 1' \
		'1 2 3 enqueue 2' '2 1 3 dequeue -> 1')
}

compressed_files_are_read()
{
	local packer

	for packer in gzip zstd; do
		pairs 100000 | "$packer" >packed
		check 0 packed - < <(cat packed)
		is out {packed,standard\ input}': linearizable (queue, 100000 operations, 100000 overlapped)'
		refused "standard input: the file is cut: its $packer" - < <(head -c -1 packed)
	done
	refused 'a tar archive' - < <(tar cz packed)
}

overlap_in_a_thread_is_warned_of()
{
	local clash='thread 0 has two operations in progress at once, on lines 3 and 2'

	write clash '# model: queue' '0 3 4 enqueue 8' '0 1 10 enqueue 6'
	check 0 --json clash
	has err "warning: clash:2: $clash"
	holds "j.warnings.length == 1 && j.warnings[0].includes('$clash')"
	check 1 - < <(cat clash - <<<'1 11 12 dequeue -> empty')
	has out "the violation may come from the recording: $clash"
	# The threads that are made up for this format get reused.
	check 0 --json - < <(seq 70 | sed 's/.*/enq & 1 9/')
	holds '!j.warnings'
}

ten_million_operations_from_a_pipe()
{
	ulimit -v 1200000
	check 0 - < <(pairs 10000000)
	is out 'standard input: linearizable (queue, 10000000 operations, 10000000 overlapped)'
}

run_cases a_pass_is_one_line a_violation_shows_its_lines each_violation_has_a_sentence \
	json_is_one_object_a_file little_overlap_is_warned_of limits_leave_it_undecided \
	the_gravest_file_sets_the_exit_code bad_files_get_no_verdict bad_command_lines \
	names_stay_text lost_output_is_an_error the_timeline_shows_ties_and_pending_calls \
	the_search_explains_itself a_witness_is_a_legal_order init_sets_the_first_value \
	values_stay_text each_file_gets_its_own_page a_failed_page_keeps_the_old_one \
	the_kernels_models_have_sentences a_contract_changes_the_verdict \
	a_counterexample_keeps_its_contract bad_contracts_get_no_verdict \
	compressed_files_are_read overlap_in_a_thread_is_warned_of \
	progress_is_only_for_terminals ten_million_operations_from_a_pipe
