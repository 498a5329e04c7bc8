// SPDX-License-Identifier: GPL-2.0
/*
 * A libFuzzer target for the readers. Any input must be refused with a printable cause, or be
 * read into a history that our format can hold: written, read and written again, it is the same.
 */
#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "history/read.h"
#include "history/write.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void assert_printable(const char *text)
{
	for (; *text; text++)
		assert(*text >= ' ' && *text <= '~');
}

static int read_bytes(struct history *history, const void *data, size_t size,
		      const struct read_options *options)
{
	FILE *in = fmemopen((void *)data, size, "r");
	struct read_error error = {};
	int err;

	assert(in);
	err = history_read(history, in, options, &error);
	fclose(in);
	assert(!err || (err == -EINVAL && *error.cause));
	assert_printable(error.cause);
	return err;
}

static char *write_and_free(struct history *history)
{
	char *text = NULL;
	size_t len;
	FILE *out = open_memstream(&text, &len);
	int err;

	assert(out);
	err = history_write(history, out);
	assert(!err);
	fclose(out);
	history_free(history);
	return text;
}

static void try(const uint8_t *data, size_t size, const struct read_options *options)
{
	struct history history;
	char *first, *second;
	int err;

	if (read_bytes(&history, data, size, options))
		return;
	/* Our format has no independent objects. */
	if (history.objects) {
		history_free(&history);
		return;
	}
	first = write_and_free(&history);
	err = read_bytes(&history, first, strlen(first), NULL);
	assert(!err);
	second = write_and_free(&history);
	assert(!strcmp(first, second));
	free(first);
	free(second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* The length picks the options, so that an input stays a file that the tool can take. */
	struct read_notes notes = {};
	const struct read_options options = {
		.model = size % NR_MODELS,
		.init = size / NR_MODELS % 2 ? "0" : NULL,
		.notes = &notes,
	};
	char shown[VALUE_SHOW_SIZE];

	try(data, size, NULL);
	try(data, size, &options);
	for (unsigned int i = 0; i < notes.nr_warnings; i++)
		assert_printable(notes.warnings[i].cause);
	assert(!strpbrk(text_show((const char *)data, size, shown), "\033\r\n"));
	return 0;
}
