// SPDX-License-Identifier: GPL-2.0
/* Compression, comments, the ways to write "empty", and the warnings about a doubtful file. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

#include <cmocka.h>

#include "check/threads.h"
#include "history/formats/decompress.h"
#include "history/read.h"
#include "history/write.h"

#define QUEUE "# model: queue\n"
#define MAP "# model: map\n"
#define LIMO "# @object atomic-stack\n"
#define POP(result) "[1] call pop\n[1] return" result
#define PUSH(value) "[1] call push " value "\n[1] return\n"
#define FIRST QUEUE "0 1 2 enqueue 12\n"
#define SECOND "0 3 4 dequeue -> 12\n"
#define BOTH "enqueue 12; dequeue -> 12"
#define SKIPPABLE "\x53\x2a\x4d\x18\2\0\0\0ab"
#define ROOM (1 << 21)

typedef size_t packer(const char *text, size_t len, char *out);

static struct read_notes notes;
static char packed[ROOM];

/* The start of the operations, or "LINE: CAUSE" for a refusal. */
static const char *outcome(const char *bytes, size_t len)
{
	static char got[400];
	FILE *in = fmemopen((void *)bytes, len, "r");
	FILE *out = fmemopen(got, sizeof(got) - 1, "w");
	struct read_error error;
	struct history history;
	int err;

	notes = (struct read_notes){};
	err = history_read(&history, in, &(struct read_options){ .init = "-", .notes = &notes },
			   &error);
	if (err) {
		assert_int_equal(err, -EINVAL);
		fprintf(out, "%u: %s", error.line, error.cause);
	} else if (history.init != model_default_init(history.model)) {
		fprintf(out, "init %u; ", (unsigned int)history.init);
	}
	for (uint32_t i = 0; i < history.nr_ops && i < 8; i++) {
		const struct op_record record = history_get(&history, i);

		fputs(i ? "; " : "", out);
		op_write_action(&record, out);
	}
	history_free(&history);
	fclose(in);
	fclose(out);
	return got;
}

static void contains(const char *text, const char *part)
{
	if (!strstr(text, part))
		fail_msg("'%s' does not say '%s'", text, part);
}

static void means(const char *text, const char *expected, const char *warning)
{
	assert_string_equal(outcome(text, strlen(text)), expected);
	assert_int_equal(notes.nr_warnings, !!warning);
	if (warning)
		contains(notes.warnings[0].cause, warning);
}

static void refused(const char *text, const char *cause)
{
	contains(outcome(text, strlen(text)), cause);
}

static size_t gzip(const char *text, size_t len, char *out)
{
	z_stream stream = { .next_in = (Bytef *)text, .avail_in = len };

	stream.next_out = (Bytef *)out;
	stream.avail_out = ROOM / 2;
	assert_int_equal(deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, 0), Z_OK);
	assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
	deflateEnd(&stream);
	return stream.total_out;
}

static size_t zstd(const char *text, size_t len, char *out)
{
	ZSTD_CCtx *context = ZSTD_createCCtx();

	ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
	len = ZSTD_compress2(context, out, ROOM / 2, text, len);
	assert_false(ZSTD_isError(len));
	ZSTD_freeCCtx(context);
	return len;
}

static void damage_is_refused(packer *pack, const char *name)
{
	const size_t first = pack(FIRST, strlen(FIRST), packed);
	const size_t len = first + pack(SECOND, strlen(SECOND), packed + first);

	assert_string_equal(outcome(packed, len), BOTH);
	for (size_t cut = 4; cut < len; cut++) {
		if (cut != first)
			contains(outcome(packed, cut), "cut");
	}
	memset(packed + len, '\n', 9);
	for (size_t more = 1; more < 9; more++)
		contains(outcome(packed, len + more), "something else after it");
	/* Some bytes, such as gzip's date, mean nothing. */
	for (size_t at = 4; at < len; at++) {
		const char *got;

		packed[at] ^= 4;
		got = outcome(packed, len);
		if (strcmp(got, BOTH) != 0)
			contains(got, name);
		packed[at] ^= 4;
	}
}

/* Members end at every place in the buffers, and a fault at the end outranks a bad line. */
static void long_streams(packer *pack)
{
	size_t len = pack(QUEUE "# operations: 5000\n", strlen(QUEUE) + 19, packed);
	char line[40];

	for (int i = 0; i < 5000; i++)
		len += pack(line, sprintf(line, "0 %d %d enqueue %d\n", i, i, i), packed + len);
	contains(outcome(packed, len), "enqueue 0; enqueue 1; ");

	len = pack("?\n", 2, packed);
	for (int i = 0; i < 15000; i++)
		len += pack(SECOND, strlen(SECOND), packed + len);
	contains(outcome(packed, len), "1: expected a history");
	packed[len - 1] ^= 1;
	contains(outcome(packed, len), "corrupt");
}

