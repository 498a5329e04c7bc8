#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# lfbench sweep, compare and report, and the files between them.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

# Every later version must read this file.
stored=$top/selftests/host/data/results-1.jsonl
quick=(--native --ops 600 --set warmup_ms=0)

# lines FILE EXPRESSION: its value for each line, where j is the line.
lines()
{
	node -p "require('fs').readFileSync('$1', 'utf8').trim().split('\n').map(JSON.parse).map(j => $2).join(' ')"
}

# rates FILE 'JS' RATE...: a file with the first stored run at each rate, changed by JS.
rates()
{
	local rate

	for rate in "${@:3}"; do
		node -p "const j = $(head -n 1 "$stored"); j.ops_per_sec = $rate * 1e6; $2; JSON.stringify(j)"
	done >"$1"
}

sweep_takes_turns_and_saves_all()
{
	exits 0 "$tool" sweep treiber ms "${quick[@]}" --threads 1,2 --workload pairs,prodcon \
		--vary backoff=0,64 --repeats 2 --output a.jsonl --csv a.csv
	[[ $(lines a.jsonl j.repeat) == "$(printf '1 %.0s' {1..12})$(printf '2 %.0s' {1..11})2" ]] ||
		fail "the repeats were not 12 points twice over"
	[[ $(lines a.jsonl 'j.target[0] + j.threads + j.knobs.backoff') == 't10 m10 t20 m20 t164 m164 '* ]] ||
		fail "the points are not those asked for"
	[[ $(lines a.jsonl "['kernel', 'cpu', 'preemption', 'clocksource', 'governor'].every(k => j.machine[k])") != *false* ]] ||
		fail "the machine is not described"
	grep -Eq '^ms +prodcon backoff=64 +2 ' "$tmp/out" || fail "a point is not in the table"
	(($(wc -l <a.csv) == 25)) || fail "the CSV is not a header and 24 rows"

	exits 2 "$tool" sweep ms "${quick[@]}" --output a.jsonl
	has err 'give --append'
	truncate -s -1 a.jsonl
	exits 0 "$tool" sweep ms "${quick[@]}" --threads 1 --repeats 1 --output a.jsonl --csv a.csv --append
	[[ $(wc -l <a.jsonl)/$(grep -c ^target a.csv) == 25/1 ]] || fail "--append went wrong"

	iconv -t UTF-16 a.jsonl >wide.jsonl
	exits 2 "$tool" sweep ms "${quick[@]}" --output wide.jsonl --append
	has err 'is not in UTF-8'

	# The first release wrote 24 columns.
	head -n 1 a.csv | cut -d , -f 1-24 >old.csv
	exits 0 "$tool" sweep ms "${quick[@]}" --threads 1 --repeats 1 --output a.jsonl --csv old.csv --append
	[[ $(tail -n 1 old.csv) == *'}"'$'\r' ]] || fail "a row has more columns than its header"
}

sweep_checks_in_a_run_of_its_own()
{
	exits 0 "$tool" sweep casn "${quick[@]}" --threads 1 --repeats 2 --check --json --output checked.jsonl
	holds 'j.verdict == "linearizable" && j.runs == 2 && j.settings.trace == 0'
}

an_interrupted_sweep_loses_nothing()
{
	"$tool" sweep ms --native --duration 20ms --repeats 1000 --output cut.jsonl >"$tmp/out" 2>"$tmp/err" &
	until (($(grep -cs . cut.jsonl) + 0 >= 2)) 2>/dev/null; do
		kill -0 $! || fail "it ended by itself"
		sleep 0.05
	done
	kill -TERM $!
	wait $!
	(($? == 143)) || fail "it did not die of the signal"
	[[ $(lines cut.jsonl j.ended) != *stopped* ]] || fail "a run that was cut short was kept"
	exits 0 "$tool" report cut.jsonl
}

a_full_disk_leaves_whole_lines()
{
	exits 2 prlimit --fsize=5000 "$tool" sweep ms "${quick[@]}" --output full.jsonl
	has err 'full.jsonl: File too large'
	exits 0 "$tool" report full.jsonl
	exits 2 "$tool" report "$stored" --output /dev/full
	has err 'No space left'
}

sweep_refuses_nonsense()
{
	local words

	while IFS='|' read -r words reason; do
		# shellcheck disable=SC2086
		exits 2 "$tool" sweep ms --native $words
		has err "$reason"
	done <<-EOF
		--threads 1,,2|--threads
		--threads 0|not between 1 and
		--vary backoff|KNOB=VALUE
		--vary nonesuch=1|there is no knob 'nonesuch'
		--vary seed=1,2 --seed 3|both set and varied
		--set cpus=0|from --cpus
		--ops 5 --vary duration_ms=1,2|not both
		--output one --csv one|the same file
		--placement far|is not cores, smt or numa
		--cpus 3-1|not a list
		--workload prodcon --threads 1|needs two threads
		--output absent/x|absent/x: No such file
	EOF
	! compgen -G 'lfbench-*.jsonl' || fail "an empty file was left"
}

