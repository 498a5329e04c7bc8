// SPDX-License-Identifier: GPL-2.0
#include "backend/counter.h"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

int counter_open(unsigned int kind)
{
	static const struct {
		unsigned int type;
		unsigned int config;
	} events[] = {
		{ PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES },
		{ PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS },
		{ PERF_TYPE_HARDWARE, PERF_COUNT_HW_CACHE_MISSES },
		{ PERF_TYPE_SOFTWARE, PERF_COUNT_SW_CONTEXT_SWITCHES },
	};
	struct perf_event_attr attr = {
		.type = events[kind].type,
		.size = sizeof(attr),
		.config = events[kind].config,
		.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING,
		/* The operations are in user mode, and counting that needs no privilege. */
		.exclude_kernel = events[kind].type == PERF_TYPE_HARDWARE,
	};

	return syscall(SYS_perf_event_open, &attr, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

bool counter_close(int fd, uint64_t *count)
{
	struct {
		uint64_t count, enabled, running;
	} reading = {};
	const bool whole = read(fd, &reading, sizeof(reading)) == sizeof(reading) &&
			   reading.running == reading.enabled;

	close(fd);
	*count = reading.count;
	return whole;
}
