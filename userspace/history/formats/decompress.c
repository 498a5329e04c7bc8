// SPDX-License-Identifier: GPL-2.0
/* Detects compression from the first bytes of a stream, and undoes it with zlib or libzstd. */
#include "history/formats/decompress.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

/* Added to the window size, it makes zlib expect a gzip header and verify the checksum. */
#define GZIP_WRAPPER 16

/**
 * struct expansion - a compressed stream
 * @zstd: the state for zstd, or NULL for gzip
 * @gzip: the state for gzip
 * @input: the part of @buf that has been read, and how much of that is used
 * @nr_read: how many bytes have been read from the stream
 * @nr_made: how many have come out
 * @in_frame: a member or frame has started and not ended
 * @buf: compressed bytes
 */
struct expansion {
	ZSTD_DCtx *zstd;
	z_stream gzip;
	ZSTD_inBuffer input;
	uint64_t nr_read;
	uint64_t nr_made;
	bool in_frame;
	char buf[1 << 16];
};

#define refuse(stream, ...) \
	(snprintf((stream)->fault, sizeof((stream)->fault), __VA_ARGS__), -EBADMSG)

#define has_magic(bytes, len, offset, magic)      \
	((len) >= (offset) + sizeof(magic) - 1 && \
	 !memcmp((bytes) + (offset), magic, sizeof(magic) - 1))

static bool is_gzip(const char *bytes, size_t len)
{
	return has_magic(bytes, len, 0, "\x1f\x8b");
}

/* pzstd starts with a skippable frame, which has any of 16 magic numbers. */
static bool is_zstd(const char *bytes, size_t len)
{
	return has_magic(bytes, len, 0, "\x28\xb5\x2f\xfd") ||
	       (has_magic(bytes, len, 1, "\x2a\x4d\x18") && (*bytes & 0xf0) == 0x50);
}

static const char *unreadable_kind(const char *bytes, size_t len)
{
	if (is_gzip(bytes, len) || is_zstd(bytes, len))
		return "compressed twice; undo the first with zstd -dc or gzip -dc";
	if (has_magic(bytes, len, 0, "\xfd\x37zXZ"))
		return "compressed with xz; pipe it through xz -dc, or use gzip or zstd";
	if (has_magic(bytes, len, 0, "BZh"))
		return "compressed with bzip2; pipe it through bzip2 -dc, or use gzip or zstd";
	if (has_magic(bytes, len, 0, "\x04\x22\x4d\x18") ||
	    has_magic(bytes, len, 0, "\x02\x21\x4c\x18"))
		return "compressed with lz4; pipe it through lz4 -dc, or use gzip or zstd";
	if (has_magic(bytes, len, 0, "PK\3\4") || has_magic(bytes, len, 0, "PK\5\6"))
		return "a zip archive or a spreadsheet; extract the file first";
	if (has_magic(bytes, len, 0, "7z\xbc\xaf"))
		return "a 7z archive; extract the file first";
	if (has_magic(bytes, len, 257, "ustar\0") || has_magic(bytes, len, 257, "ustar  \0"))
		return "a tar archive; extract the file first";
	return NULL;
}

static const char *method(const struct decompressor *stream)
{
	return stream->expansion->zstd ? "zstd" : "gzip";
}

static ssize_t read_bytes(FILE *in, char *out, size_t size)
{
	size_t got;

	errno = 0;
	got = feof(in) ? 0 : fread(out, 1, size, in);
	if (ferror(in))
		return errno ? -errno : -EIO;
	return (ssize_t)got;
}

static int step_gzip(struct decompressor *stream, ZSTD_outBuffer *output)
{
	struct expansion *expansion = stream->expansion;
	ZSTD_inBuffer *input = &expansion->input;
	z_stream *gzip = &expansion->gzip;
	int status;

	gzip->next_in = (Bytef *)expansion->buf + input->pos;
	gzip->avail_in = input->size - input->pos;
	gzip->next_out = (Bytef *)output->dst + output->pos;
	gzip->avail_out = output->size - output->pos;
	status = inflate(gzip, Z_NO_FLUSH);
	input->pos = input->size - gzip->avail_in;
	output->pos = output->size - gzip->avail_out;
	expansion->in_frame = status != Z_STREAM_END;
	if (status == Z_STREAM_END)
		status = inflateReset(gzip);
	if (status == Z_OK || status == Z_BUF_ERROR)
		return 0;
	if (status == Z_MEM_ERROR)
		return -ENOMEM;
	return refuse(stream, "the gzip data is corrupt: %s", gzip->msg ?: zError(status));
}

