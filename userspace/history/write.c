// SPDX-License-Identifier: GPL-2.0
#include "history/write.h"

#include <errno.h>
#include <inttypes.h>

void op_write_action(const struct op_record *record, FILE *out)
{
	const char *word = outcome_word(record->outcome);

	fputs(op_shapes[record->kind].name, out);
	for (uint32_t i = 0; i < record->nr_args; i++)
		fprintf(out, " %" PRIu64, record->args[i]);
	if (word)
		fprintf(out, " -> %s", word);
	else if (record->outcome == OUTCOME_VALUE)
		fprintf(out, " -> %" PRIu64, record->result);
}

void op_write(const struct op_record *record, FILE *out)
{
	fprintf(out, "%" PRIu32 " %" PRIu64 " ", record->thread, record->call);
	if (record->outcome == OUTCOME_PENDING)
		fputs("- ", out);
	else
		fprintf(out, "%" PRIu64 " ", record->ret);
	op_write_action(record, out);
}

int history_write(const struct history *history, FILE *out)
{
	errno = 0;
	fprintf(out, "# lfbench history %d\n# model: %s\n# operations: %" PRIu32 "\n",
		HISTORY_FORMAT_VERSION, model_name(history->model), history->nr_ops);
	for (uint32_t i = 0; i < history->nr_ops && !ferror(out); i++) {
		const struct op_record record = history_get(history, i);

		op_write(&record, out);
		fputc('\n', out);
	}
	if (fflush(out) || ferror(out))
		return errno ? -errno : -EIO;
	return 0;
}
