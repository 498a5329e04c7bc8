/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The reader of each format. All but read_edn() start with the first operation's line in
 * &reader.at. Each reads to the end, and returns 0 or a negative errno with the failure described.
 */
#ifndef LFBENCH_HISTORY_FORMATS_FORMATS_H
#define LFBENCH_HISTORY_FORMATS_FORMATS_H

#include "history/formats/reader.h"

/**
 * struct own_header - what the "# key: value" lines of our format have said so far
 * @stated_ops: the number of operations, if @has_count
 * @init: the initial value, if @has_init
 * @model: the model, if @has_model and the user has not chosen one
 * @contract: the contract, if @contract_line
 * @contract_line: the number of the "# contract:" line, or 0
 * @has_version: there was a "# lfbench history" line
 * @has_model: there was a "# model:" line
 * @has_count: there was an "# operations:" line
 * @has_init: there was an "# init:" line
 * @wants_end: a "# trailer:" line has promised an "# end" line
 * @has_end: there was one
 */
struct own_header {
	uint64_t stated_ops;
	uint64_t init;
	enum model_id model;
	struct contract contract;
	uint32_t contract_line;
	bool has_version;
	bool has_model;
	bool has_count;
	bool has_init;
	bool wants_end;
	bool has_end;
};

/* Takes in a comment, from after its '#'. */
__must_check int read_own_comment(struct reader *reader, struct own_header *header);
__must_check int read_own(struct reader *reader, struct own_header *header);

/* Refuses a history that belies its count or lacks its trailer. */
__must_check int check_count(const struct reader *reader, const struct own_header *header);

/* Gives the stated initial value, if any, to the history that has been read. */
__must_check int adopt_init(struct reader *reader, const struct own_header *header);

/* Warns if a comment that is about to be ignored looks like metadata. */
void note_near_miss(struct reader *reader, const char *comment);

/* Whether a word is how some language writes "no value", other than nil. */
bool is_null_word(const char *word, size_t len);

/* Makes "empty" of nil and of &reader.null_result, in a whole history that never inserts them. */
void settle_empty(struct reader *reader);

/* Takes in what follows "# contract:". */
__must_check int read_contract(struct reader *reader, struct own_header *header);

/* Gives the contract, if any, to the history that has been read, unless it does not suit it. */
__must_check int adopt_contract(struct reader *reader, const struct own_header *header);

__must_check int read_violin(struct reader *reader, struct own_header *header);

/* Whether a line is a word and three numbers, which identifies the format even with no header. */
bool starts_fastlin(const char *line);
__must_check int read_fastlin(struct reader *reader);

/* Whether @name is a data type of fastlin or fptlin. If so, sets @model, maybe to %MODEL_NONE. */
bool fastlin_type(const char *name, enum model_id *model);

/* Takes the one value of an operation whose kind is set, as fastlin and fptlin write it. */
__must_check int fastlin_value(struct reader *reader, struct op_record *record);

/* Whether the first operation, which starts with a digit, is fptlin's and not ours. */
bool starts_fptlin(const struct reader *reader);
__must_check int read_fptlin(struct reader *reader);

/* Whether the first line of a file that is not EDN is that of a Jepsen log. */
bool starts_jepsen_log(const char *line);
__must_check int read_jepsen_log(struct reader *reader);

/* Whether the unread text, from the start of a line, is EDN. */
bool starts_edn(const char *text);
__must_check int read_edn(struct reader *reader);

#endif /* LFBENCH_HISTORY_FORMATS_FORMATS_H */
