// SPDX-License-Identifier: GPL-2.0
/*
 * A store of texts with get, put and append. No operation joins two keys, so this is one key.
 *
 * A text matters only while it is the start of something that a get returned, so the state names
 * it by the first such result, in sorted order, and a length. All other texts are one state, which
 * only a put can leave. That spares the search the orders of appends that nobody saw.
 */
#include <stdlib.h>
#include <string.h>

#include "check/models/access.h"
#include "check/models/describe.h"

/* The results follow as a table that never changes. */
enum {
	MATCH, /* which result, or NR_RESULTS if none starts with the text */
	LENGTH,
	NR_RESULTS,
	RESULTS
};

struct bytes {
	const char *at;
	size_t len;
};

static struct bytes bytes_of(const struct history *history, uint64_t value)
{
	struct bytes text;

	text.at = value_text(&history->texts, value, &text.len) ?: "";
	return text;
}

/* The result of a get, or the argument of a put or an append: each comes after the key. */
static struct bytes operand(const struct history *history, const struct op *op)
{
	return bytes_of(history, op_args(history, op)[1]);
}

static size_t shorter(size_t a, size_t b)
{
	return a < b ? a : b;
}

static int compare_results(const void *left, const void *right, void *history)
{
	const struct bytes a = bytes_of(history, *(const uint64_t *)left);
	const struct bytes b = bytes_of(history, *(const uint64_t *)right);

	return memcmp(a.at, b.at, shorter(a.len, b.len)) ?: (a.len > b.len) - (a.len < b.len);
}

/* Where @value sorts against @head joined to @tail, or 0 if it starts with them. */
static int compare_start(const struct history *history, uint64_t value, struct bytes head,
			 struct bytes tail)
{
	const struct bytes text = bytes_of(history, value);
	const int order = memcmp(text.at, head.at, shorter(text.len, head.len));

	if (order || text.len < head.len)
		return order ?: -1;
	return memcmp(text.at + head.len, tail.at, shorter(text.len - head.len, tail.len))
		       ?: -(text.len - head.len < tail.len);
}

static void hold(struct state *state, const struct history *history, struct bytes head,
		 struct bytes tail)
{
	const uint64_t *results = &state->cells[RESULTS];
	const uint64_t count = state->cells[NR_RESULTS];
	uint64_t low = 0, high = count;

