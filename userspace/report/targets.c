// SPDX-License-Identifier: GPL-2.0
/* The list of targets, as a table and as JSON. */
#include "report/targets.h"

#include <string.h>

#include "explore/subject.h"
#include "prove/shipped.h"
#include "report/run_json.h"
#include "util/table.h"

/* Each kind is named after the command that gives it. */
struct evidence {
	bool check;
	bool explore;
	bool prove;
};

static bool is_in_library(const char *name)
{
	struct subject subject;

	for (unsigned int i = 0; library_program()->describe(i, &subject); i++)
		if (!strcmp(subject.name, name))
			return true;
	return false;
}

static struct evidence evidence_of(const struct target_info *target, bool from_source)
{
	const bool has_model = strcmp(target->model, "none");
	const bool ours = !from_source && is_in_library(target->name);

	return (struct evidence){ .check = has_model,
				  .explore = ours || (from_source && has_model),
				  .prove = ours && shipped_find(target->name) };
}

static void add_row(struct table *table, const struct target_info *target, struct evidence has)
{
	table_cell(table, "%s", target->name);
	table_cell(table, "%s", target->model);
	table_cell(table, "%s", target->progress);
	table_cell(table, "%s%s%s", has.check ? "check" : "-", has.explore ? ",explore" : "",
		   has.prove ? ",prove" : "");
	table_cell(table, "%s", target->description);
}

void targets_print(FILE *out, const struct target_list *targets, bool from_source)
{
	static const struct column columns[] = {
		{ "TARGET", COLUMN_LEFT, .gap = 0 },	   { "MODEL", COLUMN_LEFT, .gap = 2 },
		{ "PROGRESS", COLUMN_LEFT, .gap = 2 },	   { "EVIDENCE", COLUMN_LEFT, .gap = 2 },
		{ "DESCRIPTION", COLUMN_PLAIN, .gap = 2 }, {},
	};
	struct table table = { .columns = columns };

	for (size_t i = 0; i < targets->count; i++)
		add_row(&table, &targets->items[i], evidence_of(&targets->items[i], from_source));
	for (size_t i = 0; i < targets->nr_absent; i++)
		add_row(&table, &targets->absent[i], (struct evidence){});
	table_flush(&table, out);
}

void targets_print_json(FILE *out, const struct target_list *targets, bool from_source)
{
	for (size_t i = 0; i < targets->count; i++) {
		const struct target_info *target = &targets->items[i];
		const struct evidence has = evidence_of(target, from_source);

		print_json_line(out,
				json_pack("{ss ss ss ss s{sb sb sb}}", "name", target->name,
					  "model", target->model, "progress", target->progress,
					  "description", target->description, "evidence", "check",
					  has.check, "explore", has.explore, "prove", has.prove));
	}
}
