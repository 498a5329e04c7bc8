// SPDX-License-Identifier: GPL-2.0
/* lfbench explore: model-checks a user's source or the library's targets, or replays one schedule. */
#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend/explorable.h"
#include "cli/cli.h"
#include "explore/replay.h"
#include "report/explore/exploration.h"
#include "report/explore/ordering.h"
#include "report/run_json.h"
#include "util/escape.h"
#include "util/suggest.h"

/* The default amount of work. It is in steps, so that coverage does not depend on the machine. */
#define BUDGET 80000000
#define BUDGET_FROM_SOURCE 20000000
#define LKMM_STEP_COST 8
#define DEFAULT_TIMEOUT_MS 120000
#define DEEP_TIMEOUT_MS 600000

static void add_word(char **command, const char *option, const char *word)
{
	char *quoted = shell_quote(word);
	char *longer = xasprintf("%s %s%s", *command, option, quoted);

	free(quoted);
	free(*command);
	*command = longer;
}

static void add_words(char **command, const char *option, const struct option_texts *words)
{
	for (unsigned int i = 0; i < words->count; i++)
		add_word(command, option, words->items[i]);
}

/* The command that builds the same program again. */
static char *command_for(const struct options *options, const struct subject *subject)
{
	char *command = xstrdup("lfbench explore");

	if (!subject->program->from_source)
		return command;
	for (int i = 0; i < options->nr_operands; i++) {
		if (is_source_file(options->operands[i]))
			add_word(&command, *options->operands[i] == '-' ? "./" : "",
				 options->operands[i]);
	}
	if (options->kdir)
		add_word(&command, "--kdir ", options->kdir);
	add_words(&command, "-D ", &options->defines);
	add_words(&command, "-I ", &options->includes);
	add_words(&command, "--param ", &options->params);
	if (options->races.index == RACES_WARN)
		add_word(&command, "--races ", "warn");
	return command;
}

static bool tolerates_races(const struct options *options, const struct subject *subject)
{
	return options->races.index == RACES_WARN && subject->program->from_source;
}

static enum cli_exit status_of(enum failure_kind failure)
{
	if (failure == FAILURE_UNSUPPORTED)
		return CLI_ERROR;
	return failure_is_limit(failure) ? CLI_UNDECIDED : failure ? CLI_VIOLATION : CLI_OK;
}

/* Runs @replay, if there is one, and prints it after the rest of @result. */
static enum cli_exit print_result(const struct options *options, struct explore_result result,
				  const struct replay *replay,
				  const struct exploration_options *settings)
{
	char *command = replay ? command_for(options, &replay->subject) : NULL;
	struct execution_report execution = {};
	enum cli_exit status = CLI_OK;
	struct change *changes = NULL;

	if (replay) {
		execution_report_make(&execution, replay);
		execution.command = command;
		execution.every_step = options->verbose || options->replay;
		status = status_of(execution.failure);
		result.execution = &execution;
	}
	if (failure_is_bad_replay(execution.failure)) {
		log_error("--replay: %s; was the string made from other source?", execution.reason);
		result.execution = NULL;
		status = CLI_ERROR;
	} else if (status == CLI_ERROR) {
		log_error("%s: %s", replay->subject.name, execution.reason);
		result = (struct explore_result){};
	} else if (status == CLI_VIOLATION && settings && *execution.ordering) {
		execution.nr_changes = repair_find(replay, settings, &changes);
		execution.changes = changes;
		execution.is_repaired = true;
	}
	if (settings && settings->progress)
		explore_progress_erase();

	result.verbose = options->verbose;
	if (result.nr_explorations || result.execution) {
		json_t *object = options->json ? explore_result_json(&result) : NULL;

		if (object)
			print_json_line(stdout, object);
		else
			explore_result_print(stdout, &result);
	}
	execution_report_free(&execution);
	free(changes);
	free(command);
	return status;
}

/* The result lasts until the next call. */
static const struct replay *replay_of(const struct exploration *exploration, const struct job *job,
				      const struct plan *plan)
{
	static struct replay replay;

	exploration_replay(exploration, job, plan, &replay);
	return &replay;
}

static void list_races(const struct explore_result *result, struct string_set *list)
{
	struct string_set pairs = {};

	for (unsigned int model = 0; model < result->nr_explorations; model++) {
		const struct exploration *exploration = &result->explorations[model];
		const struct races *races = exploration->races;

		for (unsigned int i = 0; i < races->count && i < EXPLORATION_MAX_RACES; i++)
			execution_list_races(replay_of(exploration, races->found[i].job,
						       &races->found[i].plan),
					     list, &pairs);
		if (races->count >= EXPLORATION_MAX_RACES)
			log_note("%s: it may have more data races than these",
				 exploration->subject->name);
	}
	string_set_free(&pairs);
}

