// SPDX-License-Identifier: GPL-2.0
/*
 * Violin's format: "[ID] call METHOD(ARGUMENT)" and "[ID] return VALUE". The line is the time.
 * LiMo's dialect has a bare return for an empty removal, and may put a result in the call.
 */
#include <errno.h>
#include <stdlib.h>

#include "history/formats/calls.h"
#include "history/formats/formats.h"

#define SEPARATORS " \t,()"

/**
 * struct violin - the state of the reader
 * @reader: the input and output
 * @header: the metadata in its comments
 * @calls: the open calls
 * @idle: the threads with no open call. The format has no threads, so they are made up
 * @nr_idle: how many there are
 * @nr_threads: how many have been made up; @idle has room for the next power of two
 * @nr_inside: how many insertions have been called, less the removals that returned a value
 * @comment: the comment of the current line, after its '#'; or NULL
 */
struct violin {
	struct reader *reader;
	struct own_header *header;
	struct calls calls;
	uint32_t *idle;
	uint32_t nr_idle;
	uint32_t nr_threads;
	int64_t nr_inside;
	char *comment;
};

static int take_thread(struct violin *violin, uint32_t *thread)
{
	const size_t count = violin->nr_threads;

	if (violin->nr_idle) {
		*thread = violin->idle[--violin->nr_idle];
		return 0;
	}
	if (count == HISTORY_MAX_THREADS)
		return reader_refuse(violin->reader, "more than %zu calls are open", count);
	if (!(count & (count - 1))) {
		uint32_t *idle = reallocarray(violin->idle, count ? 2 * count : 1, sizeof(*idle));

		if (!idle)
			return lines_fail(&violin->reader->lines, -ENOMEM);
		violin->idle = idle;
	}
	*thread = violin->nr_threads++;
	return 0;
}

static int parse_id(struct reader *reader, uint64_t *id)
{
	const char *start;
	size_t len;

	if (!take_prefix(reader, "["))
		return reader_expected(reader, "'[ID] call' or '[ID] return'");
	start = reader->at;
	len = strcspn(start, " \t]");
	if (!len)
		return reader_expected(reader, "an ID");
	reader_skip(reader, len);
	if (!take_prefix(reader, "]"))
		return reader_expected(reader, "']'");
	return reader_word(reader, start, len, id);
}

static int parse_arguments(struct reader *reader, struct op_record *record, uint64_t *args)
{
	const bool bracketed = take_prefix(reader, "(");

	record->args = args;
	while (*reader->at && *reader->at != ')') {
		const size_t len = strcspn(reader->at, SEPARATORS);
		int err;

		if (!len)
			return reader_expected(reader, "an argument");
		if (outcome_by_word(reader->at, len) == OUTCOME_EMPTY)
			return reader_refuse(reader, "'empty' is a result, and cannot be a value");
		if (record->nr_args == HISTORY_MAX_ARGS)
			return reader_refuse(reader, "more than %d arguments", HISTORY_MAX_ARGS);
		err = reader_word(reader, reader->at, len, &args[record->nr_args++]);
		if (err)
			return err;
		reader_skip(reader, len);
		take_prefix(reader, ",");
	}
	if (bracketed && !take_prefix(reader, ")"))
		return reader_expected(reader, "')'");
	return expect_end(reader);
}

static int parse_method(struct reader *reader, struct op_record *record)
{
	const size_t len = strcspn(reader->at, SEPARATORS);
	enum model_id model;
	int err = 0;

	if (!len)
		return reader_expected(reader, "a method");
	if (reader->history->model == MODEL_NONE)
		err = reader_infer_model(reader, reader->at, len);
	if (err)
		return err;
	model = reader->history->model;
	if (model == MODEL_WORDS || model == MODEL_MULTI_REGISTER || model == MODEL_KV)
		return reader_refuse(reader, "Violin's format has no %s model", model_name(model));
	err = reader_method(reader, reader->at, len, &record->kind);
	reader_skip(reader, len);
	return err;
}

/* LiMo writes "call read(a)" for a read that will return a. */
static bool has_early_result(const struct op_record *record)
{
	const struct op_shape *shape = &op_shapes[record->kind];

	return record->nr_args == 1 && !shape->nr_args && shape->outcomes & 1U << OUTCOME_VALUE;
}

static int parse_call(struct violin *violin, uint64_t id)
{
	struct reader *reader = violin->reader;
	const struct call *open = calls_find(&violin->calls, id);
	struct op_record record = { .call = reader->lines.number, .line = reader->lines.number };
	uint64_t args[HISTORY_MAX_ARGS];
	const struct op_shape *shape;
	int err;

	if (open)
		return reader_refuse(reader, "the call with this ID on line %u has not returned",
				     open->record.line);
	err = parse_method(reader, &record);
	if (!err)
		err = parse_arguments(reader, &record, args);
	if (err)
		return err;
	shape = &op_shapes[record.kind];
	if (record.nr_args != shape->nr_args && !has_early_result(&record))
		return reader_refuse(reader, "%s takes %u argument%s, not %u", shape->name,
				     shape->nr_args, shape->nr_args == 1 ? "" : "s",
				     record.nr_args);
	violin->nr_inside += shape->nr_args && !(shape->outcomes & 1U << OUTCOME_EMPTY);
	err = take_thread(violin, &record.thread);
	return err ? err : calls_open(&violin->calls, reader, id, &record);
}

