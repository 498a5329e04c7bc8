// SPDX-License-Identifier: GPL-2.0
/* Detects the encoding of a stream, and converts it with iconv(). */
#include "history/formats/decode.h"

#include <errno.h>
#include <string.h>

/* How far it is worth reading on for a better message. */
#define MAX_SKIPPED ((size_t)256 << 20)

/**
 * struct signature - how a stream in some encoding starts
 * @start: its first bytes, with '?' for any ASCII character
 * @len: how many there are
 * @encoding: as for &decoder.encoding
 */
struct signature {
	const char *start;
	size_t len;
	const char *encoding;
};

/* Every format starts in ASCII, which identifies the encoding even with no byte-order mark. */
static const struct signature signatures[] = {
	{ "\xef\xbb\xbf", 3, NULL },	   { "\xff\xfe\0\0", 4, "UTF-32LE" },
	{ "\0\0\xfe\xff", 4, "UTF-32BE" }, { "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },	   { "?\0\0\0", 4, "UTF-32LE" },
	{ "\0\0\0?", 4, "UTF-32BE" },	   { "?\0?\0", 4, "UTF-16LE" },
	{ "\0?\0?", 4, "UTF-16BE" },
};

static bool starts_with(const struct decoder *decoder, const struct signature *signature)
{
	if (decoder->raw_len < signature->len)
		return false;
	for (size_t i = 0; i < signature->len; i++) {
		const unsigned char c = decoder->raw[i];

		if (signature->start[i] == '?' ? !c || c > '~' : (char)c != signature->start[i])
			return false;
	}
	return true;
}

static int read_raw(struct decoder *decoder)
{
	const ssize_t got = decompressor_read(&decoder->stream, decoder->raw + decoder->raw_len,
					      sizeof(decoder->raw) - decoder->raw_len);

	if (got < 0)
		return (int)got;
	decoder->raw_len += got;
	return 0;
}

static void drop_raw(struct decoder *decoder, size_t len)
{
	decoder->raw_len -= len;
	memmove(decoder->raw, decoder->raw + len, decoder->raw_len);
}

static int adopt(struct decoder *decoder, const struct signature *signature)
{
	if (!memchr(signature->start, '?', signature->len))
		drop_raw(decoder, signature->len);
	if (!signature->encoding)
		return 0;
	decoder->iconv = iconv_open("UTF-8", signature->encoding);
	if ((intptr_t)decoder->iconv == -1)
		return errno == EINVAL ? -ENOTSUP : -errno;
	decoder->encoding = signature->encoding;
	return 0;
}

int decoder_open(struct decoder *decoder, FILE *in)
{
	ssize_t got;

	*decoder = (struct decoder){ .stream.in = in };
	got = decompressor_start(&decoder->stream, decoder->raw, sizeof(decoder->raw));
	if (got < 0)
		return (int)got;
	decoder->raw_len = got;
	for (size_t i = 0; i < sizeof(signatures) / sizeof(*signatures); i++) {
		if (starts_with(decoder, &signatures[i]))
			return adopt(decoder, &signatures[i]);
	}
	return 0;
}

void decoder_close(struct decoder *decoder)
{
	if (decoder->encoding)
		iconv_close(decoder->iconv);
	decompressor_close(&decoder->stream);
}

bool decoder_is_damaged(struct decoder *decoder)
{
	struct decompressor *stream = &decoder->stream;

	for (size_t i = 0; stream->expansion && i < MAX_SKIPPED / sizeof(decoder->raw); i++) {
		if (decompressor_read(stream, decoder->raw, sizeof(decoder->raw)) <= 0)
			break;
	}
	return *stream->fault;
}

static ssize_t convert(struct decoder *decoder, char *out, size_t size)
{
	const int err = read_raw(decoder);
	size_t left = decoder->raw_len;
	char *from = decoder->raw;
	char *to = out;

	if (err || !left)
		return err;
	/* Whatever stops iconv() is still there next time, and is then the first thing it meets. */
	iconv(decoder->iconv, &from, &left, &to, &size);
	drop_raw(decoder, from - decoder->raw);
	return to == out ? -EILSEQ : to - out;
}

ssize_t decoder_read(struct decoder *decoder, char *out, size_t size)
{
	const size_t held = decoder->raw_len;

	if (decoder->encoding)
		return convert(decoder, out, size);
	if (!held)
		return decompressor_read(&decoder->stream, out, size);
	memcpy(out, decoder->raw, held);
	decoder->raw_len = 0;
	return (ssize_t)held;
}