	while (low < high) {
		const uint64_t middle = (low + high) / 2;

		if (compare_start(history, results[middle], head, tail) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	if (low < count && compare_start(history, results[low], head, tail))
		low = count;
	state_set(state, MATCH, low);
	state_set(state, LENGTH, low < count ? head.len + tail.len : 0);
}

static uint32_t kv_nr_cells(const struct history *history)
{
	return RESULTS + history->nr_ops;
}

static void kv_start(struct state *state, const struct history *history)
{
	struct budget *budget = state->nodes.budget;
	uint64_t *results = budget_alloc(budget, history->nr_ops, sizeof(*results));
	uint32_t count = 0;

	if (!results)
		return;
	for (uint32_t id = 0; id < history->nr_ops; id++) {
		if (history->ops[id].outcome == OUTCOME_VALUE)
			results[count++] = op_result(history, &history->ops[id]);
	}
	qsort_r(results, count, sizeof(*results), compare_results, (void *)history);
	for (uint32_t i = 0; i < count; i++)
		state_set(state, RESULTS + i, results[i]);
	state_set(state, NR_RESULTS, count);
	budget_free(budget, results, history->nr_ops * sizeof(*results));
	hold(state, history, (struct bytes){ "", 0 }, bytes_of(history, history->init));
}

static bool kv_observes(const struct history *history, const struct op *op)
{
	return op->kind == OP_KV_GET;
}

/* A text sorts before all that start with it, so if it was returned whole it is the match. */
static bool kv_accepts(const uint64_t *cells, const struct history *history, const struct op *op)
{
	return op->kind != OP_KV_GET || (cells[MATCH] < cells[NR_RESULTS] &&
					 cells[RESULTS + cells[MATCH]] == op_result(history, op) &&
					 cells[LENGTH] == operand(history, op).len);
}

static void kv_apply(struct state *state, const struct history *history, const struct op *op)
{
	const uint64_t *cells = state->cells;
	struct bytes head = { "", 0 };

	if (op->kind == OP_KV_APPEND) {
		if (cells[MATCH] == cells[NR_RESULTS])
			return;
		head.at = bytes_of(history, cells[RESULTS + cells[MATCH]]).at;
		head.len = cells[LENGTH];
	}
	hold(state, history, head, operand(history, op));
}

static bool kv_access(const struct history *history, const struct op *op,
		      struct register_access *access)
{
	if (op->kind == OP_KV_GET) {
		access->test = TEST_EQUALS;
		access->tested = holding(op_result(history, op));
	} else {
		access->stored = holding(op_args(history, op)[1]);
	}
	access->initial = holding(history->init);
	return op->kind != OP_KV_APPEND;
}

static bool kv_supports(const struct history *history, const struct op *op, const struct op *other)
{
	const struct bytes piece = operand(history, op);
	const struct bytes whole = operand(history, other);

	return other->kind == OP_KV_GET && memmem(whole.at, whole.len, piece.at, piece.len);
}

static bool kv_hides(const struct history *history, const struct op *later, const struct op *op)
{
	return later->kind == OP_KV_PUT;
}

/* The cells may not identify the text, so it is put together again. The caller frees it. */
static char *whole_text(const struct description *desc, size_t *len)
{
	const struct history *history = desc->history;
	struct bytes piece = bytes_of(history, history->init);
	uint32_t from = desc->nr_order;
	char *text = NULL;
	FILE *out = open_memstream(&text, len);

	if (!out)
		return NULL;
	while (from && history->ops[desc->order[from - 1]].kind != OP_KV_PUT)
		from--;
	if (from)
		piece = operand(history, &history->ops[desc->order[from - 1]]);
	fwrite(piece.at, 1, piece.len, out);
	for (; from < desc->nr_order; from++) {
		const struct op *op = &history->ops[desc->order[from]];

		if (op->kind == OP_KV_APPEND) {
			piece = operand(history, op);
			fwrite(piece.at, 1, piece.len, out);
		}
	}
	if (!fclose(out))
		return text;
	free(text);
	return NULL;
}

static void kv_describe(const struct description *desc)
{
	char buf[VALUE_SHOW_SIZE];
	size_t len;
	char *text = whole_text(desc, &len);

	describe_key(desc, "key ", 0);
	fprintf(desc->out, " holds %s", text ? text_show(text, len, buf) : "some text");
	free(text);
}

/* Long texts are shown without their middles, so show them from their first difference. */
static void kv_refuse(const struct description *desc, const struct op *op)
{
	const struct bytes got = operand(desc->history, op);
	char held[VALUE_SHOW_SIZE], wanted[VALUE_SHOW_SIZE];
	size_t len, same = 0;
	char *text = whole_text(desc, &len);

	describe_key(desc, "key ", 0);
	if (!text) {
		fputs(" holds another text", desc->out);
		return;
	}
	while (same < shorter(len, got.len) && text[same] == got.at[same])
		same++;
	if (len < VALUE_SHOW_SIZE / 2 && got.len < VALUE_SHOW_SIZE / 2)
		same = 0;
	if (same)
		fprintf(desc->out, ", after %zu bytes that agree,", same);
	fprintf(desc->out, " holds %s, not %s", text_show(text + same, len - same, held),
		text_show(got.at + same, got.len - same, wanted));
	free(text);
}

const struct model kv_model = {
	.nr_cells = kv_nr_cells,
	.start = kv_start,
	.is_key = model_first_is_key,
	.access = kv_access,
	.accepts = kv_accepts,
	.apply = kv_apply,
	.observes = kv_observes,
	.supports = kv_supports,
	.hides = kv_hides,
	.describe = kv_describe,
	.refuse = kv_refuse,
};
