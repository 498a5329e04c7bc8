// SPDX-License-Identifier: GPL-2.0
/* A recursive-descent parser of EDN. */
#include "history/formats/edn.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

/* The longest that the parser looks ahead: a line number, or a surrogate pair as two escapes. */
#define LOOKAHEAD 24

static int parse(struct edn *edn, unsigned int depth);

int edn_open(struct edn *edn, struct reader *reader, bool one_line)
{
	*edn = (struct edn){
		.reader = reader,
		.one_line = one_line,
		.forms = malloc(EDN_MAX_FORMS * sizeof(*edn->forms)),
		.text = malloc(EDN_MAX_BYTES),
	};
	/* In a stream, the number is that of the line being parsed. */
	reader->lines.number += !one_line;
	return edn->forms && edn->text ? 0 : lines_fail(&reader->lines, -ENOMEM);
}

void edn_close(struct edn *edn)
{
	free(edn->forms);
	free(edn->text);
}

void edn_forget(struct edn *edn)
{
	edn->nr_forms = 0;
	edn->text_len = 0;
}

static char **cursor(const struct edn *edn)
{
	return edn->one_line ? &edn->reader->at : &edn->reader->lines.next;
}

/* Returns the byte at the cursor, and makes LOOKAHEAD bytes or the final NUL readable there. */
static int look(struct edn *edn)
{
	struct lines *lines = &edn->reader->lines;

	if (edn->one_line)
		return *edn->reader->at ? (unsigned char)*edn->reader->at : EDN_END;
	if (lines->end - lines->next <= LOOKAHEAD) {
		/* A failure to decode counts lines on from the last whole one. */
		int err;

		lines->number--;
		err = lines_fill(lines);
		lines->number++;
		if (err)
			return err;
		if (lines->next == lines->end)
			return EDN_END;
	}
	if (!*lines->next)
		return lines_refuse(lines, "a NUL byte: this is not text");
	return (unsigned char)*lines->next;
}

int edn_look(struct edn *edn)
{
	return look(edn);
}

size_t line_number_length(const char *line)
{
	size_t len = 0;

	while (len < LOOKAHEAD / 2 && is_blank(line[len]))
		len++;
	if (!is_digit(line[len]))
		return 0;
	while (len < LOOKAHEAD - 2 && is_digit(line[len]))
		len++;
	return len + (line[len] && strchr(":|.)-", line[len]));
}

void edn_advance(struct edn *edn)
{
	struct lines *lines = &edn->reader->lines;
	const char *at = (*cursor(edn))++;

	if (*at != '\n' || at + 1 == lines->end)
		return;
	lines->number += lines->number < UINT32_MAX;
	if (edn->numbered)
		lines->next += line_number_length(lines->next);
}

static int put(struct edn *edn, int c)
{
	if (edn->text_len == EDN_MAX_BYTES)
		return reader_refuse(edn->reader, "an entry is longer than %u bytes",
				     EDN_MAX_BYTES);
	edn->text[edn->text_len++] = (char)c;
	return 0;
}

int edn_put(struct edn *edn, int c)
{
	return put(edn, c);
}

int edn_begin(struct edn *edn, struct edn_form **form)
{
	*form = &edn->forms[edn->nr_forms];
	if (edn->nr_forms == EDN_MAX_FORMS)
		return reader_refuse(edn->reader, "an entry has more than %u parts", EDN_MAX_FORMS);
	edn->nr_forms++;
	**form = (struct edn_form){ .text = edn->text + edn->text_len };
	return 0;
}

void edn_end(const struct edn *edn, struct edn_form *form)
{
	form->size = edn->forms + edn->nr_forms - form;
	form->len = edn->text + edn->text_len - form->text;
	if (form->type == EDN_STRING) {
		form->text++;
		form->len -= 2;
	}
}

static bool is_space(int c)
{
	return c == ' ' || c == ',' || (c >= '\t' && c <= '\r');
}

