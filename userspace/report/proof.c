// SPDX-License-Identifier: GPL-2.0
/* Prints the verdict of a proof, its axioms and any counter-model. */
#include "report/proof.h"

#include <string.h>

#include "prove/print.h"
#include "prove/shipped.h"
#include "util/colour.h"

static const char *const outcome_names[NR_OUTCOMES] = { "proved", "resigned", "timed_out",
							"failed" };

struct texts {
	const char **items;
	size_t count;
};

static const char *verdict(const struct proof_report *report)
{
	const struct prover *prover = report->prover;

	if (report->refuted)
		return "failed";
	return !prover->failure.outcome ? "proved" : prover_failed(prover) ? "failed" : "undecided";
}

static unsigned int sum(const struct tally *tally)
{
	unsigned int all = 0;

	for (size_t i = 0; i < NR_OUTCOMES; i++)
		all += tally->outcomes[i];
	return all;
}

static struct tally total(const struct prover *prover)
{
	struct tally all = {};

	list_each(tally, prover->tallies)
		for (size_t i = 0; i < NR_OUTCOMES; i++)
			all.outcomes[i] += tally->outcomes[i];
	return all;
}

static const char *where(struct explore_site site)
{
	return arena_printf("%s:%u", site.file, site.line);
}

/* Everything that was taken without proof. */
static struct texts axioms(const struct prover *prover)
{
	const struct system *system = prover->proof->system;
	struct texts texts = {};

	list_add(texts, "memory is sequentially consistent, and integers have no bound");
	list_add(texts, "threads differ from each other and from null");
	list_each(record, system->records)
		list_add(texts,
			 arena_printf("new gives a %s that was never used before%s",
				      (*record)->type->name,
				      (*record)->freed
					      ? ", or a freed one, which has kept its contents"
					      : ""));
	list_each(variable, prover->model->variables)
		if ((*variable)->proof == prover->proof && (*variable)->resolved)
			list_add(
				texts,
				arena_printf(
					"the prophecy %s is the value that it is first resolved to",
					(*variable)->name));
	list_each(axiom, prover->model->axioms)
		list_add(texts, arena_printf("%s (%s)", expr_text(*axiom), where((*axiom)->site)));
	return texts;
}

struct assumptions {
	struct assumption *items;
	size_t count;
};

static void add_assumes(struct assumptions *all, const struct method *method)
{
	list_each(assume, method->assumes) {
		bool known = false;

		list_each(earlier, *all)
			known |= earlier->site.file == assume->site.file &&
				 earlier->site.line == assume->site.line &&
				 !strcmp(expr_text(earlier->expr), expr_text(assume->expr));
		if (!known)
			list_add(*all, *assume);
	}
}

/* The assume statements of the algorithm, and of each system from there to the specification. */
static struct assumptions assumes(const struct proof *proof)
{
	struct assumptions all = {};

	for (const struct system *system = proof->system; system;) {
		add_assumes(&all, system->init);
		list_each(method, system->methods)
			add_assumes(&all, *method);
		system = proof ? proof->abstract : NULL;
		proof = system ? system->proof : NULL;
	}
	return all;
}

static void print_section(FILE *out, const struct section *section)
{
	size_t column = fprintf(out, "    %s:", section->title);
	const char *comma = "";

	list_each(reading, section->readings) {
		const char *text = arena_printf("%s = %s", reading->name, reading->value);

		column += fprintf(out, "%s", comma);
		if (column + strlen(text) > 98)
			column = fprintf(out, "\n     ") - 1;
		column += fprintf(out, " %s", text);
		comma = ",";
	}
	fputc('\n', out);
}

static void print_failure(FILE *out, const struct proof_failure *failure)
{
	if (failure->step)
		fprintf(out, "  %s: %s '%s'\n", where(failure->step->site),
			failure->outcome == OUTCOME_FAILED ? "refused" : "could not justify",
			failure->step->text);
	fprintf(out, "  %s: %s: %s\n", where(failure->site), failure->obligation, failure->subject);
	if (failure->claim) {
		fputs("  ", out);
		if (failure->claim_site.file)
			fprintf(out, "%s: ", where(failure->claim_site));
		fprintf(out, "%s %s\n",
			failure->outcome == OUTCOME_FAILED     ? "cannot show"
			: failure->outcome == OUTCOME_RESIGNED ? "Z3 gave up trying to show"
							       : "the time ran out trying to show",
			failure->claim);
	}
	if (failure->sections.count)
		fputs("  counter-model:\n", out);
	list_each(section, failure->sections)
		print_section(out, section);
}

static void print_row(FILE *out, const char *title, const struct prover *prover)
{
	const struct tally all = total(prover);

	fprintf(out, "  %-22s %6u %8u %7u %6u\n", title, all.outcomes[OUTCOME_PROVED],
		all.outcomes[OUTCOME_RESIGNED], all.outcomes[OUTCOME_TIMED_OUT],
		all.outcomes[OUTCOME_FAILED]);
}

