// SPDX-License-Identifier: GPL-2.0
#include <ftw.h>
#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

#include "backend/headroom.h"

static char root[PATH_MAX / 2];

static int make_root(void **state)
{
	snprintf(root, sizeof(root), "%s/lfbench-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	return !mkdtemp(root);
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk)
{
	return remove(path);
}

static int remove_root(void **state)
{
	return nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void put(const char *name, const char *text)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", root, name);
	for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
	file = fopen(path, "we");
	assert_non_null(file);
	fputs(text, file);
	assert_int_equal(fclose(file), 0);
}

static void the_machine_is_a_limit(void **state)
{
	assert_int_equal(headroom(root), UINT64_MAX);
	put("proc/meminfo", "MemTotal:  900 kB\nMemFree:  1 kB\nMemAvailable:    50 kB\n");
	assert_int_equal(headroom(root), 50 * 1024);
}

static void the_tightest_group_counts(void **state)
{
	put("proc/meminfo", "MemAvailable: 50 kB\n");
	put("proc/self/cgroup", "0::/a/b\n");
	put("sys/fs/cgroup/a/b/memory.max", "max\n");
	assert_int_equal(headroom(root), 50 * 1024);
	put("sys/fs/cgroup/a/memory.max", "9000\n");
	put("sys/fs/cgroup/a/memory.current", "8000\n");
	assert_int_equal(headroom(root), 1000);
	put("sys/fs/cgroup/a/memory.stat", "anon 5\ninactive_file 300\nactive_file 20\n");
	assert_int_equal(headroom(root), 1320);
	put("sys/fs/cgroup/a/memory.current", "9999\n");
	assert_int_equal(headroom(root), 0);
}

static void a_version_1_container_has_its_limit_at_the_top(void **state)
{
	put("proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/x\n");
	put("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
	put("sys/fs/cgroup/memory/memory.usage_in_bytes", "3000\n");
	assert_int_equal(headroom(root), 4000);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, make_root, remove_root)

int main(void)
{
	static const struct CMUnitTest tests[] = {
		TEST(the_machine_is_a_limit),
		TEST(the_tightest_group_counts),
		TEST(a_version_1_container_has_its_limit_at_the_top),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