static void bombs_are_refused(packer *pack)
{
	static char text[1 << 20];
	size_t len;

	memset(text, '#', sizeof(text));
	for (size_t i = 4095; i < sizeof(text); i += 4096)
		text[i] = '\n';
	len = pack(text, sizeof(text), packed);
	for (int i = 1; i <= DECOMPRESS_FREE_MIB; i++)
		memcpy(packed + i * len, packed, len);
	contains(outcome(packed, len * DECOMPRESS_FREE_MIB), "no operations");
	contains(outcome(packed, len * (DECOMPRESS_FREE_MIB + 1)), "expands to over 64 MiB");
}

static void gzip_streams(void **state)
{
	damage_is_refused(gzip, "gzip");
	long_streams(gzip);
	bombs_are_refused(gzip);
}

static void zstd_streams(void **state)
{
	char *end = mempcpy(packed, SKIPPABLE, sizeof(SKIPPABLE) - 1);

	end += zstd(FIRST SECOND, strlen(FIRST SECOND), end);
	end = mempcpy(end, SKIPPABLE, sizeof(SKIPPABLE) - 1);
	assert_string_equal(outcome(packed, end - packed), BOTH);
	contains(outcome(packed, end - packed - 1), "the file is cut");
	contains(outcome("\x28\xb5\x2f\xfd\0\x90\1\0\0", 9), "a window of over 128 MiB");
	damage_is_refused(zstd, "zstd");
	long_streams(zstd);
	bombs_are_refused(zstd);
}

static void other_containers_are_named(void **state)
{
	char tar[512] = "a.hist", inner[100];

	refused("\xfd\x37zXZ", "with xz");
	refused("BZh91AY", "with bzip2");
	refused("\x04\x22\x4d\x18", "with lz4");
	refused("PK\3\4", "a zip archive");
	memcpy(tar + 257, "ustar", sizeof("ustar"));
	contains(outcome(tar, sizeof(tar)), "a tar archive");
	contains(outcome(packed, gzip(tar, sizeof(tar), packed)), "a tar archive");
	contains(outcome(packed, gzip(inner, zstd("", 0, inner), packed)), "twice");
}

static void nil_is_empty_unless_inserted(void **state)
{
	means(QUEUE "0 1 2 dequeue -> nil\n", "dequeue -> empty", NULL);
	means(QUEUE "0 1 2 dequeue -> nil\n0 3 - enqueue nil\n", "dequeue -> nil; enqueue nil",
	      NULL);
	means(QUEUE "0 1 2 dequeue -> NIL\n0 3 4 dequeue -> empty\n",
	      "dequeue -> empty; dequeue -> empty", "nil is never inserted");
	means(QUEUE "0 1 2 dequeue -> None\n0 3 4 dequeue -> -1\n0 5 6 dequeue -> \"null\"\n",
	      "dequeue -> empty; dequeue -> empty; dequeue -> null", NULL);
	means(MAP "0 1 2 store nil 1\n0 3 4 lookup 2 -> nil\n", "store nil 1; lookup 2 -> empty",
	      NULL);
	means(MAP "0 1 2 store 1 nil\n0 3 4 erase 1 -> nil\n", "store 1 nil; erase 1 -> nil", NULL);
	means("# model: register\n0 1 2 read -> nil\n", "read -> nil", NULL);
	refused("# model: register\n0 1 2 read -> null\n", "expected a result");
	means(POP(" nil\n"), "pop -> empty", NULL);
	means(POP(" null\n"), "pop -> empty", "null is never inserted");
	means(PUSH("null") POP(" null\n"), "push null; pop -> null", NULL);
	means(POP(" empty\n") POP(" null\n"), "pop -> empty; pop -> null", NULL);
}

static void limo(void **state)
{
	means(LIMO PUSH("1") POP("\n"), "push 1; pop -> empty", NULL);
	means(LIMO PUSH("1") POP(" 1\n") POP(""), "push 1; pop -> 1; pop -> empty", NULL);
	refused(LIMO PUSH("1") POP(" "), "5: the file may be cut");
	refused(LIMO POP(" #1\n"), "cannot start with '#'");
	means("[1] call read(a)\n[1] return", "read -> a", NULL);
	refused("[1] call pop(a)\n[1] return b\n", "2: the call on line 1 states another");
	refused("[1] call pop(a)\n\n", "1: this call states its result");
	means(LIMO "[1] call put 1\n[2] call rem\n", "push 1; pop", NULL);
}

