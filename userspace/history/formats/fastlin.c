// SPDX-License-Identifier: GPL-2.0
/*
 * fastlin's format: a "# queue" header, then "METHOD VALUE START END", with -1 for empty. A return
 * comes before a call with the same timestamp.
 */
#include "history/formats/formats.h"

#define MAX_LANES 64

/**
 * struct lanes - threads made up for a format that has none, so that a picture has rows
 * @busy_until: the latest return in each lane
 * @count: how many are in use
 * @last: where the last operation went
 */
struct lanes {
	uint64_t busy_until[MAX_LANES];
	uint32_t count;
	uint32_t last;
};

/* A file that is not in order of time can use up the lanes; they are then reused in turn. */
static uint32_t pick_lane(struct lanes *lanes, const struct op_record *record)
{
	uint32_t lane = 0;

	if (lanes->count == MAX_LANES) {
		lanes->last = (lanes->last + 1) % MAX_LANES;
		return lanes->last;
	}
	while (lane < lanes->count && lanes->busy_until[lane] >= record->call)
		lane++;
	if (lane == lanes->count)
		lanes->count++;
	lanes->busy_until[lane] = record->ret;
	lanes->last = lane;
	return lane;
}

bool fastlin_type(const char *name, enum model_id *model)
{
	/* Those that have our name for them need no entry. A semaphore is a pool of like tokens. */
	static const struct {
		const char *name;
		enum model_id model;
	} types[] = {
		{ "priorityqueue", MODEL_PRIORITY_QUEUE },
		{ "rmw", MODEL_REGISTER },
		{ "semaphore", MODEL_POOL },
		{ "deque", MODEL_NONE },
	};

	for (size_t i = 0; i < sizeof(types) / sizeof(*types); i++) {
		if (equals_nocase(name, strlen(name), types[i].name)) {
			*model = types[i].model;
			return true;
		}
	}
	return false;
}

bool starts_fastlin(const char *line)
{
	for (int field = 0; field < 3; field++) {
		line += field_length(line);
		line += strspn(line, " \t");
		if (!is_digit(line[*line == '-']))
			return false;
	}
	return true;
}

static int parse_method(struct reader *reader, struct op_record *record)
{
	const size_t len = field_length(reader->at);
	int err;

	record->outcome = OUTCOME_DONE;
	if (reader->history->model == MODEL_SET) {
		record->kind = OP_SET_CONTAINS;
		record->outcome = OUTCOME_FALSE;
		if (take_word(reader, "contains_false"))
			return 0;
		record->outcome = OUTCOME_TRUE;
		if (take_word(reader, "contains_true"))
			return 0;
	}
	err = reader_method(reader, reader->at, len, &record->kind);
	reader_skip(reader, len);
	return err;
}

int fastlin_value(struct reader *reader, struct op_record *record)
{
	const char *start = reader->at;
	const bool is_result = !op_shapes[record->kind].nr_args;
	const bool negative = start[0] == '-' && is_digit(start[1]);
	int err;

	reader->at += negative;
	err = take_number(reader, "a value", &record->result);
	if (err)
		return err;
	record->args = &record->result;
	record->nr_args = !is_result;
	if (is_result)
		record->outcome = OUTCOME_VALUE;
	if (!negative)
		return reader_number(reader, record->result, &record->result);
	if (record->result != 1 || !model_is_container(reader->history->model))
		return reader_text(reader, start, field_length(start), &record->result);
	record->outcome = OUTCOME_EMPTY;
	return is_result ? 0 : reader_refuse(reader, "-1 stands for empty, and cannot be inserted");
}

static int parse_operation(struct reader *reader, struct lanes *lanes)
{
	struct op_record record = { .line = reader->lines.number };
	int err;

	err = parse_method(reader, &record);
	if (!err)
		err = fastlin_value(reader, &record);
	if (!err)
		err = take_number(reader, "a start time", &record.call);
	if (!err)
		err = take_number(reader, "an end time", &record.ret);
	if (!err)
		err = expect_end(reader);
	if (err)
		return err;
	record.thread = pick_lane(lanes, &record);
	return reader_add(reader, &record);
}

int read_fastlin(struct reader *reader)
{
	int err = reader_infer_model(reader, reader->at, field_length(reader->at));
	const enum model_id model = reader->history->model;
	struct lanes lanes = {};

	if (!err && model != MODEL_STACK && model != MODEL_QUEUE && model != MODEL_SET &&
	    model != MODEL_PRIORITY_QUEUE)
		return reader_refuse(reader, "fastlin's format has no %s model", model_name(model));
	reader->history->contract.ordered_ties = true;
	while (!err && reader->at) {
		if (*reader->at != '#')
			err = parse_operation(reader, &lanes);
		if (!err)
			err = reader_next_line(reader);
	}
	return err;
}