static enum cli_exit conclude(const struct options *options, struct explore_result result,
			      const struct exploration_options *settings)
{
	const struct exploration *last = &result.explorations[result.nr_explorations - 1];
	struct string_set races = {};
	enum cli_exit status;

	if (last->tolerated_races) {
		list_races(&result, &races);
		result.races = &races;
	}
	status = print_result(options, result,
			      last->failed ? replay_of(last, last->failed, &last->finding.plan)
					   : NULL,
			      settings);
	string_set_free(&races);
	if (last->failed)
		return cli_worst(status, status_of(last->finding.failure));
	if (last->reached)
		return status;
	log_note("%s: the time ran out before the bound was reached; give a longer --timeout",
		 last->subject->name);
	return CLI_UNDECIDED;
}

static unsigned int usable_cpus(void)
{
	cpu_set_t cpus;
	const long count = sched_getaffinity(0, sizeof(cpus), &cpus) ? sysconf(_SC_NPROCESSORS_ONLN)
								     : CPU_COUNT(&cpus);

	return count < 1 ? 1 : count < EXPLORATION_MAX_WORKERS ? count : EXPLORATION_MAX_WORKERS;
}

static struct exploration_options exploration_options_of(const struct options *options,
							 const struct subject *subject,
							 enum memory_model model)
{
	const uint64_t timeout_ms = options->deep ? DEEP_TIMEOUT_MS : DEFAULT_TIMEOUT_MS;
	struct exploration_options exploration = {
		.model = model,
		.scenarios = options->scenarios.items,
		.nr_scenarios = options->scenarios.count,
		.variants = options->variants,
		.deep = options->deep,
		.reduce = !options->no_reduction,
		.tolerate_races = tolerates_races(options, subject),
		.goal = GOAL_DEFAULT,
		.timeout_ns = (options->timeout_ms ?: timeout_ms) * 1000000,
		.workers = options->deep ? usable_cpus() : 1,
		.progress = isatty(STDERR_FILENO) ? explore_progress_show : NULL,
	};

	if (options->preemptions != OPTION_UNSET)
		exploration.goal = options->preemptions;
	else if (options->deep)
		exploration.budget = UINT64_MAX;
	else
		exploration.budget = (subject->program->from_source ? BUDGET_FROM_SOURCE : BUDGET) /
				     (model == MEMORY_LKMM ? LKMM_STEP_COST : 1);
	if (options->jobs != OPTION_UNSET)
		exploration.workers = options->jobs;
	/* The barriers that another process reached would not be known here. */
	if (options->barriers && model == MEMORY_LKMM)
		exploration.workers = 1;
	return exploration;
}

static bool wants_model(const struct options *options, enum memory_model model)
{
	if (options->memory_model.name)
		return options->memory_model.index == model;
	return model == MEMORY_SC || variants_suit_lkmm(options->variants);
}

static bool has_passed(const struct exploration *exploration)
{
	return exploration->reached && !exploration->failed;
}

static enum cli_exit explore(const struct options *options, const struct subject *subject,
			     struct barrier_uses *barriers)
{
	static struct exploration explorations[NR_MEMORY_MODELS];
	struct explore_result result = { .explorations = explorations };
	const size_t known_barriers = barriers->count;
	struct exploration_options settings = {};
	enum cli_exit status = CLI_ERROR;
	bool passed = true;
	int err = 0;

	for (enum memory_model model = 0; model < NR_MEMORY_MODELS && passed; model++) {
		struct exploration *exploration = &explorations[result.nr_explorations];

		if (!wants_model(options, model))
			continue;
		settings = exploration_options_of(options, subject, model);
		err = exploration_run(exploration, subject, &settings);
		result.nr_explorations++;
		passed = !err && has_passed(exploration);
	}
	if (passed && options->barriers) {
		barriers_try(subject, &settings, barriers);
		result.has_barriers = true;
		result.barriers = barriers->items + known_barriers;
		result.nr_barriers = barriers->count - known_barriers;
	}
	if (settings.progress)
		explore_progress_erase();
	if (err)
		log_error("%s: %s", subject->name,
			  err == -ECHILD ? "a worker process was killed" : strerror(-err));
	else
		status = conclude(options, result, &settings);
	while (result.nr_explorations)
		exploration_free(&explorations[--result.nr_explorations]);
	return cli_worst(status, cli_flush());
}

static enum cli_exit replay_string(const struct options *options, const struct program *program)
{
	const char *named = options->target;
	char error[SCENARIO_ERROR_SIZE];
	static struct replay replay;
	bool names_another;

