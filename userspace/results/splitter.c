// SPDX-License-Identifier: GPL-2.0
/* Matching braces to find where each object ends, so that only one is in memory at a time. */
#include "results/splitter.h"

#include <errno.h>
#include <string.h>

#include "history/formats/decode.h"

/* The results of 1024 workers take a third of this on one line, and half if they are indented. */
#define MAX_OBJECT (2 << 20)
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/**
 * struct source - a file, as characters
 * @decoder: turns it into UTF-8
 * @chunk: the text that was decoded last
 * @len: its length, or what decoder_read() failed with
 * @at: how much of it is used
 * @line: the number of the line that the next character is on
 * @after_cr: the last character was a carriage return
 */
struct source {
	struct decoder decoder;
	char chunk[BUFSIZ];
	ssize_t len;
	ssize_t at;
	size_t line;
	bool after_cr;
};

/* Every kind of line end comes as '\n'. A failure comes as EOF, and so does a NUL byte. */
static int next_char(struct source *source)
{
	for (;;) {
		const bool after_cr = source->after_cr;
		unsigned char c;

		if (source->at == source->len) {
			source->len = decoder_read(&source->decoder, source->chunk,
						   sizeof(source->chunk));
			source->at = 0;
		}
		if (source->len <= 0 || !source->chunk[source->at])
			return EOF;
		c = source->chunk[source->at++];
		source->after_cr = c == '\r';
		if (c != '\r' && c != '\n')
			return c;
		if (c == '\r' || !after_cr) {
			source->line++;
			return '\n';
		}
	}
}

/* After EOF, tells the end of the file from a failure. */
static bool ended_well(const struct source *source, struct records_error *error)
{
	if (!source->len)
		return true;
	error->line = source->line;
	if (source->len > 0)
		return refuse(error, "the line has a NUL byte: the file is binary or damaged, "
				     "or has UTF-16 added to UTF-8");
	if (source->len == -EILSEQ)
		return refuse(error, "the file starts in %s, but is cut short or changes encoding",
			      source->decoder.encoding);
	error->line = 0;
	return refuse(error, "%s", strerror((int)-source->len));
}

static json_t *parse(const char *text, size_t len, struct records_error *error)
{
	json_error_t why;
	json_t *object = json_loadb(text, len, JSON_REJECT_DUPLICATES, &why);
	const char *cause = "this is not JSON";
	size_t before;

	if (object)
		return object;
	before = why.position > 1 ? why.position - 1 : 0;
	while (before && strchr(" \t\n", text[before - 1]))
		before--;
	if (json_error_code(&why) == json_error_invalid_utf8)
		cause = "the text is not in UTF-8, UTF-16 or UTF-32";
	else if (json_error_code(&why) == json_error_null_character)
		cause = "a text has a NUL character";
	else if (before && text[before - 1] == ',' && strchr("]}", text[why.position - 1]))
		cause = "JSON allows no comma after the last item";
	error->line += why.line > 1 ? why.line - 1 : 0;
	snprintf(error->text, sizeof(error->text), "%s: %.150s", cause, why.text);
	return NULL;
}

/* Reads on from an opening brace to the one that matches it. */
static bool read_object(struct source *source, json_t **object, struct records_error *error)
{
	static char text[MAX_OBJECT] = "{";
	bool quoted = false, escaped = false;
	size_t len = 1;

	for (size_t depth = 1; depth;) {
		const int c = next_char(source);
		const bool one_line = source->line - (text[len - 1] == '\n') == error->line;

		if (c == EOF && !ended_well(source, error))
			return false;
		/* In an indented run, the first line has nothing but the brace. */
		if (one_line && (c == EOF || (c == '{' && text[len - 1] == '\n' && len > 2)))
			return refuse(error, "the line is cut short; remove it to use the rest");
		if (c == EOF)
			return refuse(error, "the run that starts here is cut short");
		if (c == '\n' && quoted) {
			error->line = source->line - 1;
			return refuse(error, "the line is cut short, or wrapped, inside quotes; "
					     "remove or mend it to use the rest");
		}
		if (len == sizeof(text))
			return refuse(error, "the run is over %d bytes long", MAX_OBJECT);
		text[len++] = (char)c;
		if (!quoted)
			depth += (c == '{') - (c == '}');
		quoted ^= c == '"' && !escaped;
		escaped = quoted && c == '\\' && !escaped;
	}
	*object = parse(text, len, error);
	return *object;
}

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* Passes over a comment, a code fence, or the byte-order mark of a file that was appended. */
static bool skip_other(struct source *source, int c, struct records_error *error)
{
	static const struct {
		const char *start;
		const char *what;
	} mistakes[] = {
		{ "<", "HTML or XML" },
		{ "target,", "CSV" },
		{ "target;", "CSV" },
	};
	char text[41] = { (char)c };

	for (size_t len = 1; len < sizeof(text) - 1; len++) {
		c = next_char(source);
		if (c == EOF || c == '\n')
			break;
		text[len] = (char)c;
		if (starts_with(text, BYTE_ORDER_MARK))
			return true;
	}
	if (*text == '#' || starts_with(text, "//") || starts_with(text, "```")) {
		while (c != EOF && c != '\n')
			c = next_char(source);
		return true;
	}
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		if (starts_with(text, mistakes[i].start))
			return refuse(error, "this is %s; give the JSON that sweep --output writes",
				      mistakes[i].what);
	}
	if (c == EOF && !ended_well(source, error))
		return false;
	if (source->decoder.encoding && (unsigned char)*text > '~')
		return refuse(error, "the file starts in %s, but seems to change encoding here",
			      source->decoder.encoding);
	return refuse(error, "a run starts with '{', but here is \"%s\"", text);
}

static bool blame_array(struct records_error *error)
{
	const struct records_error cause = *error;

	return refuse(error, "in an item of the JSON array: %.160s", cause.text);
}

static bool split(struct source *source, take_object_fn *take, void *context,
		  struct records_error *error)
{
	size_t array_line = 0;

	for (int c; (c = next_char(source)) != EOF;) {
		json_auto_t *object = NULL;

		error->line = source->line;
		if (c == '{') {
			if (!read_object(source, &object, error))
				return false;
			if (!take(object, context, error))
				return array_line && blame_array(error);
		} else if (c == (array_line ? ']' : '[')) {
			array_line = array_line ? 0 : source->line;
		} else if (!strchr(" \t\n,", c) && !skip_other(source, c, error)) {
			return false;
		}
	}
	error->line = array_line;
	return ended_well(source, error) &&
	       (!array_line || refuse(error, "the JSON array that starts here is cut short"));
}

bool split_objects(FILE *in, take_object_fn *take, void *context, struct records_error *error)
{
	struct source source = { .line = 1 };
	bool ok;

	source.len = decoder_open(&source.decoder, in);
	ok = ended_well(&source, error) && split(&source, take, context, error);
	if (!ok && decoder_is_damaged(&source.decoder)) {
		error->line = 0;
		ok = refuse(error, "%s", source.decoder.stream.fault);
	}
	decoder_close(&source.decoder);
	return ok;
}
