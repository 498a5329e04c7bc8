// SPDX-License-Identifier: GPL-2.0
/* Parsing of numbers, values and operation names for all formats. */
#include "history/formats/reader.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>

/**
 * struct alias - what other tools call an operation
 * @name: their name for it
 * @kind: the operation
 * @implies_model: the name alone identifies the model
 */
struct alias {
	const char *name;
	enum op_kind kind;
	bool implies_model;
};

/* The commonest come first, since every line of a fastlin history is looked up. */
static const struct alias aliases[] = {
	{ "enq", OP_ENQUEUE, true },	    { "deq", OP_DEQUEUE, true },
	{ "push", OP_PUSH, true },	    { "pop", OP_POP, true },
	{ "enqueue", OP_ENQUEUE, true },    { "dequeue", OP_DEQUEUE, true },
	{ "add", OP_ENQUEUE, false },	    { "remove", OP_DEQUEUE, false },
	{ "add", OP_PUSH, false },	    { "remove", OP_POP, false },
	{ "push", OP_ENQUEUE, false },	    { "pop", OP_DEQUEUE, false },
	{ "enq", OP_PUSH, false },	    { "deq", OP_POP, false },
	{ "enqueue", OP_PUSH, false },	    { "dequeue", OP_POP, false },
	{ "insert", OP_SET_ADD, false },    { "contains", OP_SET_CONTAINS, true },
	{ "acquire", OP_LOCK, true },	    { "release", OP_UNLOCK, true },
	{ "lock", OP_LOCK, true },	    { "unlock", OP_UNLOCK, true },
	{ "read", OP_REGISTER_READ, true }, { "write", OP_REGISTER_WRITE, true },
	{ "cas", OP_REGISTER_CAS, true },   { "txn", OP_TXN, true },
	{ "get", OP_KV_GET, true },	    { "put", OP_KV_PUT, true },
	{ "append", OP_KV_APPEND, true },   { "rem", OP_DEQUEUE, false },
	{ "rem", OP_POP, false },	    { "put", OP_ENQUEUE, false },
	{ "get", OP_DEQUEUE, false },	    { "put", OP_PUSH, false },
	{ "get", OP_POP, false },	    {},
};

int reader_next_line(struct reader *reader)
{
	do {
		const int err = lines_next(&reader->lines, &reader->at);

		if (err || !reader->at)
			return err;
		reader_skip(reader, 0);
	} while (!*reader->at);
	return 0;
}

int reader_expected(const struct reader *reader, const char *what)
{
	if (!*reader->at)
		return reader_refuse(reader, "expected %s, but the line ends", what);
	return reader_refuse(reader, "expected %s, not '%.*s'", what,
			     quote_length(field_length(reader->at)), reader->at);
}

void reader_warn(const struct reader *reader, uint32_t line, const char *format, ...)
{
	struct read_notes *notes = reader->options.notes;
	struct read_error *warning;
	va_list args;

	if (!notes || notes->nr_warnings == READ_MAX_WARNINGS)
		return;
	warning = &notes->warnings[notes->nr_warnings++];
	warning->line = line;
	va_start(args, format);
	vsnprintf(warning->cause, sizeof(warning->cause), format, args);
	va_end(args);
}

char *find_comment(char *line)
{
	bool quoted = false;

	if (!strchr(line, '#'))
		return NULL;
	for (char *at = line; *at; at++) {
		if (quoted && *at == '\\' && at[1])
			at++;
		else if (*at == '"')
			quoted = !quoted;
		else if (*at == '#' && !quoted && (at == line || is_blank(at[-1])))
			return at;
	}
	return NULL;
}

int check_comment(const struct reader *reader, const char *comment)
{
	if (!strchr(comment, '\r'))
		return 0;
	return reader_refuse(reader, "a comment goes on after a carriage return: "
				     "the file mixes kinds of line ending");
}

/*
 * Returns the end of the digits, or NULL if they overflow. strtoull() takes signs and wraps them
 * round, and would be most of the time of a check.
 */
static const char *scan_digits(const char *at, uint64_t *number)
{
	uint64_t value = 0;

	for (; is_digit(*at); at++) {
		const unsigned int digit = *at - '0';

		if (__builtin_expect(value >= UINT64_MAX / 10, 0) &&
		    value > (UINT64_MAX - digit) / 10)
			return NULL;
		value = value * 10 + digit;
	}
	*number = value;
	return at;
}

int take_number(struct reader *reader, const char *what, uint64_t *number)
{
	const char *end = scan_digits(reader->at, number);

	if (!end)
		return reader_refuse(reader, "'%.*s' does not fit in 64 bits",
				     quote_length(field_length(reader->at)), reader->at);
	if (end == reader->at || !ends_field(*end))
		return reader_expected(reader, what);
	reader_skip(reader, end - reader->at);
	return 0;
}

int reader_text(struct reader *reader, const char *text, size_t len, uint64_t *value)
{
	const int err = value_of_text(&reader->history->texts, text, len, value);

	return err ? lines_fail(&reader->lines, err) : 0;
}

static int digits_as_text(struct reader *reader, uint64_t number, uint64_t *value)
{
	char digits[24];

	return reader_text(reader, digits, snprintf(digits, sizeof(digits), "%" PRIu64, number),
			   value);
}

