/* SPDX-License-Identifier: GPL-2.0 */
/* Reading the bytes of a stream that may be compressed with gzip or zstd. */
#ifndef LFBENCH_HISTORY_FORMATS_DECOMPRESS_H
#define LFBENCH_HISTORY_FORMATS_DECOMPRESS_H

#include <stdio.h>
#include <sys/types.h>

#include "util/compiler.h"

/* Past this size, a stream may expand only by this factor. Histories shrink far less. */
#ifndef DECOMPRESS_FREE_MIB
#define DECOMPRESS_FREE_MIB 64
#endif
#define DECOMPRESS_MAX_RATIO 200
#define DECOMPRESS_WINDOW_LOG 27

struct expansion;

/**
 * struct decompressor - a stream being read; set @in, and zero the rest
 * @in: the stream
 * @expansion: the state of the library, or NULL if the stream is not compressed
 * @fault: what is wrong with the stream, once a function has returned -EBADMSG
 */
struct decompressor {
	FILE *in;
	struct expansion *expansion;
	char fault[160];
};

/**
 * decompressor_start() - detect the compression, and get the first bytes
 * @stream: the stream; needs decompressor_close() even after a failure
 * @out: where to put them
 * @size: the size of @out, from 512 bytes to 64 KiB
 *
 * Return: as for decompressor_read(). An archive or another kind of compression is -EBADMSG.
 */
__must_check ssize_t decompressor_start(struct decompressor *stream, char *out, size_t size);

/**
 * decompressor_read() - get some more bytes
 * @stream: the stream
 * @out: where to put them
 * @size: the size of @out, below 4 GiB
 *
 * Return: how many bytes, which is less than @size only at the end; -EBADMSG if the stream is cut
 * or corrupt, has something after it, or is past a limit; or another negative errno.
 */
__must_check ssize_t decompressor_read(struct decompressor *stream, char *out, size_t size);

/**
 * decompressor_close() - release the library's state; the stream stays open
 * @stream: the stream
 */
void decompressor_close(struct decompressor *stream);

#endif /* LFBENCH_HISTORY_FORMATS_DECOMPRESS_H */
