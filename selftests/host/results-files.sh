#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# A results file gives the same report however it was saved, or a message that names the cause.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

stored=$top/selftests/host/data/results-1.jsonl
"$tool" report "$stored" --output - >"$tmp/expected" || exit 1

# same COMMAND...: what it makes of the stored file gives the same page.
same()
{
	"$@" <"$stored" >saved || fail "$* failed"
	! cmp -s saved "$stored" || fail "$* changed nothing"
	exits 0 "$tool" report saved --output page.html
	cmp -s page.html expected || fail "$* changed the report"
}

# refused MESSAGE COMMAND...
refused()
{
	"${@:2}" <"$stored" >saved
	exits 2 "$tool" report saved --output page.html
	has err "saved:$1"
}

# rewrite EXPRESSION: prints its value, where runs is the array of those on standard input.
rewrite()
{
	node -p "const runs = require('fs').readFileSync(0, 'utf8').trim().split('\n').map(JSON.parse); $1"
}

as_powershell_saves()
{
	sed '1s/^/\xef\xbb\xbf/; s/$/\r/' | iconv -f UTF-8 -t UTF-16LE
}

encodings_and_line_ends()
{
	same as_powershell_saves
	same iconv -t UTF-16BE
	same iconv -t UTF-32
	same sed 's/^/\xef\xbb\xbf/'
	same sed 's/$/\r\n \t\r/'
	same tr '\n' '\r'
	same tr -d '\n'
	same gzip
	same zstd
}

layouts()
{
	same rewrite 'JSON.stringify(runs)'
	same rewrite 'JSON.stringify(runs, null, 4)'
	same rewrite 'runs.map(run => JSON.stringify(run, null, 1).replace(/^ +/gm, "")).join("\n")'
	same sed -E 's/(": [0-9]+)([,}])/\1.0\2/g'
	same sed 's/^{/{"note": "} \\" { \\\\", /'
	same sed -e '1i```json' -e '2i# {before' -e "3i// $(printf '%099d' 0)" -e $'$a```'
}

damage_is_named_with_its_line()
{
	refused '3: the line is cut short;' sed '3s/"knobs".*//'
	refused '3: the line is cut short, or wrapped' sed '3s/nobs".*//'
	refused '8: the line is cut short;' head -c -2
	refused '1: the JSON array that starts here is cut short' sed '1s/^/[/'
	refused '1: the run that starts here is cut short' rewrite 'JSON.stringify(runs[0], null, 1).slice(0, -1)'
	refused '4: this is not JSON' printf '\r\n{\r\n"a": 1,\r\n"b": NaN\r\n}'
	refused '2: JSON allows no comma' sed '2s/}$/, }/'
	refused '2: the text is not in UTF-8' sed '2s/EPYC/\xe9/'
	refused '2: the line has a NUL byte' sed '2s/^/\x00/'
	refused '1: the file starts in UTF-16LE, but' printf '\xff\xfe{\0"'
	refused '9: the file starts in UTF-16LE, but seems' cat <(as_powershell_saves <"$stored") -
	refused '1: "p99_ns" is a number in quotes' sed 's/"p99_ns": 51/"p99_ns": "51"/'
	refused '1: "format" is a number in quotes' sed 's/"format": 1/"format": "1"/'
	refused '1: "emulated" is neither' sed 's/"emulated": false/"emulated": "true"/'
	refused '1: the target "ms " has a space' sed 's/"ms"/"ms "/'
	refused '1: the run is over' printf '{%3000000s}' ''
}

other_files_are_named()
{
	refused ' this is compressed with xz' xz
	refused ' the file is cut: its gzip data' sh -c 'gzip | head -c -1'
	refused '1: this is HTML' cat expected
	refused '1: this is CSV' echo target,backend,threads
	refused '1: this is a summary from sweep --json' echo '{"runs": 6, "case": "pairs"}'
	refused "2: a run starts with '{', but here is \"lfbench: warning: ?[2J\"" sed '2ilfbench: warning: \x1b[2J'
	refused '1: in an item of the JSON array: this is not a whole run' echo '[{"format": 1}]'
	refused ' there are no results' echo '[]'
	exits 2 "$tool" report /dev/zero
	has err 'NUL byte'
	exits 2 "$tool" report .
	has err '.: Is a directory'
}

run_cases encodings_and_line_ends layouts damage_is_named_with_its_line other_files_are_named
