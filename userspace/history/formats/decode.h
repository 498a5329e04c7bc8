/* SPDX-License-Identifier: GPL-2.0 */
/* Turning a stream into UTF-8, however it was compressed and encoded. */
#ifndef LFBENCH_HISTORY_FORMATS_DECODE_H
#define LFBENCH_HISTORY_FORMATS_DECODE_H

#include <iconv.h>
#include <stdio.h>
#include <sys/types.h>

#include "history/formats/decompress.h"
#include "history/vocabulary.h"

/**
 * struct decoder - a stream being decoded
 * @stream: its bytes
 * @encoding: its encoding, or NULL if its bytes pass as they are
 * @iconv: converts from @encoding
 * @raw: bytes that were read but not yet decoded
 * @raw_len: how many there are
 */
struct decoder {
	struct decompressor stream;
	const char *encoding;
	iconv_t iconv;
	char raw[4096];
	size_t raw_len;
};

/**
 * decoder_open() - detect the encoding from the first bytes, and drop a byte-order mark
 * @decoder: initialised here; needs decoder_close() even after a failure
 * @in: the stream
 *
 * Return: 0, or a negative errno as for decompressor_start().
 */
__must_check int decoder_open(struct decoder *decoder, FILE *in);

/**
 * decoder_close() - release the converter; the stream stays open
 * @decoder: the decoder
 */
void decoder_close(struct decoder *decoder);

/**
 * decoder_read() - get some more text
 * @decoder: the decoder
 * @out: where to put it
 * @size: the size of @out, at least that of &decoder.raw
 *
 * Return: how many bytes; 0 at the end; -EILSEQ if what comes next is not a whole character of
 * the encoding; or a negative errno as for decompressor_read().
 */
__must_check ssize_t decoder_read(struct decoder *decoder, char *out, size_t size);

/**
 * decoder_is_damaged() - after a failure, find out whether the compressed data is to blame
 * @decoder: the decoder, which is good only for decoder_close() afterwards
 *
 * Corrupt data yields nonsense long before its checksum is reached, so this reads on.
 *
 * Return: whether &decompressor.fault has the cause.
 */
bool decoder_is_damaged(struct decoder *decoder);

#endif /* LFBENCH_HISTORY_FORMATS_DECODE_H */
