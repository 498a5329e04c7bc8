/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a history in any of the formats of docs/reference/histories.md. */
#ifndef LFBENCH_HISTORY_READ_H
#define LFBENCH_HISTORY_READ_H

#include <stdio.h>

#include "history/history.h"

#define READ_MAX_WARNINGS 8

/* Whether the values of a Jepsen history are [KEY VALUE]. */
enum read_keys {
	READ_KEYS_AUTO,
	READ_KEYS_YES,
	READ_KEYS_NO,
};

/**
 * struct read_error - why a history was refused, or a doubt about one that was not
 * @line: the line at fault, or 0 if no one line is
 * @cause: a phrase in printable ASCII, with no file name and no full stop
 */
struct read_error {
	uint32_t line;
	char cause[200];
};

/**
 * struct read_notes - what else was learnt about a history; must start as all zeroes
 * @warnings: the first few places where the file may not mean what it was taken to mean
 * @nr_warnings: how many there are
 * @timed_threads: the file gives each operation a thread and times, which may contradict each other
 */
struct read_notes {
	struct read_error warnings[READ_MAX_WARNINGS];
	unsigned int nr_warnings;
	bool timed_threads;
};

/**
 * struct read_options - what the user knows that the file may not say; all zeroes is nothing
 * @model: overrides the model that the file states or implies, unless it is %MODEL_NONE
 * @init: the text of the initial value, such as "0" or "nil"; overrides the file's, unless NULL
 * @independent: rules out one of the two readings of a Jepsen history
 * @notes: filled in, unless NULL
 */
struct read_options {
	enum model_id model;
	const char *init;
	enum read_keys independent;
	struct read_notes *notes;
};

/**
 * history_read() - read a history in one pass, to the end of a stream that need not be seekable
 * @history: initialised here; needs history_free() after success, and is empty after failure
 * @in: the stream
 * @options: may be NULL
 * @error: filled in on failure
 *
 * Return: 0, -EINVAL for malformed input, or another negative errno.
 */
__must_check int history_read(struct history *history, FILE *in, const struct read_options *options,
			      struct read_error *error);

#endif /* LFBENCH_HISTORY_READ_H */
