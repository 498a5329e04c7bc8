// SPDX-License-Identifier: GPL-2.0
#include "backend/environment.h"

#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "backend/listing.h"
#include "backend/machine.h"

#define UNKNOWN "unknown"
#define TEXT_SIZE 4096
/* The load average still holds something of whatever has just ended. */
#define BUSY_LOAD 1.5

static json_t *text_or_unknown(const char *text)
{
	return (text && *text ? json_string(text) : NULL) ?: json_string(UNKNOWN);
}

static json_t *file_text(const char *root, const char *path)
{
	char text[TEXT_SIZE];

	return text_or_unknown(machine_read(text, sizeof(text), "%s%s", root, path) ? text : NULL);
}

/* Cuts out what follows @before in @text, up to one of @ends. */
static const char *cut(char *text, const char *before, const char *ends)
{
	char *start = strstr(text, before);

	if (!start)
		return NULL;
	start += strlen(before);
	start += strspn(start, " \t:");
	start[strcspn(start, ends)] = '\0';
	return start;
}

static json_t *cpu_model(const char *root)
{
	char text[TEXT_SIZE];

	machine_read(text, sizeof(text), "%s/proc/cpuinfo", root);
	return text_or_unknown(cut(text, "model name", "\n") ?: cut(text, "CPU part", "\n"));
}

/* A dynamic model shows in debugfs, which only root can read. */
static json_t *preemption(const char *root, const char *version)
{
	char text[TEXT_SIZE];

	if (strstr(version, "PREEMPT_RT"))
		return json_string("rt");
	if (machine_read(text, sizeof(text), "%s/sys/kernel/debug/sched/preempt", root))
		return text_or_unknown(cut(text, "(", ")"));
	if (strstr(version, "PREEMPT_DYNAMIC"))
		return json_string("dynamic");
	return json_string(strstr(version, "PREEMPT") ? "full" : "none or voluntary");
}

static bool exists(const char *root, const char *path)
{
	char name[TEXT_SIZE];

	snprintf(name, sizeof(name), "%s%s", root, path);
	return !access(name, F_OK);
}

json_t *environment_describe(const char *root)
{
	struct utsname system = {};

	uname(&system);
	return json_pack(
		"{so so so si so so so sb}", "kernel", text_or_unknown(system.release),
		"architecture", text_or_unknown(system.machine), "cpu", cpu_model(root), "cpus",
		(int)sysconf(_SC_NPROCESSORS_ONLN), "preemption", preemption(root, system.version),
		"clocksource",
		file_text(root, "/sys/devices/system/clocksource/clocksource0/current_clocksource"),
		"governor",
		file_text(root, "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor"),
		"debug_kernel",
		exists(root, "/proc/lockdep") || exists(root, "/sys/kernel/debug/kcsan") ||
			exists(root, "/sys/kernel/debug/kmemleak"));
}

json_t *environment_warnings(const json_t *environment, const char *root)
{
	const char *governor = listing_text(environment, "governor");
	const char *clock = listing_text(environment, "clocksource");
	json_t *warnings = json_array();
	char load[64];

	if (machine_is_emulated())
		json_array_append_new(
			warnings,
			json_string("the CPUs are emulated, so timings say nothing of real ones"));
	if (strcmp(governor, "performance") && strcmp(governor, UNKNOWN))
		json_array_append_new(
			warnings,
			json_sprintf(
				"the CPU governor is %s, so the clock rate varies; try 'cpupower frequency-set -g performance'",
				governor));
	if (!strcmp(clock, "hpet") || !strcmp(clock, "acpi_pm") || strstr(clock, "jiffies"))
		json_array_append_new(warnings,
				      json_sprintf("the clocksource is %s, which is slow or coarse",
						   clock));
	if (json_is_true(json_object_get(environment, "debug_kernel")))
		json_array_append_new(
			warnings,
			json_string(
				"this kernel has lockdep, KCSAN or kmemleak, which slow it unevenly"));
	if (machine_read(load, sizeof(load), "%s/proc/loadavg", root) &&
	    strtod(load, NULL) > BUSY_LOAD)
		json_array_append_new(
			warnings,
			json_sprintf("the load average is %.1f, so other work may share the CPUs",
				     strtod(load, NULL)));
	return warnings;
}
