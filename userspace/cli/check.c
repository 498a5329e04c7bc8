// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/options.h"
#include "history/read.h"
#include "report/verdict.h"

#define NSEC_PER_MSEC 1000000ULL
#define DEFAULT_TIMEOUT_MS 60000
#define MIB_SHIFT 20
#define MODEL_LIST_SIZE 100

static const char usage[] =
	"Usage: lfbench check FILE... [OPTION]...\n"
	"Decide whether each history is linearizable. The FILE '-' is standard input.\n"
	"\n"
	"  --model NAME    one of %s; overrides the file's '# model:' line\n"
	"  --init VALUE    what each word, register or key holds at first, such as 0 or nil\n"
	"  --timeout TIME  give up a search after this long (default 60s)\n"
	"  --memory MIB    give up a search that needs more memory (default 1024)\n"
	"  --search        use the general search even where there is a faster method\n"
	"  --json          print one JSON object a file\n"
	"\n"
	"Exit codes: 0 linearizable, 1 not linearizable, 2 bad input, 3 undecided.\n"
	"Example: lfbench run ms --history ms.txt && lfbench check ms.txt\n";

struct request {
	struct read_options reading;
	struct check_options limits;
	bool json;
	bool help;
};

static bool is_utf8(const char *text)
{
	json_auto_t *string = json_string(text);

	return string;
}

/* U+0080 to U+009F, which some terminals obey as they do an escape sequence. */
static bool starts_c1_control(const unsigned char *at)
{
	return at[0] == 0xc2 && at[1] >= 0x80 && at[1] <= 0x9f;
}

/* A copy to free(), with \xNN for each byte that could drive a terminal or break JSON. */
static char *escape(const char *text)
{
	const unsigned char *bytes = (const unsigned char *)text;
	char *copy = reallocarray(NULL, strlen(text) + 1, sizeof("\\xNN"));
	const bool utf8 = is_utf8(text);
	char *end = copy;

	if (!copy)
		return NULL;
	for (size_t i = 0; bytes[i]; i++) {
		const bool c1 = starts_c1_control(&bytes[i]) ||
				(i && starts_c1_control(&bytes[i - 1]));

		if (bytes[i] < ' ' || bytes[i] == 0x7f || c1 || (bytes[i] >= 0x80 && !utf8))
			end += sprintf(end, "\\x%02x", bytes[i]);
		else
			*end++ = text[i];
	}
	*end = '\0';
	return copy;
}

static bool is_stdin(const char *path)
{
	return !strcmp(path, "-");
}

static bool load(const struct request *request, const char *path, const char *name,
		 struct history *history)
{
	FILE *in = is_stdin(path) ? stdin : fopen(path, "re");
	struct read_error error;
	int err;

	if (!in) {
		cli_error("%s: %s", name, strerror(errno));
		return false;
	}
	err = history_read(history, in, &request->reading, &error);
	if (in != stdin)
		fclose(in);
	if (err && error.line)
		cli_error("%s:%" PRIu32 ": %s", name, error.line, error.cause);
	else if (err)
		cli_error("%s: %s", name, error.cause);
	return !err;
}

static bool print_json(const char *path, const char *name, const struct history *history,
		       const struct check_result *result)
{
	/* JSON has escapes of its own, so a script gets the true name wherever that is possible. */
	json_auto_t *object = json_pack("{ss}", "file", is_utf8(path) ? path : name);

	if (!object || verdict_to_json(object, history, result)) {
		cli_error("%s: %s", name, strerror(ENOMEM));
		return false;
	}
	cli_print_json(object);
	return true;
}

static enum cli_exit check_file(const struct request *request, const char *path, const char *name)
{
	static const enum cli_exit exit_codes[] = {
		[VERDICT_UNDECIDED] = CLI_UNDECIDED,
		[VERDICT_LINEARIZABLE] = CLI_OK,
		[VERDICT_NOT_LINEARIZABLE] = CLI_VIOLATION,
	};
	struct check_result result;
	struct history history;
	enum cli_exit status;

	if (!load(request, path, name, &history))
		return CLI_ERROR;
	check_history(&history, &request->limits, &result);
	status = exit_codes[result.verdict];

	if (!request->json)
		verdict_print(stdout, name, &history, &result);
	else if (!print_json(path, name, &history, &result))
		status = CLI_ERROR;
	status = cli_worst(status, cli_flush());
	verdict_warn(stderr, name, &result);
	check_result_free(&result);
	history_free(&history);
	return status;
}

/* A bad file does not stop the others, but losing their verdicts does. */
static enum cli_exit check_files(const struct request *request, char *const *paths, int count)
{
	enum cli_exit status = CLI_OK;

	for (int i = 0; i < count && !ferror(stdout); i++) {
		char *name = escape(is_stdin(paths[i]) ? "standard input" : paths[i]);

		if (!name) {
			cli_error("%s", strerror(ENOMEM));
			return CLI_ERROR;
		}
		status = cli_worst(status, check_file(request, paths[i], name));
		free(name);
	}
	return status;
}

static bool take_model(struct request *request, const char *text)
{
	char known[MODEL_LIST_SIZE];
	char *name;

	request->reading.model = model_by_name(text);
	if (request->reading.model != MODEL_NONE)
		return true;
	name = escape(text);
	cli_error("--model: unknown model '%s'; the models are %s", name ?: "",
		  model_list(known, sizeof(known)));
	free(name);
	return false;
}

static bool take_option(struct request *request, int option, const char *text)
{
	char known[MODEL_LIST_SIZE];
	uint64_t number;

	switch (option) {
	case 'm':
		return take_model(request, text);
	case 'i':
		request->reading.init = text;
		return true;
	case 't':
		if (!option_duration("--timeout", text, &number))
			return false;
		request->limits.timeout_ns = number * NSEC_PER_MSEC;
		return true;
	case 'M':
		if (!option_number("--memory", text, 1, SIZE_MAX >> MIB_SHIFT, &number))
			return false;
		request->limits.max_bytes = number << MIB_SHIFT;
		return true;
	case 's':
		request->limits.search_only = true;
		return true;
	case 'j':
		request->json = true;
		return true;
	case 'h':
		printf(usage, model_list(known, sizeof(known)));
		request->help = true;
		return true;
	default:
		return false;
	}
}

static bool files_make_sense(char *const *paths, int count)
{
	int nr_stdin = 0;

	for (int i = 0; i < count; i++)
		nr_stdin += is_stdin(paths[i]);
	if (!count)
		cli_error("name a history file, or '-' for standard input");
	else if (nr_stdin > 1)
		cli_error("standard input can be read only once");
	return count && nr_stdin <= 1;
}

int cmd_check(int argc, char **argv)
{
	static const struct option options[] = {
		{ "model", required_argument, NULL, 'm' },
		{ "init", required_argument, NULL, 'i' },
		{ "timeout", required_argument, NULL, 't' },
		{ "memory", required_argument, NULL, 'M' },
		{ "search", no_argument, NULL, 's' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{},
	};
	struct request request = { .limits.timeout_ns = DEFAULT_TIMEOUT_MS * NSEC_PER_MSEC };
	int option;

	while ((option = option_next(argc, argv, options)) != -1) {
		if (!take_option(&request, option, optarg))
			return CLI_ERROR;
		if (request.help)
			return CLI_OK;
	}
	if (!files_make_sense(argv + optind, argc - optind))
		return CLI_ERROR;
	return check_files(&request, argv + optind, argc - optind);
}
