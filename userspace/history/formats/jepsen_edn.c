// SPDX-License-Identifier: GPL-2.0
/* Jepsen's history.edn, and the same in JSON: a map for each entry, bare or all in one list. */
#include <ctype.h>

#include "history/formats/edn_json.h"
#include "history/formats/formats.h"
#include "history/formats/jepsen.h"

/* As in "#jepsen.history.Op{", which is how Clojure prints a record. */
static bool starts_record(const char *text)
{
	const size_t len = strcspn(text, " \t\r\n{");

	return text[0] == '#' && isalpha((unsigned char)text[1]) &&
	       (text[len] == '{' || (memchr(text, '.', len) && !strncmp(text + len, " {:", 3)));
}

bool starts_edn(const char *text)
{
	const size_t number = line_number_length(text);

	text += number + strspn(text + number, " \t");
	if (*text != '[')
		return *text == '{' || *text == '(' || *text == ';' || starts_record(text);
	text += 1 + strspn(text + 1, " \t\r\n");
	if (number && text[-1] != '[')
		text += line_number_length(text);
	text += strspn(text, " \t");
	return !*text || strchr("{[(;#]", *text);
}

static int parse_entry(struct jepsen *jepsen, bool json)
{
	struct jepsen_entry entry = { .line = jepsen->reader->lines.number };
	const struct edn_form *map, *key, *value;
	int err;

	edn_forget(&jepsen->edn);
	err = json ? edn_parse_json(&jepsen->edn, &map) : edn_parse(&jepsen->edn, &map);
	if (err)
		return err;
	if (map->type != EDN_MAP)
		return reader_refuse(jepsen->reader, "expected a map, not '%.*s'",
				     quote_length(map->len), map->text);

	for (key = edn_first(map); key < edn_next(map); key = edn_next(value)) {
		const struct edn_form **part = NULL;

		value = edn_next(key);
		if (jepsen_is(key, "process"))
			part = &entry.process;
		else if (jepsen_is(key, "type"))
			part = &entry.type;
		else if (jepsen_is(key, "f"))
			part = &entry.f;
		else if (jepsen_is(key, "key"))
			part = &entry.key;
		else if (jepsen_is(key, "value"))
			part = &entry.value;
		else if (jepsen_is(key, "index"))
			part = &entry.index;
		else if (jepsen_is(key, "time"))
			part = &entry.time;
		if (part && *part)
			return reader_refuse(jepsen->reader, "a map has two of '%.*s'",
					     quote_length(key->len), key->text);
		if (part)
			*part = value;
	}
	return jepsen_add(jepsen, &entry);
}

/* The notation is that of the first entry, so that a fault in JSON is reported as one. */
static int parse_next(struct jepsen *jepsen, int c, bool first, bool *json)
{
	struct reader *reader = jepsen->reader;

	if (first)
		*json = c == '{' && edn_starts_json(reader->lines.next);
	if (*json && c != '{')
		return reader_refuse(reader, "bad JSON: expected an object, not '%c'", c);
	return parse_entry(jepsen, *json);
}

static int read_list(struct jepsen *jepsen)
{
	struct edn *edn = &jepsen->edn;
	int c = edn_peek(edn);
	const uint32_t line = jepsen->reader->lines.number;
	const int closer = c == '[' ? ']' : c == '(' ? ')' : EDN_END;
	bool json = false;

	if (closer != EDN_END) {
		edn_advance(edn);
		c = edn_peek(edn);
	}
	for (bool first = true; c >= 0 && c != closer; c = edn_peek(edn), first = false) {
		int err;

		if (c == EDN_END)
			return reader_refuse(jepsen->reader,
					     "the file is cut: the list from line %u has no '%c'",
					     line, closer);
		err = parse_next(jepsen, c, first, &json);
		if (err)
			return err;
	}
	if (c >= 0 && c != EDN_END) {
		edn_advance(edn);
		c = edn_peek(edn);
	}
	if (c < 0)
		return c;
	return c == EDN_END ? 0 : reader_refuse(jepsen->reader, "text after the end of the list");
}

static int read_entries(struct jepsen *jepsen)
{
	struct lines *lines = &jepsen->reader->lines;
	const size_t number = line_number_length(lines->next);

	jepsen->edn.numbered = number;
	lines->next += number;
	return read_list(jepsen);
}

int read_edn(struct reader *reader)
{
	return jepsen_read(reader, false, read_entries);
}
