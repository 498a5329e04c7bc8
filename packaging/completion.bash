# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Bash completion for lfbench. It asks the tool, and so knows of every option.

_lfbench()
{
	local tool=$1 word=$2 before=$3 command=${COMP_WORDS[1]} words=''

	if ((COMP_CWORD == 1)); then
		words="--help --version $("$tool" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p')"
	elif [[ $word == -* ]]; then
		words="--help $("$tool" "$command" --help 2>/dev/null | grep -o '^  --[a-z-]*')"
	elif [[ $before == --workload ]]; then
		words='pairs mixed prodcon burst'
	elif [[ $before == --placement ]]; then
		words='cores smt numa'
	elif [[ $command == prove && $before == --method ]]; then
		words='simulation reduction'
	elif [[ $before == --@(output|csv|history|html|smt) ]]; then
		words=''
	elif [[ $command == @(explore|prove) ]]; then
		words=$("$tool" "$command" --list | sed 's/ .*//')
	elif [[ $command == @(run|sweep|profile) ]]; then
		words=$({ "$tool" list || "$tool" list --native; } 2>/dev/null | sed '1d; s/ .*//')
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _lfbench lfbench
