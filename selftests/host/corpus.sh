#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every history that $CORPUS/verdicts.tsv lists gets its verdict. After a heading, a row is: file,
# model, initial value, verdict; "-" leaves the model or the initial value unsaid.

tool=$(realpath "${LFBENCH:?must name the tool}")
table=${CORPUS:?must name a folder with a verdicts.tsv}/verdicts.tsv
declare -A codes=([linearizable]=0 [not-linearizable]=1)
rows=0 wrong=0

echo 'KTAP version 1'
echo '1..1'
while IFS=$'\t\r' read -r file model init verdict _ || [[ $file ]]; do
	[[ $file ]] || continue
	options=(--timeout 30s)
	[[ $model == - ]] || options+=(--model "$model")
	[[ $init == - ]] || options+=(--init "$init")
	output=$("$tool" check "${options[@]}" -- "$CORPUS/$file" 2>&1 </dev/null)
	code=$?
	rows=$((rows + 1))
	if [[ $code != "${codes[${verdict:--}]-}" ]]; then
		echo "# $file: expected $verdict, got exit code $code: ${output%%$'\n'*}"
		wrong=$((wrong + 1))
	fi
done < <(tail -n +2 "$table")

if ((wrong || !rows)); then
	echo "not ok 1 $((rows - wrong)) of $rows histories get their verdict"
	exit 1
fi
echo "ok 1 all $rows histories get their verdict"
