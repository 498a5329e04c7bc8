// SPDX-License-Identifier: GPL-2.0
/* lfbench explore MODEL.lfm: runs each algorithm of a model on small instances. */
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"
#include "prove/print.h"
#include "prove/shipped.h"
#include "report/run_json.h"
#include "report/trial.h"

#define SUFFIX ".lfm"
#define SAMPLES 64
#define QUOTA 400000000
#define DEEP_SAMPLES 512
#define DEFAULT_TIMEOUT_MS 120000
#define DEEP_TIMEOUT_MS 600000

struct algorithms {
	const struct system **items;
	size_t count;
};

static bool is_model_file(const char *name)
{
	const char *dot = strrchr(name, '.');

	return dot && !strcmp(dot, SUFFIX);
}

bool names_a_model(const struct options *options)
{
	for (int i = 0; i < options->nr_operands; i++)
		if (is_model_file(options->operands[i]))
			return true;
	return false;
}

static bool suits_models(const struct options *options)
{
	const struct {
		bool given;
		const char *name;
	} others[] = {
		{ options->all, "--all" },
		{ options->list, "--list" },
		{ options->variants, "--variant" },
		{ options->memory_model.name, "--memory-model" },
		{ options->barriers, "--barriers" },
		{ options->races.index == RACES_WARN, "--races" },
		{ options->preemptions != OPTION_UNSET, "--preemptions" },
		{ options->jobs != OPTION_UNSET, "--jobs" },
		{ options->no_reduction, "--no-reduction" },
		{ options->replay, "--replay" },
		{ options->verbose, "--verbose" },
		{ options->params.count, "--param" },
		{ options->kdir, "--kdir" },
		{ options->defines.count, "-D" },
		{ options->includes.count, "-I" },
	};

	for (size_t i = 0; i < sizeof(others) / sizeof(*others); i++) {
		if (others[i].given) {
			log_error("%s is for C, and does not apply to a model", others[i].name);
			return false;
		}
	}
	for (int i = 0; i < options->nr_operands; i++) {
		if (!is_model_file(options->operands[i])) {
			log_error("'%s' is not a model; explore models and C separately",
				  printable(options->operands[i]));
			return false;
		}
	}
	return true;
}

static enum cli_exit explore_algorithm(const struct options *options, const char *name,
				       const struct model *model, const struct system *algorithm)
{
	const uint64_t timeout_ms = options->deep ? DEEP_TIMEOUT_MS : DEFAULT_TIMEOUT_MS;
	struct trial trial = { model, algorithm, .samples = options->deep ? DEEP_SAMPLES : SAMPLES,
			       .timeout_ns = (options->timeout_ms ?: timeout_ms) * 1000000 };

	if (!options->deep && !options->scenarios.count)
		trial.quota = QUOTA;
	for (unsigned int i = 0; i < options->scenarios.count; i++) {
		const char *error;

		list_add(trial.clients,
			 client_parse(algorithm, options->scenarios.items[i], &error));
		if (error) {
			log_error("--scenario: %s", error);
			return CLI_ERROR;
		}
	}
	trial_run(&trial);
	if (options->json)
		print_json_line(stdout, trial_json(name, &trial));
	else
		trial_print(stdout, name, &trial);
	return cli_worst(cli_flush(), trial.schedule	    ? CLI_VIOLATION
				      : trial_doubt(&trial) ? CLI_UNDECIDED
							    : CLI_OK);
}

/* The bare name of a shipped model is a target's, so here it has the suffix too. */
static const char *file_or_shipped(const char *path)
{
	const char *stem = arena_printf("%.*s", (int)(strlen(path) - strlen(SUFFIX)), path);

	return access(path, F_OK) && shipped_find(stem) ? stem : path;
}

/* A file may only prove an algorithm that it has imported. */
static struct algorithms algorithms_of(const struct model *model)
{
	struct algorithms algorithms = {};

	list_each(algorithm, model->algorithms)
		list_add(algorithms, *algorithm);
	list_each(proof, model->proofs) {
		bool known = false;

		list_each(algorithm, algorithms)
			known |= *algorithm == (*proof)->system;
		if (!known)
			list_add(algorithms, (*proof)->system);
	}
	return algorithms;
}

static enum cli_exit explore_model(const struct options *options, const char *path)
{
	const char *name = printable(path), *error;
	const struct model *model = model_read(file_or_shipped(path), &error);
	enum cli_exit status = CLI_OK;
	struct algorithms algorithms;
	bool any = false;

	if (!model) {
		log_error("%s", error);
		return CLI_ERROR;
	}
	algorithms = algorithms_of(model);
	list_each(algorithm, algorithms) {
		if (status == CLI_ERROR ||
		    (options->target && strcmp(options->target, (*algorithm)->name) != 0))
			continue;
		any = true;
		status = cli_worst(status, explore_algorithm(options, name, model, *algorithm));
	}
	if (!any)
		log_error("%s has no algorithm%s%s", name, options->target ? " called " : "",
			  printable(options->target ?: ""));
	return any ? status : CLI_ERROR;
}

enum cli_exit explore_models(const struct options *options)
{
	enum cli_exit status = CLI_OK;

	if (!suits_models(options))
		return CLI_ERROR;
	for (int i = 0; i < options->nr_operands; i++)
		status = cli_worst(status, explore_model(options, options->operands[i]));
	return status;
}
