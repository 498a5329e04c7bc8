/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the readers of all formats share: taking fields off a line, and building the history.
 * A function that returns int gives 0, or a negative errno after describing the failure.
 */
#ifndef LFBENCH_HISTORY_FORMATS_READER_H
#define LFBENCH_HISTORY_FORMATS_READER_H

#include <string.h>

#include "history/formats/lines.h"

/* How much of a bad field a message quotes. */
#define QUOTE_MAX 40

/**
 * struct reader - a history being read
 * @lines: the input
 * @history: the output
 * @options: what the user said
 * @at: how far the current line has been parsed, never at a blank; NULL at the end of the input
 * @hint: the model that a comment such as "# queue" names
 * @hint_name: the name in that comment, whether or not it is a model of ours
 * @stated_init: the value of an "# init:" line, or NULL
 * @null_result: the value of the first result that passed is_null_word() and may be empty, or 0
 * @returns_nil: some result is nil
 * @nr_comments: how many comments were not metadata
 */
struct reader {
	struct lines lines;
	struct history *history;
	struct read_options options;
	char *at;
	enum model_id hint;
	char hint_name[QUOTE_MAX];
	const uint64_t *stated_init;
	uint64_t null_result;
	bool returns_nil;
	uint32_t nr_comments;
};

#define reader_refuse(reader, ...) lines_refuse(&(reader)->lines, __VA_ARGS__)

static inline bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static inline bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline bool ends_field(char c)
{
	return !c || is_blank(c);
}

static inline size_t field_length(const char *at)
{
	size_t len = 0;

	while (!ends_field(at[len]))
		len++;
	return len;
}

static inline int quote_length(size_t len)
{
	return len < QUOTE_MAX ? (int)len : QUOTE_MAX;
}

/* Moves past @len bytes and the blanks after them. */
static inline void reader_skip(struct reader *reader, size_t len)
{
	char *at = reader->at + len;

	while (is_blank(*at))
		at++;
	reader->at = at;
}

/* Moves past @lower if the line goes on with it, in any letter case. */
static inline bool take_prefix(struct reader *reader, const char *lower)
{
	const size_t len = strlen(lower);

	if (!equals_nocase(reader->at, len, lower))
		return false;
	reader_skip(reader, len);
	return true;
}

/* The same, if it is the whole of the next field. */
static inline bool take_word(struct reader *reader, const char *lower)
{
	const size_t len = strlen(lower);

	return equals_nocase(reader->at, len, lower) && ends_field(reader->at[len]) &&
	       take_prefix(reader, lower);
}

/* Moves to the next line that is not blank. */
__must_check int reader_next_line(struct reader *reader);

/* Refuses the next field for not being @what. */
__must_check int reader_expected(const struct reader *reader, const char *what);

/* Notes a doubt about @line. It must quote only printable ASCII. */
__printf(3, 4) void reader_warn(const struct reader *reader, uint32_t line, const char *format,
				...);

/* Whether the line has no more fields, and at most a comment. */
static inline bool at_end(const struct reader *reader)
{
	return !*reader->at || *reader->at == '#';
}

/* Where the comment of a line starts: at a field that starts with '#', outside quotes. Or NULL. */
char *find_comment(char *line);

/* Refuses a comment in which a lone carriage return would hide the next line. */
__must_check int check_comment(const struct reader *reader, const char *comment);

static inline __must_check int expect_end(const struct reader *reader)
{
	if (!*reader->at)
		return 0;
	return at_end(reader) ? check_comment(reader, reader->at)
			      : reader_expected(reader, "the end of the line");
}

/* Takes an unsigned decimal, which a message would call @what. */
__must_check int take_number(struct reader *reader, const char *what, uint64_t *number);

/* The value of a text. */
__must_check int reader_text(struct reader *reader, const char *text, size_t len, uint64_t *value);

/* The value of a number: itself, unless it is in the range that is reserved for texts and nil. */
__must_check int reader_number(struct reader *reader, uint64_t number, uint64_t *value);

/* The value of an unquoted word: nil, a number, or else a text. */
__must_check int reader_word(struct reader *reader, const char *word, size_t len, uint64_t *value);

/* Makes a text of any value, as the kv model needs: nil is "", and a number is its digits. */
__must_check int reader_stringify(struct reader *reader, uint64_t *value);

/* Whether the user gave an initial value. A table of files can give "-" to mean none. */
static inline bool init_is_overridden(const struct reader *reader)
{
	return reader->options.init && strcmp(reader->options.init, "-");
}

/* Fixes the model, to the user's choice or else to @implied, and the initial value with it. */
__must_check int reader_set_model(struct reader *reader, enum model_id implied);

/* The same for a format whose header is &reader.hint, falling back on the method @name. */
__must_check int reader_infer_model(struct reader *reader, const char *name, size_t len);

/* Looks up an operation of the model by our name for it or by another tool's. */
__must_check int reader_method(const struct reader *reader, const char *name, size_t len,
			       enum op_kind *kind);

/* The model that a method's name implies, or %MODEL_NONE. */
enum model_id model_of_method(const char *name, size_t len);

/*
 * For a format with no count or trailer. Refuses a result that ends the file without a newline, is
 * no value seen so far, and is how one of them, "empty" or "nil" begins.
 */
__must_check int reader_whole_result(const struct reader *reader, const char *word);

/* Adds an operation to the history. */
__must_check int reader_add(struct reader *reader, const struct op_record *record);

#endif /* LFBENCH_HISTORY_FORMATS_READER_H */
