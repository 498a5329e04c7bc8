// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"

/* Why stdout first failed. The stream remembers only that it did. */
static int stdout_errno;

enum cli_exit cli_worst(enum cli_exit a, enum cli_exit b)
{
	static const int gravity[] = {
		[CLI_OK] = 0,
		[CLI_UNDECIDED] = 1,
		[CLI_VIOLATION] = 2,
		[CLI_ERROR] = 3,
	};

	return gravity[a] >= gravity[b] ? a : b;
}

static void flush_stdout(void)
{
	if (fflush(stdout) && !stdout_errno)
		stdout_errno = errno;
}

static void __attribute__((format(printf, 2, 0)))
message(const char *kind, const char *format, va_list args)
{
	/* Keeps the two streams in order when they go to one place. */
	flush_stdout();
	fprintf(stderr, "lfbench: %s", kind);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void cli_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	message("", format, args);
	va_end(args);
}

void cli_warn(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	message("warning: ", format, args);
	va_end(args);
}

void cli_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	message("", format, args);
	va_end(args);
}

void cli_print_json(const json_t *value)
{
	/* The default of 17 digits would print 0.021 as 0.021000000000000001. */
	json_dumpf(value, stdout, JSON_REAL_PRECISION(15));
	putchar('\n');
}

enum cli_exit cli_flush(void)
{
	static bool reported;

	flush_stdout();
	if (!ferror(stdout))
		return CLI_OK;
	if (!reported)
		cli_error("cannot write to standard output: %s", strerror(stdout_errno ?: EIO));
	reported = true;
	return CLI_ERROR;
}