static int step_zstd(struct decompressor *stream, ZSTD_outBuffer *output)
{
	struct expansion *expansion = stream->expansion;
	const size_t status = ZSTD_decompressStream(expansion->zstd, output, &expansion->input);

	expansion->in_frame = status;
	switch (ZSTD_getErrorCode(status)) {
	case ZSTD_error_no_error:
		return 0;
	case ZSTD_error_memory_allocation:
		return -ENOMEM;
	case ZSTD_error_frameParameter_windowTooLarge:
		return refuse(stream,
			      "the zstd data needs a window of over %d MiB; "
			      "pipe it through zstd -dc --long=31",
			      1 << (DECOMPRESS_WINDOW_LOG - 20));
	case ZSTD_error_dictionary_wrong:
		return refuse(stream,
			      "the zstd data needs a dictionary; pipe it through zstd -dcD");
	default:
		return refuse(stream, "the zstd data is corrupt: %s", ZSTD_getErrorName(status));
	}
}

/* Tops the input up if it is too short to show what kind of frame comes next. */
static int refill(struct decompressor *stream)
{
	struct expansion *expansion = stream->expansion;
	ZSTD_inBuffer *input = &expansion->input;
	const size_t kept = input->size - input->pos;
	ssize_t got;

	if (kept >= sizeof(uint32_t))
		return 0;
	memmove(expansion->buf, expansion->buf + input->pos, kept);
	got = read_bytes(stream->in, expansion->buf + kept, sizeof(expansion->buf) - kept);
	if (got < 0)
		return (int)got;
	input->pos = 0;
	input->size = kept + got;
	expansion->nr_read += got;
	return 0;
}

/* Returns 1 after some progress, 0 at the end of the stream, or a negative errno. */
static int step(struct decompressor *stream, ZSTD_outBuffer *output)
{
	const struct expansion *expansion = stream->expansion;
	const size_t before = output->pos;
	int err = refill(stream);
	const char *next = expansion->buf + expansion->input.pos;
	const size_t left = expansion->input.size - expansion->input.pos;

	if (err || (!expansion->in_frame && !left))
		return err;
	if (!expansion->in_frame && !(expansion->zstd ? is_zstd(next, left) : is_gzip(next, left)))
		return refuse(stream, "the %s data has something else after it, or is cut",
			      method(stream));
	err = expansion->zstd ? step_zstd(stream, output) : step_gzip(stream, output);
	if (!err && expansion->in_frame && !left && output->pos == before)
		return refuse(stream, "the file is cut: its %s data does not end", method(stream));
	return err ?: 1;
}

ssize_t decompressor_read(struct decompressor *stream, char *out, size_t size)
{
	struct expansion *expansion = stream->expansion;
	ZSTD_outBuffer output = { .dst = out, .size = size };
	int status = 1;

	if (!expansion)
		return read_bytes(stream->in, out, size);
	if (*stream->fault)
		return -EBADMSG;
	while (status > 0 && output.pos < size)
		status = step(stream, &output);
	if (status < 0)
		return status;
	expansion->nr_made += output.pos;
	if (expansion->nr_made > (uint64_t)DECOMPRESS_FREE_MIB << 20 &&
	    expansion->nr_made / DECOMPRESS_MAX_RATIO > expansion->nr_read)
		return refuse(stream,
			      "the %s data expands to over %d MiB and over %d times its size; "
			      "if you trust it, pipe it through %s -dc",
			      method(stream), DECOMPRESS_FREE_MIB, DECOMPRESS_MAX_RATIO,
			      method(stream));
	return (ssize_t)output.pos;
}

static int start_expansion(struct decompressor *stream, const char *first, size_t len)
{
	struct expansion *expansion = calloc(1, sizeof(*expansion));

	if (!expansion)
		return -ENOMEM;
	stream->expansion = expansion;
	expansion->input = (ZSTD_inBuffer){ .src = memcpy(expansion->buf, first, len),
					    .size = len };
	expansion->nr_read = len;
	if (is_gzip(first, len))
		return inflateInit2(&expansion->gzip, GZIP_WRAPPER + MAX_WBITS) ? -ENOMEM : 0;
	expansion->zstd = ZSTD_createDCtx();
	if (!expansion->zstd)
		return -ENOMEM;
	if (ZSTD_isError(ZSTD_DCtx_setParameter(expansion->zstd, ZSTD_d_windowLogMax,
						DECOMPRESS_WINDOW_LOG)))
		return -ENOTSUP;
	return 0;
}

ssize_t decompressor_start(struct decompressor *stream, char *out, size_t size)
{
	ssize_t got = read_bytes(stream->in, out, size);
	const char *kind;

	if (got > 0 && (is_gzip(out, got) || is_zstd(out, got)))
		got = start_expansion(stream, out, got) ?: decompressor_read(stream, out, size);
	kind = got > 0 ? unreadable_kind(out, got) : NULL;
	return kind ? refuse(stream, "this is %s", kind) : got;
}

void decompressor_close(struct decompressor *stream)
{
	if (!stream->expansion)
		return;
	/* Each does nothing with a state that was never set up. */
	ZSTD_freeDCtx(stream->expansion->zstd);
	inflateEnd(&stream->expansion->gzip);
	free(stream->expansion);
}
