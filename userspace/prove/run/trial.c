// SPDX-License-Identifier: GPL-2.0
/* Sizes an instance for each scenario, and shares out the budget. */
#include "prove/run/trial.h"

#include <stdlib.h>
#include <sys/param.h>

#include "prove/run/search.h"

#define MEMORY_BYTES (512UL << 20)
#define NR_VALUES 4
#define NR_OBJECTS 12
#define FEW_INTS 3
#define MANY_INTS 9
/* No scenario may use more than this part of a quota, so that a large one does not starve the rest. */
#define QUOTA_SHARES 16
/* A pass requires the first scenarios, which are of this size. */
#define SMALL_CALLS 2

struct runner {
	struct trial *trial;
	struct budget budget;
	struct domain domain;
	const struct varset *live;
	bool generated;
	bool past_small;
};

static void add_records(struct domain *domain, const struct system *system)
{
	list_each(record, system->records)
		list_add(domain->records, (*record)->type);
}

static struct run_search *search_new(struct runner *runner, const struct system *system,
				     const struct client *client)
{
	struct run_search *search = instance_alloc(sizeof(*search));
	struct domain *domain = &search->instance.domain;

	search->instance.model = runner->trial->model;
	search->instance.client = client;
	search->instance.budget = &runner->budget;
	*domain = runner->domain;
	for (const struct client_call *call = client->calls;
	     call < client->calls + client->nr_calls; call++)
		for (size_t i = 0; i < call->method->nr_parameters; i++)
			domain->values = MAX(domain->values, call->arguments[i] + 1);
	domain->keys = domain->values + MAX(NR_OBJECTS, 2 * client->nr_calls);
	/* Each such field multiplies the states, and the small scenarios have tried its values. */
	domain->clean = runner->generated && client->nr_calls > SMALL_CALLS;
	search->algorithm = system;
	search->live = system == runner->trial->algorithm ? runner->live : system_liveness(system);
	run_search(search);
	return search;
}

static void search_delete(struct runner *runner, struct run_search *search)
{
	run_search_free(search);
	free(search);
	runner->budget.bytes = MEMORY_BYTES;
}

/* A scenario that the specification itself can never finish breaks its protocol, as "unlock | lock" does. */
static bool breaks_protocol(struct runner *runner, const struct client *client)
{
	const struct system *spec = system_spec(runner->trial->algorithm);
	struct run_search *search;
	const char *error;
	bool breaks;

	if (!runner->generated || spec == runner->trial->algorithm)
		return false;
	search = search_new(runner, spec, client_parse(spec, client->text, &error));
	breaks = search->started && !search->finished && !search->cut_off && !runner->budget.spent;
	search_delete(runner, search);
	return breaks;
}

static void give_up(struct runner *runner)
{
	struct trial *trial = runner->trial;

	if (trial->quota && !runner->budget.expired && runner->past_small)
		trial->left_out++;
	else
		trial->unfinished++;
}

static void run_client(struct runner *runner, const struct client *client)
{
	struct trial *trial = runner->trial;
	struct run_search *search;

	if (breaks_protocol(runner, client))
		return;
	runner->domain.ints = FEW_INTS;
	search = search_new(runner, trial->algorithm, client);
	if (!search->started && !search->flaw && !runner->budget.spent) {
		search_delete(runner, search);
		runner->domain.ints = MANY_INTS;
		search = search_new(runner, trial->algorithm, client);
	}
	trial->states += search->states.count;
	trial->returns |= search->returns;
	trial->out_of_memory |= runner->budget.spent && runner->budget.spent != REASON_TIMEOUT;
	if (search->flaw)
		trial->schedule = model_schedule_of(search);
	else if (runner->budget.spent)
		give_up(runner);
	else if (search->cut_off)
		trial->cut_off++;
	else if (!search->started)
		trial->impossible++;
	else
		trial->explored++;
	search_delete(runner, search);
}

void trial_run(struct trial *trial)
{
	const struct check_options limits = { .timeout_ns = trial->timeout_ns,
					      .max_bytes = MEMORY_BYTES };
	struct runner runner = { trial, .domain = { .values = NR_VALUES, .ints = FEW_INTS },
				 .live = system_liveness(trial->algorithm),
				 .generated = !trial->clients.count };
	uint64_t left = trial->quota ?: BUDGET_NO_QUOTA;

	budget_init(&runner.budget, &limits, 0);
	add_records(&runner.domain, trial->algorithm);
	add_records(&runner.domain, system_spec(trial->algorithm));
	if (runner.generated)
		trial->clients = clients_generate(trial->algorithm, trial->samples);
	list_each(client, trial->clients) {
		const uint64_t share = trial->quota ? MIN(left, trial->quota / QUOTA_SHARES) : left;

		runner.past_small |= (*client)->nr_calls > SMALL_CALLS;
		if (!share || runner.budget.expired) {
			give_up(&runner);
			continue;
		}
		budget_renew(&runner.budget, share);
		run_client(&runner, *client);
		if (trial->schedule)
			return;
		left -= share - runner.budget.quota;
	}
}

const char *trial_doubt(const struct trial *trial)
{
	if (trial->unfinished)
		return arena_printf("the %s ran out in %u of %zu scenarios",
				    trial->out_of_memory ? "memory" : "time", trial->unfinished,
				    trial->clients.count);
	if (trial->cut_off)
		return arena_printf(
			"cut off in %u of %zu scenarios, for want of more objects or integers",
			trial->cut_off, trial->clients.count);
	if (trial->impossible && !trial->explored)
		return "no small instance satisfies the axioms and init";
	if (!trial->explored)
		return "no generated scenario could be finished";
	return trial->returns ? NULL : "no call ever returns";
}
