// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "list", cmd_list, "show the structures that can be run" },
	{ "run", cmd_run, "measure structures in the kernel, and check them" },
	{ "check", cmd_check, "decide whether recorded histories are linearizable" },
	{}
};

static void usage(FILE *out)
{
	fputs("Usage: lfbench COMMAND [ARGUMENT]...\n"
	      "Measure concurrent data structures in the kernel and check their histories.\n\n",
	      out);
	for (const struct command *command = commands; command->name; command++)
		fprintf(out, "  %-8s%s\n", command->name, command->summary);
	fputs("\n'lfbench COMMAND --help' describes a command.\n"
	      "Exit codes: 0 fine, 1 a violation, 2 bad input or environment, 3 undecided.\n",
	      out);
}

static enum cli_exit dispatch(int argc, char **argv)
{
	if (!argc) {
		usage(stderr);
		return CLI_ERROR;
	}
	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h")) {
		usage(stdout);
		return CLI_OK;
	}
	for (const struct command *command = commands; command->name; command++) {
		if (!strcmp(argv[0], command->name))
			return command->run(argc, argv);
	}
	cli_error("unknown command '%s'; see 'lfbench --help'", argv[0]);
	return CLI_ERROR;
}

int main(int argc, char **argv)
{
	enum cli_exit status;

	/* A closed pipe or a file size limit is a write error to report and clean up after. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);

	status = dispatch(argc - 1, argv + 1);
	return cli_worst(status, cli_flush());
}
