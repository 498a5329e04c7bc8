/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Saving a file so that it is either whole or as it was: the data goes to a temporary file beside
 * it, which a rename puts in place. A link is followed. A device or a pipe cannot be replaced, and
 * is written directly. A function that returns false has printed the reason.
 */
#ifndef LFBENCH_CLI_OUTFILE_H
#define LFBENCH_CLI_OUTFILE_H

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

#endif
