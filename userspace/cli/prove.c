// SPDX-License-Identifier: GPL-2.0
/* lfbench prove: runs the proofs of each model. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/cli.h"
#include "prove/print.h"
#include "prove/reduction/reduction.h"
#include "prove/shipped.h"
#include "prove/simulation/simulation.h"
#include "report/proof.h"
#include "report/run_json.h"
#include "report/trial.h"
#include "util/clock.h"
#include "util/outfile.h"

/* The small instances that follow a proof get a fraction of a second, and more if it has failed. */
#define SAMPLES 16
#define QUOTA 4000000
#define SAMPLES_AFTER_FAILURE 64
#define QUOTA_AFTER_FAILURE 20000000

struct request {
	const struct options *options;
	struct solver solver;
	unsigned int smt_files;
	bool smt_failed;
	struct trial trial;
};

static void save_query(void *context, const char *title, const char *script, enum answer answer)
{
	struct request *request = context;
	const struct smt_query query = { .title = title, .script = script, .answer = answer };
	const char *path = arena_printf("%s/%05u.smt2", request->options->smt,
					++request->smt_files);

	if (!request->smt_failed)
		request->smt_failed = !outfile_write(path, smt_query_write, &query);
}

/* Runs a proof. If it is not @shown, it is the baseline of --instantiation both, which has it off. */
static struct prover *attempt(struct request *request, const struct model *model,
			      const struct proof *proof, bool shown)
{
	const bool instantiate = shown &&
				 request->options->instantiation.index != INSTANTIATION_OFF;
	struct prover *prover = arena_new(prover, model, proof, &request->solver, instantiate,
					  request->options->smt ? save_query : NULL,
					  .context = request);

	if (proof->kind == PROOF_SIMULATION)
		prove_by_simulation(prover);
	else if (proof->kind == PROOF_REFINEMENT)
		prove_by_refinement(prover);
	else
		prove_by_reduction(prover,
				   request->options->steps && shown ? reduction_print : NULL,
				   stdout);
	term_map_free(&prover->answers);
	return prover;
}

/* A proof says nothing of deadlock, and a failed one does not say whose fault that is. */
static const struct trial *try_out(struct request *request, const struct prover *prover)
{
	const uint64_t quota = prover->failure.outcome ? QUOTA_AFTER_FAILURE : QUOTA;
	struct trial *trial = &request->trial;

	if (trial->algorithm != prover->proof->system ||
	    (!trial->schedule && trial->quota < quota)) {
		*trial = (struct trial){ prover->model, prover->proof->system, .quota = quota,
					 .samples = quota == QUOTA ? SAMPLES
								   : SAMPLES_AFTER_FAILURE };
		trial_run(trial);
	}
	return trial;
}

static enum cli_exit run_proof(struct request *request, const char *name, const struct model *model,
			       const struct proof *proof)
{
	const uint64_t start = monotonic_ns();
	struct proof_report report = { name, .prover = attempt(request, model, proof, true) };
	const struct trial *trial;

	report.seconds = (monotonic_ns() - start) / 1e9;
	if (request->options->instantiation.index == INSTANTIATION_BOTH)
		report.plain = attempt(request, model, proof, false);
	trial = try_out(request, report.prover);
	report.refuted = trial->schedule;
	if (request->options->json) {
		json_t *object = proof_json(&report);

		json_object_set_new(object, "exploration", trial_json(name, trial));
		print_json_line(stdout, object);
	} else {
		proof_print(stdout, &report);
		trial_print_after_proof(stdout, trial, !report.prover->failure.outcome);
	}
	if (cli_flush() || request->smt_failed)
		return CLI_ERROR;
	return report.refuted || prover_failed(report.prover) ? CLI_VIOLATION
	       : report.prover->failure.outcome		      ? CLI_UNDECIDED
							      : CLI_OK;
}

static bool has_proof(const struct model *model, const struct system *algorithm)
{
	list_each(proof, model->proofs)
		if ((*proof)->system == algorithm)
			return true;
	return false;
}

static enum cli_exit prove_model(struct request *request, const char *path)
{
	const struct option_choice *method = &request->options->method;
	const char *name = printable(path), *error;
	const struct model *model = model_read(path, &error);
	enum cli_exit status = CLI_OK, outcome;
	LIST(const struct proof *) proved = {};
	bool any = false;

	if (!model) {
		log_error("%s", error);
		return CLI_ERROR;
	}
	list_each(item, model->proofs) {
		const struct proof *proof = *item, *needed = proof->abstract->proof;

		if (method->name &&
		    (method->index == BY_REDUCTION) != (proof->kind == PROOF_REDUCTION))
			continue;
		any = true;
		list_each(done, proved)
			needed = *done == needed ? NULL : needed;
		if (needed) {
			log_note("%s: %s is left aside, since %s is not proved", name,
				 proof->system->name, proof->abstract->name);
			continue;
		}
		outcome = run_proof(request, name, model, proof);
		if (outcome == CLI_ERROR)
			return outcome;
		if (!outcome)
			list_add(proved, proof);
		status = cli_worst(status, outcome);
	}
	if (!any) {
		log_error("%s has no proof%s%s", name, method->name ? " by " : "",
			  method->name ?: "");
		return CLI_ERROR;
	}
	list_each(algorithm, model->algorithms)
		if (!has_proof(model, *algorithm))
			log_note("%s: %s is left aside, since it has no proof", name,
				 (*algorithm)->name);
	return status;
}

static enum cli_exit show(const char *name)
{
	const struct shipped *model = shipped_find(name);

	if (!model) {
		log_error("--show: there is no shipped model '%s'; see --list", printable(name));
		return CLI_ERROR;
	}
	fputs(model->source, stdout);
	return CLI_OK;
}

/* Earlier queries in the directory would be overwritten, or be mistaken for this run's. */
static bool prepare_directory(const char *path)
{
	struct stat status;

	if (mkdir(path, 0777) && errno != EEXIST) {
		log_error("--smt: %s: %s", printable(path), strerror(errno));
		return false;
	}
	if (!stat(arena_printf("%s/00001.smt2", path), &status)) {
		log_error("--smt: %s has queries in it already; name another directory",
			  printable(path));
		return false;
	}
	return true;
}

enum cli_exit cmd_prove(const struct options *options)
{
	struct request request = { .options = options, .solver.timeout_ms = options->timeout_ms };
	enum cli_exit status = CLI_OK;

	if (options->show)
		return show(options->show);
	if (options->list) {
		proof_print_models(stdout);
		return CLI_OK;
	}
	if (!options->nr_operands) {
		log_error("prove needs a model: a file, or one of 'lfbench prove --list'");
		return CLI_ERROR;
	}
	if (options->steps && options->json) {
		log_error("--steps prints text, and cannot go with --json");
		return CLI_ERROR;
	}
	if (options->smt && !prepare_directory(options->smt))
		return CLI_ERROR;
	for (int i = 0; i < options->nr_operands && !request.smt_failed; i++)
		status = cli_worst(status, prove_model(&request, options->operands[i]));
	solver_stop(&request.solver);
	return status;
}
