// SPDX-License-Identifier: GPL-2.0
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <ftw.h>

#include "backend/environment.h"
#include "backend/listing.h"
#include "backend/topology.h"

static char root[] = "/tmp/lfbench-environment-XXXXXX";

static void put(const char *name, const char *text)
{
	char path[256];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", root, name);
	for (char *slash = path + 1; (slash = strchr(slash, '/')); *slash++ = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	file = fopen(path, "we");
	assert_non_null(file);
	fprintf(file, "%s\n", text);
	fclose(file);
}

static void expect(enum placement_order order, const cpu_set_t *cpus, unsigned int count,
		   const char *wanted)
{
	static struct topology topology;
	char list[CPU_LIST_SIZE];

	topology_order(&topology, root, cpus, order);
	topology_list(&topology, count, list);
	assert_string_equal(list, wanted);
}

/* Two nodes of two cores, numbered as on x86: the second siblings come after all the first. */
static void placement_follows_the_topology(void **state)
{
	char name[128], siblings[16];
	cpu_set_t cpus;

	put("sys/devices/system/cpu/online", "0-7");
	put("sys/devices/system/cpu/isolated", "");
	put("sys/devices/system/node/online", "0,2");
	put("sys/devices/system/node/node0/cpulist", "0-1,4-5");
	put("sys/devices/system/node/node2/cpulist", "2-3,6-7");
	for (unsigned int cpu = 0; cpu < 8; cpu++) {
		snprintf(name, sizeof(name),
			 "sys/devices/system/cpu/cpu%u/topology/thread_siblings_list", cpu);
		snprintf(siblings, sizeof(siblings), "%u,%u", cpu % 4, cpu % 4 + 4);
		put(name, siblings);
	}
	topology_default_cpus(root, &cpus);
	expect(ORDER_CORES, &cpus, 5, "0-4");
	expect(ORDER_SMT, &cpus, 3, "0-1,4");
	expect(ORDER_NUMA, &cpus, 2, "0,2");
	expect(ORDER_NUMA, &cpus, 6, "0-4,6");
	expect(ORDER_NUMA, &cpus, 99, "0-7");

	put("sys/devices/system/cpu/isolated", "0");
	topology_default_cpus(root, &cpus);
	expect(ORDER_CORES, &cpus, 2, "1,4");
}

static void what_spoils_a_measurement_is_named(void **state)
{
	json_auto_t *environment = NULL, *warnings = NULL;

	put("proc/cpuinfo", "processor\t: 0\nmodel name\t: A CPU\nflags\t: fpu");
	put("proc/loadavg", "7.50 1.00 1.00 1/2 3");
	put("proc/lockdep", "");
	put("sys/devices/system/cpu/cpu0/cpufreq/scaling_governor", "powersave");
	put("sys/devices/system/clocksource/clocksource0/current_clocksource", "hpet");
	environment = environment_describe(root);
	warnings = environment_warnings(environment, root);
	assert_string_equal(listing_text(environment, "cpu"), "A CPU");
	assert_string_equal(listing_text(environment, "governor"), "powersave");
	assert_int_equal(json_array_size(warnings), 4);
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place)
{
	return remove(path);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(placement_follows_the_topology),
		cmocka_unit_test(what_spoils_a_measurement_is_named),
	};
	const int failed = !mkdtemp(root) || cmocka_run_group_tests(tests, NULL, NULL);

	return nftw(root, remove_one, 16, FTW_DEPTH | FTW_PHYS) || failed;
}
