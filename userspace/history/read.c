// SPDX-License-Identifier: GPL-2.0
#include "history/read.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "history/lines.h"

/* How much of a bad field a message quotes. */
#define QUOTE_MAX 40

struct reader {
	struct lines lines;
	struct history *history;
	char *at; /* how far the current line has been parsed */
	uint64_t stated_ops;
	bool has_version;
	bool has_model;
	bool has_count;
	bool model_forced;
};

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static bool ends_field(char c)
{
	return !c || is_blank(c);
}

static void skip(struct reader *reader, size_t len)
{
	char *at = reader->at + len;

	while (is_blank(*at))
		at++;
	reader->at = at;
}

static size_t field_length(const struct reader *reader)
{
	size_t len = 0;

	while (!ends_field(reader->at[len]))
		len++;
	return len;
}

static int quote_length(const struct reader *reader)
{
	const size_t len = field_length(reader);

	return len < QUOTE_MAX ? (int)len : QUOTE_MAX;
}

static bool take_prefix(struct reader *reader, const char *prefix)
{
	const size_t len = strlen(prefix);

	if (strncmp(reader->at, prefix, len) != 0)
		return false;
	skip(reader, len);
	return true;
}

static int expected(const struct reader *reader, const char *what)
{
	if (!*reader->at)
		return lines_refuse(&reader->lines, "expected %s, but the line ends", what);
	return lines_refuse(&reader->lines, "expected %s, not '%.*s'", what, quote_length(reader),
			    reader->at);
}

static int expect_end(const struct reader *reader)
{
	return *reader->at ? expected(reader, "the end of the line") : 0;
}

/* strtoull() takes signs and wraps them round, and would be most of the time of a check. */
static int take_number(struct reader *reader, const char *what, uint64_t *number)
{
	const char *at = reader->at;
	uint64_t value = 0;

	for (; is_digit(*at); at++) {
		const unsigned int digit = *at - '0';

		if (value >= UINT64_MAX / 10 && value > (UINT64_MAX - digit) / 10)
			return lines_refuse(&reader->lines, "'%.*s' does not fit in 64 bits",
					    quote_length(reader), reader->at);
		value = value * 10 + digit;
	}
	if (at == reader->at || !ends_field(*at))
		return expected(reader, what);
	skip(reader, at - reader->at);
	*number = value;
	return 0;
}

static int parse_version(struct reader *reader)
{
	uint64_t version = 0;
	int err;

	if (reader->has_version || reader->history->nr_ops)
		return lines_refuse(&reader->lines, "a second history starts here");
	reader->has_version = true;

	err = take_number(reader, "a format version", &version);
	if (err)
		return err;
	if (version > HISTORY_FORMAT_VERSION)
		return lines_refuse(&reader->lines,
				    "format version %" PRIu64
				    " needs a newer lfbench; this reads %d",
				    version, HISTORY_FORMAT_VERSION);
	if (!version)
		return lines_refuse(&reader->lines, "there is no format version 0");
	return expect_end(reader);
}

static int parse_model(struct reader *reader)
{
	char *name = reader->at;
	const size_t len = field_length(reader);
	char known[100];
	int err;

	if (reader->has_model)
		return lines_refuse(&reader->lines, "a second '# model:' line");
	reader->has_model = true;
	if (reader->model_forced)
		return 0;

	skip(reader, len);
	err = expect_end(reader);
	if (err)
		return err;
	name[len] = '\0';
	reader->history->model = model_by_name(name);
	if (reader->history->model == MODEL_NONE)
		return lines_refuse(&reader->lines, "unknown model '%.*s'; the models are %s",
				    QUOTE_MAX, name, model_list(known, sizeof(known)));
	return 0;
}

static int parse_count(struct reader *reader)
{
	int err;

	if (reader->has_count)
		return lines_refuse(&reader->lines, "a second '# operations:' line");
	reader->has_count = true;

	err = take_number(reader, "a number of operations", &reader->stated_ops);
	return err ? err : expect_end(reader);
}

static int parse_comment(struct reader *reader)
{
	if (take_prefix(reader, "lfbench history "))
		return parse_version(reader);
	if (take_prefix(reader, "model:"))
		return parse_model(reader);
	if (take_prefix(reader, "operations:"))
		return parse_count(reader);
	return 0;
}

static int parse_thread_and_times(struct reader *reader, struct op_record *record)
{
	uint64_t thread = 0;
	int err;

	err = take_number(reader, "a thread number", &thread);
	if (err)
		return err;
	if (thread >= HISTORY_MAX_THREADS)
		return lines_refuse(&reader->lines, "thread numbers must be below %u",
				    HISTORY_MAX_THREADS);
	record->thread = thread;

	err = take_number(reader, "a call time", &record->call);
	if (err)
		return err;
	if (reader->at[0] == '-' && ends_field(reader->at[1])) {
		skip(reader, 1);
		record->outcome = OUTCOME_PENDING;
		return 0;
	}
	return take_number(reader, "a return time or '-'", &record->ret);
}