static bool is_closer(int c)
{
	return c == ')' || c == ']' || c == '}';
}

static bool ends_atom(int c)
{
	static const bool ends[EDN_END + 1] = {
		['\0'] = true, ['\t' ... '\r'] = true, [' '] = true,	 [','] = true, ['('] = true,
		[')'] = true,  ['['] = true,	       [']'] = true,	 ['{'] = true, ['}'] = true,
		['"'] = true,  [';'] = true,	       [EDN_END] = true,
	};

	return ends[c];
}

static int discard(struct edn *edn, unsigned int depth)
{
	const uint32_t nr_forms = edn->nr_forms;
	const uint32_t text_len = edn->text_len;
	int err;

	*cursor(edn) += strlen("#_");
	err = parse(edn, depth + 1);
	edn->nr_forms = nr_forms;
	edn->text_len = text_len;
	return err;
}

static int peek(struct edn *edn, unsigned int depth)
{
	bool in_comment = false;

	for (;;) {
		const int c = look(edn);

		if (c < 0 || c == EDN_END)
			return c;
		in_comment = c == ';' || (in_comment && c != '\n');
		if (in_comment || is_space(c)) {
			edn_advance(edn);
		} else if (c == '#' && (*cursor(edn))[1] == '_') {
			const int err = discard(edn, depth);

			if (err)
				return err;
		} else {
			return c;
		}
	}
}

int edn_peek(struct edn *edn)
{
	return peek(edn, 0);
}

static int refuse_cut(const struct edn *edn, const char *what, uint32_t line)
{
	if (edn->one_line)
		return reader_refuse(edn->reader, "the line ends inside %s", what);
	return reader_refuse(edn->reader, "the file is cut: it ends inside %s from line %u", what,
			     line);
}

/* Most bytes are in atoms, so take at once as much of one as has been read and has room. */
static void take_rest_of_atom(struct edn *edn)
{
	const char *const end = edn->text + EDN_MAX_BYTES;
	char *to = edn->text + edn->text_len;
	char *from = *cursor(edn);

	while (!ends_atom((unsigned char)*from) && to < end)
		*to++ = *from++;
	*cursor(edn) = from;
	edn->text_len = to - edn->text;
}

static int parse_atom(struct edn *edn)
{
	/* After a backslash comes a character, which may be any. */
	unsigned int literal = **cursor(edn) == '\\' ? 2 : 1;

	for (;;) {
		const int c = look(edn);
		int err;

		if (c < 0)
			return c;
		if (c == EDN_END || (!literal && ends_atom(c)))
			return 0;
		literal -= !!literal;
		err = put(edn, c);
		if (err)
			return err;
		edn_advance(edn);
		if (!literal)
			take_rest_of_atom(edn);
	}
}

static bool scan_code_unit(const char *at, uint32_t *unit)
{
	char digits[5] = {};

	if (at[0] != '\\' || at[1] != 'u')
		return false;
	for (int i = 0; i < 4; i++) {
		if (!isxdigit((unsigned char)at[2 + i]))
			return false;
		digits[i] = at[2 + i];
	}
	*unit = strtoul(digits, NULL, 16);
	return true;
}

static int put_utf8(struct edn *edn, uint32_t code)
{
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
	int err = put(edn, (int)(more ? 0xff80U >> more | code >> 6 * more : code));

	while (!err && more--)
		err = put(edn, (int)(0x80 | (code >> 6 * more & 0x3f)));
	return err;
}

static int parse_escape(struct edn *edn)
{
	static const char names[] = "\"\\ntrbf";
	static const char meanings[] = "\"\\\n\t\r\b\f";
	char **at = cursor(edn);
	const char *name = (*at)[1] ? strchr(names, (*at)[1]) : NULL;
	uint32_t code, low;

	if (name) {
		*at += 2;
		return put(edn, meanings[name - names]);
	}
	if (!scan_code_unit(*at, &code))
		return reader_refuse(edn->reader, "a cut or unknown escape in a string");
	*at += 6;
	if (code >> 10 == 0xd800 >> 10 && scan_code_unit(*at, &low) && low >> 10 == 0xdc00 >> 10) {
		code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
		*at += 6;
	}
	return put_utf8(edn, code);
}

