// SPDX-License-Identifier: GPL-2.0
/* Gives each value one spelling: maps and sets sorted, lists as vectors, and numbers plain. */
#include "history/formats/edn_value.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

/* Room for any number that is respelled. */
#define NUMBER_SIZE 40

/**
 * struct spelling - a text being written
 * @text: the text, with room for the longest that the form can give
 * @len: its length
 * @pieces: room for a piece for each form
 * @elided: the printer left out a part of the form
 */
struct spelling {
	char *text;
	size_t len;
	struct piece *pieces;
	bool elided;
};

/* An element of a set or an entry of a map, as spelled. */
struct piece {
	const char *text;
	size_t len;
};

static void put(struct spelling *s, const char *text, size_t len)
{
	memcpy(s->text + s->len, text, len);
	s->len += len;
}

static size_t count_digits(const char *text, size_t len)
{
	size_t count = 0;

	while (count < len && is_digit(text[count]))
		count++;
	return count;
}

static bool scan_real(const char *text, size_t len, double *real)
{
	char copy[NUMBER_SIZE], *end;

	if (!len || len >= sizeof(copy))
		return false;
	memcpy(copy, text, len);
	copy[len] = '\0';
	if (strspn(copy, "0123456789+-.eE") != len)
		return false;
	*real = strtod(copy, &end);
	return !*end && isfinite(*real);
}

/* As in Clojure, 1, +1 and 1N are equal, and so are 1.0 and 1e0, but 1 and 1.0 are not. */
static void spell_atom(struct spelling *s, const char *text, size_t len)
{
	const size_t sign = *text == '+' || *text == '-';
	const size_t digits = count_digits(text + sign, len - sign);
	const size_t rest = len - sign - digits;
	char number[NUMBER_SIZE];
	double real;

	if (digits && (!rest || (rest == 1 && text[len - 1] == 'N'))) {
		put(s, "-", *text == '-' && (digits > 1 || text[1] != '0'));
		put(s, text + sign, digits);
	} else if (digits && scan_real(text, len, &real)) {
		snprintf(number, sizeof(number), "%.15g", real);
		if (strtod(number, NULL) != real)
			snprintf(number, sizeof(number), "%.17g", real);
		put(s, number, strlen(number));
		put(s, ".0", strpbrk(number, ".e") ? 0 : 2);
	} else {
		s->elided |= equals_nocase(text, len, "...");
		put(s, text, len);
	}
}

static void spell_string(struct spelling *s, const struct edn_form *form)
{
	put(s, "\"", 1);
	for (uint32_t i = 0; i < form->len; i++) {
		put(s, "\\", form->text[i] == '"' || form->text[i] == '\\');
		put(s, form->text + i, 1);
	}
	put(s, "\"", 1);
}

static int compare_pieces(const void *left, const void *right)
{
	const struct piece *a = left;
	const struct piece *b = right;

	return memcmp(a->text, b->text, a->len < b->len ? a->len : b->len)
		       ?: (a->len > b->len) - (a->len < b->len);
}

/* The pieces are the text from @start on. The room after it is the scratch space. */
static void sort_pieces(struct spelling *s, size_t start, struct piece *pieces, size_t count)
{
	const size_t end = s->len;

	qsort(pieces, count, sizeof(*pieces), compare_pieces);
	for (size_t i = 0; i < count; i++)
		put(s, pieces[i].text, pieces[i].len);
	memcpy(s->text + start, s->text + end, end - start);
	s->len = end;
}

static void spell(struct spelling *s, const struct edn_form *form);

static void spell_collection(struct spelling *s, const struct edn_form *form)
{
	const uint32_t per_piece = form->type == EDN_MAP ? 2 : 1;
	const uint32_t count = form->count / per_piece;
	const struct edn_form *part = edn_first(form);
	struct piece *pieces = s->pieces;
	size_t start;

	put(s, "#", form->type == EDN_SET);
	put(s, form->type == EDN_SEQUENCE ? "[" : "{", 1);
	start = s->len;
	s->pieces += count;
	for (uint32_t i = 0; i < count; i++) {
		pieces[i].text = s->text + s->len;
		for (uint32_t j = 0; j < per_piece; j++, part = edn_next(part)) {
			spell(s, part);
			put(s, " ", 1);
		}
		pieces[i].len = s->text + s->len - pieces[i].text;
	}
	if (form->type != EDN_SEQUENCE)
		sort_pieces(s, start, pieces, count);
	s->len -= !!count;
	put(s, form->type == EDN_SEQUENCE ? "]" : "}", 1);
}

static void spell(struct spelling *s, const struct edn_form *form)
{
	put(s, edn_tag(form), form->tag_len);
	if (form->type == EDN_ATOM)
		spell_atom(s, form->text, form->len);
	else if (form->type == EDN_STRING)
		spell_string(s, form);
	else
		spell_collection(s, form);
}

/* Whether a string needs its quotes to differ from a keyword, a number or a collection. */
static bool needs_quotes(const char *text, size_t len)
{
	double real;

	if (count_digits(text, len) == len)
		return false;
	return strchr(":[{#\"\\", *text) || equals_nocase(text, len, "true") ||
	       equals_nocase(text, len, "false") || scan_real(text, len, &real);
}

int edn_value(struct reader *reader, const struct edn_form *form, uint64_t *value)
{
	struct spelling s = {};
	struct piece *block;
	size_t longest;
	int err;

	if (!form->tag_len && form->type == EDN_STRING && !needs_quotes(form->text, form->len))
		return reader_text(reader, form->text, form->len, value);
	if (!form->tag_len && form->type == EDN_ATOM &&
	    (*form->text >= ':' || count_digits(form->text, form->len) == form->len))
		return reader_word(reader, form->text, form->len, value);

	longest = 2 * ((size_t)form->len + form->tag_len) + (size_t)form->size * NUMBER_SIZE;
	block = malloc(form->size * sizeof(*block) + 2 * longest);
	if (!block)
		return lines_fail(&reader->lines, -ENOMEM);
	s.pieces = block;
	s.text = (char *)(block + form->size);
	spell(&s, form);
	s.text[s.len] = '\0';
	if (s.elided)
		err = reader_refuse(reader, "a part of the value was left out as '...'");
	else
		err = reader_word(reader, s.text, s.len, value);
	free(block);
	return err;
}
