// SPDX-License-Identifier: GPL-2.0
/* Gives the entries of clients to each reading, and keeps the readings that fit them all. */
#include "history/formats/jepsen.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

/* The comments before the first entry may have named texts, which must keep their values. */
static int copy_texts(struct reader *to, const struct texts *from)
{
	int err = 0;

	for (uint32_t i = 1; !err && i <= from->count; i++) {
		uint64_t value;
		size_t len;
		const char *text = value_text(from, VALUE_EMPTY_TEXT + i, &len);

		err = reader_text(to, text, len, &value);
	}
	return err;
}

static void start(struct reading *reading, const struct reader *reader, bool keyed)
{
	const enum read_keys ruled_out = keyed ? READ_KEYS_NO : READ_KEYS_YES;

	reading->reader = *reader;
	reading->reader.history = &reading->history;
	reading->reader.lines.error = &reading->error;
	reading->keyed = keyed;
	reading->err = reader->options.independent == ruled_out ? -EINVAL : 0;
	if (!reading->err)
		reading->err = copy_texts(&reading->reader, &reader->history->texts);
	calls_init(&reading->calls);
}

static struct reader *reader_of(const struct jepsen *jepsen, struct reading *reading)
{
	reading->reader.lines.number = jepsen->reader->lines.number;
	reading->reader.lines.unterminated = jepsen->reader->lines.unterminated;
	return &reading->reader;
}

static int fail_as(const struct jepsen *jepsen, const struct reading *reading, int err)
{
	*jepsen->reader->lines.error = reading->error;
	return err;
}

/*
 * Fails if no reading is left, with the cause of @last, which got furthest. A lack of memory says
 * nothing against a reading, so it must not leave the field to the other.
 */
static int survive(const struct jepsen *jepsen, const struct reading *last)
{
	if (jepsen->plain.err && jepsen->plain.err != -EINVAL)
		last = &jepsen->plain;
	else if (jepsen->keyed.err && jepsen->keyed.err != -EINVAL)
		last = &jepsen->keyed;
	else if (!jepsen->plain.err || !jepsen->keyed.err)
		return 0;
	return fail_as(jepsen, last, last->err);
}

static int give(struct jepsen *jepsen, const struct jepsen_entry *entry, enum entry_type type,
		uint32_t process)
{
	struct reading *const readings[] = { &jepsen->keyed, &jepsen->plain };
	const struct reading *last = &jepsen->plain;

	for (size_t i = 0; i < sizeof(readings) / sizeof(*readings); i++) {
		if (readings[i]->err)
			continue;
		reader_of(jepsen, readings[i]);
		readings[i]->err = reading_add(readings[i], entry, type, process);
		last = readings[i];
	}
	return survive(jepsen, last);
}

static int check_index(struct jepsen *jepsen, const struct edn_form *form)
{
	uint64_t index;

	if (!jepsen_number(form, &index))
		return 0;
	if (index < jepsen->next_index)
		return reader_refuse(jepsen->reader,
				     "the :index goes back from %" PRIu64 " to %" PRIu64
				     ", but the entries must be those of one history, in order",
				     jepsen->next_index, index);
	jepsen->next_index = index;
	return 0;
}

int jepsen_add(struct jepsen *jepsen, const struct jepsen_entry *entry)
{
	static const char *const types[NR_ENTRY_TYPES] = { "invoke", "ok", "fail", "info" };
	const struct reader *reader = jepsen->reader;
	enum entry_type type = ENTRY_INVOKE;
	uint64_t process;
	int err;

	if (!entry->process)
		return jepsen_expected(reader, "a :process", NULL);
	if (!entry->type)
		return jepsen_expected(reader, "a :type", NULL);
	while (type < NR_ENTRY_TYPES && !jepsen_is(entry->type, types[type]))
		type++;
	/* The nemesis disturbs the system and does nothing to the object. */
	if (jepsen_is(entry->process, "nemesis") ||
	    (!is_digit(*entry->process->text) && type == ENTRY_INFO))
		return 0;
	if (!jepsen_number(entry->process, &process) || process >= HISTORY_MAX_THREADS)
		return jepsen_expected(reader, "a process number below 2^24", entry->process);
	if (type == NR_ENTRY_TYPES)
		return jepsen_expected(reader, ":invoke, :ok, :fail or :info", entry->type);
	err = check_index(jepsen, entry->index);
	return err ? err : give(jepsen, entry, type, process);
}

int jepsen_whole_result(struct jepsen *jepsen, const char *word)
{
	struct reading *reading = jepsen->plain.err ? &jepsen->keyed : &jepsen->plain;
	const int err = reader_whole_result(reader_of(jepsen, reading), word);

	return err ? fail_as(jepsen, reading, err) : 0;
}

static void move_history(struct history *to, struct reading *from)
{
	*to = from->history;
	history_init(&from->history, MODEL_NONE);
}

static int finish(struct jepsen *jepsen)
{
	struct reading *plain = &jepsen->plain, *keyed = &jepsen->keyed;
	const struct reading *last = plain->err ? keyed : plain;
	struct history *history = jepsen->reader->history;
	int err;

	reader_of(jepsen, plain);
	reader_of(jepsen, keyed);
	plain->err = plain->err ?: reading_finish(plain);
	keyed->err = keyed->err ?: reading_finish(keyed);
	err = survive(jepsen, last);
	if (err)
		return err;

	history_free(history);
	if (plain->err || (!keyed->err && keyed->keyed_cas)) {
		move_history(history, keyed);
		return 0;
	}
	move_history(history, plain);
	if (keyed->err || !keyed->history.objects)
		return 0;
	history->keyed_reading = malloc(sizeof(*history));
	if (!history->keyed_reading)
		return lines_fail(&jepsen->reader->lines, -ENOMEM);
	move_history(history->keyed_reading, keyed);
	return 0;
}

static void stop(struct reading *reading)
{
	calls_free(&reading->calls);
	history_free(&reading->history);
}

int jepsen_read(struct reader *reader, bool one_line, int (*read_entries)(struct jepsen *jepsen))
{
	struct jepsen jepsen = { .reader = reader };
	int err;

	start(&jepsen.plain, reader, false);
	start(&jepsen.keyed, reader, true);
	err = edn_open(&jepsen.edn, reader, one_line);
	if (!err)
		err = read_entries(&jepsen);
	if (!err)
		err = finish(&jepsen);
	edn_close(&jepsen.edn);
	stop(&jepsen.plain);
	stop(&jepsen.keyed);
	return err;
}
