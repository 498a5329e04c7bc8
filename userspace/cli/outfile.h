/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Saving a file so that it is either whole or as it was: the data goes to a temporary file beside
 * it, which a rename puts in place. A link is followed. A device or a pipe cannot be replaced, and
 * is written directly. A function that returns false has printed the reason.
 */
#ifndef LFBENCH_CLI_OUTFILE_H
#define LFBENCH_CLI_OUTFILE_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

/**
 * outfile_probe() - find out, before long work and without touching it, whether a file can be saved
 * @path: the file
 *
 * Return: false if outfile_save() would fail from the start.
 */
bool outfile_probe(const char *path) __attribute__((warn_unused_result));

/**
 * outfile_save() - copy the rest of a stream to a file
 * @path: the file
 * @in: the stream
 *
 * SIGINT, SIGTERM and SIGHUP remove the temporary file before they end the process.
 *
 * Return: whether all of @in is now in @path.
 */
bool outfile_save(const char *path, FILE *in) __attribute__((warn_unused_result));

/* Returns 0 or a negative errno, and need not look at the stream's error flag. */
typedef int outfile_writer(FILE *out, const void *context);

/**
 * outfile_write() - as outfile_save(), for what a function writes
 * @path: the file
 * @writer: the function
 * @context: passed to it
 *
 * Return: whether all that it wrote is now in @path.
 */
bool outfile_write(const char *path, outfile_writer *writer, const void *context)
	__attribute__((warn_unused_result));

/**
 * outfile_name() - make a file's name from a pattern
 * @pattern: the pattern
 * @mark: what to replace in it, such as "%t"
 * @word: what to put there
 * @path: where to store the name
 *
 * Return: false, with nothing printed, if the name is too long.
 */
bool outfile_name(const char *pattern, const char *mark, const char *word,
		  char path[static PATH_MAX]) __attribute__((warn_unused_result));

#endif
