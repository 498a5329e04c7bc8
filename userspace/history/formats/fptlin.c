// SPDX-License-Identifier: GPL-2.0
/*
 * fptlin's format: a "# queue" header, then "PROCESS START END METHOD VALUE...". Its early releases
 * have the times last. Empty results and equal timestamps are as in fastlin's format.
 */
#include "history/formats/formats.h"

static bool has_model(enum model_id model)
{
	return model_is_container(model) || model == MODEL_SET || model == MODEL_REGISTER;
}

/*
 * Our own format can start with the same comment and, in upper case, the same line. Then it has an
 * arrow before its first result.
 */
bool starts_fptlin(const struct reader *reader)
{
	const char *at = reader->at;

	if (!*reader->hint_name || (reader->hint && !has_model(reader->hint)) || strstr(at, "->") ||
	    strstr(reader->lines.next, "->"))
		return false;
	at += strspn(at, "0123456789");
	at += strspn(at, " \t");
	if (!is_digit(*at))
		return starts_fastlin(at);
	at += strspn(at, "0123456789 \t");
	return *at && strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == field_length(at);
}

static int take_times(struct reader *reader, struct op_record *record)
{
	return take_number(reader, "a start time", &record->call)
		       ?: take_number(reader, "an end time", &record->ret);
}

static int take_success(struct reader *reader, bool *success)
{
	*success = take_word(reader, "1");
	return *success || take_word(reader, "0") ? 0 : reader_expected(reader, "1 or 0");
}

/* A read-modify-write that found OLD and left NEW is a compare-and-swap that succeeded. */
static int parse_rmw(struct reader *reader, struct op_record *record, uint64_t *args)
{
	if (!take_word(reader, "read_modify_write"))
		return reader_expected(reader, "READ_MODIFY_WRITE");
	record->kind = OP_REGISTER_CAS;
	record->outcome = OUTCOME_TRUE;
	for (unsigned int i = 0; i < 2; i++) {
		const int err = fastlin_value(reader, record);

		if (err)
			return err;
		args[i] = record->result;
	}
	record->args = args;
	record->nr_args = 2;
	return 0;
}

/* Every token is the value 1. To fptlin, either method fails exactly when there is no token. */
static int parse_semaphore(struct reader *reader, struct op_record *record)
{
	const bool gives = take_word(reader, "incr");
	bool success;
	int err;

	if (!gives && !take_word(reader, "decr"))
		return reader_expected(reader, "INCR or DECR");
	err = take_success(reader, &success);
	record->result = 1;
	record->args = &record->result;
	record->nr_args = gives && success;
	record->kind = record->nr_args ? OP_PUT : OP_GET;
	if (record->kind == OP_GET)
		record->outcome = success ? OUTCOME_VALUE : OUTCOME_EMPTY;
	return err;
}

static int parse_action(struct reader *reader, struct op_record *record, uint64_t *args)
{
	const enum model_id model = reader->history->model;
	const size_t len = field_length(reader->at);
	bool success;
	int err;

	if (model == MODEL_REGISTER)
		return parse_rmw(reader, record, args);
	if (model == MODEL_POOL)
		return parse_semaphore(reader, record);
	err = reader_method(reader, reader->at, len, &record->kind);
	if (err)
		return err;
	reader_skip(reader, len);
	err = fastlin_value(reader, record);
	if (err || model != MODEL_SET)
		return err;
	err = take_success(reader, &success);
	record->outcome = success ? OUTCOME_TRUE : OUTCOME_FALSE;
	return err;
}

static int parse_operation(struct reader *reader)
{
	struct op_record record = { .outcome = OUTCOME_DONE, .line = reader->lines.number };
	uint64_t process = 0, args[2];
	int err;

	err = take_number(reader, "a process number", &process);
	if (err)
		return err;
	if (process >= HISTORY_MAX_THREADS)
		return reader_refuse(reader, "process numbers must be below %u",
				     HISTORY_MAX_THREADS);
	record.thread = process;
	if (is_digit(*reader->at))
		err = take_times(reader, &record) ?: parse_action(reader, &record, args);
	else
		err = parse_action(reader, &record, args) ?: take_times(reader, &record);
	if (!err)
		err = expect_end(reader);
	return err ?: reader_add(reader, &record);
}

int read_fptlin(struct reader *reader)
{
	struct history *history = reader->history;
	int err = reader_infer_model(reader, reader->at, 0);

	if (!err && !has_model(history->model))
		return reader_refuse(reader, "fptlin's format has no %s model",
				     model_name(history->model));
	if (history->init == VALUE_NIL &&
	    (!reader->options.init || !strcmp(reader->options.init, "-")))
		history->init = 0;
	history->contract.ordered_ties = true;
	while (!err && reader->at) {
		if (*reader->at != '#')
			err = parse_operation(reader);
		if (!err)
			err = reader_next_line(reader);
	}
	return err;
}
