/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Parsing a subcommand's command line, as cli/option_table.c describes it. A function that returns
 * false has printed the reason.
 */
#ifndef LFBENCH_CLI_OPTIONS_H
#define LFBENCH_CLI_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

#include "backend/knobs.h"
#include "backend/sources.h"
#include "backend/sweep.h"
#include "cli/option_table.h"
#include "util/compiler.h"

struct backend;

#define OPTION_MAX_TEXTS 64

/* The value of a NUMBER() option that was not given and has no default. Other members are zero. */
#define OPTION_UNSET UINT64_MAX

/* The values of an option that may be repeated. */
struct option_texts {
	const char *items[OPTION_MAX_TEXTS];
	unsigned int count;
};

/* One of a row's choices. @name is NULL if the option was not given and has no default. */
struct option_choice {
	const char *name;
	unsigned int index;
};

enum races_choice {
	RACES_FAIL,
	RACES_WARN,
};

enum method_choice {
	BY_SIMULATION,
	BY_REDUCTION,
};

enum instantiation_choice {
	INSTANTIATION_ON,
	INSTANTIATION_OFF,
	INSTANTIATION_BOTH,
};

/* A parsed command line. Most members are named after their option, whose row describes them. */
struct options {
	/* The arguments that are not options, followed by a NULL. */
	char *const *operands;
	int nr_operands;
	/* The command line as it was given, up to a NULL; and the values that were rewritten. */
	char **words, **texts;
	size_t nr_texts;
	bool help, json, list, markdown, verbose;
	const char *output;
	uint64_t timeout_ms;

	/* The subcommands that take source files. */
	const char *kdir, *target;
	struct option_texts defines, includes, params;

	/* Those that can load them. No option sets @race_windows; see connection_open(). */
	const char *guest;
	bool insmod, race_windows;

	/* run, sweep and profile */
	struct knobs knobs;
	bool native, check;
	const char *history;
	uint64_t repeats;

	/* sweep */
	struct sweep_axes axes;
	const char *cpus, *csv;
	struct option_choice placement;
	bool append;

	/* compare */
	double threshold;

	/* profile */
	struct option_texts events;
	bool stat, call_graph;

	/* check, and the --check of run and sweep */
	unsigned int model; /* an enum model_id */
	size_t max_bytes;
	bool search, witness;
	const char *init, *html;
	struct option_choice independent;

	/* explore. @variants has a bit for each variant that was named. */
	struct option_texts scenarios;
	unsigned int variants;
	uint64_t preemptions, jobs;
	const char *replay;
	struct option_choice races, memory_model;
	bool all, barriers, deep, no_reduction;

	/* torture, which also has @replay */
	uint64_t time_ms, seed;

	/* prove */
	struct option_choice method, instantiation;
	const char *show, *smt;
	bool steps;
};

/**
 * options_parse() - parse a subcommand's command line
 * @options: filled in, with pointers into @argv; options_free() it whatever the result
 * @command: the subcommand
 * @argc: its argument count
 * @argv: its arguments, its own name first. They are reordered, and some are split in place
 *
 * Return: whether every option is known and has a valid value.
 */
__must_check bool options_parse(struct options *options, enum command_id command, int argc,
				char **argv);

void options_free(struct options *options);

/* As knobs_set(), but logs the reason for a refusal, after @name. */
__must_check bool option_set_knob(struct knobs *knobs, const char *name, const char *knob,
				  const char *value);

/* Collects the operands that are source files, of which there may be none, and their options. */
__must_check bool options_sources(const struct options *options, struct sources *sources);

/* The back end that the command line selects. */
const struct backend *options_backend(const struct options *options);

/* Checks what run, sweep and profile all require: a target, and only one limit on a run's length. */
__must_check bool options_describe_run(const struct options *options);

#endif