compare_tells_change_from_noise()
{
	rates old '' 100 101 102 103 104 105
	rates noisy '' 80 85 90 103.5 110 120
	rates slower '' 97 97.5 98 98.5 99 99.5
	rates much '' 50 51 52 53 54 55
	rates few '' 1
	rates wrong 'j.verdict = "not-linearizable"' 100 101 102 103 104 105
	exits 0 "$tool" compare old noisy --json
	holds 'j.outcome == "same" && j.change < -0.05 && j.low < j.change && j.high > 0 && j.runs_needed > 6'
	exits 0 "$tool" compare old slower --json
	holds 'j.outcome == "slower" && Math.abs(j.p - 2 / 924) < 1e-9'
	exits 1 "$tool" compare old slower --threshold 2.5%
	exits 1 "$tool" compare old much
	grep -Eq '^ms +pairs +1 +10[23]M +52.5M +-49% +-5.% -4.% +regression$' "$tmp/out" ||
		fail "the change lacks its interval"
	exits 0 "$tool" compare much old
	has out faster
	exits 3 "$tool" compare old few
	exits 1 "$tool" compare old wrong
	has out broken
	rates alone 'j.verdict = "not-linearizable"; j.threads = 9' 1
	exits 1 "$tool" compare old - < <(cat old alone)
}

copies_are_one_sample()
{
	rates old '' 100 100 100 100
	rates new '' 50 50 50 50
	exits 3 "$tool" compare old new
	has err 'copies of one run of ms count as one sample'
}

# The stored run is of the first release, which did not give the effective throughput.
idle_operations_are_no_gain()
{
	rates old '' 100 101 102 103
	rates idle 'j.total.dequeue_empty = 3 * j.ops; j.ops *= 4' 200 202 204 206
	exits 1 "$tool" compare old idle --json
	holds 'j.metric == "effective_ops_per_sec" && Math.abs(j.change + 0.5) < 1e-6'
	rates bare 'j.total = { helps: 0 }' 200 202 204 206
	exits 0 "$tool" compare idle bare
	has out 'both sides are ops_per_sec'
	has err 'its figure is ops_per_sec'
}

# is_markdown: every line fits, each table is aligned, and the conditions are there.
is_markdown()
{
	node -e '
		const lines = require("fs").readFileSync(0, "utf8").split("\n");
		const bars = line => [...line.matchAll(/(?<!\\)\|/g)].map(bar => bar.index).join();
		process.exit(+lines.some((line, i) => line.length > 75 ||
			(line[0] == "|" && lines[i - 1][0] == "|" && bars(line) != bars(lines[i - 1]))));
	' <"$tmp/out" || fail "a line is too wide, or out of line"
	has out '- Kernel'
	has out '- CPU'
	has out "    lfbench $1 "
	has out '|---'
}

markdown_fits_a_commit_message()
{
	local long='j.target = "a234567890123456789012345678901"' odd='j.target = "a|<b>*c"; j.machine.cpu = "x ".repeat(60)'

	exits 0 "$tool" run treiber ms "${quick[@]}" --think 100ns --prefill 1k --backoff 1e3 --markdown
	is_markdown run
	exits 0 "$tool" sweep ms "${quick[@]}" --vary think_ns=0,1us --repeats 2 --check --output m.jsonl --markdown
	is_markdown sweep
	has out 'Workload: pairs think_ns=1000'
	rates a "$long" 100 101 102 103 && rates b "$odd" 100 101 102 103 && cat a b >old
	rates a "$long" 50 51 52 53 && rates b "$odd" 90 100 110 120 && cat a b >new
	exits 1 "$tool" compare old new --markdown
	is_markdown compare
	has out '| a\|\<b\>\*c '
	has out ' regression '
	exits 2 "$tool" compare old new --markdown --json
}

compare_says_what_was_not_alike()
{
	rates old '' 1 2 3 4
	rates new 'j.machine.governor = "\x1b[2J"; j.knobs.prefill = 7' 1 2 3 4
	exits 0 "$tool" compare old new
	has out '(not measured alike)'
	has err 'prefill was 1000, and is 7'
	! grep -q $'\e' "$tmp/out" "$tmp/err" || fail "a file drove the terminal"
	"$tool" run ms "${quick[@]}" --json >plain
	"$tool" run ms "${quick[@]}" --json --set capacity=2 >small
	exits 3 "$tool" compare plain small
	has err 'capacity was not set, and is "2"'
	rates other 'j.target = "other"' 1 2 3 4
	exits 2 "$tool" compare old other
	has err 'in common'
}

files_are_taken_as_saved_or_refused()
{
	{ printf '\xef\xbb\xbf' && sed 's/$/\r\n/' "$stored"; } >saved
	exits 0 "$tool" compare "$stored" - <saved
	(($(grep -c ' same$' "$tmp/out") == 2)) || fail "the stored file did not open whole"

	: >empty
	head -c -9 "$stored" >truncated
	echo '{"a": 1}' >foreign
	rates newer 'j.format = 2' 1
	rates lacking 'delete j.workers' 1
	for reason in 'empty: there are no results' 'truncated:8: the line is cut short' \
		'foreign:1: this is not a result' 'newer:1: format 2 is newer' 'lacking:1: ' 'absent: No such'; do
		exits 2 "$tool" report "${reason%%:*}" --output page.html
		has err "$reason"
	done
	exits 2 "$tool" report saved --output saved
	[[ ! -e page.html ]] || fail "a refusal left a page"
}

run_cases sweep_takes_turns_and_saves_all sweep_checks_in_a_run_of_its_own \
	an_interrupted_sweep_loses_nothing a_full_disk_leaves_whole_lines sweep_refuses_nonsense \
	compare_tells_change_from_noise copies_are_one_sample idle_operations_are_no_gain \
	markdown_fits_a_commit_message compare_says_what_was_not_alike files_are_taken_as_saved_or_refused
