// SPDX-License-Identifier: GPL-2.0
/* Each format is read, and compared with the same history spelled in ours. */
#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "history/formats/edn.h"
#include "history/write.h"

#define ENTRY(process, type, f, value) \
	"{:process " #process ", :type :" #type ", :f :" #f ", :value " value "}\n"
#define LOG "INFO  jepsen.util - "
#define COUNTED "# model: stack\n# operations: 1\n"

static int read_bytes(struct history *history, const char *text, size_t len, const char *init,
		      struct read_error *error)
{
	const struct read_options options = { .init = init };
	FILE *in = fmemopen((void *)text, len, "r");
	int err;

	assert_non_null(in);
	err = history_read(history, in, &options, error);
	fclose(in);
	return err;
}

static void bytes_mean(const char *text, size_t len, const char *init, const char *expected)
{
	struct read_error error;
	struct history history;
	char got[1000];
	FILE *out = fmemopen(got, sizeof(got), "w");

	if (read_bytes(&history, text, len, init, &error))
		fail_msg("line %u: %s", error.line, error.cause);
	fputs(model_name(history.model), out);
	for (uint32_t i = 0; i < history.nr_ops; i++) {
		const struct op_record record = history_get(&history, i);

		fputs("; ", out);
		op_write(&record, out);
	}
	fclose(out);
	history_free(&history);
	assert_string_equal(got, expected);
}

static void means(const char *text, const char *init, const char *expected)
{
	bytes_mean(text, strlen(text), init, expected);
}

static void bytes_refused(const char *text, size_t len, uint32_t line, const char *cause)
{
	struct read_error error;
	struct history history;

	assert_int_equal(read_bytes(&history, text, len, NULL, &error), -EINVAL);
	if (!strstr(error.cause, cause))
		fail_msg("'%s' does not say '%s'", error.cause, cause);
	assert_int_equal(error.line, line);
}

static void refused(const char *text, uint32_t line, const char *cause)
{
	bytes_refused(text, strlen(text), line, cause);
}

static void violin(void **state)
{
	means("# @object atomic-stack\n[1] call ADD(a)\n\t[2] call remove()\n[1] return\n"
	      "[3] call push 7\n[2] return empty",
	      NULL, "stack; 0 2 4 push \"a\"; 1 3 6 pop -> empty; 0 5 - push 7");
	means("[x] call deq\n[x] return b\n", NULL, "queue; 0 1 2 dequeue -> \"b\"");
	means("[1] call push 12\n[1] return\n[1] call pop\n[1] return 12", NULL,
	      "stack; 0 1 2 push 12; 0 3 4 pop -> 12");
	refused("[1] call push 12\n[1] return\n[1] call pop\n[1] return 1", 4, "may be cut");
	refused("[1] call pop\n[1] return emp", 2, "may be cut");
	refused("[1] call add(1)\n", 1, "use --model");
	refused("[1] call push(1\n", 1, "expected ')'");
	refused("[1] call push\n", 1, "takes 1 argument");
	refused("[1] call read\n[1] return\n", 2, "the value that the call returned");
	refused("[1] call pop\n[2] return 1\n", 2, "no open call");
	refused("[1] call pop\n[1] call pop\n", 2, "line 1 has not returned");
}

static void fastlin(void **state)
{
	means("# queue\nenq 2 0 1\nDEQ -1 1 3\ndeq -2 4 5", NULL,
	      "queue; 0 0 1 enqueue 2; 1 1 3 dequeue -> empty; 0 4 5 dequeue -> \"-2\"");
	means("# set\ninsert 2 0 1\ncontains_false 2 2 3\n", NULL,
	      "set; 0 0 1 add 2 -> true; 0 2 3 contains 2 -> false");
	refused("# queue\nenq 2 0\n", 2, "an end time");
	refused("# queue\nenq -1 0 1\n", 2, "cannot be inserted");
	refused("# deque\npush_back 1 0 1\n", 2, "no model for the header's 'deque'");
}

