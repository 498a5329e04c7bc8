// SPDX-License-Identifier: GPL-2.0
/* Reads and prints the scenarios of a model. */
#include "prove/run/client.h"

#include <stdlib.h>
#include <string.h>

#include "prove/print.h"
#include "util/suggest.h"

#define BLANKS " \t\n"

const struct system *system_spec(const struct system *algorithm)
{
	/* The one that the parser derives has its loops cut short, which suits only a proof. */
	return algorithm->spec->original ?: algorithm->spec;
}

const char *client_value_text(const struct type *type, int value)
{
	if (type == &bool_type)
		return value ? "true" : "false";
	if (type != &int_type && !value)
		return "null";
	return type == &thread_type ? arena_printf("%c", 'A' + value - 1)
				    : arena_printf("%d", value);
}

const char *client_call_text(const struct client_call *call)
{
	const char *text = call->method->name;

	for (size_t i = 0; i < call->method->nr_parameters; i++)
		text = arena_printf("%s %s", text,
				    client_value_text(call->method->locals.items[i]->type,
						      call->arguments[i]));
	return text;
}

static const char *parse_argument(const struct client *client, const struct variable *parameter,
				  const char *word, int8_t *value)
{
	const struct type *type = parameter->type;
	const int most = type == &bool_type	? 1
			 : type == &thread_type ? client->nr_threads
						: CLIENT_MAX_ARGUMENT;

	for (*value = 0; *value <= most; ++*value)
		if (!strcmp(word, client_value_text(type, *value)))
			return NULL;
	return arena_printf("'%s' is no value for %s, which goes from %s to %s", printable(word),
			    parameter->name, client_value_text(type, 0),
			    client_value_text(type, most));
}

/* These return an error, or NULL. */
static const char *parse_call(const struct client *client, const struct system *system, char *words,
			      struct client_call *call)
{
	const char *word = strtok_r(words, BLANKS, &words), *error;
	struct suggestion suggestion = { .typed = word };
	int8_t *arguments;
	size_t count = 0;

	if (!word)
		return "a call is missing";
	call->method = system_method(system, word);
	if (!call->method) {
		list_each(method, system->methods)
			suggest(&suggestion, "", (*method)->name);
		return arena_printf("%s has no method '%s'%s", system->name, printable(word),
				    suggestion.text);
	}
	call->arguments = arguments = arena_alloc(call->method->nr_parameters + 1);
	for (; (word = strtok_r(NULL, BLANKS, &words)) && count < call->method->nr_parameters;
	     count++) {
		error = parse_argument(client, call->method->locals.items[count], word,
				       &arguments[count]);
		if (error)
			return error;
	}
	if (word || count < call->method->nr_parameters)
		return arena_printf("%s takes %zu argument%s", call->method->name,
				    call->method->nr_parameters,
				    call->method->nr_parameters == 1 ? "" : "s");
	return NULL;
}

static const char *parse_part(struct client *client, const struct system *system, char *part)
{
	const unsigned int earlier = (1U << client->nr_calls) - 1;
	char *calls, *words;

	for (int thread = 0; (calls = strsep(&part, "|")); thread++) {
		for (unsigned int after = earlier; (words = strsep(&calls, ","));) {
			struct client_call call = { .thread = thread, .after = after };
			const char *error = parse_call(client, system, words, &call);

			if (error)
				return error;
			if (client->nr_calls == CLIENT_MAX_CALLS)
				return arena_printf("there are more than %d calls",
						    CLIENT_MAX_CALLS);
			after |= 1U << client->nr_calls;
			client->calls[client->nr_calls++] = call;
		}
	}
	return NULL;
}

const struct client *client_parse(const struct system *system, const char *text, const char **error)
{
	struct client *client = arena_new(client, printable(text), .nr_threads = 1);
	const char *first = strchr(text, '|'), *last = strrchr(text, '|');
	char *rest = arena_printf("%s", text), *part;

	for (const char *bar = first; bar; bar = strchr(bar + 1, '|'))
		client->nr_threads++;
	*error = NULL;
	if (!first || client->nr_threads > CLIENT_MAX_THREADS || memchr(first, ';', last - first))
		*error = arena_printf(
			"the form is 'SETUP; THREAD | THREAD; EPILOGUE', with 2 to %d threads",
			CLIENT_MAX_THREADS);
	while (!*error && (part = strsep(&rest, ";")))
		if (part[strspn(part, BLANKS)])
			*error = parse_part(client, system, part);
	return *error ? NULL : client;
}
