// SPDX-License-Identifier: GPL-2.0
/* Our own format: "THREAD CALL RETURN NAME ARGUMENT... -> RESULT". */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "history/formats/formats.h"

/* Unescapes in place, which never makes the text longer. */
static int take_text(struct reader *reader, uint64_t *value)
{
	char *const start = reader->at;
	char *from = start + 1;
	char *to = start;

	for (; *from != '"'; from++) {
		if (!*from)
			return reader_refuse(reader, "a text has no closing quote");
		if (*from != '\\') {
			*to++ = *from;
		} else if (from[1] == '"' || from[1] == '\\') {
			*to++ = *++from;
		} else if (from[1] == 'x' && isxdigit((unsigned char)from[2]) &&
			   isxdigit((unsigned char)from[3])) {
			*to++ = (char)strtoul((char[]){ from[2], from[3], '\0' }, NULL, 16);
			from += 3;
		} else {
			return reader_refuse(reader, "the escapes are \\\", \\\\ and \\xHH");
		}
	}
	reader->at = from + 1;
	if (!ends_field(*reader->at))
		return reader_expected(reader, "a space after the closing quote");
	reader_skip(reader, 0);
	return reader_text(reader, start, to - start, value);
}

static int take_value(struct reader *reader, const char *what, uint64_t *value)
{
	int err;

	if (*reader->at == '"')
		return take_text(reader, value);
	if (take_word(reader, "nil")) {
		*value = VALUE_NIL;
		return 0;
	}
	err = take_number(reader, what, value);
	return err ? err : reader_number(reader, *value, value);
}

static int parse_version(struct reader *reader, struct own_header *header)
{
	uint64_t version = 0;
	int err;

	if (header->has_version || reader->history->nr_ops)
		return reader_refuse(reader, "a second history starts here");
	header->has_version = true;

	err = take_number(reader, "a format version", &version);
	if (err)
		return err;
	if (version > HISTORY_FORMAT_VERSION)
		return reader_refuse(reader,
				     "format version %" PRIu64
				     " needs a newer lfbench; this reads %d",
				     version, HISTORY_FORMAT_VERSION);
	if (!version)
		return reader_refuse(reader, "there is no format version 0");
	return expect_end(reader);
}

static int parse_model(struct reader *reader, struct own_header *header)
{
	char *name = reader->at;
	const size_t len = field_length(reader->at);
	char known[MODEL_LIST_SIZE];
	int err;

	if (header->has_model)
		return reader_refuse(reader, "a second '# model:' line");
	header->has_model = true;
	if (reader->options.model)
		return 0;

	reader_skip(reader, len);
	err = expect_end(reader);
	if (err)
		return err;
	name[len] = '\0';
	header->model = model_by_name(name);
	if (header->model == MODEL_NONE)
		return reader_refuse(reader, "unknown model '%.*s'; the models are %s", QUOTE_MAX,
				     name, model_list(known, sizeof(known)));
	return 0;
}

static int parse_count(struct reader *reader, struct own_header *header)
{
	int err;

	if (header->has_count)
		return reader_refuse(reader, "a second '# operations:' line");
	header->has_count = true;

	err = take_number(reader, "a number of operations", &header->stated_ops);
	return err ? err : expect_end(reader);
}

static int parse_init(struct reader *reader, struct own_header *header)
{
	int err;

	if (header->has_init)
		return reader_refuse(reader, "a second '# init:' line");
	header->has_init = true;
	reader->stated_init = &header->init;

	err = take_value(reader, "a number, nil or a quoted text", &header->init);
	return err ? err : expect_end(reader);
}

int read_own_comment(struct reader *reader, struct own_header *header)
{
	const char *comment = reader->at;

	if (take_prefix(reader, "lfbench history "))
		return parse_version(reader, header);
	if (take_prefix(reader, "model:"))
		return parse_model(reader, header);
	if (take_prefix(reader, "operations:"))
		return parse_count(reader, header);
	if (take_prefix(reader, "init:"))
		return parse_init(reader, header);
	if (take_prefix(reader, "contract:"))
		return read_contract(reader, header);
	if (take_prefix(reader, "trailer:") && take_word(reader, "yes"))
		header->wants_end = true;
	else if (reader->at == comment && take_word(reader, "end") && at_end(reader))
		header->has_end = true;
	else
		note_near_miss(reader, comment);
	return check_comment(reader, comment);
}

static int parse_thread_and_times(struct reader *reader, struct op_record *record)
{
	uint64_t thread = 0;
	int err;

	err = take_number(reader, "a thread number", &thread);
	if (err)
		return err;
	if (thread >= HISTORY_MAX_THREADS)
		return reader_refuse(reader, "thread numbers must be below %u",
				     HISTORY_MAX_THREADS);
	record->thread = thread;

	err = take_number(reader, "a call time", &record->call);
	if (err)
		return err;
	if (reader->at[0] == '-' && ends_field(reader->at[1])) {
		reader_skip(reader, 1);
		record->outcome = OUTCOME_PENDING;
		return 0;
	}
	return take_number(reader, "a return time or '-'", &record->ret);
}

static int parse_name(struct reader *reader, struct op_record *record)
{
	const enum model_id model = reader->history->model;
	const size_t len = field_length(reader->at);

	if (!len)
		return reader_expected(reader, "an operation");
	if (model == MODEL_NONE)
		return reader_refuse(reader,
				     "no model: put a '# model:' line first, or use --model");
	record->kind = op_kind_by_name(model, reader->at, len);
	if (record->kind == NR_OP_KINDS)
		return reader_refuse(reader, "the %s model has no operation '%.*s'",
				     model_name(model), quote_length(len), reader->at);
	reader_skip(reader, len);
	return 0;
}

