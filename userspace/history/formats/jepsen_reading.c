// SPDX-License-Identifier: GPL-2.0
/* Turns Jepsen's invocations and completions into operations. */
#include "history/formats/jepsen_reading.h"

#include "history/formats/edn_value.h"

/* The bits of &call.flags. */
enum {
	SAID_VALUE = 1 << 0,   /* there was a :value, if only nil */
	SAID_NOTHING = 1 << 1, /* it was nil or absent */
	SAID_RESULT = 1 << 2,  /* &op_record.result is what the completion must repeat */
	IS_DRAIN = 1 << 3,
};

/**
 * struct draft - what one entry says of an operation
 * @record: the operation
 * @value: its value without the keys, or NULL
 * @flags: as for &call.flags
 * @args: its arguments
 */
struct draft {
	struct op_record record;
	const struct edn_form *value;
	unsigned int flags;
	uint64_t args[HISTORY_MAX_ARGS];
};

bool jepsen_number(const struct edn_form *form, uint64_t *number)
{
	if (!form || form->type != EDN_ATOM)
		return false;
	*number = 0;
	for (uint32_t i = 0; i < form->len; i++) {
		if (!is_digit(form->text[i]) || *number >= UINT64_MAX / 10)
			return false;
		*number = *number * 10 + (form->text[i] - '0');
	}
	return true;
}

int jepsen_expected(const struct reader *reader, const char *what, const struct edn_form *form)
{
	if (!form)
		return reader_refuse(reader, "expected %s, but the entry has none", what);
	return reader_refuse(reader, "expected %s, not '%.*s'", what, quote_length(form->len),
			     form->text);
}

static bool is_atom(const struct edn_form *form, const char *lower)
{
	return form && form->type == EDN_ATOM && equals_nocase(form->text, form->len, lower);
}

static bool is_nothing(const struct edn_form *form)
{
	return !form || is_atom(form, "nil");
}

static bool is_boolean(const struct edn_form *form)
{
	return is_atom(form, "true") || is_atom(form, "false");
}

static bool is_tuple(const struct edn_form *form, uint32_t count)
{
	return form && form->type == EDN_SEQUENCE && form->count == count;
}

static const struct edn_form *second(const struct edn_form *tuple)
{
	return edn_next(edn_first(tuple));
}

static bool is_read(const struct edn_form *action)
{
	return jepsen_is(action, "read") || jepsen_is(action, "r");
}

static bool is_write(const struct edn_form *action)
{
	return jepsen_is(action, "write") || jepsen_is(action, "w");
}

static bool is_steps(const struct edn_form *form)
{
	return form && form->type == EDN_SEQUENCE && form->count && is_tuple(edn_first(form), 3) &&
	       (is_read(form + 2) || is_write(form + 2) || jepsen_is(form + 2, "append"));
}

static bool is_lock(const struct op_shape *shape)
{
	return shape->model == MODEL_MUTEX || shape->model == MODEL_RWLOCK;
}

static int value_of(struct reading *reading, const struct edn_form *form, uint64_t *value)
{
	*value = VALUE_NIL;
	return form ? edn_value(&reading->reader, form, value) : 0;
}

/* The kv model appends to its values, so there a string is no more than its bytes. */
static int text_of(struct reading *reading, const struct edn_form *form, uint64_t *value)
{
	if (form && form->type == EDN_STRING)
		return reader_text(&reading->reader, form->text, form->len, value);
	return value_of(reading, form, value) ?: reader_stringify(&reading->reader, value);
}

static int add_argument(struct reading *reading, struct draft *draft, const struct edn_form *form)
{
	return value_of(reading, form, &draft->args[draft->record.nr_args++]);
}

static int add_step(struct reading *reading, struct draft *draft, enum txn_action action,
		    const struct edn_form *key, const struct edn_form *value)
{
	int err;

	if (draft->record.nr_args == HISTORY_MAX_ARGS)
		return reader_refuse(&reading->reader, "a transaction has more than %d steps",
				     HISTORY_MAX_ARGS / TXN_ARGS);
	draft->args[draft->record.nr_args++] = action;
	err = add_argument(reading, draft, key) ?: add_argument(reading, draft, value);
	if (!err && action == TXN_WRITE && is_nothing(value))
		reading->nil_is_held = true;
	return err;
}

