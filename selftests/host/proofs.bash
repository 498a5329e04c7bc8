# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Shared by the tests of lfbench prove.

tool=$(realpath "${LFBENCH:?must name the tool}")

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "${BASH_SOURCE[0]}")/scripts.bash"

# prove CODE|deadlock ARGUMENT...: a refusal must be the prover's own, unless only a deadlock is expected.
prove()
{
	exits "${1/deadlock/1}" "$tool" prove --timeout 2m "${@:2}"
	if [[ $1 == deadlock ]]; then
		grep -q 'every obligation holds.*can deadlock' "$tmp/out" || fail "it is not just a deadlock"
	elif grep -q 'every obligation holds' "$tmp/out"; then
		fail "only a small instance has shown that this proof is wrong"
	fi
}

# mutate MODEL [OLD NEW]...: writes that shipped model to mutant.lfm, with the first of each OLD replaced.
mutate()
{
	local text

	text=$("$tool" prove --show "$1") || fail "there is no model $1"
	shift
	while (($#)); do
		[[ $text == *"$1"* ]] || fail "the model has no '$1'"
		text=${text/"$1"/"$2"}
		shift 2
	done
	printf '%s\n' "$text" >mutant.lfm
}

# blames TEXT MESSAGE: the output gives MESSAGE at the first line of mutant.lfm that has TEXT.
blames()
{
	local line

	line=$(grep -nF -m1 -- "$1" mutant.lfm) || fail "mutant.lfm has no '$1'"
	has out "mutant.lfm:${line%%:*}: $2"
}

# A solver that never decides. Its reason is $1.
write_solver()
{
	# shellcheck disable=SC2016
	write solver '#!/bin/bash' 'while read -r line; do case $line in' \
		"*check-sat*) echo unknown ;; *reason-unknown*) echo '(:reason-unknown \"$1\")' ;;" \
		'*:version*) echo "(:version \"1\")" ;; *echo*) echo end of reply ;; esac; done'
	chmod +x solver
}