static void print_success(FILE *out, const struct proof_report *report)
{
	const struct prover *prover = report->prover;
	const struct texts assumed = axioms(prover);
	const struct assumptions written = assumes(prover->proof);
	const struct tally all = total(prover);

	list_each(tally, prover->tallies)
		fprintf(out, "  %5u  %s\n", sum(tally), tally->name);
	fprintf(out, "  %5u  obligations, by %u queries to Z3 %s, in %.1f s\n", sum(&all),
		prover->queries, solver_version(prover->solver), report->seconds);
	list_each(edge, prover->dead)
		fprintf(out, "  never taken: %s (%s)\n", (*edge)->name, where((*edge)->from->site));
	list_each(axiom, assumed)
		fprintf(out, "  axiom: %s\n", *axiom);
	list_each(assume, written)
		fprintf(out, "  assume: %s (%s)\n", expr_text(assume->expr), where(assume->site));
}

void proof_print(FILE *out, const struct proof_report *report)
{
	static const char *const methods[] = {
		[PROOF_SIMULATION] = "simulation (Derrick et al.)",
		[PROOF_REFINEMENT] = "simulation (Deharbe et al.)",
		[PROOF_REDUCTION] = "reduction",
	};
	const struct prover *prover = report->prover;
	const struct proof *proof = prover->proof;

	fprintf(out, "%s: ", report->model);
	print_verdict(out, verdict(report));
	fprintf(out, ": %s refines %s, by %s\n", proof->system->name,
		proof->abstract->original ? "its own methods run atomically"
					  : proof->abstract->name,
		methods[proof->kind]);
	prover->failure.outcome ? print_failure(out, &prover->failure) : print_success(out, report);
	if (report->plain) {
		fprintf(out, "  %-22s proved resigned timeout failed\n", "");
		print_row(out, "with instantiation", prover);
		print_row(out, "without", report->plain);
	}
}

static json_t *tally_json(struct tally tally)
{
	json_t *object = json_object();

	for (size_t i = 0; i < NR_OUTCOMES; i++)
		json_object_set_new(object, outcome_names[i], json_integer(tally.outcomes[i]));
	return object;
}

static json_t *site_json(struct explore_site site, const char *text)
{
	return text ? json_pack("{s:s, s:s?, s:I}", "text", text, "file", site.file, "line",
				(json_int_t)site.line)
		    : json_null();
}

static json_t *failure_json(const struct proof_failure *failure)
{
	const struct step *step = failure->step;
	json_t *states = json_object();

	list_each(section, failure->sections) {
		json_t *values = json_object();

		list_each(reading, section->readings)
			json_object_set_new(values, reading->name, json_string(reading->value));
		json_object_set_new(states, section->title, values);
	}
	return json_pack("{s:s, s:s, s:o, s:o, s:o, s:o}", "outcome",
			 outcome_names[failure->outcome], "obligation", failure->obligation, "step",
			 step ? site_json(step->site, step->text) : json_null(), "subject",
			 site_json(failure->site, failure->subject), "claim",
			 site_json(failure->claim_site, failure->claim), "counter_model", states);
}

static json_t *assumes_json(const struct proof *proof)
{
	const struct assumptions written = assumes(proof);
	json_t *list = json_array();

	list_each(assume, written)
		json_array_append_new(list, site_json(assume->site, expr_text(assume->expr)));
	return list;
}

json_t *proof_json(const struct proof_report *report)
{
	const struct prover *prover = report->prover;
	const struct proof *proof = prover->proof;
	const struct texts assumed = axioms(prover);
	json_t *names = json_object(), *list = json_array(), *dead = json_array(), *object;

	list_each(tally, prover->tallies)
		json_object_set_new(names, tally->name, json_integer(sum(tally)));
	list_each(axiom, assumed)
		json_array_append_new(list, json_string(*axiom));
	object = json_pack("{s:s, s:s, s:s, s:s, s:s, s:o, s:o, s:I, s:s, s:f, s:o}", "model",
			   report->model, "method",
			   proof->kind == PROOF_REDUCTION ? "reduction" : "simulation", "algorithm",
			   proof->system->name, "refines",
			   proof->abstract->original ? "atomic" : proof->abstract->name, "verdict",
			   verdict(report), "obligations", names, "outcomes",
			   tally_json(total(prover)), "queries", (json_int_t)prover->queries, "z3",
			   solver_version(prover->solver), "seconds", report->seconds, "axioms",
			   list);
	list_each(edge, prover->dead)
		json_array_append_new(dead, json_string((*edge)->name));
	json_object_set_new(object, "assumes", assumes_json(proof));
	json_object_set_new(object, "never_taken", dead);
	if (prover->failure.outcome)
		json_object_set_new(object, "failure", failure_json(&prover->failure));
	if (report->plain)
		json_object_set_new(object, "without_instantiation",
				    tally_json(total(report->plain)));
	return object;
}

static const char *answer_name(enum answer answer)
{
	if (answer == ANSWER_UNSAT)
		return "unsat";
	return answer == ANSWER_SAT ? "sat" : "unknown";
}

int smt_query_write(FILE *out, const void *context)
{
	const struct smt_query *query = context;

	fprintf(out, "; %s\n; z3: %s\n%s", query->title, answer_name(query->answer), query->script);
	return 0;
}

void proof_print_models(FILE *out)
{
	for (const struct shipped *model = shipped_models; model->name; model++) {
		if (model->summary)
			fprintf(out, "%-15s%s\n", model->name, model->summary);
	}
}