/* A step that reports what it read, which a cas does not: it reads the value that it was given. */
#define TXN_REPORT (TXN_WRITE + 1)

static int parse_steps(struct reading *reading, struct draft *draft)
{
	const struct edn_form *steps = draft->value;
	const struct reader *reader = &reading->reader;
	int err = 0;

	if (steps->type != EDN_SEQUENCE)
		return jepsen_expected(reader, "a list of steps", steps);
	for (const struct edn_form *step = edn_first(steps); !err && step < edn_next(steps);
	     step = edn_next(step)) {
		const struct edn_form *action = edn_first(step);

		if (!is_tuple(step, 3))
			return jepsen_expected(reader, "[:read KEY VALUE] or [:write KEY VALUE]",
					       step);
		if (!is_read(action) && !is_write(action))
			return jepsen_expected(reader, ":read or :write", action);
		err = add_step(reading, draft, is_read(action) ? TXN_REPORT : TXN_WRITE,
			       second(step), edn_next(second(step)));
	}
	return err;
}

/* In a model with keys of its own, the key is under :key, or else the value is [KEY VALUE]. */
static int split_key(struct reading *reading, struct draft *draft, const struct edn_form **key)
{
	if (*key)
		return 0;
	if (!is_tuple(draft->value, 2))
		return jepsen_expected(&reading->reader, "a :key, or the :value [KEY VALUE]",
				       draft->value);
	*key = edn_first(draft->value);
	draft->value = second(draft->value);
	return 0;
}

static int set_object(struct reading *reading, struct draft *draft, const struct edn_form *key)
{
	struct op_record *record = &draft->record;
	uint64_t object;
	const int err = value_of(reading, key, &object);

	if (err)
		return err;
	if (record->has_object && record->object != object)
		return jepsen_expected(&reading->reader, "the :key to be that of the :value", key);
	record->has_object = true;
	record->object = object;
	return 0;
}

/* A read, write or cas of one register among several is a short transaction. */
static int parse_txn(struct reading *reading, struct draft *draft, const struct edn_form *f,
		     const struct edn_form *key)
{
	int err;

	if (!f || jepsen_is(f, "txn") || is_steps(draft->value)) {
		err = key ? set_object(reading, draft, key) : 0;
		return err || is_nothing(draft->value) ? err : parse_steps(reading, draft);
	}
	if (!key && is_nothing(draft->value))
		return 0;
	err = split_key(reading, draft, &key);
	if (err)
		return err;
	if (!jepsen_is(f, "cas"))
		return add_step(reading, draft, is_read(f) ? TXN_REPORT : TXN_WRITE, key,
				draft->value);
	if (!is_tuple(draft->value, 2))
		return jepsen_expected(&reading->reader, "[OLD NEW]", draft->value);
	err = add_step(reading, draft, TXN_READ, key, edn_first(draft->value));
	return err ? err : add_step(reading, draft, TXN_WRITE, key, second(draft->value));
}

static int parse_kv(struct reading *reading, struct draft *draft, const struct edn_form *key)
{
	int err;

	if (!key && is_nothing(draft->value))
		return 0;
	err = split_key(reading, draft, &key) ?: add_argument(reading, draft, key);
	if (err || draft->record.kind == OP_KV_GET)
		return err;
	return text_of(reading, draft->value, &draft->args[draft->record.nr_args++]);
}

static int parse_arguments(struct reading *reading, struct draft *draft,
			   const struct jepsen_entry *entry, enum entry_type type)
{
	const struct op_shape *shape = &op_shapes[draft->record.kind];
	const struct edn_form *key = is_nothing(entry->key) ? NULL : entry->key;
	const struct edn_form *value = draft->value;
	int err;

	if (shape->model == MODEL_MULTI_REGISTER)
		return parse_txn(reading, draft, entry->f, key);
	if (shape->model == MODEL_KV)
		return parse_kv(reading, draft, key);
	err = key ? set_object(reading, draft, key) : 0;
	if (err || !shape->nr_args)
		return err;
	if (shape->nr_args == 1)
		return add_argument(reading, draft, value);
	if (is_nothing(value) || (type == ENTRY_OK && is_boolean(value)))
		return 0;
	if (!is_tuple(value, 2))
		return jepsen_expected(&reading->reader, "[OLD NEW]", value);
	err = add_argument(reading, draft, edn_first(value));
	return err ? err : add_argument(reading, draft, second(value));
}

