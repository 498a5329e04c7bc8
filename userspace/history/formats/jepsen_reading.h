/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One way to read the entries of a Jepsen history, and the history that comes of it.
 * A function that returns int gives 0, or a negative errno after describing the failure.
 */
#ifndef LFBENCH_HISTORY_FORMATS_JEPSEN_READING_H
#define LFBENCH_HISTORY_FORMATS_JEPSEN_READING_H

#include "history/formats/calls.h"
#include "history/formats/edn.h"

/* The &op.value of a pending removal that stands for a whole :drain, until reading_settle(). */
#define OPEN_DRAIN 1

enum entry_type {
	ENTRY_INVOKE,
	ENTRY_OK,
	ENTRY_FAIL,
	ENTRY_INFO,
	NR_ENTRY_TYPES,
};

/**
 * struct jepsen_entry - an invocation or a completion; a part that it lacks is NULL
 * @process: a client's number, or a name such as :nemesis
 * @type: :invoke, :ok, :fail or :info
 * @f: the operation
 * @key: the key, where it is not part of @value
 * @value: the argument or result
 * @index: its place in the history
 * @time: when it was recorded
 * @line: where it starts
 */
struct jepsen_entry {
	const struct edn_form *process;
	const struct edn_form *type;
	const struct edn_form *f;
	const struct edn_form *key;
	const struct edn_form *value;
	const struct edn_form *index;
	const struct edn_form *time;
	uint32_t line;
};

/**
 * struct reading - a reading
 * @reader: builds @history, and describes a failure in @error; it reads no input itself
 * @history: the operations that have ended
 * @error: why the reading ended
 * @err: a negative errno once it has ended
 * @calls: the open invocation of each process
 * @now: how many entries of clients there have been, which is the time
 * @latest_time: the latest :time at which an operation that has returned was invoked
 * @unknown_line: an operation that was invoked with nil and never returned, or 0
 * @keyed: every value is [KEY VALUE]
 * @nil_is_held: nil is the initial value, or a transaction has tried to write it
 * @late_values: an operation got its argument only from its completion
 * @keyed_cas: a cas was [KEY [OLD NEW]], where no register of pairs could hold KEY
 * @unsettled: reading_settle() has work to do
 */
struct reading {
	struct reader reader;
	struct history history;
	struct read_error error;
	int err;
	struct calls calls;
	uint64_t now;
	uint64_t latest_time;
	uint32_t unknown_line;
	bool keyed;
	bool nil_is_held;
	bool late_values;
	bool keyed_cas;
	bool unsettled;
};

/* Takes in an entry of a client. */
__must_check int reading_add(struct reading *reading, const struct jepsen_entry *entry,
			     enum entry_type type, uint32_t process);

/* Adds the operations that never ended. */
__must_check int reading_finish(struct reading *reading);

/* Decides what depends on all the operations on a key: what nil means, and what a drain took. */
__must_check int reading_settle(struct reading *reading);

/* Refuses @form, which may be NULL, for not being @what. */
__must_check int jepsen_expected(const struct reader *reader, const char *what,
				 const struct edn_form *form);

/* The text of @form without the colon of a keyword. */
static inline const char *jepsen_name(const struct edn_form *form, size_t *len)
{
	const bool keyword = form->len && *form->text == ':';

	*len = form->len - keyword;
	return form->text + keyword;
}

/* Whether @form is the keyword, symbol or string @lower, in any letter case. */
static inline bool jepsen_is(const struct edn_form *form, const char *lower)
{
	size_t len;
	const char *name = jepsen_name(form, &len);

	return len == strlen(lower) && equals_nocase(name, len, lower);
}

/* Whether @form, which may be NULL, is an unsigned decimal. */
bool jepsen_number(const struct edn_form *form, uint64_t *number);

#endif /* LFBENCH_HISTORY_FORMATS_JEPSEN_READING_H */
