// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a command with its output discarded, and prints its exit code, wall and CPU seconds, and
 * peak resident megabytes. time(1) rounds to 10 ms, which is a tenth of some of the runs.
 */
#include <err.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time)
{
	return time.tv_sec + time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
	const double start = now();
	struct rusage usage;
	pid_t child;
	int status;

	if (argc < 2)
		errx(2, "usage: measure COMMAND...");
	child = fork();
	if (!child) {
		if (freopen("/dev/null", "w", stdout))
			execvp(argv[1], argv + 1);
		err(127, "%s", argv[1]);
	}
	if (child < 0 || wait4(child, &status, 0, &usage) < 0)
		err(2, "%s", argv[1]);
	printf("%d %.4f %.4f %.1f\n",
	       WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), now() - start,
	       seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss * 1024 / 1e6);
	return 0;
}