/* Takes the key off [KEY VALUE]. A lock has no value of its own, so it may be just the key. */
static int unwrap(struct reading *reading, struct draft *draft)
{
	const struct edn_form *value = draft->value;
	const struct edn_form *key = value;

	if (is_nothing(value))
		return 0;
	if (is_tuple(value, 2)) {
		key = edn_first(value);
		draft->value = second(value);
	} else if (!is_lock(&op_shapes[draft->record.kind])) {
		return jepsen_expected(&reading->reader, "[KEY VALUE], as the history has keys",
				       value);
	} else if (is_boolean(value)) {
		return 0;
	} else {
		draft->value = NULL;
	}
	if (draft->record.kind == OP_REGISTER_CAS && key->type != EDN_SEQUENCE && !is_nothing(key))
		reading->keyed_cas = true;
	return set_object(reading, draft, key);
}

static int infer_model(struct reading *reading, const struct jepsen_entry *entry)
{
	const struct edn_form *value = entry->value;
	struct reader *reader = &reading->reader;
	enum model_id model;
	const char *name;
	size_t len;
	int err;

	if (is_steps(value) || (is_tuple(value, 2) && is_steps(second(value)))) {
		err = reader_set_model(reader, MODEL_MULTI_REGISTER);
	} else if (!entry->f) {
		return jepsen_expected(reader, "an :f", NULL);
	} else if (jepsen_is(entry->f, "drain")) {
		err = reader_set_model(reader, reader->hint ?: MODEL_QUEUE);
	} else {
		name = jepsen_name(entry->f, &len);
		err = reader_infer_model(reader, name, len);
	}
	model = reader->history->model;
	if (!err && (model == MODEL_WORDS || model == MODEL_SET || model == MODEL_MULTISET ||
		     model == MODEL_MAP))
		return reader_refuse(reader, "Jepsen's formats have no %s model",
				     model_name(model));
	reading->nil_is_held = reader->history->init == VALUE_NIL;
	return err;
}

static int parse_kind(struct reading *reading, const struct edn_form *f, struct draft *draft)
{
	const enum model_id model = reading->history.model;
	const char *name;
	size_t len;

	/* Elle's histories often leave out ":f :txn". */
	draft->record.kind = OP_TXN;
	if (!f)
		return model == MODEL_MULTI_REGISTER
			       ? 0
			       : jepsen_expected(&reading->reader, "an :f", NULL);
	name = jepsen_name(f, &len);
	if (model == MODEL_MULTI_REGISTER && model_of_method(name, len) == MODEL_REGISTER)
		return 0;
	if (model == MODEL_REGISTER && jepsen_is(f, "txn"))
		return reader_refuse(&reading->reader, "a :txn needs --model multi-register");
	if (model_is_container(model) && jepsen_is(f, "drain")) {
		draft->flags = IS_DRAIN;
		name = model == MODEL_POOL ? "get" : "pop";
		len = strlen(name);
	}
	return reader_method(&reading->reader, name, len, &draft->record.kind);
}

static int parse_value(struct reading *reading, struct draft *draft,
		       const struct jepsen_entry *entry, enum entry_type type)
{
	int err;

	draft->value = entry->value;
	err = reading->keyed ? unwrap(reading, draft) : 0;
	if (!err)
		err = parse_arguments(reading, draft, entry, type);
	draft->flags |= (entry->value ? SAID_VALUE : 0) |
			(is_nothing(draft->value) ? SAID_NOTHING : 0);
	return err;
}

