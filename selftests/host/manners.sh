#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What every subcommand does alike, and what "make install" puts where.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

every_command_has_an_example_and_a_manual()
{
	local command commands

	commands=$("$tool" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')
	[[ $commands == *sweep* ]] || fail "the help lists no commands"
	for command in $commands; do
		exits 0 "$tool" "$command" --help
		grep -q "^Example: .*lfbench $command" "$tmp/out" || fail "$command has no example"
		grep -Eq "^\.BI? $command" "$top/packaging/lfbench.1" || fail "$command is not in the man page"
	done
	exits 0 "$tool" --version
	has out "lfbench $(sed -n '1s/.*(\(.*\)).*/\1/p' "$top/debian/changelog")"
}

# suggests WORD ARGUMENT...
suggests()
{
	exits 2 "$tool" "${@:2}"
	has err "did you mean '$1'?"
}

typing_errors_get_a_suggestion()
{
	suggests sweep swepe
	suggests --jitter run ms --jiter
	suggests --threshold compare --treshold=5
	suggests treiber run --native trieber
	suggests casn-reuse explore CASN_reuse
	exits 2 "$tool" run --native zebra
	! grep -q 'did you mean' "$tmp/err" || fail "a far-fetched suggestion"
}

colour_is_for_terminals()
{
	local command="'$tool' check good"

	write good '# model: queue' '0 1 2 enqueue 7'
	exits 0 env -u NO_COLOR TERM=xterm script -qec "$command" /dev/null
	has out $'\e[32mlinearizable\e[0m'
	exits 0 env NO_COLOR=1 TERM=xterm script -qec "$command" /dev/null
	has out 'good: linearizable'
	exits 0 env -u NO_COLOR TERM=xterm "$tool" check good
	has out 'good: linearizable'
}

installs_without_kernel_headers()
{
	local file

	exits 0 make -C "$top" install BUILD="$(dirname "$tool")" -o tool KDIR=/absent PREFIX=/opt DESTDIR="$tmp/a b"
	cd 'a b/opt' || exit 1
	for file in include/lfbench/target.h share/man/man1/lfbench.1 libexec/lfbench/selftests/lib.sh; do
		[[ -s $file ]] || fail "$file was not installed"
	done
	# shellcheck source=packaging/completion.bash
	. share/bash-completion/completions/lfbench
	COMP_WORDS=(lfbench sweep --pl) COMP_CWORD=2
	_lfbench bin/lfbench --pl sweep
	[[ ${COMPREPLY[*]} == --placement ]] || fail "--pl was completed as '${COMPREPLY[*]}'"
	_lfbench bin/lfbench trei sweep
	[[ ${COMPREPLY[*]} == treiber ]] || fail "trei was completed as '${COMPREPLY[*]}'"
}

run_cases every_command_has_an_example_and_a_manual typing_errors_get_a_suggestion \
	colour_is_for_terminals installs_without_kernel_headers
