// SPDX-License-Identifier: GPL-2.0
/*
 * Warns of a comment that was probably meant as metadata. Format 1 ignores unknown comments, so
 * this cannot be an error. The value must fit too, or "# unit: ns" would pass for "# init:".
 */
#include "history/formats/formats.h"
#include "util/suggest.h"

#define PUNCTUATION " \t:=#@"
#define MAX_EXAMINED 1000

static bool is_near(const char *key, const char *name)
{
	struct suggestion suggestion = { .typed = key };

	suggest(&suggestion, "", name);
	return *suggestion.text;
}

static bool is_number(const char *text)
{
	return is_digit(*text) && ends_field(text[strspn(text, "0123456789")]);
}

static bool is_one_of(const char *text, size_t len, const char *const *words)
{
	while (*words && !equals_nocase(text, len, *words))
		words++;
	return *words;
}

static bool starts_contract_part(const char *text)
{
	static const char *const parts[] = { "producers", "consumers", "capacity",
					     "items",	  "batch",     NULL };
	const size_t len = strcspn(text, PUNCTUATION);

	return equals_nocase(text, len, "spurious") ||
	       (is_one_of(text, len, parts) &&
		is_number(text + len + strspn(text + len, PUNCTUATION)));
}

static bool looks_like_init(const char *key, const char *rest)
{
	static const char *const keys[] = { "initial",	     "initially",  "initial_value",
					    "initial-value", "init_value", NULL };

	if (!is_near(key, "init") && !is_one_of(key, strlen(key), keys))
		return false;
	if (equals_nocase(rest, strcspn(rest, PUNCTUATION), "value"))
		rest += strlen("value") + strspn(rest + strlen("value"), PUNCTUATION);
	return is_number(rest) || *rest == '"' || equals_nocase(rest, field_length(rest), "nil");
}

static const char *meant_line(const char *comment)
{
	const char *start = comment + strspn(comment, PUNCTUATION);
	const size_t len = strcspn(start, PUNCTUATION);
	const char *rest = start + len + strspn(start + len, PUNCTUATION);
	char key[QUOTE_MAX];

	snprintf(key, sizeof(key), "%.*s", (int)len, start);
	if (starts_contract_part(start) || starts_contract_part(rest) ||
	    (is_near(key, "contract") && strchr(rest, '=')))
		return "contract: PART=VALUE";
	if (looks_like_init(key, rest))
		return "init: VALUE";
	if (is_near(key, "operations") && is_number(rest))
		return "operations: N";
	if (is_near(key, "model") && model_by_name(rest))
		return "model: NAME";
	if (is_near(key, "trailer") && *rest && !rest[field_length(rest)] &&
	    !equals_nocase(rest, strlen(rest), "no"))
		return "trailer: yes";
	return NULL;
}

void note_near_miss(struct reader *reader, const char *comment)
{
	const char *meant;

	/* Each comparison is slow, and a file may have a comment before every operation. */
	if (!reader->options.notes || reader->nr_comments++ >= MAX_EXAMINED)
		return;
	meant = meant_line(comment);
	if (meant)
		reader_warn(reader, reader->lines.number,
			    "this is ignored as a comment; did you mean '# %s'?", meant);
}
