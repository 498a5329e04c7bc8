// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <limits.h>
#include <string.h>

#include "backend/backend.h"
#include "backend/listing.h"
#include "backend/machine.h"
#include "cli/checking.h"
#include "cli/cli.h"
#include "cli/outfile.h"
#include "cli/run_options.h"
#include "cli/signals.h"
#include "report/measurement.h"

static volatile sig_atomic_t interrupted_by;

static bool history_path(const struct run_options *options, const char *target,
			 char path[static PATH_MAX])
{
	if (outfile_name(options->history, HISTORY_TARGET_MARK, target, path))
		return true;
	cli_error("--history: %s", strerror(ENAMETOOLONG));
	return false;
}

static const json_t *find_target(const json_t *targets, const char *name)
{
	const json_t *target;
	size_t i;

	json_array_foreach(targets, i, target) {
		if (!strcmp(listing_text(target, "name"), name))
			return target;
	}
	return NULL;
}

static bool can_run(const struct run_options *options, const json_t *targets, const char *name)
{
	const json_t *target = find_target(targets, name);
	const char *model = listing_text(target, "model");
	char path[PATH_MAX];

	if (!target) {
		cli_error("unknown target '%s'; 'lfbench list%s' shows them all", name,
			  options->native ? " --native" : "");
		return false;
	}
	if (options->check && model_by_name(model) == MODEL_NONE) {
		cli_error("--check: cannot check %s, whose model is '%s'", name, model);
		return false;
	}
	return !options->history || (history_path(options, name, path) && outfile_probe(path));
}

/* A mistake in the last target should not have to wait for the runs of all the others. */
static bool can_run_all(const struct run_options *options)
{
	json_auto_t *targets = backend_targets();

	if (!targets) {
		cli_error("%s", backend_error());
		return false;
	}
	for (int i = 0; i < options->nr_targets; i++) {
		if (!can_run(options, targets, options->targets[i]))
			return false;
	}
	return true;
}

static void interrupt(int signo)
{
	const int saved_errno = errno;

	interrupted_by = signo;
	backend_cancel();
	errno = saved_errno;
}

/* Only here is Ctrl-C caught. Anywhere else there is nothing to rescue, and it ends the tool. */
static json_t *measure(const struct run_options *options, const char *target)
{
	struct knobs knobs = options->knobs;
	const char *reason = knobs_set(&knobs, "target", target);
	json_auto_t *results = NULL;
	struct signals saved;

	if (reason) {
		cli_error("%s: %s", target, reason);
		return NULL;
	}
	signals_catch(&saved, interrupt);
	results = backend_run(&knobs);
	signals_restore(&saved);
	if (!results) {
		cli_error("%s: %s", target, backend_error());
		return NULL;
	}
	return measurement_new(results, backend_name(), machine_is_emulated());
}

static FILE *open_history(const char *target)
{
	FILE *stream = backend_history();

	if (!stream)
		cli_error("%s: %s", target, backend_error());
	return stream;
}

static enum cli_exit save_history(const struct run_options *options, const char *target)
{
	FILE *stream = open_history(target);
	char path[PATH_MAX];
	bool saved;

	if (!stream)
		return CLI_ERROR;
	saved = history_path(options, target, path) && outfile_save(path, stream);
	fclose(stream);
	return saved ? CLI_OK : CLI_ERROR;
}

static enum cli_exit check(const struct run_options *options, const char *target,
			   json_t *measurement)
{
	const struct checking job = {
		.name = target,
		.recorded = true,
		.limits = options->limits,
		.json = options->json ? measurement : NULL,
	};
	FILE *stream = open_history(target);
	enum cli_exit status;

	if (!stream)
		return CLI_ERROR;
	status = checking_run(&job, stream);
	fclose(stream);
	return status;
}

static enum cli_exit run_target(const struct run_options *options, const char *target)
{
	json_auto_t *measurement = measure(options, target);
	enum cli_exit status;

	if (!measurement)
		return CLI_ERROR;
	status = measurement_conserved(measurement) ? CLI_OK : CLI_VIOLATION;

	/* Saving and checking can take much longer than the run, so the figures go out first. */
	if (!options->json) {
		measurement_print(stdout, measurement);
		status = cli_worst(status, cli_flush());
	}
	if (options->history)
		status = cli_worst(status, save_history(options, target));
	if (options->check)
		status = cli_worst(status, check(options, target, measurement));
	if (options->json)
		cli_print_json(measurement);
	return cli_worst(status, cli_flush());
}

static void announce_wait(const char *path)
{
	cli_note("waiting for another program to finish with %s", path);
}

static enum cli_exit run_all(const struct run_options *options)
{
	enum cli_exit status = CLI_OK;

	if (!can_run_all(options))
		return CLI_ERROR;
	/* Held through the checks too, which would disturb someone else's measurement. */
	if (!backend_lock(announce_wait)) {
		cli_error("%s", backend_error());
		return CLI_ERROR;
	}
	for (int i = 0; i < options->nr_targets && status != CLI_ERROR && !interrupted_by; i++) {
		if (i && !options->json)
			putchar('\n');
		status = cli_worst(status, run_target(options, options->targets[i]));
	}
	return status;
}

int cmd_run(int argc, char **argv)
{
	struct run_options options;
	enum cli_exit status;

	if (!run_options_parse(&options, argc, argv))
		return CLI_ERROR;
	if (options.help)
		return CLI_OK;
	if (!backend_open(options.native)) {
		cli_error("%s", backend_error());
		return CLI_ERROR;
	}
	status = run_all(&options);
	backend_close();
	if (interrupted_by)
		signals_die(interrupted_by);
	return status;
}