int reader_number(struct reader *reader, uint64_t number, uint64_t *value)
{
	*value = number;
	return value_is_reserved(number) ? digits_as_text(reader, number, value) : 0;
}

int reader_word(struct reader *reader, const char *word, size_t len, uint64_t *value)
{
	uint64_t number = 0;

	if (len && scan_digits(word, &number) == word + len)
		return reader_number(reader, number, value);
	if (!equals_nocase(word, len, "nil"))
		return reader_text(reader, word, len, value);
	*value = VALUE_NIL;
	return 0;
}

int reader_stringify(struct reader *reader, uint64_t *value)
{
	if (*value == VALUE_NIL)
		*value = VALUE_EMPTY_TEXT;
	return value_is_reserved(*value) ? 0 : digits_as_text(reader, *value, value);
}

static int set_init(struct reader *reader, const char *text)
{
	struct history *history = reader->history;
	const size_t len = strlen(text);
	int err;

	if (len >= 2 && text[0] == '"' && text[len - 1] == '"')
		return reader_text(reader, text + 1, len - 2, &history->init);
	if (history->model == MODEL_KV && !equals_nocase(text, len, "nil"))
		return reader_text(reader, text, len, &history->init);
	err = reader_word(reader, text, len, &history->init);
	return err || history->model != MODEL_KV ? err : reader_stringify(reader, &history->init);
}

int reader_set_model(struct reader *reader, enum model_id implied)
{
	const enum model_id model = reader->options.model ? reader->options.model : implied;
	const char *init = reader->options.init;

	reader->history->model = model;
	reader->history->init = model_default_init(model);
	if (!init_is_overridden(reader)) {
		if (reader->stated_init && model_has_init(model))
			reader->history->init = *reader->stated_init;
		return 0;
	}
	if (!model_has_init(model))
		return reader_refuse(reader, "the %s model has no initial value for --init to set",
				     model_name(model));
	return set_init(reader, init);
}

enum model_id model_of_method(const char *name, size_t len)
{
	for (const struct alias *alias = aliases; alias->name; alias++) {
		if (alias->implies_model && equals_nocase(name, len, alias->name))
			return op_shapes[alias->kind].model;
	}
	return MODEL_NONE;
}

int reader_infer_model(struct reader *reader, const char *name, size_t len)
{
	const enum model_id model = reader->hint ? reader->hint : model_of_method(name, len);

	if (!reader->options.model && !reader->hint && *reader->hint_name)
		return reader_refuse(reader, "there is no model for the header's '%s'; use --model",
				     reader->hint_name);
	if (!reader->options.model && !model)
		return reader_refuse(reader, "no model: '%.*s' does not tell which; use --model",
				     quote_length(len), name);
	return reader_set_model(reader, model);
}

int reader_method(const struct reader *reader, const char *name, size_t len, enum op_kind *kind)
{
	const enum model_id model = reader->history->model;

	for (const struct alias *alias = aliases; alias->name; alias++) {
		*kind = alias->kind;
		if (op_shapes[*kind].model == model && equals_nocase(name, len, alias->name))
			return 0;
	}
	*kind = op_kind_by_name(model, name, len);
	if (*kind != NR_OP_KINDS)
		return 0;
	return reader_refuse(reader, "the %s model has no operation '%.*s'", model_name(model),
			     quote_length(len), name);
}

static bool is_proper_prefix(const char *word, const char *whole)
{
	return strlen(word) < strlen(whole) && !strncmp(word, whole, strlen(word));
}

int reader_whole_result(const struct reader *reader, const char *word)
{
	const struct history *history = reader->history;
	char shown[VALUE_SHOW_SIZE];
	bool cut;

	if (!reader->lines.unterminated || !*word ||
	    !strcmp(word, value_show(&history->texts, history->init, shown)))
		return 0;
	cut = is_proper_prefix(word, "empty") || is_proper_prefix(word, "nil");
	for (uint32_t i = 0; i < history->nr_ops; i++) {
		const struct op_record record = history_get(history, i);

		for (uint32_t arg = 0; arg < record.nr_args; arg++) {
			if (!strcmp(word, value_show(&history->texts, record.args[arg], shown)))
				return 0;
			cut |= is_proper_prefix(word, shown);
		}
	}
	if (!cut)
		return 0;
	return reader_refuse(reader, "the file may be cut: its last result has no newline and "
				     "could go on; add one if the line is whole");
}

int reader_add(struct reader *reader, const struct op_record *record)
{
	const struct op_shape *shape = &op_shapes[record->kind];
	const int err = history_add(reader->history, record);

	switch (err) {
	case 0:
		return 0;
	case -EINVAL:
		return reader_refuse(reader, "expected '%s%s%s'", shape->name,
				     *shape->usage ? " " : "", shape->usage);
	case -EDOM:
		return reader_refuse(reader,
				     "it returns at %" PRIu64 ", before its call at %" PRIu64,
				     record->ret, record->call);
	case -ERANGE:
		return reader_refuse(reader, "word indices must be below %u", HISTORY_MAX_WORDS);
	case -E2BIG:
		return reader_refuse(reader, "the history is too large");
	default:
		return lines_fail(&reader->lines, err);
	}
}
