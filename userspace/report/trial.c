// SPDX-License-Identifier: GPL-2.0
/* Prints what a model did on small instances, and the schedule of any flaw. */
#include "report/trial.h"

#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "prove/print.h"
#include "util/colour.h"

static const struct {
	const char *key;
	const char *phrase;
} flaws[NR_FLAWS] = {
	[FLAW_NOT_LINEARIZABLE] = { "not-linearizable", "is not linearizable" },
	[FLAW_ASSERTION] = { "assertion", "fails an assertion" },
	[FLAW_NULL] = { "null-dereference", "follows a null pointer" },
	[FLAW_DEADLOCK] = { "deadlock", "can deadlock" },
};

static const char *verdict(const struct trial *trial)
{
	return trial->schedule ? "failed" : trial_doubt(trial) ? "undecided" : "passed";
}

static const char *thread_of(const struct model_step *step)
{
	return step->call ? client_value_text(&thread_type, step->call->thread + 1) : NULL;
}

static const char *where(struct explore_site site)
{
	return arena_printf("%s:%u", site.file, site.line);
}

/* A schedule repeats it on every line. */
static const char *where_briefly(struct explore_site site)
{
	const char *slash = strrchr(site.file, '/');

	return where((struct explore_site){ slash ? slash + 1 : site.file, site.line });
}

static void print_accesses(FILE *out, struct model_accesses accesses, const char **separator)
{
	list_each(access, accesses) {
		fprintf(out, "%s%s %s %s", *separator, access->name, access->written ? "=" : "is",
			access->value);
		*separator = ", ";
	}
}

static void print_steps(FILE *out, const struct model_schedule *schedule)
{
	int labels = 0, sites = 0;

	list_each(step, schedule->steps) {
		labels = MAX(labels, (int)strlen(step->label->name));
		sites = MAX(sites, (int)strlen(where_briefly(step->label->site)));
	}
	list_each(step, schedule->steps) {
		const char *thread = thread_of(step) ?: " ", *separator = "  ";

		if (step->starts)
			fprintf(out, "    %s  calls %s\n", thread, client_call_text(step->call));
		fprintf(out, "    %s    %-*s  %-*s", thread, labels, step->label->name,
			step->accesses.count ? sites : 0, where_briefly(step->label->site));
		print_accesses(out, step->accesses, &separator);
		fputc('\n', out);
		if (step->returns)
			fprintf(out, "    %s  returns%s%s from %s\n", thread,
				step->result ? " " : "", step->result ?: "",
				client_call_text(step->call));
	}
}

static void print_stuck(FILE *out, const struct model_schedule *schedule)
{
	list_each(step, schedule->stuck) {
		fprintf(out, "  %s: %s, in %s, ", where(step->label->site), thread_of(step),
			client_call_text(step->call));
		if (step->blocker)
			fprintf(out, "waits for ever at %s for %s\n", step->label->name,
				expr_text(step->blocker->expr));
		else
			fprintf(out, "spins for ever through %s\n", step->label->name);
	}
}

static void print_schedule(FILE *out, const struct trial *trial)
{
	const struct model_schedule *schedule = trial->schedule;
	const char *separator = "  constants: ";
	const struct model_step *last;

	fprintf(out, "  scenario: %s\n", schedule->client->text);
	print_accesses(out, schedule->constants, &separator);
	fputs(schedule->constants.count ? "\n" : "", out);
	print_steps(out, schedule);
	if (schedule->flaw == FLAW_DEADLOCK) {
		print_stuck(out, schedule);
		return;
	}
	last = &schedule->steps.items[schedule->steps.count - 1];
	if (last->blocker)
		fprintf(out, "  %s: %s is false\n", where(last->blocker->site),
			expr_text(last->blocker->expr));
	else
		fprintf(out, "  no order of these calls%s explains that last return\n",
			trial->algorithm->spec->original ? ", each run atomically,"
							 : " in the specification");
}

static const char *coverage(const struct trial *trial)
{
	return arena_printf("%u scenario%s, %" PRIu64 " states", trial->explored,
			    trial->explored == 1 ? "" : "s", trial->states);
}

