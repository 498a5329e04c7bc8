#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The library's interface, through the cases that lfbench_api_test.ko runs as it loads.

# shellcheck source=lib.sh
. "$(dirname "$0")/lib.sh"

library_cases_pass()
{
	local code=0

	loadable lfbench_api_test || skip "no lfbench_api_test.ko; set LFBENCH_MODULES"
	load lfbench_api_test || code=$?
	kernel_log | sed -n 's/.*lfbench_api_test: //p' >"$tmp/cases"
	sed 's/^/in the kernel: /' "$tmp/cases"

	! grep -q '^not ok ' "$tmp/cases" || fail "a case failed"
	grep -q '^ok ' "$tmp/cases" || fail "no case ran"
	grep -qx 'done' "$tmp/cases" || fail "the cases did not run to the end"
	expect "the exit code of insmod" $code -eq 0
}

test_case library_cases_pass
run_cases