static void start_draft(struct draft *draft, const struct jepsen_entry *entry)
{
	draft->record = (struct op_record){
		.outcome = OUTCOME_PENDING,
		.args = draft->args,
		.line = entry->line,
	};
	draft->value = NULL;
	draft->flags = 0;
}

/*
 * An operation with no argument has no use for the value of its invocation. It may be a copy of
 * the result. Anything else, such as a key, must not vanish unexplained.
 */
static int note_spare_value(struct reading *reading, struct draft *draft)
{
	const struct op_shape *shape = &op_shapes[draft->record.kind];
	const enum read_keys told = reading->reader.options.independent;
	const struct edn_form *value = draft->value;

	if (is_nothing(value) || (shape->nr_args && draft->record.kind != OP_KV_GET) ||
	    told == READ_KEYS_NO || (is_lock(shape) && reading->keyed))
		return 0;
	if (is_tuple(value, 2) && is_nothing(second(value)))
		return reader_refuse(&reading->reader,
				     "'%.*s' names a key, but not every value is [KEY VALUE]",
				     quote_length(value->len), value->text);
	draft->flags |= SAID_RESULT;
	if (shape->model == MODEL_KV)
		return text_of(reading, value, &draft->record.result);
	return value_of(reading, value, &draft->record.result);
}

static int invoke(struct reading *reading, const struct jepsen_entry *entry, uint32_t process)
{
	struct call *call = calls_find(&reading->calls, process);
	struct reader *reader = &reading->reader;
	struct draft draft;
	int err = 0;

	if (call)
		return reader_refuse(reader, "process %u invokes again, with line %u still open",
				     process, call->record.line);
	start_draft(&draft, entry);
	draft.record.thread = process;
	draft.record.call = reading->now;
	if (reading->history.model == MODEL_NONE)
		err = infer_model(reading, entry);
	err = err ?: parse_kind(reading, entry->f, &draft);
	err = err ?: parse_value(reading, &draft, entry, ENTRY_INVOKE);
	err = err ?: note_spare_value(reading, &draft);
	if (!err && reading->keyed && draft.flags & IS_DRAIN && !draft.record.has_object)
		err = jepsen_expected(reader, "[KEY nil], as the history has keys", entry->value);
	err = err ?: calls_open(&reading->calls, reader, process, &draft.record);
	if (err)
		return err;
	call = TAILQ_LAST(&reading->calls.in_order, call_list);
	call->flags = draft.flags;
	call->floor = reading->latest_time;
	if (!jepsen_number(entry->time, &call->time))
		call->time = 0;
	return 0;
}

/*
 * Knossos takes a read of nil for one with an unknown result. So do we, unless a register can hold
 * nil. A transaction that never returned has reported nothing.
 */
static void drop_unknown_reads(const struct reading *reading, struct op_record *record,
			       uint64_t *kept)
{
	const uint64_t *end = record->args + record->nr_args;

	record->nr_args = 0;
	for (const uint64_t *step = record->args; step < end; step += TXN_ARGS) {
		const bool reports = step[TXN_ACTION] == TXN_REPORT;

		if (reports && (record->outcome == OUTCOME_PENDING ||
				(step[TXN_VALUE] == VALUE_NIL && !reading->nil_is_held)))
			continue;
		memcpy(kept + record->nr_args, step, TXN_ARGS * sizeof(*step));
		if (reports)
			kept[record->nr_args + TXN_ACTION] = TXN_READ;
		record->nr_args += TXN_ARGS;
	}
	record->args = kept;
}

