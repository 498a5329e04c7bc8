/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the entries of a Jepsen history mean, whether they were EDN, JSON or lines of a log.
 *
 * jepsen.independent wraps every value as [KEY VALUE], and nothing marks such a pair. So the
 * entries are read both with keys and without, and a reading ends at the first entry that does not
 * fit it. That is nearly always one of the first few.
 */
#ifndef LFBENCH_HISTORY_FORMATS_JEPSEN_H
#define LFBENCH_HISTORY_FORMATS_JEPSEN_H

#include "history/formats/jepsen_reading.h"

/**
 * struct jepsen - the state of the reader
 * @reader: the input and output
 * @edn: the parser
 * @plain: the reading in which a value is just a value
 * @keyed: the reading in which it is [KEY VALUE]
 * @next_index: the least :index that the next entry may have
 */
struct jepsen {
	struct reader *reader;
	struct edn edn;
	struct reading plain;
	struct reading keyed;
	uint64_t next_index;
};

/**
 * jepsen_read() - read a history
 * @reader: the input and output
 * @one_line: as for &edn.one_line
 * @read_entries: passes every entry to jepsen_add()
 *
 * Return: 0, or a negative errno with the failure described.
 */
__must_check int jepsen_read(struct reader *reader, bool one_line,
			     int (*read_entries)(struct jepsen *jepsen));

/* Takes in the next entry. Returns as jepsen_read() does. */
__must_check int jepsen_add(struct jepsen *jepsen, const struct jepsen_entry *entry);

/* As reader_whole_result(), for the operations so far. */
__must_check int jepsen_whole_result(struct jepsen *jepsen, const char *word);

#endif /* LFBENCH_HISTORY_FORMATS_JEPSEN_H */
