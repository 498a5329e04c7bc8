#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Jepsen's histories get the verdict that they deserve, or are refused with the cause.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

# entries 'PROCESS TYPE F [VALUE]'...: prints them as EDN.
entries()
{
	local process type f value

	printf '%s\n' "$@" | while read -r process type f value; do
		echo "{:process $process, :type :$type, :f :$f${value:+, :value $value}}"
	done
}

# in_turn 'F ASKED[/ANSWERED]'...: one process does them one after another.
in_turn()
{
	local op values

	for op; do
		values=${op#* }
		entries "0 invoke ${op%% *} ${values%/*}" "0 ok ${op%% *} ${values#*/}"
	done
}

# gives CODE TEXT HISTORY [OPTION]...: TEXT is in the error or else in the verdict.
gives()
{
	exits "$1" "$tool" check "${@:4}" - <<<"$3"
	has "$( (($1 == 2)) && echo err || echo out)" "$2"
}

passes()
{
	gives 0 ': linearizable' "$1" --witness "${@:2}"
	gives 0 ': linearizable' "$1" --witness --search "${@:2}"
}

fails()
{
	gives 1 "$1" "${@:2}"
	gives 1 not-linearizable "${@:2}" --search
}

keys_split_every_model()
{
	passes "$(in_turn 'write [1 5]' 'write [2 7]' 'cas [1 [5 6]]' 'read [1 nil]/[1 6]')" --model register
	fails 'read -> 5 (key 2)' "$(in_turn 'write [1 5]' 'write [2 7]' 'read [2 nil]/[2 5]')"
	passes "$(in_turn 'write [1 5]' 'write [2 7]' 'cas [1 [5 6]]')"
	passes "$(in_turn 'write [1 5]' 'write [2 7]' 'read [1 nil]/[1 5]')" --model multi-register
	passes "$(in_turn 'acquire [1 nil]' 'acquire [2 nil]' 'release [1 nil]')"
	fails 'for key :b,' "$(in_turn 'acquire [:a nil]' 'acquire [:b nil]' 'acquire [:b nil]')"
	passes "$(in_turn 'acquire nil :key 1' 'acquire nil :key 2')"
	passes "$(in_turn 'enqueue [1 5]' 'enqueue [2 6]' 'dequeue [2 nil]/[2 6]' 'dequeue [2 nil]')"
	fails 'for key 2, 5 was dequeued but never' "$(in_turn 'enqueue [1 5]' 'dequeue [2 nil]/[2 5]')"
	passes "$(in_turn 'push 5 :key 1' 'push 6 :key 2' 'pop nil :key 1/5 :key 1')"
	passes "$(in_turn 'txn [1 [[:w :x 5]]]' 'txn [2 [[:w :x 6]]]' 'txn [1 [[:r :x nil]]]/[1 [[:r :x 5]]]')"
	fails '(key 2)' "$(in_turn 'txn [[:w :x 5]] :key 1' 'txn [[:r :x nil]] :key 2/[[:r :x 5]] :key 2')"
	passes "$(in_turn 'put [1 [:x "a"]]' 'put [2 [:x "b"]]' 'get [1 [:x nil]]/[1 [:x "a"]]')"
	gives 2 'as the history has keys' "$(in_turn 'read [1 nil]' 'write 5')"
	gives 2 'names a key' "$(in_turn 'write 5' 'read [1 nil]/[1 5]')"
	gives 2 'has a :key' "$(in_turn 'write 5 :key 1' 'write 6')"
	gives 2 'key contradicts' "$(in_turn 'read [1 nil]/[2 5]')"
}

reports_name_the_key()
{
	local bad

	bad=$(in_turn 'enqueue [1 5]' 'dequeue [:q nil]/[:q 5]')
	gives 1 '"key": ":q"' "$bad" --json
	gives 1 'for key :q' "$bad" --html "$tmp/page.html"
	has page.html 'for key :q'
	gives 0 'line 3: 0 3 4 lock (key 2)' "$(in_turn 'acquire [1 nil]' 'acquire [2 nil]')" --witness
}

two_readings_must_agree()
{
	local pairs locks

	pairs=$(in_turn 'write [1 2]' 'write [3 4]' 'read nil/[1 2]')
	gives 2 'use --independent' "$pairs"
	passes "$pairs" --independent yes
	fails 'not-linearizable' "$pairs" --independent no
	passes "$(in_turn 'write [1 2]' 'write [3 4]' 'read nil/[3 4]')"
	fails 'not-linearizable' "$(in_turn 'write [1 2]' 'read nil/[1 3]')"
	fails 'not-linearizable' "$pairs$(in_turn 'write [1 2 3]')"
	locks=$(in_turn 'acquire "a"' 'acquire "b"')
	gives 2 'use --independent' "$locks"
	passes "$locks" --independent yes
	fails 'not-linearizable' "$locks" --independent no
	passes "$(in_turn 'acquire nil/17' 'release nil' 'acquire nil/18')"
}

completions_give_values_and_contradict_none()
{
	passes "$(in_turn 'write nil/6' 'cas nil/[6 7]' 'write 8/nil' 'read nil/8')"
	fails 'read -> nil' "$(in_turn 'write nil/6' 'read nil')"
	passes "$(in_turn 'enqueue [1 nil]/[1 6]' 'dequeue [1 nil]/[1 6]' 'dequeue [1 nil]')"
	passes "$(entries '1 invoke write nil' '1 info write 6' && in_turn 'read nil/6')"
	passes "$(in_turn 'write 1' 'cas [2 3]/false' 'read nil/1')"
	gives 2 'contradicts that of the :invoke on line 1' "$(in_turn 'write 5/6')"
	gives 2 contradicts "$(in_turn 'write [3 5]' 'read 3/5')"
	passes "$(entries '1 invoke write [1 5]' '1 info write [1 :timeout]' && in_turn 'read [1 nil]/[1 5]')"
	gives 2 contradicts "$(in_turn 'cas [nil 2]/[1 2]')"
	gives 2 contradicts "$(in_turn 'txn [[:w 1 2]]/[[:w 1 3]]')"
	gives 2 contradicts "$(in_turn 'txn [[:w 1 2] [:r 1 nil]]/[[:w 1 2]]')"
	gives 2 contradicts "$(entries '1 invoke write 5' '1 info write 6')"
	gives 2 'has no :value' "$(entries '1 invoke write' '1 ok write')"
	gives 2 'is unknown' "$(entries '1 invoke write nil' && in_turn 'write nil/6')"
}

nil_is_empty_unless_inserted()
{
	passes "$(in_turn 'dequeue nil/:empty' 'enqueue nil' 'dequeue nil')"
	passes "$(entries '1 invoke push nil' '1 fail push nil' && in_turn 'pop nil')"
	passes "$(in_turn 'push [1 nil]' 'pop [2 nil]' 'pop [1 nil]')"
	fails 'found the queue empty' "$(in_turn 'enqueue 1' 'dequeue nil')"
	passes "$(in_turn 'write [1 nil]' 'read [2 nil]')" --init 0
}

values_are_compared_by_value()
{
	passes "$(in_turn 'write {:a #{1 2}, :b (1N 2.50)}' 'read nil/{:b [ 1 2.5 ] :a #{2 1}}')"
	for values in '{:a 1 :b 2}/{:a 2 :b 1}' '[1 2 3]/[3 2 1]' '#{1 2}/{1 2}' ':a/":a"' '1/1.0' \
		'["a b"]/["a" "b"]' '#a{:x 1}/#b{:x 1}' '[1]/"[1]"' '-1/"-1"'; do
		fails 'not-linearizable' "$(in_turn "write ${values%/*}" "read nil/${values#*/}")"
	done
	gives 2 'left out' "$(in_turn 'write [1 2 ...]')"
}

a_drain_empties_in_order()
{
	local three

	three=$(in_turn 'enqueue 1' 'enqueue 2' 'enqueue 3')
	passes "$three$(in_turn 'drain nil/[1 2 3]' 'drain nil/[]')"
	passes "$three$(in_turn 'drain nil/#{3 1 2}')"
	passes "$three$(in_turn 'drain nil/[3 2 1]')" --model stack
	fails 'not-linearizable' "$three$(in_turn 'drain nil/[1 3 2]')"
	fails 'found the queue empty' "$three$(in_turn 'drain nil/[1 2]')"
	passes "$three$(entries '1 invoke drain' '1 info drain :timeout' && in_turn 'dequeue nil')"
	passes "$three$(entries '1 invoke drain' && in_turn 'dequeue nil/3')"
	fails 'twice' "$three$(entries '1 invoke drain' '1 info drain [1]' && in_turn 'dequeue nil/1')"
	fails 'not-linearizable' "$three$(entries '1 invoke drain' '1 fail drain' && in_turn 'dequeue nil')"
	gives 2 'cannot :fail' "$three$(entries '1 invoke drain' '1 fail drain [1]')"
	gives 2 'drained values' "$three$(in_turn 'drain nil/:exhausted')"
	three=$(in_turn 'enqueue [:a 1]' 'enqueue [:b 9]' 'enqueue [:a 2]')
	passes "$three$(in_turn 'drain [:a nil]/[:a [1 2]]')"
	fails 'for key :a' "$three$(in_turn 'drain [:a nil]/[:a [2 1]]')"
	fails 'for key :b' "$three$(entries '1 invoke drain [:a nil]' && in_turn 'dequeue [:b nil]')"
}

json_is_read()
{
	local lines='{"process":0,"type":"invoke","f":"write","value":{"a":[1,"}\""],"b":null}}
{"process":"nemesis","type":"info","f":"start"}
{"process":0,"type":"ok","f":"write"}
{"process":1,"type":"invoke","f":"read","value":null}
{"process":1,"type":"ok","f":"read","value":{"b":null,"a":[1,"}\""]}}'

	passes "$lines"
	passes "$(jq -s . <<<"$lines")"
	passes "$(jq -s . <<<"$lines" | cat -n)"
	passes "$(grep -n . <<<"$lines")"
	fails 'line 4' "${lines/'[1,'/[2,}"
	gives 2 ':3: bad JSON' "${lines/'"ok",'/'"ok"'}"
	gives 2 'inside a JSON object from line 5' "${lines%\}}"
	gives 2 'nested more than' "{\"a\":$(printf '[%.0s' {1..100})"
}

logs_are_read()
{
	local ops=$'0\t:invoke\t:write\t1\n:nemesis\t:info\t:kill\t(\n0\t:ok\t:write\t1\n'
	local prefix log

	ops+=$'1\t:invoke\t:read\tnil\n1\t:ok\t:read\t2'
	for prefix in '' $'2026-04-02 08:00:00,120{GMT}\tINFO\t[jepsen worker 0] jepsen.print: ' \
		'INFO [2026-04-02 08:00:00,120] jepsen worker 0 - jepsen.print '; do
		log=$prefix${ops//$'\n'/$'\n'$prefix}
		fails 'line 4: 1 3 4 read -> 2' "$log"
		fails 'line 4: 1 3 4 read -> 2' "$(cat -n <<<"$log")"
		fails 'line 4: 1 3 4 read -> 2' "$(grep -n . <<<"$log")"
		fails 'line 4: 1 3 4 read -> 2' "$(nl -s ': ' <<<"$log")"
	done
	passes "$(in_turn 'write 1' 'read nil/1' | sed 's/^/#jepsen.history.Op/' | cat -n)"
	gives 2 'looks like an operation' $'INFO jepsen.core - Run\nINFO my.test - 0 :invoke :write 1'
	gives 2 'one value' $'0 :invoke :write 1 2'
}

disorder_is_refused()
{
	gives 2 ':index goes back' "$(in_turn 'write 1 :index 5/1 :index 4')"
	gives 2 'order of time' "$(in_turn 'write 1 :time 5/1 :time 6' 'read nil :time 1/nil :time 2')"
	gives 2 'did not invoke' "$(entries '1 info write 1' && in_turn 'read nil/1')"
	gives 2 "no operation 'incr'" "$(in_turn 'write 1' 'incr 1')"
	gives 2 "not ':done'" "$(entries '1 invoke write 1' '1 done write 1')"
}

run_cases keys_split_every_model reports_name_the_key two_readings_must_agree \
	completions_give_values_and_contradict_none nil_is_empty_unless_inserted \
	values_are_compared_by_value a_drain_empties_in_order json_is_read logs_are_read \
	disorder_is_refused