/* An operation that changed nothing and saw nothing says nothing, and is left out. */
static int add(struct reading *reading, struct op_record record)
{
	const struct history *history = &reading->history;
	const bool reads = record.kind == OP_REGISTER_READ || record.kind == OP_KV_GET;
	uint64_t steps[HISTORY_MAX_ARGS];

	if (record.kind == OP_TXN)
		drop_unknown_reads(reading, &record, steps);
	if ((reads && record.outcome == OUTCOME_PENDING) ||
	    (record.kind == OP_TXN && !record.nr_args))
		return 0;
	if (reading->keyed && !record.has_object)
		return reader_refuse(
			&reading->reader,
			"the operation of line %u has no key, but the history has keys",
			record.line);
	if (history->nr_ops && record.has_object != !!history->objects)
		return reader_refuse(&reading->reader,
				     "only one of the operations of lines %u and %u has a :key",
				     (uint32_t)history->ops[0].line, record.line);
	/* These may turn out to mean "empty" or "unknown". */
	if (record.outcome == OUTCOME_VALUE && value_is_reserved(record.result) &&
	    (op_shapes[record.kind].outcomes & 1U << OUTCOME_EMPTY ||
	     (record.kind == OP_REGISTER_READ && history->init != VALUE_NIL)))
		reading->unsettled = true;
	return reader_add(&reading->reader, &record);
}

static int refuse_no_value(const struct reading *reading, uint32_t line)
{
	return reader_refuse(&reading->reader, "the operation of line %u has no :value", line);
}

static int add_pending(struct reading *reading, const struct op_record *record, unsigned int flags)
{
	struct history *history = &reading->history;
	const struct op_shape *shape = &op_shapes[record->kind];
	int err;

	if (shape->nr_args && record->kind != OP_KV_GET && flags & SAID_NOTHING &&
	    !(record->kind == OP_TXN && record->nr_args && record->args[0] == TXN_REPORT)) {
		if (!(flags & SAID_VALUE) || (!record->nr_args && record->kind != OP_TXN))
			return refuse_no_value(reading, record->line);
		reading->unknown_line = record->line;
	}
	err = add(reading, *record);
	if (!err && flags & IS_DRAIN) {
		history->ops[history->nr_ops - 1].value = OPEN_DRAIN;
		reading->unsettled = true;
	}
	return err;
}

/* The values of a list are one batch. Those of a set have no order, so each gets its own return. */
static int add_drained(struct reading *reading, struct op_record *record,
		       const struct edn_form *values)
{
	struct contract *contract = &reading->history.contract;
	int err = 0;

	if (is_nothing(values))
		return 0;
	if (values->type != EDN_SEQUENCE && values->type != EDN_SET)
		return jepsen_expected(&reading->reader, "a list of the drained values", values);
	if (values->type == EDN_SEQUENCE && values->count > 1 && values->count > contract->batch)
		contract->batch = values->count;
	record->outcome = OUTCOME_VALUE;
	for (const struct edn_form *value = edn_first(values); !err && value < edn_next(values);
	     value = edn_next(value)) {
		record->ret = values->type == EDN_SET ? ++reading->now : reading->now;
		err = value_of(reading, value, &record->result) ?: add(reading, *record);
	}
	return err;
}

static int contradiction(const struct reading *reading, const struct call *call, const char *what)
{
	return reader_refuse(&reading->reader, "the %s contradicts that of the :invoke on line %u",
			     what, call->record.line);
}

/* Whether the completion may give argument @i a value that the invocation did not have. */
static bool is_open_argument(const struct call *call, uint32_t i)
{
	const struct op_record *record = &call->record;

	if (record->kind == OP_TXN)
		return i % TXN_ARGS == TXN_VALUE &&
		       (record->args[i - TXN_VALUE] == TXN_REPORT ||
			(record->args[i - TXN_VALUE] == TXN_WRITE && record->args[i] == VALUE_NIL));
	return call->flags & SAID_NOTHING && record->kind != OP_KV_GET && i == record->nr_args - 1;
}

