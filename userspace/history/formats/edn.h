/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A parser of EDN, Clojure's data notation, that holds only a few forms at a time.
 * A function that returns int gives a negative errno after describing a failure.
 */
#ifndef LFBENCH_HISTORY_FORMATS_EDN_H
#define LFBENCH_HISTORY_FORMATS_EDN_H

#include "history/formats/reader.h"

#define EDN_MAX_DEPTH 64
/* The fuzzer lowers these, to reach them and to spend less time allocating. */
#ifndef EDN_MAX_BYTES
#define EDN_MAX_BYTES (1U << 20)
#define EDN_MAX_FORMS (1U << 16)
#endif

/* What edn_peek() returns when there is nothing more. */
#define EDN_END 256

enum edn_type {
	EDN_ATOM, /* a number, keyword, symbol, character or nil */
	EDN_STRING,
	EDN_SEQUENCE, /* a vector or list */
	EDN_MAP,
	EDN_SET,
};

/**
 * struct edn_form - a form; those inside it follow it in memory, in the order written
 * @text: an atom, a string unescaped, or a collection respelled with single spaces
 * @len: the length of @text, which is followed by something other than a digit
 * @count: how many forms are directly inside it
 * @size: how many forms it is made of, itself included
 * @tag_len: the length of its tags, each with a space after it; see edn_tag()
 * @type: what it is
 */
struct edn_form {
	const char *text;
	uint32_t len;
	uint32_t count;
	uint32_t size;
	uint32_t tag_len;
	enum edn_type type;
};

/**
 * struct edn - a parser
 * @reader: the input
 * @one_line: parse the rest of &reader.at, not the rest of the stream
 * @numbered: every line of the stream starts with a line number, which is skipped
 * @forms: the forms parsed since edn_forget()
 * @nr_forms: how many there are
 * @text: their texts
 * @text_len: how much of it is in use
 */
struct edn {
	struct reader *reader;
	bool one_line;
	bool numbered;
	struct edn_form *forms;
	uint32_t nr_forms;
	char *text;
	uint32_t text_len;
};

/* Needs edn_close() even after a failure. */
__must_check int edn_open(struct edn *edn, struct reader *reader, bool one_line);
void edn_close(struct edn *edn);

/* Makes room for more forms by dropping those parsed so far. */
void edn_forget(struct edn *edn);

/* Skips spaces, comments and discarded forms, and returns the next byte or %EDN_END. */
__must_check int edn_peek(struct edn *edn);

/* Returns the next byte, whatever it is, or %EDN_END. */
__must_check int edn_look(struct edn *edn);

/* Moves past the byte that edn_peek() or edn_look() returned. */
void edn_advance(struct edn *edn);

/* Parses the next form. */
__must_check int edn_parse(struct edn *edn, const struct edn_form **form);

/* To build a form: begin it, set its type, put its text, with quotes if a string, and end it. */
__must_check int edn_begin(struct edn *edn, struct edn_form **form);
__must_check int edn_put(struct edn *edn, int c);
void edn_end(const struct edn *edn, struct edn_form *form);

/* The length of a line number such as "  12" or "12:" at the start of @line, or 0. */
size_t line_number_length(const char *line);

static inline const char *edn_tag(const struct edn_form *form)
{
	return form->text - (form->type == EDN_STRING) - form->tag_len;
}

static inline const struct edn_form *edn_first(const struct edn_form *collection)
{
	return collection + 1;
}

static inline const struct edn_form *edn_next(const struct edn_form *form)
{
	return form + form->size;
}

#endif /* LFBENCH_HISTORY_FORMATS_EDN_H */
