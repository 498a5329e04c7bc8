// SPDX-License-Identifier: GPL-2.0
/*
 * Detecting the format from the comments at the top of a file and from the first line after them.
 */
#include "history/read.h"

#include <ctype.h>

#include "history/formats/formats.h"

/* Notes Violin's "# @object atomic-queue" and fastlin's "# queue". */
static void note_hint(struct reader *reader)
{
	char *const start = reader->at;
	const bool tagged = take_word(reader, "@object");
	char name[sizeof(reader->hint_name)];
	enum model_id model;
	size_t len;

	take_prefix(reader, "atomic-");
	len = field_length(reader->at);
	snprintf(name, sizeof(name), "%.*s", (int)len, reader->at);
	reader_skip(reader, len);
	model = model_by_name(name);
	if (tagged ||
	    (!*reader->at && !*reader->hint_name && (model || fastlin_type(name, &model)))) {
		reader->hint = model;
		memcpy(reader->hint_name, name, sizeof(name));
	}
	reader->at = start;
}

static int read_body(struct reader *reader, struct own_header *header)
{
	if (!reader->at || header->has_version)
		return read_own(reader, header);
	if (header->model)
		reader->hint = header->model;
	if (*reader->at == '[' && !starts_jepsen_log(reader->at))
		return read_violin(reader, header);
	if (header->has_model)
		return read_own(reader, header);
	if (starts_jepsen_log(reader->at))
		return read_jepsen_log(reader);
	if (is_digit(*reader->at))
		return starts_fptlin(reader) ? read_fptlin(reader) : read_own(reader, header);
	if (isalpha((unsigned char)*reader->at) &&
	    (*reader->hint_name || starts_fastlin(reader->at)))
		return read_fastlin(reader);
	return reader_expected(
		reader, "a history in lfbench's, Violin's, fastlin's, fptlin's or Jepsen's format");
}

static int read_any(struct reader *reader, struct own_header *header)
{
	for (;;) {
		int err = lines_fill(&reader->lines);

		if (err)
			return err;
		/* EDN is not line-based, and may be one line that is too long for lines_next(). */
		if (!header->has_version && starts_edn(reader->lines.next))
			return read_edn(reader);
		err = lines_next(&reader->lines, &reader->at);
		if (err)
			return err;
		if (!reader->at)
			break;
		reader_skip(reader, 0);
		if (!*reader->at)
			continue;
		if (!take_prefix(reader, "#"))
			break;
		note_hint(reader);
		err = read_own_comment(reader, header);
		if (err)
			return err;
	}
	/* Outside Jepsen's logs, a leading number is a thread, and its times follow. */
	if (reader->options.notes && reader->at)
		reader->options.notes->timed_threads = is_digit(*reader->at) &&
						       !starts_jepsen_log(reader->at);
	return read_body(reader, header);
}

int history_read(struct history *history, FILE *in, const struct read_options *options,
		 struct read_error *error)
{
	struct reader reader = { .history = history };
	struct own_header header = {};
	int err;

	if (options)
		reader.options = *options;
	history_init(history, MODEL_NONE);
	err = lines_open(&reader.lines, in, error);
	if (!err)
		err = read_any(&reader, &header);
	if (!err) {
		settle_empty(&reader);
		err = adopt_init(&reader, &header) ?: adopt_contract(&reader, &header);
	}
	if (err && decoder_is_damaged(&reader.lines.decoder)) {
		reader.lines.number = 0;
		err = reader_refuse(&reader, "%s", reader.lines.decoder.stream.fault);
	}
	lines_close(&reader.lines);
	if (err)
		history_free(history);
	return err;
}