/* Makes @draft the whole operation, from what its completion says and what @call does. */
static int merge(struct reading *reading, struct draft *draft, const struct call *call)
{
	const struct op_record said = draft->record;
	const struct op_record *asked = &call->record;
	struct op_record *record = &draft->record;
	const bool takes_value = op_shapes[said.kind].nr_args && said.kind != OP_KV_GET;
	/* A completion need not repeat the argument, which is the last. */
	const bool silent = takes_value && said.kind != OP_TXN && draft->flags & SAID_NOTHING;

	if (said.has_object && asked->has_object && said.object != asked->object)
		return contradiction(reading, call, "key");
	if (said.nr_args && asked->nr_args && said.nr_args != asked->nr_args)
		return contradiction(reading, call, ":value");
	for (uint32_t i = 0; asked->nr_args && i + silent < said.nr_args; i++) {
		if (said.args[i] != asked->args[i] && !is_open_argument(call, i))
			return contradiction(reading, call, ":value");
	}
	*record = *asked;
	if (said.has_object) {
		record->has_object = true;
		record->object = said.object;
	}
	if (said.nr_args && (!silent || !asked->nr_args)) {
		record->args = said.args;
		record->nr_args = said.nr_args;
		reading->late_values |= takes_value && !silent && call->flags & SAID_NOTHING &&
					said.args[0] !=
						(said.kind == OP_TXN ? TXN_REPORT : VALUE_NIL);
	}
	if (takes_value && !((draft->flags | call->flags) & SAID_VALUE))
		return refuse_no_value(reading, asked->line);
	return 0;
}

static int parse_result(struct reading *reading, struct draft *draft, const struct call *call)
{
	struct op_record *record = &draft->record;
	const struct op_shape *shape = &op_shapes[record->kind];
	const bool has_result = shape->outcomes & 1U << OUTCOME_VALUE;
	const bool says_false = is_atom(draft->value, "false");
	int err = 0;

	if ((has_result || record->kind == OP_TXN) && !(draft->flags & SAID_VALUE))
		return jepsen_expected(&reading->reader, "a :value", NULL);
	if (record->kind == OP_TXN && record->args == call->args && record->nr_args)
		return jepsen_expected(&reading->reader, "the steps of the :invoke", draft->value);
	if (has_result && shape->model == MODEL_KV)
		err = text_of(reading, draft->value, &record->result);
	else if (has_result || (call->flags & SAID_RESULT && !is_nothing(draft->value) &&
				!is_boolean(draft->value)))
		err = value_of(reading, draft->value, &record->result);
	if (!err && call->flags & SAID_RESULT && record->result != call->record.result)
		return contradiction(reading, call, ":value");

	if (has_result)
		record->outcome = OUTCOME_VALUE;
	else if (shape->outcomes & 1U << OUTCOME_TRUE)
		record->outcome = says_false ? OUTCOME_FALSE : OUTCOME_TRUE;
	else if (is_lock(shape) && says_false)
		return reader_refuse(&reading->reader, "an :ok has the :value false; use :fail");
	else
		record->outcome = OUTCOME_DONE;
	return err;
}

static int succeed(struct reading *reading, struct draft *draft, const struct jepsen_entry *entry,
		   const struct call *call)
{
	int err = parse_value(reading, draft, entry, ENTRY_OK) ?: merge(reading, draft, call);
	uint64_t time;

	if (err)
		return err;
	/* Jepsen reads its clock a little before it records an entry, but never this long before. */
	if (jepsen_number(entry->time, &time) && time < call->floor)
		return reader_refuse(&reading->reader,
				     "by its :time this ended before an operation above it began, "
				     "but the entries must be in order of time");
	if (call->time > reading->latest_time)
		reading->latest_time = call->time;

	draft->record.ret = reading->now;
	if (!(call->flags & IS_DRAIN))
		return parse_result(reading, draft, call) ?: add(reading, draft->record);
	if (!entry->value)
		return jepsen_expected(&reading->reader, "a :value", NULL);
	err = add_drained(reading, &draft->record, draft->value);
	draft->record.outcome = OUTCOME_EMPTY;
	return err ? err : add(reading, draft->record);
}

/* Clients put errors in the value of an :info or a :fail, such as :timed-out or [:no-node "n1"]. */
static bool is_data(const struct edn_form *form)
{
	while (form && form->type == EDN_SEQUENCE && form->count) {
		if (form->count == 2 && *second(form)->text == ':')
			return false;
		form = edn_first(form);
	}
	return form && (form->type == EDN_SET || (form->type == EDN_ATOM && is_digit(*form->text)));
}

static bool is_filled_list(const struct edn_form *form)
{
	return form && (form->type == EDN_SEQUENCE || form->type == EDN_SET) && form->count;
}