/* A return with no value says "empty", unless the value may have been lost. */
static int parse_bare_return(const struct violin *violin, struct op_record *record)
{
	const struct reader *reader = violin->reader;

	if (!(op_shapes[record->kind].outcomes & 1U << OUTCOME_EMPTY))
		return reader_expected(reader, "the value that the call returned");
	if (violin->comment && !ends_field(*violin->comment))
		return reader_refuse(reader, "a value cannot start with '#'; "
					     "if that is a comment, put a space after the '#'");
	if (reader->lines.unterminated && violin->nr_inside > 0)
		return reader_refuse(reader,
				     "the file may be cut: its last return has no value and "
				     "no newline; add one if the line is whole");
	record->outcome = OUTCOME_EMPTY;
	return 0;
}

static int parse_value(struct reader *reader, size_t len, struct op_record *record)
{
	const int err = reader_whole_result(reader, reader->at)
				?: reader_word(reader, reader->at, len, &record->result);

	record->outcome = OUTCOME_VALUE;
	if (err || !value_is_reserved(record->result))
		return err;
	reader->returns_nil |= record->result == VALUE_NIL;
	if (!reader->null_result && is_null_word(reader->at, len) &&
	    op_shapes[record->kind].outcomes & 1U << OUTCOME_EMPTY)
		reader->null_result = record->result;
	return 0;
}

static int parse_result(struct violin *violin, struct op_record *record)
{
	struct reader *reader = violin->reader;
	const unsigned int outcomes = op_shapes[record->kind].outcomes;
	const bool bracketed = take_prefix(reader, "(");
	const size_t len = strcspn(reader->at, SEPARATORS);
	int err = 0;

	record->outcome = len ? outcome_by_word(reader->at, len) : OUTCOME_DONE;
	if (outcomes & 1U << OUTCOME_VALUE) {
		if (!len)
			err = parse_bare_return(violin, record);
		else if (record->outcome != OUTCOME_EMPTY)
			err = parse_value(reader, len, record);
	} else if (record->outcome == NR_OUTCOMES) {
		return reader_expected(reader, outcomes & 1U << OUTCOME_DONE ? "no result"
									     : "true or false");
	}
	reader_skip(reader, len);
	if (!err && bracketed && !take_prefix(reader, ")"))
		return reader_expected(reader, "')'");
	return err ? err : expect_end(reader);
}

static int confirm_result(struct violin *violin, struct op_record *record)
{
	struct reader *reader = violin->reader;
	const uint64_t stated = record->args[0];
	int err = 0;

	record->nr_args = 0;
	record->outcome = OUTCOME_VALUE;
	record->result = stated;
	reader->returns_nil |= stated == VALUE_NIL;
	if (*reader->at)
		err = parse_result(violin, record);
	if (!err && (record->outcome != OUTCOME_VALUE || record->result != stated))
		return reader_refuse(reader, "the call on line %u states another result",
				     record->line);
	return err;
}

static int parse_return(struct violin *violin, uint64_t id)
{
	struct reader *reader = violin->reader;
	struct call *call = calls_find(&violin->calls, id);
	int err;

	if (!call)
		return reader_refuse(reader, "a return with no open call of this ID");
	call->record.ret = reader->lines.number;
	err = has_early_result(&call->record) ? confirm_result(violin, &call->record)
					      : parse_result(violin, &call->record);
	violin->nr_inside -= call->record.outcome == OUTCOME_VALUE;
	if (!err)
		err = reader_add(reader, &call->record);
	violin->idle[violin->nr_idle++] = call->record.thread;
	calls_close(&violin->calls, call);
	return err;
}

/* Metadata counts wherever it stands, but the first call has fixed the model. */
static int parse_comment(struct violin *violin)
{
	struct reader *reader = violin->reader;
	const char *name = model_name(reader->history->model);
	bool differs;
	int err = 0;

	reader->at = violin->comment;
	reader_skip(reader, 0);
	if (take_word(reader, "@object")) {
		if (*reader->hint_name)
			return reader_refuse(reader, "a second history starts here");
		take_prefix(reader, "atomic-");
		differs = !take_word(reader, name);
	} else {
		err = read_own_comment(reader, violin->header);
		differs = violin->header->model && violin->header->model != reader->history->model;
	}
	if (!err && differs && !reader->options.model)
		return reader_refuse(reader,
				     "the calls before this were read as a %s's; "
				     "put the model first",
				     name);
	return err;
}

static int parse_line(struct violin *violin)
{
	struct reader *reader = violin->reader;
	uint64_t id = 0;
	int err;

	violin->comment = find_comment(reader->at);
	if (violin->comment) {
		*violin->comment++ = '\0';
		/* Whatever was cut off, it was part of the comment. */
		reader->lines.unterminated = false;
		err = check_comment(reader, violin->comment);
		if (err || !*reader->at)
			return err ?: parse_comment(violin);
	}
	err = parse_id(reader, &id);
	if (err)
		return err;
	if (take_word(reader, "call"))
		return parse_call(violin, id);
	if (take_word(reader, "return") ||
	    (equals_nocase(reader->at, strlen("return("), "return(") &&
	     take_prefix(reader, "return")))
		return parse_return(violin, id);
	return reader_expected(reader, "'call' or 'return'");
}

static int add_pending(struct reader *reader, const struct op_record *record)
{
	if (!has_early_result(record))
		return reader_add(reader, record);
	reader->lines.number = record->line;
	return reader_refuse(reader, "this call states its result, but never returns");
}

int read_violin(struct reader *reader, struct own_header *header)
{
	struct violin violin = { .reader = reader, .header = header };
	const struct call *call;
	int err = 0;

	calls_init(&violin.calls);
	while (!err && reader->at) {
		err = parse_line(&violin);
		if (!err)
			err = reader_next_line(reader);
	}
	for (call = TAILQ_FIRST(&violin.calls.in_order); call && !err;
	     call = TAILQ_NEXT(call, link))
		err = add_pending(reader, &call->record);
	calls_free(&violin.calls);
	free(violin.idle);
	return err ? err : check_count(reader, header);
}