static int parse_string(struct edn *edn)
{
	const uint32_t line = edn->reader->lines.number;
	int err = put(edn, '"');

	edn_advance(edn);
	while (!err) {
		const int c = look(edn);

		if (c < 0)
			return c;
		if (c == EDN_END)
			return refuse_cut(edn, "a string", line);
		if (c == '\\') {
			err = parse_escape(edn);
			continue;
		}
		edn_advance(edn);
		err = put(edn, c);
		if (c == '"')
			break;
	}
	return err;
}

static int parse_collection(struct edn *edn, struct edn_form *form, unsigned int depth)
{
	const uint32_t line = edn->reader->lines.number;
	const char opener = **cursor(edn);
	const int closer = opener == '(' ? ')' : opener == '[' ? ']' : '}';
	int err = put(edn, opener == '{' ? '{' : '[');

	edn_advance(edn);
	while (!err) {
		const int c = peek(edn, depth);

		if (c < 0)
			return c;
		if (c == EDN_END)
			return refuse_cut(edn, opener == '{' ? "a map" : "a list", line);
		if (c == closer)
			break;
		if (form->count++)
			err = put(edn, ' ');
		if (!err)
			err = parse(edn, depth + 1);
	}
	if (err)
		return err;
	if (form->type == EDN_MAP && form->count % 2)
		return reader_refuse(edn->reader, "a map has a key with no value");
	edn_advance(edn);
	return put(edn, opener == '{' ? '}' : ']');
}

static int parse_untagged(struct edn *edn, int c, unsigned int depth)
{
	struct edn_form *form;
	int err = edn_begin(edn, &form);

	if (err)
		return err;
	if (c == '#' && (*cursor(edn))[1] == '{') {
		edn_advance(edn);
		form->type = EDN_SET;
		err = parse_collection(edn, form, depth);
	} else if (c == '(' || c == '[' || c == '{') {
		form->type = c == '{' ? EDN_MAP : EDN_SEQUENCE;
		err = parse_collection(edn, form, depth);
	} else if (c == '"') {
		form->type = EDN_STRING;
		err = parse_string(edn);
	} else {
		err = parse_atom(edn);
	}
	if (!err)
		edn_end(edn, form);
	return err;
}

static int parse(struct edn *edn, unsigned int depth)
{
	const uint32_t first = edn->nr_forms;
	const char *const tag = edn->text + edn->text_len;
	int c, err;

	if (depth >= EDN_MAX_DEPTH)
		return reader_refuse(edn->reader, "nested more than %d deep", EDN_MAX_DEPTH);
	c = peek(edn, depth);
	if (c < 0)
		return c;
	if (c == EDN_END)
		return refuse_cut(edn, "an entry", edn->reader->lines.number);
	if (is_closer(c))
		return reader_refuse(edn->reader, "an unmatched '%c'", c);
	/* "#{" opens a set, and "##Inf" is a number. */
	if (c != '#' || (*cursor(edn))[1] == '{' || (*cursor(edn))[1] == '#')
		return parse_untagged(edn, c, depth);

	err = parse_atom(edn) ?: put(edn, ' ');
	if (!err)
		err = parse(edn, depth + 1);
	if (!err)
		edn->forms[first].tag_len += edn_tag(&edn->forms[first]) - tag;
	return err;
}

int edn_parse(struct edn *edn, const struct edn_form **form)
{
	const uint32_t first = edn->nr_forms;
	const int err = parse(edn, 0);

	*form = &edn->forms[first];
	return err ? err : put(edn, ' ');
}