/* A drain that did not succeed may still list the values that it had received. */
static int end_drain(struct reading *reading, const struct jepsen_entry *entry,
		     enum entry_type type, const struct call *call)
{
	const struct edn_form *values = entry->value;
	struct op_record record = call->record;
	int err = 0;

	if (reading->keyed)
		values = is_tuple(values, 2) ? second(values) : NULL;
	if (is_filled_list(values) && *edn_first(values)->text != ':') {
		if (type == ENTRY_FAIL)
			return reader_refuse(&reading->reader,
					     "a :drain that took values cannot :fail; use :info");
		err = add_drained(reading, &record, values);
	}
	return err || type == ENTRY_FAIL ? err : add_pending(reading, &call->record, call->flags);
}

static int give_up(struct reading *reading, struct draft *draft, const struct jepsen_entry *entry,
		   const struct call *call)
{
	const struct edn_form *value = entry->value;
	const enum op_kind kind = call->record.kind;
	int err;

	if ((reading->keyed || op_shapes[kind].model == MODEL_KV) && is_tuple(value, 2))
		value = second(value);
	if (kind == OP_TXN || !op_shapes[kind].nr_args || !is_data(value))
		return add_pending(reading, &call->record, call->flags);
	err = parse_value(reading, draft, entry, ENTRY_INFO) ?: merge(reading, draft, call);
	return err
		       ?: add_pending(reading, &draft->record,
				      SAID_VALUE | (draft->flags & call->flags));
}

/* Tests log notes of their own as :info, so only the name of an operation makes it a fault. */
static int complete_nothing(const struct reading *reading, const struct edn_form *f,
			    enum entry_type type, uint32_t process)
{
	size_t len = 0;
	const char *name = f ? jepsen_name(f, &len) : "";

	if (type == ENTRY_INFO && f && !model_of_method(name, len) && !jepsen_is(f, "drain"))
		return 0;
	return reader_refuse(&reading->reader, "process %u completes what it did not invoke",
			     process);
}

static const char *kind_name(enum op_kind kind, unsigned int flags)
{
	return flags & IS_DRAIN ? "drain" : op_shapes[kind].name;
}

static int complete(struct reading *reading, const struct jepsen_entry *entry, enum entry_type type,
		    uint32_t process)
{
	struct call *call = calls_find(&reading->calls, process);
	struct draft draft;
	int err;

	if (!call)
		return complete_nothing(reading, entry->f, type, process);
	start_draft(&draft, entry);
	err = parse_kind(reading, entry->f, &draft);
	if (err)
		return err;
	if (draft.record.kind != call->record.kind || (draft.flags ^ call->flags) & IS_DRAIN)
		return reader_refuse(&reading->reader, "process %u invoked %s on line %u, not %s",
				     process, kind_name(call->record.kind, call->flags),
				     call->record.line, kind_name(draft.record.kind, draft.flags));
	if (type == ENTRY_OK)
		err = succeed(reading, &draft, entry, call);
	else if (call->flags & IS_DRAIN)
		err = end_drain(reading, entry, type, call);
	else if (type == ENTRY_INFO)
		err = give_up(reading, &draft, entry, call);
	calls_close(&reading->calls, call);
	return err;
}

int reading_add(struct reading *reading, const struct jepsen_entry *entry, enum entry_type type,
		uint32_t process)
{
	reading->now++;
	if (type == ENTRY_INVOKE)
		return invoke(reading, entry, process);
	return complete(reading, entry, type, process);
}

int reading_finish(struct reading *reading)
{
	const struct call *call;

	TAILQ_FOREACH(call, &reading->calls.in_order, link)
	{
		const int err = add_pending(reading, &call->record, call->flags);

		if (err)
			return err;
	}
	if (reading->history.model == MODEL_NONE)
		return reader_refuse(&reading->reader, "the history has no operations");
	if (reading->late_values && reading->unknown_line)
		return reader_refuse(&reading->reader,
				     "values come only with the :ok here, so that of line %u, "
				     "which has no :ok, is unknown",
				     reading->unknown_line);
	return reading->unsettled ? reading_settle(reading) : 0;
}
