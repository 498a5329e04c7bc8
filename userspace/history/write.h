/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a history in the format of docs/reference/histories.md. */
#ifndef LFBENCH_HISTORY_WRITE_H
#define LFBENCH_HISTORY_WRITE_H

#include <stdio.h>

#include "history/history.h"

/**
 * history_write() - write a whole history with its header, and flush the stream
 * @history: the history
 * @out: the stream
 *
 * Return: 0; -ENOTSUP for independent objects, which our format lacks; or another negative errno.
 */
__must_check int history_write(const struct history *history, FILE *out);

/**
 * op_write() - write an operation as a line of a history, without the newline
 * @record: the operation
 * @out: the stream, whose error flag the caller checks
 */
void op_write(const struct op_record *record, FILE *out);

/**
 * op_write_action() - print the name, arguments and result, such as "read 3 -> 7"
 * @record: the operation
 * @out: the stream, whose error flag the caller checks
 */
void op_write_action(const struct op_record *record, FILE *out);

#endif /* LFBENCH_HISTORY_WRITE_H */
