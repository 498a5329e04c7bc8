// SPDX-License-Identifier: GPL-2.0
/* Says which models a contract suits, and prints it. */
#include "history/contract.h"

#include <inttypes.h>

const char *const spurious_names[NR_SPURIOUS] = { "empty", "full", "trylock" };

const char *contract_misfit(const struct contract *contract, enum model_id model)
{
	const bool holds_values = model_is_container(model);
	const bool has_roles = holds_values || model == MODEL_SNAPSHOT;

	if (contract->producers && !has_roles)
		return "producers";
	if (contract->consumers && !has_roles)
		return "consumers";
	if (contract->capacity && !holds_values)
		return "capacity";
	if (contract->items && model != MODEL_POOL)
		return "items";
	if (contract->spurious & SPURIOUS_EMPTY && !holds_values)
		return "spurious=empty";
	if (contract->spurious & SPURIOUS_FULL && !holds_values)
		return "spurious=full";
	if (contract->spurious & SPURIOUS_TRYLOCK && model != MODEL_MUTEX && model != MODEL_RWLOCK)
		return "spurious=trylock";
	if (contract->least_first && model != MODEL_PRIORITY_QUEUE)
		return "order";
	return contract->batch && !holds_values ? "batch" : NULL;
}

static size_t show_number(char *buf, size_t len, const char *name, uint64_t number)
{
	if (!number)
		return len;
	return len + snprintf(buf + len, CONTRACT_SHOW_SIZE - len, "%s%s=%" PRIu64, len ? " " : "",
			      name, number);
}

static size_t show_flag(char *buf, size_t len, const char *text, bool set)
{
	if (!set)
		return len;
	return len + snprintf(buf + len, CONTRACT_SHOW_SIZE - len, "%s%s", len ? " " : "", text);
}

const char *contract_show(const struct contract *contract, char buf[CONTRACT_SHOW_SIZE])
{
	const char *before;
	size_t len = 0;

	buf[0] = '\0';
	len = show_number(buf, len, "producers", contract->producers);
	len = show_number(buf, len, "consumers", contract->consumers);
	len = show_number(buf, len, "capacity", contract->capacity);
	len = show_number(buf, len, "items", contract->items);
	before = len ? " spurious=" : "spurious=";
	for (unsigned int bit = 0; bit < NR_SPURIOUS; bit++) {
		if (!(contract->spurious >> bit & 1))
			continue;
		len += snprintf(buf + len, CONTRACT_SHOW_SIZE - len, "%s%s", before,
				spurious_names[bit]);
		before = ",";
	}
	len = show_number(buf, len, "batch", contract->batch);
	len = show_flag(buf, len, "order=min", contract->least_first);
	show_flag(buf, len, "ties=ordered", contract->ordered_ties);
	return buf;
}

void contract_write_header(const struct contract *contract, FILE *out)
{
	char text[CONTRACT_SHOW_SIZE];

	if (!contract_is_empty(contract))
		fprintf(out, "# contract: %s\n", contract_show(contract, text));
}