static void edn(void **state)
{
	static const char nil_read[] = ENTRY(0, invoke, read, "nil") ENTRY(0, ok, read, "nil");

	means("; a\n(#j.Op{:type :invoke :x #{\\} \"]\"} #_ :y :f :cas\n:process 3 :value [1 :a]}"
	      "{:process :nemesis :type :info}{:process 3 :type :info :f :cas})",
	      NULL, "register; 3 1 - cas 1 \":a\"");
	means(ENTRY(0, invoke, write, "1") ENTRY(0, fail, write, "1"), NULL, "register");
	means(nil_read, NULL, "register; 0 1 2 read -> nil");
	means(nil_read, "0", "register");
	means(ENTRY(0, invoke, txn, "[[:r 1 9] [:w 2 3]]") ENTRY(0, ok, txn, "[[:r 1 4] [:w 2 3]]")
		      ENTRY(1, invoke, txn, "[[:r 1 9] [:w 2 5]]"),
	      NULL, "multi-register; 0 1 2 txn read 1 4 write 2 3; 1 3 - txn write 2 5");
	means(ENTRY(0, invoke, cas, "[7 [1 2]]"), NULL, "register; 0 1 - cas 1 2 (key 7)");
	means(ENTRY(0, invoke, put, "\"\\u00e9\\n\" :key 1"), NULL, "kv; 0 1 - put 1 \"é\\x0a\"");
	refused("[" ENTRY(0, invoke, read, "nil"), 1, "the file is cut");
	refused("\n{:process 0\n:type \"a", 3, "the file is cut");
	refused(ENTRY(0, ok, read, "1"), 1, "did not invoke");
	refused(ENTRY(0, invoke, read, "1") ENTRY(0, ok, write, "1"), 2, "invoked read on line 1");
	refused("[]", 1, "no operations");
}

static void edn_limits(void **state)
{
	static char text[2 * EDN_MAX_BYTES];
	char *end = stpcpy(text, "[");

	while (end - text < 4 * LINES_MAX_LENGTH)
		end = stpcpy(end, "{:process :nemesis :type :info} ");
	stpcpy(end, ENTRY(0, invoke, acquire, "nil") "]");
	means(text, NULL, "mutex; 0 1 - lock");
	memset(text, '[', sizeof(text));
	bytes_refused(text, sizeof(text), 1, "nested more than 64 deep");
	memset(text + 2, 'a', sizeof(text) - 2);
	bytes_refused(text, sizeof(text), 1, "longer than");
}

static void jepsen_log(void **state)
{
	means("INFO  jepsen.core - Starting\n  more\n" LOG "0\t:invoke\t:cas\t[1 2]\n" LOG
	      ":nemesis :info :start \"(\n" LOG "0 :ok :cas [1 2]\n4 :invoke :write 3\n" LOG
	      "4 :info :write :timed-out",
	      NULL, "register; 0 1 2 cas 1 2 -> true; 4 3 - write 3");
	refused(LOG "0 :invoke :read nil\nINFO  jep", 2, "the file is cut");
	refused(LOG "0 :invoke :read nil\n" LOG "0 :ok :read", 2, "the line ends");
	refused(LOG "0 :invoke :read nil\n" LOG "0 :ok :read ni", 2, "may be cut");
	refused(LOG "0 :invoke :read nil\nrubbish\n", 2, "not 'rubbish'");
}

static void encodings(void **state)
{
	static const char text[] = "# stack\r\npush 1 2 3\r\n";
	const size_t len = 2 * strlen(text);
	char wide[100] = "\xff\xfe";

	for (size_t i = 0; text[i]; i++)
		wide[2 + 2 * i] = text[i];
	bytes_mean(wide, len + 2, NULL, "stack; 0 2 3 push 1");
	bytes_mean(wide + 2, len, NULL, "stack; 0 2 3 push 1");
	bytes_refused(wide, len + 1, 2, "a cut or invalid UTF-16LE");
	wide[1] = '\0';
	bytes_mean(wide + 1, len, NULL, "stack; 0 2 3 push 1");
	means("# stack\rpush 1 2 3\r", NULL, "stack; 0 2 3 push 1");
}

static void the_last_newline(void **state)
{
	means(COUNTED "0 1 2 pop -> empty", NULL, "stack; 0 1 2 pop -> empty");
	means(COUNTED "# trailer: yes\n0 1 2 pop -> 1\n# end", NULL, "stack; 0 1 2 pop -> 1");
	refused(COUNTED "# trailer: yes\n0 1 2 pop -> 1\n# en", 5, "no '# end' line");
	refused(COUNTED "0 1 2 pop -> 1", 3, "may be cut");
	refused(COUNTED "0 1 2 push 1", 3, "may be cut");
}

static void texts_are_apart_from_numbers(void **state)
{
	char text[100], buf[VALUE_SHOW_SIZE];

	snprintf(text, sizeof(text), "# stack\npush %llu 1 2\n", (unsigned long long)VALUE_NIL);
	snprintf(buf, sizeof(buf), "stack; 0 1 2 push \"%llu\"", (unsigned long long)VALUE_NIL);
	means(text, NULL, buf);
	assert_string_equal(text_show("a1", 2, buf), "a1");
	assert_string_equal(text_show("12", 2, buf), "\"12\"");
	assert_string_equal(text_show("\033\xc2\x9b", 3, buf), "\"\\x1b\\xc2\\x9b\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(violin),
		cmocka_unit_test(fastlin),
		cmocka_unit_test(edn),
		cmocka_unit_test(edn_limits),
		cmocka_unit_test(jepsen_log),
		cmocka_unit_test(encodings),
		cmocka_unit_test(the_last_newline),
		cmocka_unit_test(texts_are_apart_from_numbers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