static void comments(void **state)
{
	means("# model: queue # a\n# contract: batch=2 # b\n0 1 2 enqueue 6 # -> full\n"
	      "0 3 4 dequeue -> \"a #\"\t#c\n0 5 - dequeue #\n",
	      "enqueue 6; dequeue -> \"a #\"; dequeue", NULL);
	means(QUEUE "# operations: 1\n0 1 2 enqueue 6 # a", "enqueue 6", NULL);
	refused(QUEUE "# operations: 1\n0 1 2 enqueue \"\\\" #\"", "may be cut");
	refused(QUEUE "0 1 2 dequeue -> # 6\n", "expected a result");
	refused(QUEUE "0 1 2 enqueue 6 # a\r" SECOND, "2: a comment goes on");
	means(PUSH("12") POP(" 1 # a"), "push 12; pop -> 1", NULL);
	means("# queue\nenq 2 0 1 # a\n", "enqueue 2", NULL);
}

static void no_field_is_dropped(void **state)
{
	static const char *const doubtful[][2] = {
		{ "contarct: capacity=2", "contract:" },
		{ "Contract : capcity=2", "contract:" },
		{ "capacity: 2", "contract:" },
		{ "# contract: spurious=empty", "contract:" },
		{ "init = 5", "init:" },
		{ "initial value: nil", "init:" },
		{ "operation: 7", "operations:" },
		{ "trailer: true", "trailer:" },
		{ "modle: stack", "model:" },
		{ "unit: ns" },
		{ "contact: me" },
		{ "mode: fast" },
		{ "trailer: no" },
	};
	char text[200];

	for (size_t i = 0; i < ARRAY_SIZE(doubtful); i++) {
		snprintf(text, sizeof(text), "# %s\n" FIRST, doubtful[i][0]);
		means(text, "enqueue 12", doubtful[i][1]);
	}
	means("# init: 5\n[1] call read\n", "init 5; read", NULL);
	means("[1] call read\n# init: 5\n", "init 5; read", NULL);
	means("# init: 5\n# model: register\n0 1 - read\n", "init 5; read", NULL);
	refused(PUSH("1") "# contract: items=2\n", "3: the contract's 'items'");
	refused(PUSH("1") "# operations: 2\n", "the file is cut");
	refused(PUSH("1") "# model: queue\n", "put the model first");
	refused(PUSH("1") "# @object atomic-queue\n", "put the model first");
	refused(LIMO PUSH("1") LIMO, "4: a second history");
	refused("[1] call push 1\n[1] return true\n", "expected 'push V'");
	refused(POP(" 1, 2\n"), "expected the end");
	refused(QUEUE "0 1 2 enqueue 1 -> 1\n", "expected 'enqueue V'");
	refused(QUEUE "0 1 2 dequeue 1 -> 1\n", "expected 'dequeue");
}

static bool clash(const struct history *history, uint32_t i, uint32_t j)
{
	const struct op *a = &history->ops[i], *b = &history->ops[j];

	return i != j && a->thread == b->thread && !op_continues_batch(history, i) &&
	       !op_continues_batch(history, j) && a->call < (op_pending(b) ? b->call : b->ret) &&
	       b->call < (op_pending(a) ? a->call : a->ret);
}

static void overlap_agrees_with_every_pair(void **state)
{
	unsigned int seed = 1, found = 0;

	for (int round = 0; round < 20000; round++) {
		const uint64_t scale = round & 2 ? 1 : UINT64_C(1) << 60;
		struct op_record record = { .kind = OP_POP };
		struct history history;
		bool expected = false;
		uint32_t pair[2];

		history_init(&history, MODEL_STACK);
		history.contract.batch = round & 1 ? 8 : 0;
		for (uint32_t i = 0; i < 5; i++) {
			if (rand_r(&seed) % 5) {
				record.thread = rand_r(&seed) % 3 * 512;
				record.call = rand_r(&seed) % 8 * scale;
				record.ret = record.call + rand_r(&seed) % 4 * scale;
			}
			record.outcome = rand_r(&seed) % 6 ? OUTCOME_VALUE : OUTCOME_PENDING;
			assert_int_equal(history_add(&history, &record), 0);
			for (uint32_t j = 0; j < i; j++)
				expected |= clash(&history, i, j);
		}
		assert_int_equal(find_thread_overlap(&history, pair), expected);
		assert_true(!expected || clash(&history, pair[0], pair[1]));
		found += expected;
		history_free(&history);
	}
	assert_in_range(found, 4000, 16000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(gzip_streams),
		cmocka_unit_test(zstd_streams),
		cmocka_unit_test(other_containers_are_named),
		cmocka_unit_test(nil_is_empty_unless_inserted),
		cmocka_unit_test(limo),
		cmocka_unit_test(comments),
		cmocka_unit_test(no_field_is_dropped),
		cmocka_unit_test(overlap_agrees_with_every_pair),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