	if (!replay_parse(&replay, program, options->replay, error)) {
		log_error("--replay: %s", error);
		return CLI_ERROR;
	}
	names_another = options->all || (named && strcmp(named, replay.subject.name) != 0);
	for (int i = 0; i < options->nr_operands; i++) {
		named = options->operands[i];
		names_another |= !is_source_file(named) && strcmp(named, replay.subject.name) != 0;
	}
	if (names_another) {
		log_error("--replay: the string is for %s alone", replay.subject.name);
		return CLI_ERROR;
	}
	if (options->memory_model.name && options->memory_model.index != replay.model) {
		log_error("--replay: the string is for the memory model %s",
			  memory_models[replay.model]);
		return CLI_ERROR;
	}
	replay.tolerates_races = tolerates_races(options, &replay.subject);
	return print_result(options, (struct explore_result){}, &replay, NULL);
}

static bool scenarios_are_valid(const struct options *options, const struct subject *subject)
{
	char error[SCENARIO_ERROR_SIZE];
	struct scenario scenario;

	for (unsigned int i = 0; i < options->scenarios.count; i++) {
		if (!scenario_parse(&scenario, subject, options->scenarios.items[i], error)) {
			log_error("--scenario: %s", error);
			return false;
		}
	}
	return true;
}

struct selection {
	struct subject *subjects;
	size_t count;
};

static void select_all(struct selection *selection, const struct program *program)
{
	struct subject subject;

	for (unsigned int i = 0; program->describe(i, &subject); i++)
		*array_push(selection->subjects, selection->count) = subject;
}

static bool select_one(struct selection *selection, const struct program *program, const char *name)
{
	struct suggestion suggestion = { .typed = name };
	struct subject subject;

	if (subject_by_name(program, name, &subject)) {
		*array_push(selection->subjects, selection->count) = subject;
		return true;
	}
	for (unsigned int i = 0; program->describe(i, &subject); i++)
		suggest(&suggestion, "", subject.name);
	if (program->from_source)
		log_error("--target: the source has no target or test '%s'%s; --list shows them",
			  name, suggestion.text);
	else
		log_error("'%s' is not a target of module/lib%s; see 'lfbench explore --list'",
			  name, suggestion.text);
	return false;
}

/* @program is the user's, if there is one. Its subjects come first. */
static bool select_subjects(struct selection *selection, const struct options *options,
			    const struct program *program)
{
	if (!options->nr_operands == !options->all) {
		log_error("explore takes targets or --all, or source files whose names end in .c; "
			  "see 'lfbench explore --list'");
		return false;
	}
	if (options->target && !select_one(selection, program, options->target))
		return false;
	if (!options->target && (options->all || program->from_source))
		select_all(selection, program);
	for (int i = 0; i < options->nr_operands; i++) {
		if (!is_source_file(options->operands[i]) &&
		    !select_one(selection, library_program(), options->operands[i]))
			return false;
	}
	for (size_t i = 0; i < selection->count; i++) {
		if (!scenarios_are_valid(options, &selection->subjects[i]))
			return false;
	}
	return true;
}

static enum cli_exit explore_subjects(const struct options *options, const struct program *program)
{
	struct barrier_uses barriers = {};
	struct selection selection = {};
	enum cli_exit status = CLI_OK;

	if (!select_subjects(&selection, options, program))
		selection.count = 0;
	for (size_t i = 0; i < selection.count && !ferror(stdout); i++)
		status = cli_worst(status, explore(options, &selection.subjects[i], &barriers));
	if (options->barriers && !options->json && selection.count && (barriers.count || !status))
		barriers_print(stdout, &barriers);
	free(barriers.items);
	free(selection.subjects);
	return selection.count ? status : CLI_ERROR;
}

enum cli_exit cmd_explore(const struct options *options)
{
	const struct program *program;
	struct sources sources;

	if (names_a_model(options))
		return explore_models(options);
	if (!options_sources(options, &sources))
		return CLI_ERROR;
	if (!sources.nr_files && (options->target || options->kdir)) {
		log_error("--target and --kdir need a source file, whose name ends in .c");
		return CLI_ERROR;
	}
	if (options->memory_model.index == MEMORY_LKMM && !variants_suit_lkmm(options->variants)) {
		log_error(
			"--memory-model: the variants one-cpu and irq are explored only under sc");
		return CLI_ERROR;
	}
	if (options->barriers && (options->replay || !wants_model(options, MEMORY_LKMM))) {
		log_error("--barriers needs an exploration under lkmm");
		return CLI_ERROR;
	}
	program = sources.nr_files ? explorable_build(&sources) : library_program();
	if (!program)
		return CLI_ERROR;
	if (options->list) {
		explore_print_targets(stdout, program);
		return CLI_OK;
	}
	return options->replay ? replay_string(options, program)
			       : explore_subjects(options, program);
}
