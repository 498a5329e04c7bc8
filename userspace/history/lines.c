// SPDX-License-Identifier: GPL-2.0
#include "history/lines.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Twice the longest line, so that every refill makes real progress. */
#define BUFFER_SIZE ((size_t)2 * LINES_MAX_LENGTH)

int lines_refuse(const struct lines *lines, const char *format, ...)
{
	struct read_error *error = lines->error;
	va_list args;

	va_start(args, format);
	vsnprintf(error->cause, sizeof(error->cause), format, args);
	va_end(args);

	/* The cause quotes the input, and goes to a terminal or into JSON. */
	for (char *c = error->cause; *c; c++) {
		if (*c < ' ' || *c > '~')
			*c = '?';
	}
	error->line = lines->number;
	return -EINVAL;
}

int lines_fail(const struct lines *lines, int err)
{
	lines->error->line = 0;
	snprintf(lines->error->cause, sizeof(lines->error->cause), "%s", strerror(-err));
	return err;
}

static int refill(struct lines *lines)
{
	const size_t kept = lines->end - lines->next;
	size_t got;

	memmove(lines->buf, lines->next, kept);
	errno = 0;
	got = fread(lines->buf + kept, 1, BUFFER_SIZE - kept, lines->in);
	if (ferror(lines->in))
		return lines_fail(lines, errno ? -errno : -EIO);
	lines->next = lines->buf;
	lines->end = lines->buf + kept + got;
	lines->eof = feof(lines->in);
	return 0;
}

int lines_open(struct lines *lines, FILE *in, struct read_error *error)
{
	static const char mark[] = "\xef\xbb\xbf";
	const size_t mark_len = sizeof(mark) - 1;
	int err;

	/* The extra byte terminates a last line that has no newline to overwrite. */
	*lines = (struct lines){ .in = in, .error = error, .buf = malloc(BUFFER_SIZE + 1) };
	if (!lines->buf)
		return lines_fail(lines, -ENOMEM);
	lines->next = lines->buf;
	lines->end = lines->buf;

	err = refill(lines);
	if (err)
		return err;
	if (lines->end >= lines->next + mark_len && !memcmp(lines->next, mark, mark_len))
		lines->next += mark_len;
	return 0;
}

void lines_close(struct lines *lines)
{
	free(lines->buf);
}

int lines_next(struct lines *lines, char **line)
{
	char *newline = memchr(lines->next, '\n', lines->end - lines->next);
	char *start;
	size_t len;

	if (!newline && !lines->eof) {
		const int err = refill(lines);

		if (err)
			return err;
		newline = memchr(lines->next, '\n', lines->end - lines->next);
	}

	*line = NULL;
	start = lines->next;
	if (start == lines->end)
		return 0;
	if (lines->number == UINT32_MAX)
		return lines_refuse(lines, "too many lines");
	lines->number++;

	len = (newline ? newline : lines->end) - start;
	if (memchr(start, '\0', len))
		return lines_refuse(lines, "a NUL byte: this is not ASCII or UTF-8 text");
	if (len > LINES_MAX_LENGTH)
		return lines_refuse(lines, "the line is longer than %d bytes", LINES_MAX_LENGTH);

	lines->next = newline ? newline + 1 : lines->end;
	lines->unterminated = !newline;
	if (len && start[len - 1] == '\r')
		len--;
	start[len] = '\0';
	*line = start;
	return 0;
}
