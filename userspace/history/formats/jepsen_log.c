// SPDX-License-Identifier: GPL-2.0
/*
 * Jepsen's history.txt, "PROCESS TYPE F VALUE [ERROR]", and its log, where jepsen.util or
 * jepsen.print prints the same among the messages of other loggers.
 */
#include "history/formats/formats.h"
#include "history/formats/jepsen.h"

/* A message has its level among its first fields, after a date, a time or a zone at most. */
static bool is_message(const char *line)
{
	static const char *const levels[] = { "info", "warn", "error", "debug", "trace", "fatal" };

	for (int field = 0; field < 4; field++) {
		const size_t len = field_length(line);

		for (size_t i = 0; i < sizeof(levels) / sizeof(*levels); i++) {
			if (equals_nocase(line, len, levels[i]))
				return true;
		}
		line += len + strspn(line + len, " \t");
	}
	return false;
}

static const char *next_field(const char *at)
{
	at += field_length(at);
	return at + strspn(at, " \t");
}

static bool is_nemesis(const char *text)
{
	return equals_nocase(text, field_length(text), ":nemesis");
}

static bool is_entry(const char *text)
{
	const size_t digits = strspn(text, "0123456789");

	if (!digits)
		return is_nemesis(text);
	return is_blank(text[digits]) && *next_field(text) == ':' && !is_nemesis(next_field(text));
}

/* What to skip of a line that went through "cat -n" or "grep -n", or came from a viewer. */
static size_t number_length(const char *line)
{
	size_t len = is_entry(line) ? 0 : line_number_length(line);

	if (len && line[len - 1] == ':' && is_nemesis(line + len - 1))
		len--;
	return len ? len + strspn(line + len, " \t|") : 0;
}

/* Returns the length of the line up to the end of the logger's name, or 0. */
static size_t find_logger(const char *line)
{
	static const char *const loggers[] = { "jepsen.util", "jepsen.print" };

	for (const char *at = strstr(line, "jepsen."); at; at = strstr(at + 1, "jepsen.")) {
		for (size_t i = 0; i < sizeof(loggers) / sizeof(*loggers); i++) {
			if (!strncmp(at, loggers[i], strlen(loggers[i])))
				return at + strlen(loggers[i]) - line;
		}
	}
	return 0;
}

bool starts_jepsen_log(const char *line)
{
	const char *text = line + number_length(line);

	return is_entry(text) || is_message(line) || is_message(text) || find_logger(line);
}

/* Whether "PROCESS :TYPE :F" is anywhere in a line that would otherwise be skipped. */
static bool hides_entry(const char *line)
{
	static const char *const types[] = { ":invoke", ":ok", ":fail", ":info" };

	for (const char *at = line; *at; at = next_field(at)) {
		const char *type = next_field(at);

		if (!is_digit(at[field_length(at) - 1]) || *next_field(type) != ':')
			continue;
		for (size_t i = 0; i < sizeof(types) / sizeof(*types); i++) {
			if (equals_nocase(type, field_length(type), types[i]))
				return true;
		}
	}
	return false;
}

static const char *last_field(const char *line)
{
	const char *field = line + strlen(line);

	while (field > line && !is_blank(field[-1]))
		field--;
	return field;
}

static bool has_result(const char *text)
{
	return strstr(text, ":ok") &&
	       (strstr(text, ":read") || strstr(text, ":dequeue") || strstr(text, ":pop"));
}

/* Jepsen puts a tab before an error. Anything else after a value that counts is more of it. */
static int check_rest(struct reader *reader, const struct edn_form *type)
{
	const bool tabbed = *reader->at == '\t';

	reader_skip(reader, 0);
	if (!*reader->at || *reader->at == ';' || *reader->at == '#' || jepsen_is(type, "info") ||
	    jepsen_is(type, "fail") || (tabbed && jepsen_is(type, "ok") && !is_digit(*reader->at)))
		return 0;
	return reader_expected(reader, "one value, and then the end of the line");
}

static int parse_entry(struct jepsen *jepsen)
{
	struct reader *reader = jepsen->reader;
	struct jepsen_entry entry = { .line = reader->lines.number };
	const struct edn_form **const parts[] = { &entry.process, &entry.type, &entry.f,
						  &entry.value };
	int err = 0;

	/* What the nemesis reports need not be EDN, and nor need the error after the value. */
	if (*reader->at == ':')
		return 0;
	if (reader->lines.unterminated && has_result(reader->at))
		err = jepsen_whole_result(jepsen, last_field(reader->at));
	edn_forget(&jepsen->edn);
	for (size_t i = 0; !err && i < sizeof(parts) / sizeof(*parts); i++)
		err = edn_parse(&jepsen->edn, parts[i]);
	if (!err)
		err = check_rest(reader, entry.type);
	return err ? err : jepsen_add(jepsen, &entry);
}

/* @in_message says whether the last line was some other message, which may run on. */
static int parse_line(struct jepsen *jepsen, bool *in_message)
{
	struct reader *reader = jepsen->reader;
	const char *const whole = reader->at;
	char *const line = reader->at + number_length(whole);
	const size_t logger = is_entry(line) ? 0 : find_logger(line);
	bool damaged = false;

	reader->at = line;
	if (logger) {
		reader->at += logger + strspn(line + logger, " \t:-");
		if (reader->at[-1] == ':' && is_entry(reader->at - 1))
			reader->at--;
		damaged = !*reader->at || strstr(reader->at, ":invoke") ||
			  (is_digit(*reader->at) && (is_message(whole) || is_message(line)));
	}
	if (is_entry(reader->at)) {
		*in_message = *reader->at == ':';
		return parse_entry(jepsen);
	}
	if (*line == '#' || *line == ';' || (!*line && !reader->lines.unterminated))
		return 0;
	if (reader->lines.unterminated && !*in_message &&
	    ((!strstr(line, " - ") && !strstr(line, ": ")) || damaged))
		return reader_refuse(reader, "the file is cut: its last line is not a whole entry");
	if (hides_entry(whole))
		return reader_refuse(reader, "this looks like an operation, but it neither starts "
					     "the line nor follows jepsen.util or jepsen.print");
	if (damaged || (!*in_message && !is_message(whole) && !is_message(line)))
		return reader_expected(reader, "'PROCESS :TYPE :F VALUE'");
	*in_message = true;
	return 0;
}

static int read_entries(struct jepsen *jepsen)
{
	bool in_message = false;
	int err = 0;

	while (!err && jepsen->reader->at) {
		err = parse_line(jepsen, &in_message);
		if (!err)
			err = reader_next_line(jepsen->reader);
	}
	return err;
}

int read_jepsen_log(struct reader *reader)
{
	return jepsen_read(reader, true, read_entries);
}
