// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "backend/headroom.h"

/**
 * struct hierarchy - where one version of control groups keeps its figures
 * @mark: what precedes the group's path in /proc/self/cgroup
 * @mount: where the groups are
 * @limit: the file with a group's limit
 * @usage: the file with its usage
 * @cache: the keys in memory.stat of the page cache, which counts as used but gives way
 */
static const struct hierarchy {
	const char *mark;
	const char *mount;
	const char *limit;
	const char *usage;
	const char *cache[2];
} hierarchies[] = {
	{
		.mark = "0::",
		.mount = "/sys/fs/cgroup",
		.limit = "memory.max",
		.usage = "memory.current",
		.cache = { "active_file ", "inactive_file " },
	},
	{
		.mark = ":memory:",
		.mount = "/sys/fs/cgroup/memory",
		.limit = "memory.limit_in_bytes",
		.usage = "memory.usage_in_bytes",
		.cache = { "total_active_file ", "total_inactive_file " },
	},
};

static FILE *open_in(const char *directory, const char *name)
{
	char path[PATH_MAX];

	if (snprintf(path, sizeof(path), "%s/%s", directory, name) >= (int)sizeof(path))
		return NULL;
	return fopen(path, "re");
}

/* The number after @key at the start of a line, or @otherwise. */
static uint64_t figure(const char *directory, const char *name, const char *key, uint64_t otherwise)
{
	FILE *file = open_in(directory, name);
	uint64_t number = otherwise;
	char line[128];

	if (!file)
		return otherwise;
	while (fgets(line, sizeof(line), file)) {
		const char *digits = line + strlen(key);

		if (strncmp(line, key, strlen(key)))
			continue;
		if (isdigit((unsigned char)digits[strspn(digits, " ")]))
			number = strtoull(digits, NULL, 10);
		break;
	}
	fclose(file);
	return number;
}

static uint64_t left_in_group(const struct hierarchy *hierarchy, const char *group)
{
	const uint64_t limit = figure(group, hierarchy->limit, "", UINT64_MAX);
	uint64_t usage, cache;

	if (limit == UINT64_MAX)
		return limit;
	usage = figure(group, hierarchy->usage, "", 0);
	cache = figure(group, "memory.stat", hierarchy->cache[0], 0) +
		figure(group, "memory.stat", hierarchy->cache[1], 0);
	usage -= MIN(usage, cache);
	return limit - MIN(limit, usage);
}

/* In a container the path may not exist, and the limit is then found at the top. */
static uint64_t left_on_path(const char *root, const struct hierarchy *hierarchy, const char *path)
{
	const size_t top = strlen(root) + strlen(hierarchy->mount);
	uint64_t least = UINT64_MAX;
	char group[PATH_MAX];

	if (snprintf(group, sizeof(group), "%s%s%s", root, hierarchy->mount, path) >= PATH_MAX)
		return least;
	for (;;) {
		const uint64_t left = left_in_group(hierarchy, group);
		char *slash = strrchr(group + top, '/');

		least = MIN(least, left);
		if (!slash)
			return least;
		*slash = '\0';
	}
}

uint64_t headroom(const char *root)
{
	const uint64_t kib = figure(root, "proc/meminfo", "MemAvailable:", UINT64_MAX);
	uint64_t least = kib == UINT64_MAX ? kib : kib << 10;
	FILE *groups = open_in(root, "proc/self/cgroup");
	char line[PATH_MAX];

	if (!groups)
		return least;
	while (fgets(line, sizeof(line), groups)) {
		line[strcspn(line, "\n")] = '\0';
		for (size_t i = 0; i < sizeof(hierarchies) / sizeof(hierarchies[0]); i++) {
			const char *mark = strstr(line, hierarchies[i].mark);
			uint64_t left;

			if (!mark)
				continue;
			left = left_on_path(root, &hierarchies[i],
					    mark + strlen(hierarchies[i].mark));
			least = MIN(least, left);
		}
	}
	fclose(groups);
	return least;
}
