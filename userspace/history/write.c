// SPDX-License-Identifier: GPL-2.0
/* Prints histories and operations in our own format. */
#include "history/write.h"

#include <errno.h>
#include <inttypes.h>

typedef void value_writer(const struct texts *texts, uint64_t value, FILE *out);

static void show(const struct texts *texts, uint64_t value, FILE *out)
{
	char buf[VALUE_SHOW_SIZE];

	fputs(value_show(texts, value, buf), out);
}

static void write_action(const struct op_record *record, value_writer *write_value, FILE *out)
{
	const char *word = outcome_word(record->outcome);

	fputs(op_shapes[record->kind].name, out);
	for (uint32_t i = 0; i < record->nr_args; i++) {
		fputc(' ', out);
		if (record->kind == OP_TXN && i % TXN_ARGS == TXN_ACTION)
			fputs(record->args[i] == TXN_READ ? "read" : "write", out);
		else
			write_value(record->texts, record->args[i], out);
	}
	if (word) {
		fprintf(out, " -> %s", word);
	} else if (record->outcome == OUTCOME_VALUE) {
		fputs(" -> ", out);
		write_value(record->texts, record->result, out);
	}
	if (record->has_object) {
		fputs(" (key ", out);
		write_value(record->texts, record->object, out);
		fputc(')', out);
	}
}

void op_write_action(const struct op_record *record, FILE *out)
{
	write_action(record, show, out);
}

void op_write(const struct op_record *record, FILE *out)
{
	fprintf(out, "%" PRIu32 " %" PRIu64 " ", record->thread, record->call);
	if (record->outcome == OUTCOME_PENDING)
		fputs("- ", out);
	else
		fprintf(out, "%" PRIu64 " ", record->ret);
	write_action(record, value_write, out);
}

int history_write(const struct history *history, FILE *out)
{
	if (history->objects)
		return -ENOTSUP;
	errno = 0;
	fprintf(out, "# lfbench history %d\n# model: %s\n# operations: %" PRIu32 "\n",
		HISTORY_FORMAT_VERSION, model_name(history->model), history->nr_ops);
	if (history->init != model_default_init(history->model)) {
		fputs("# init: ", out);
		value_write(&history->texts, history->init, out);
		fputc('\n', out);
	}
	contract_write_header(&history->contract, out);
	fputs("# trailer: yes\n", out);
	for (uint32_t i = 0; i < history->nr_ops && !ferror(out); i++) {
		const struct op_record record = history_get(history, i);

		op_write(&record, out);
		fputc('\n', out);
	}
	fputs("# end\n", out);
	if (fflush(out) || ferror(out))
		return errno ? -errno : -EIO;
	return 0;
}
