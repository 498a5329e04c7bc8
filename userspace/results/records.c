// SPDX-License-Identifier: GPL-2.0
#include "results/records.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "backend/listing.h"

/* The results of 1024 workers take a third of this. */
#define MAX_LINE (2 << 20)
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

#define refuse(error, ...) (snprintf((error)->text, sizeof((error)->text), __VA_ARGS__), false)

static bool is_run(json_t *run, struct records_error *error)
{
	const json_int_t format = listing_number(run, "format");
	json_t *knobs, *total, *workers, *machine;
	json_int_t threads, ops;
	const char *target, *backend;
	json_error_t why;
	double rate;

	if (format < 1)
		return refuse(error, "this is not a result of lfbench: it has no \"format\"");
	if (format > RESULTS_FORMAT_VERSION)
		return refuse(error, "format %lld is newer than this lfbench, which reads up to %d",
			      (long long)format, RESULTS_FORMAT_VERSION);
	if (json_unpack_ex(run, &why, 0, "{ss ss sI sI sF so so so so}", "target", &target,
			   "backend", &backend, "threads", &threads, "ops", &ops, "ops_per_sec",
			   &rate, "knobs", &knobs, "total", &total, "workers", &workers, "machine",
			   &machine))
		return refuse(error, "%s", why.text);
	if (threads < 1 || ops < 0 || rate < 0 || !json_is_object(knobs) ||
	    !json_is_object(total) || !json_is_array(workers) || !json_is_object(machine))
		return refuse(error, "a field is of the wrong type, or out of range");
	return true;
}

static bool take_line(json_t *runs, const char *line, struct records_error *error)
{
	json_auto_t *run = NULL;
	json_error_t why;

	if (!strncmp(line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)))
		line += strlen(BYTE_ORDER_MARK);
	if (!line[strspn(line, " \t\r\n")])
		return true;
	run = json_loads(line, JSON_REJECT_DUPLICATES, &why);
	if (!run && json_error_code(&why) == json_error_premature_end_of_input)
		return refuse(error, "the line is cut short; remove it to use the rest");
	if (!run)
		return refuse(error, "this is not JSON: %s", why.text);
	return is_run(run, error) && !json_array_append(runs, run);
}

bool records_read(json_t *runs, FILE *in, struct records_error *error)
{
	const size_t before = json_array_size(runs);
	static char line[MAX_LINE];
	bool ok = true;

	for (error->line = 1; ok && fgets(line, sizeof(line), in); error->line += ok) {
		if (!strchr(line, '\n') && !feof(in))
			ok = refuse(error, "the line has a NUL byte, or is over %d bytes long",
				    MAX_LINE);
		else
			ok = take_line(runs, line, error);
	}
	for (char *c = error->text; !ok && *c; c++) {
		if (*c < ' ' || *c > '~')
			*c = '?';
	}
	if (!ok)
		return false;
	error->line = 0;
	if (ferror(in))
		return refuse(error, "%s", strerror(errno));
	return json_array_size(runs) > before || refuse(error, "there are no results in it");
}

/* Each is a key of the run, or of the object in it that is named first. */
static const char *const columns[][2] = {
	{ NULL, "target" },	      { NULL, "backend" },	 { NULL, "emulated" },
	{ "knobs", "workload" },      { NULL, "threads" },	 { "knobs", "cpus" },
	{ NULL, "repeat" },	      { NULL, "ops" },		 { NULL, "seconds" },
	{ NULL, "ops_per_sec" },      { "latency", "p50_ns" },	 { "latency", "p99_ns" },
	{ "latency", "p999_ns" },     { "latency", "max_ns" },	 { "total", "failed_swaps" },
	{ "total", "helps" },	      { NULL, "conservation" },	 { NULL, "verdict" },
	{ "machine", "kernel" },      { "machine", "cpu" },	 { "machine", "preemption" },
	{ "machine", "clocksource" }, { "machine", "governor" }, { NULL, "knobs" },
};

#define NR_COLUMNS (sizeof(columns) / sizeof(*columns))

void records_csv_header(FILE *out)
{
	for (size_t i = 0; i < NR_COLUMNS; i++)
		fprintf(out, "%s%s", columns[i][1], i + 1 < NR_COLUMNS ? "," : "\r\n");
}

/* A spreadsheet would run text that starts like a formula, unless an apostrophe comes first. */
static void write_text(FILE *out, const char *text)
{
	fputs(*text && strchr("=+-@\t\r", *text) ? "\"'" : "\"", out);
	for (; *text; text++) {
		if (*text == '"')
			fputc('"', out);
		fputc(*text, out);
	}
	fputc('"', out);
}

void records_csv_row(FILE *out, const json_t *run)
{
	for (size_t i = 0; i < NR_COLUMNS; i++) {
		const json_t *holder = columns[i][0] ? json_object_get(run, columns[i][0]) : run;
		const json_t *value = json_object_get(holder, columns[i][1]);
		char *text = json_dumps(value,
					JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15));

		if (json_is_string(value) || json_is_object(value))
			write_text(out, json_string_value(value) ?: text ?: "");
		else
			fputs(text ?: "", out);
		fputs(i + 1 < NR_COLUMNS ? "," : "\r\n", out);
		free(text);
	}
}