static int parse_name(struct reader *reader, struct op_record *record)
{
	const enum model_id model = reader->history->model;
	const size_t len = field_length(reader);

	if (!len)
		return expected(reader, "an operation");
	if (model == MODEL_NONE)
		return lines_refuse(&reader->lines,
				    "no model: put a '# model:' line first, or use --model");
	record->kind = op_kind_by_name(model, reader->at, len);
	if (record->kind == NR_OP_KINDS)
		return lines_refuse(&reader->lines, "the %s model has no operation '%.*s'",
				    model_name(model), quote_length(reader), reader->at);
	skip(reader, len);
	return 0;
}

static int parse_result(struct reader *reader, struct op_record *record)
{
	size_t len;

	if (record->outcome == OUTCOME_PENDING)
		return lines_refuse(&reader->lines,
				    "an operation that never returned has a result");
	if (is_digit(*reader->at)) {
		record->outcome = OUTCOME_VALUE;
		return take_number(reader, "a result", &record->result);
	}

	len = field_length(reader);
	record->outcome = outcome_by_word(reader->at, len);
	if (record->outcome == NR_OUTCOMES)
		return expected(reader, "a result");
	skip(reader, len);
	return 0;
}

static int parse_values(struct reader *reader, struct op_record *record, uint64_t *args)
{
	int err;

	record->args = args;
	while (*reader->at) {
		if (take_prefix(reader, "->")) {
			err = parse_result(reader, record);
			return err ? err : expect_end(reader);
		}
		if (record->nr_args == HISTORY_MAX_ARGS)
			return lines_refuse(&reader->lines, "more than %d arguments",
					    HISTORY_MAX_ARGS);
		err = take_number(reader, "an unsigned number or '->'", &args[record->nr_args++]);
		if (err)
			return err;
	}
	return 0;
}

static int add(struct reader *reader, const struct op_record *record)
{
	const struct op_shape *shape = &op_shapes[record->kind];
	const struct lines *lines = &reader->lines;
	const int err = history_add(reader->history, record);

	switch (err) {
	case 0:
		return 0;
	case -EINVAL:
		return lines_refuse(lines, "expected '%s %s'", shape->name, shape->usage);
	case -EDOM:
		return lines_refuse(lines, "it returns at %" PRIu64 ", before its call at %" PRIu64,
				    record->ret, record->call);
	case -ERANGE:
		return lines_refuse(lines, "word indices must be below %u", HISTORY_MAX_WORDS);
	case -E2BIG:
		return lines_refuse(lines, "the history is too large");
	default:
		return lines_fail(lines, err);
	}
}

static int parse_operation(struct reader *reader)
{
	struct op_record record = { .outcome = OUTCOME_DONE, .line = reader->lines.number };
	uint64_t args[HISTORY_MAX_ARGS];
	int err;

	err = parse_thread_and_times(reader, &record);
	if (err)
		return err;
	err = parse_name(reader, &record);
	if (err)
		return err;
	err = parse_values(reader, &record, args);
	return err ? err : add(reader, &record);
}

static int parse_line(struct reader *reader)
{
	skip(reader, 0);
	if (!*reader->at)
		return 0;
	/* "dequeue -> 12" cut from "dequeue -> 123" would parse, and convict an innocent queue. */
	if (reader->has_count && reader->lines.unterminated)
		return lines_refuse(&reader->lines,
				    "the file is cut: its last line has no newline");
	return take_prefix(reader, "#") ? parse_comment(reader) : parse_operation(reader);
}

static int check_whole(const struct reader *reader)
{
	const uint32_t nr_ops = reader->history->nr_ops;
	const struct lines *lines = &reader->lines;

	if (!reader->has_count && !nr_ops)
		return lines_refuse(lines, lines->number ? "the history has no operations"
							 : "the file is empty");
	if (reader->has_count && nr_ops != reader->stated_ops)
		return lines_refuse(lines, "%sit states %" PRIu64 " operations but has %" PRIu32,
				    nr_ops < reader->stated_ops ? "the file is cut: " : "",
				    reader->stated_ops, nr_ops);
	if (reader->history->model == MODEL_NONE)
		return lines_refuse(lines, "no model: add a '# model:' line, or use --model");
	return 0;
}

static int parse_lines(struct reader *reader)
{
	for (;;) {
		int err = lines_next(&reader->lines, &reader->at);

		if (err)
			return err;
		if (!reader->at)
			return check_whole(reader);
		err = parse_line(reader);
		if (err)
			return err;
	}
}

static int set_init(struct history *history, const char *text)
{
	const size_t len = strlen(text);

	if (history->model != MODEL_KV && spells(text, len, "nil"))
		history->init = VALUE_NIL;
	else if (history->model != MODEL_KV && len && strspn(text, "0123456789") == len)
		history->init = strtoull(text, NULL, 10);
	else
		return value_of_text(&history->texts, text, len, &history->init);
	return 0;
}

int history_read(struct history *history, FILE *in, const struct read_options *options,
		 struct read_error *error)
{
	const enum model_id model = options ? options->model : MODEL_NONE;
	struct reader reader = { .history = history, .model_forced = model != MODEL_NONE };
	int err;

	history_init(history, model);
	err = lines_open(&reader.lines, in, error);
	if (!err)
		err = parse_lines(&reader);
	lines_close(&reader.lines);
	history->init = model_default_init(history->model);
	if (!err && options && options->init)
		err = set_init(history, options->init);
	if (err)
		history_free(history);
	return err;
}
