#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016
#
# scripts/run-tests: nothing but a complete, clean run passes for green.

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

# write_test FILE SCRIPT
write_test()
{
	write "$1" '#!/bin/sh' "$2"
	chmod +x "$1"
}

# ends CODE LAST-LINE [PATTERN...]
ends()
{
	exits "$1" scripts/run-tests "${@:3}"
	[[ $(tail -n 1 "$tmp/out") == "$2" ]] || fail "the last line is not '$2'"
}

# judged CODE PASSED FAILED SKIPPED SCRIPT
judged()
{
	write_test selftests/host/x.sh "$5"
	ends "$1" "$2 passed, $3 failed, $4 skipped"
}

cases_are_counted()
{
	enter_miniature
	judged 0 2 0 0 'echo 1..2; echo ok 1; echo "  ok 1 subtest"; echo "# not ok"; echo ok 2'
	judged 1 1 1 0 'echo 1..2; echo ok 1; echo not ok 2 the culprit; exit 1'
	has out 'the culprit'
	judged 1 0 1 0 'echo 1..1; echo not ok 1'
}

skips_fail()
{
	enter_miniature
	judged 1 1 0 1 'echo 1..2; echo ok 1; echo "ok 2 # SKIP why"'
	judged 1 0 0 1 'echo "1..0 # SKIP why"; exit 4'
}

unfinished_programs_fail()
{
	enter_miniature
	judged 1 1 1 0 'echo 1..2; echo ok 1'
	judged 1 1 1 0 'echo ok 1'
	judged 1 0 1 0 'echo 1..0'
	judged 1 0 1 0 'true'
	judged 1 1 1 0 'echo 1..1; echo ok 1; exit 1'
	judged 1 1 1 0 'echo 1..1; echo ok 1; kill -KILL $$'
	judged 1 1 1 0 'echo 1..1; echo ok 1; echo "Bail out!"'
	write selftests/settings timeout=1
	judged 1 0 1 0 'echo 1..1; exec sleep 9999'
}

cmocka_is_understood()
{
	enter_miniature
	write selftests/unit/test_x.c '#include <'{setjmp,stdarg,stddef,cmocka}'.h>' \
		'static void good(void **state) { assert_true(1); }' \
		'static void bad(void **state) { assert_true(0); }' \
		'static const struct CMUnitTest a[] = { cmocka_unit_test(good) };' \
		'static const struct CMUnitTest b[] = { cmocka_unit_test(bad), cmocka_unit_test(good) };' \
		'int main(void) {' \
		'	return cmocka_run_group_tests(a, NULL, NULL) + cmocka_run_group_tests(b, NULL, NULL);' \
		'}'
	ends 1 '2 passed, 1 failed, 0 skipped'
}

patterns_select()
{
	enter_miniature
	write_test selftests/host/good.sh 'echo 1..1; echo ok 1'
	write_test selftests/host/bad.sh 'exit 1'
	ends 0 '1 passed, 0 failed, 0 skipped' good 'h*/g'
	exits 2 scripts/run-tests good typo
	has err "no test matches 'typo'"
}

kernel_warning_fails_a_passing_test()
{
	enter_miniature
	write_test selftests/test-x.sh 'echo 1..1; echo ok 1; echo "WARNING: planted" >/dev/kmsg'
	KERNELS=6.1 ends 1 '1 passed, 1 failed, 0 skipped'
	has out 'WARNING: planted'
}

run_cases cases_are_counted skips_fail unfinished_programs_fail cmocka_is_understood \
	patterns_select kernel_warning_fails_a_passing_test