static int parse_result(struct reader *reader, struct op_record *record)
{
	if (record->outcome == OUTCOME_PENDING)
		return reader_refuse(reader, "an operation that never returned has a result");
	if (!is_digit(*reader->at)) {
		const size_t len = field_length(reader->at);

		record->outcome = outcome_by_word(reader->at, len);
		/* These words are not values in this format, so they can mean nothing else. */
		if (record->outcome == NR_OUTCOMES && is_null_word(reader->at, len) &&
		    op_shapes[record->kind].outcomes & 1U << OUTCOME_EMPTY)
			record->outcome = OUTCOME_EMPTY;
		if (record->outcome != NR_OUTCOMES) {
			reader_skip(reader, len);
			return 0;
		}
		reader->returns_nil |= equals_nocase(reader->at, len, "nil");
	}
	record->outcome = OUTCOME_VALUE;
	return take_value(reader, "a result", &record->result);
}

static int parse_argument(struct reader *reader, const struct op_record *record, uint64_t *arg)
{
	if (record->kind != OP_TXN || record->nr_args % TXN_ARGS != TXN_ACTION)
		return take_value(reader, "an unsigned number or '->'", arg);
	if (take_word(reader, "read"))
		*arg = TXN_READ;
	else if (take_word(reader, "write"))
		*arg = TXN_WRITE;
	else
		return reader_expected(reader, "'read' or 'write'");
	return 0;
}

static int parse_values(struct reader *reader, struct op_record *record, uint64_t *args)
{
	int err;

	record->args = args;
	for (; !at_end(reader); record->nr_args++) {
		if (take_prefix(reader, "->")) {
			err = parse_result(reader, record);
			return err ? err : expect_end(reader);
		}
		if (record->nr_args == HISTORY_MAX_ARGS)
			return reader_refuse(reader, "more than %d arguments", HISTORY_MAX_ARGS);
		err = parse_argument(reader, record, &args[record->nr_args]);
		if (err)
			return err;
	}
	return expect_end(reader);
}

static int parse_operation(struct reader *reader)
{
	struct op_record record = { .outcome = OUTCOME_DONE, .line = reader->lines.number };
	uint64_t args[HISTORY_MAX_ARGS];
	int err;

	err = parse_thread_and_times(reader, &record);
	if (!err)
		err = parse_name(reader, &record);
	if (!err)
		err = parse_values(reader, &record, args);
	if (!err && reader->history->model == MODEL_KV)
		err = reader_stringify(reader, record.nr_args > 1 ? &args[1] : &record.result);
	return err ? err : reader_add(reader, &record);
}

/*
 * Whether the line cannot be the start of a longer one. "pop -> 12" may be cut from "pop -> 123",
 * and "push 1" from "push 1 -> full": either would report a violation in a correct stack.
 */
static bool is_whole(char *line)
{
	const char *result = strstr(line, "->");
	size_t len;

	if (find_comment(line))
		return true;
	if (!result || memchr(line, '"', result - line))
		return false;
	result += 2 + strspn(result + 2, " \t");
	len = field_length(result);
	return len && (*result == '"' || result[len] || equals_nocase(result, len, "nil") ||
		       outcome_by_word(result, len) != NR_OUTCOMES);
}

static int parse_line(struct reader *reader, struct own_header *header)
{
	if (take_prefix(reader, "#"))
		return read_own_comment(reader, header);
	if (reader->lines.unterminated && header->has_count && !is_whole(reader->at))
		return reader_refuse(reader, "the file may be cut: its last line has no newline "
					     "and could go on; add one if the line is whole");
	return parse_operation(reader);
}

int check_count(const struct reader *reader, const struct own_header *header)
{
	const uint32_t nr_ops = reader->history->nr_ops;

	if (header->has_count && nr_ops != header->stated_ops)
		return reader_refuse(reader, "%sit states %" PRIu64 " operations but has %" PRIu32,
				     nr_ops < header->stated_ops ? "the file is cut: " : "",
				     header->stated_ops, nr_ops);
	if (header->wants_end && !header->has_end)
		return reader_refuse(reader, "the file is cut: it has no '# end' line");
	return 0;
}

static int check_whole(const struct reader *reader, const struct own_header *header)
{
	int err;

	if (!header->has_count && !reader->history->nr_ops)
		return reader_refuse(reader, reader->lines.number ? "the history has no operations"
								  : "the file is empty");
	err = check_count(reader, header);
	if (!err && reader->history->model == MODEL_NONE)
		return reader_refuse(reader, "no model: add a '# model:' line, or use --model");
	return err;
}

int adopt_init(struct reader *reader, const struct own_header *header)
{
	struct history *history = reader->history;

	if (!header->has_init || init_is_overridden(reader))
		return 0;
	if (!model_has_init(history->model))
		return reader_refuse(reader,
				     "the %s model has no initial value for '# init:' to set",
				     model_name(history->model));
	history->init = header->init;
	return history->model == MODEL_KV ? reader_stringify(reader, &history->init) : 0;
}

int read_own(struct reader *reader, struct own_header *header)
{
	int err = 0;

	if (header->model || reader->options.model)
		err = reader_set_model(reader, header->model);
	while (!err && reader->at) {
		err = parse_line(reader, header);
		if (!err)
			err = reader_next_line(reader);
	}
	return err ? err : check_whole(reader, header);
}