void trial_print(FILE *out, const char *model, const struct trial *trial)
{
	fprintf(out, "%s: ", model);
	print_verdict(out, verdict(trial));
	if (trial->schedule) {
		fprintf(out, ": %s %s\n", trial->algorithm->name,
			flaws[trial->schedule->flaw].phrase);
		print_schedule(out, trial);
		return;
	}
	fprintf(out, ": %s, %s\n", trial->algorithm->name,
		trial_doubt(trial) ?: arena_printf("in every schedule of %s", coverage(trial)));
	if (trial_doubt(trial) && trial->explored)
		fprintf(out, "  nothing went wrong in %s\n", coverage(trial));
	if (trial->left_out)
		fprintf(out, "  %u more were left out; --deep runs them\n", trial->left_out);
	if (trial->impossible && trial->explored)
		fprintf(out,
			"  %u more have no small instance that satisfies the axioms and init\n",
			trial->impossible);
}

void trial_print_after_proof(FILE *out, const struct trial *trial, bool closed)
{
	if (trial->schedule) {
		fprintf(out, "  %s: %s %s\n",
			closed ? "every obligation holds, but the algorithm is wrong"
			       : "the algorithm is wrong",
			trial->algorithm->name, flaws[trial->schedule->flaw].phrase);
		print_schedule(out, trial);
	} else if (!trial->explored || !trial->returns) {
		fprintf(out, "  the algorithm could not be tried on small instances: %s\n",
			trial_doubt(trial));
	} else if (!closed) {
		fprintf(out,
			"  no small counterexample was found (%s), so the annotations may be too weak\n",
			coverage(trial));
	}
}

static json_t *accesses_json(struct model_accesses accesses)
{
	json_t *list = json_array();

	list_each(access, accesses)
		json_array_append_new(list,
				      json_pack("{s:s, s:s, s:b}", "name", access->name, "value",
						access->value, "written", access->written));
	return list;
}

static json_t *step_json(const struct model_step *step)
{
	return json_pack("{s:s?, s:s?, s:s, s:s, s:I, s:b, s:b, s:s?, s:o, s:s?}", "thread",
			 thread_of(step), "call", step->call ? client_call_text(step->call) : NULL,
			 "label", step->label->name, "file", step->label->site.file, "line",
			 (json_int_t)step->label->site.line, "starts", step->starts, "returns",
			 step->returns, "result", step->result, "accesses",
			 accesses_json(step->accesses), "condition",
			 step->blocker ? expr_text(step->blocker->expr) : NULL);
}

static json_t *schedule_json(const struct model_schedule *schedule)
{
	json_t *constants = json_object(), *steps = json_array(), *stuck = json_array();

	list_each(constant, schedule->constants)
		json_object_set_new(constants, constant->name, json_string(constant->value));
	list_each(step, schedule->steps)
		json_array_append_new(steps, step_json(step));
	list_each(step, schedule->stuck)
		json_array_append_new(stuck, step_json(step));
	return json_pack("{s:s, s:s, s:o, s:o, s:o}", "kind", flaws[schedule->flaw].key, "scenario",
			 schedule->client->text, "constants", constants, "steps", steps, "stuck",
			 stuck);
}

json_t *trial_json(const char *model, const struct trial *trial)
{
	return json_pack("{s:s, s:s, s:s, s:s?, s:{s:i, s:i, s:i, s:i, s:i}, s:I, s:o}", "model",
			 model, "algorithm", trial->algorithm->name, "verdict", verdict(trial),
			 "reason", trial->schedule ? NULL : trial_doubt(trial), "scenarios",
			 "explored", (int)trial->explored, "cut_off", (int)trial->cut_off,
			 "unfinished", (int)trial->unfinished, "left_out", (int)trial->left_out,
			 "impossible", (int)trial->impossible, "states", (json_int_t)trial->states,
			 "counterexample",
			 trial->schedule ? schedule_json(trial->schedule) : json_null());
}
