// SPDX-License-Identifier: GPL-2.0
/* lfbench list: shows the targets of a back end, or those that source files register. */
#include "cli/cli.h"
#include "cli/connection.h"
#include "report/targets.h"

enum cli_exit cmd_list(const struct options *given)
{
	struct target_list targets __cleanup(target_list_free) = {};
	const struct target_list *shown = given->nr_operands ? connection_own_targets() : &targets;
	struct options options = *given;
	bool listed;

	for (int i = 0; i < given->nr_operands; i++) {
		if (is_source_file(given->operands[i]))
			continue;
		log_error("list takes no arguments but source files, and was given '%s'",
			  given->operands[i]);
		return CLI_ERROR;
	}
	listed = connection_open(&options, &targets);
	if (listed && options.json) {
		targets_print_json(stdout, shown, given->nr_operands);
		/* A script takes each object for a target that it can run. */
		for (size_t i = 0; i < shown->nr_absent; i++)
			log_note("%s is absent: %s", shown->absent[i].name,
				 shown->absent[i].description);
	} else if (listed) {
		targets_print(stdout, shown, given->nr_operands);
	}
	connection_close();
	return listed ? CLI_OK : CLI_ERROR;
}
