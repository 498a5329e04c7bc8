#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The proofs of further targets close, and their mutants do not. Each file of selftests/proofs
# adds its own cases, of which the slow ones run only with THOROUGH=1.

# shellcheck source=selftests/host/proofs.bash
. "$(dirname "$0")/proofs.bash"

cases=() thorough_cases=()
for file in "$top"/selftests/proofs/*.bash; do
	# shellcheck source=/dev/null
	. "$file"
done
run_cases "${cases[@]}" ${THOROUGH:+"${thorough_cases[@]}"}
