// SPDX-License-Identifier: GPL-2.0
/* Decides whether a result such as nil stands for "empty" or for a value. */
#include "history/formats/formats.h"

static bool may_be_empty(const struct op *op)
{
	return op_shapes[op->kind].outcomes & 1U << OUTCOME_EMPTY;
}

/* What is inserted is the last argument, after any key. An attempt that failed counts too. */
static bool is_inserted(const struct history *history, uint64_t value)
{
	for (uint32_t i = 0; i < history->nr_ops; i++) {
		struct op_record record;

		if (may_be_empty(&history->ops[i]))
			continue;
		record = history_get(history, i);
		if (record.nr_args && record.args[record.nr_args - 1] == value)
			return true;
	}
	return false;
}

static bool has_empty(const struct history *history)
{
	for (uint32_t i = 0; i < history->nr_ops; i++) {
		if (history->ops[i].outcome == OUTCOME_EMPTY)
			return true;
	}
	return false;
}

/* Returns the line of the first operation that it changed. */
static uint32_t make_empty(struct history *history, uint64_t value)
{
	uint32_t line = 0;

	for (uint32_t i = 0; i < history->nr_ops; i++) {
		struct op *op = &history->ops[i];

		if (op->outcome != OUTCOME_VALUE || !may_be_empty(op) ||
		    history_get(history, i).result != value)
			continue;
		op->outcome = OUTCOME_EMPTY;
		if (op_shapes[op->kind].packed)
			op->value = 0;
		line = line ?: op->line;
	}
	return line;
}

bool is_null_word(const char *word, size_t len)
{
	return equals_nocase(word, len, "null") || equals_nocase(word, len, "none") ||
	       equals_nocase(word, len, "-1");
}

void settle_empty(struct reader *reader)
{
	struct history *history = reader->history;
	char shown[VALUE_SHOW_SIZE];
	bool spelt;

	if (!reader->returns_nil && !reader->null_result)
		return;
	spelt = has_empty(history);
	if (reader->returns_nil && !is_inserted(history, VALUE_NIL)) {
		const uint32_t line = make_empty(history, VALUE_NIL);

		if (line && spelt)
			reader_warn(reader, line,
				    "nil is never inserted, so it is read as empty, "
				    "though other results are written as empty");
		spelt |= line != 0;
	}
	/* A file that has its own way to say "empty" means a value, such as a poisoned one. */
	if (reader->null_result && !spelt && !is_inserted(history, reader->null_result))
		reader_warn(reader, make_empty(history, reader->null_result),
			    "%s is never inserted, so it is read as empty",
			    value_show(&history->texts, reader->null_result, shown));
}
