// SPDX-License-Identifier: GPL-2.0
/* Gives Jansson one object at a time, so that memory does not grow with the file. */
#include "history/formats/edn_json.h"

#include <ctype.h>
#include <errno.h>
#include <jansson.h>

bool edn_starts_json(const char *text)
{
	const char *colon;

	/* Line numbers may come between the brace and the first name. */
	text += 1 + strspn(text + 1, " \t\r");
	if (*text == '\n')
		text += 1 + line_number_length(text + 1);
	text += strspn(text, " \t\r\n");
	text = *text == '"' ? strchr(text + 1, '"') : NULL;
	if (!text)
		return false;
	colon = text + 1 + strspn(text + 1, " \t");
	return *colon == ':' && (colon == text + 1 || !isalpha((unsigned char)colon[1]));
}

/* Copies the object to &edn.text. */
static int take_object(struct edn *edn)
{
	const uint32_t line = edn->reader->lines.number;
	bool in_string = false, escaped = false;
	int depth = 0;

	do {
		const int c = edn_look(edn);
		int err;

		if (c == EDN_END)
			return reader_refuse(
				edn->reader,
				"the file is cut: it ends inside a JSON object from line %u", line);
		err = c < 0 ? c : edn_put(edn, c);
		if (err)
			return err;
		edn_advance(edn);
		if (!in_string)
			depth += (c == '{' || c == '[') - (c == '}' || c == ']');
		if (depth >= EDN_MAX_DEPTH)
			return reader_refuse(edn->reader, "nested more than %d deep",
					     EDN_MAX_DEPTH);
		in_string ^= c == '"' && !escaped;
		escaped = in_string && c == '\\' && !escaped;
	} while (depth);
	return 0;
}

static int put_bytes(struct edn *edn, const char *bytes, size_t len)
{
	int err = 0;

	for (size_t i = 0; !err && i < len; i++)
		err = edn_put(edn, bytes[i]);
	return err;
}

static int add_scalar(struct edn *edn, enum edn_type type, const char *text, size_t len)
{
	const size_t quotes = type == EDN_STRING;
	struct edn_form *form;
	int err = edn_begin(edn, &form);

	if (err)
		return err;
	form->type = type;
	err = put_bytes(edn, "\"", quotes) ?: put_bytes(edn, text, len);
	err = err ?: put_bytes(edn, "\"", quotes);
	if (!err)
		edn_end(edn, form);
	return err;
}

static int convert(struct edn *edn, json_t *json);

static int convert_parts(struct edn *edn, json_t *json, struct edn_form *form)
{
	const char *name;
	json_t *part;
	int err = 0;

	for (size_t i = 0; !err && i < json_array_size(json); i++)
		err = put_bytes(edn, " ", !!form->count++) ?: convert(edn, json_array_get(json, i));
	json_object_foreach(json, name, part) {
		err = err ?: put_bytes(edn, " ", !!form->count);
		err = err ?: add_scalar(edn, EDN_STRING, name, strlen(name));
		err = err ?: edn_put(edn, ' ');
		err = err ?: convert(edn, part);
		form->count += 2;
	}
	return err;
}

static int convert(struct edn *edn, json_t *json)
{
	const bool is_map = json_is_object(json);
	struct edn_form *form;
	char atom[32];
	int err;

	if (json_is_string(json))
		return add_scalar(edn, EDN_STRING, json_string_value(json),
				  json_string_length(json));
	if (json_is_null(json))
		return add_scalar(edn, EDN_ATOM, "nil", strlen("nil"));
	if (!is_map && !json_is_array(json)) {
		const size_t len = json_dumpb(json, atom, sizeof(atom), JSON_ENCODE_ANY);

		if (!len || len > sizeof(atom))
			return lines_fail(&edn->reader->lines, -ENOMEM);
		return add_scalar(edn, EDN_ATOM, atom, len);
	}
	err = edn_begin(edn, &form);
	if (err)
		return err;
	form->type = is_map ? EDN_MAP : EDN_SEQUENCE;
	err = edn_put(edn, is_map ? '{' : '[') ?: convert_parts(edn, json, form);
	err = err ?: edn_put(edn, is_map ? '}' : ']');
	edn_end(edn, form);
	return err;
}

int edn_parse_json(struct edn *edn, const struct edn_form **form)
{
	struct lines *lines = &edn->reader->lines;
	const uint32_t line = lines->number;
	json_error_t error;
	json_t *json;
	int err;

	edn_forget(edn);
	err = take_object(edn);
	if (err)
		return err;
	json = json_loadb(edn->text, edn->text_len, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL,
			  &error);
	if (!json) {
		lines->number = line + (error.line > 1 ? error.line - 1 : 0);
		return lines_refuse(lines, "bad JSON: %s", error.text);
	}
	edn_forget(edn);
	*form = edn->forms;
	err = convert(edn, json);
	json_decref(json);
	return err;
}
