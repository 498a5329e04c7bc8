// SPDX-License-Identifier: GPL-2.0
/* A missing acquire, which no x86 shows: reader() can see the flag and still miss the data. */
#include <lfbench/test.h>

static int data, ready;

static void writer(void)
{
	WRITE_ONCE(data, 1);
	smp_store_release(&ready, 1); /* Meant to pair with the load in reader(). */
}

static void reader(void)
{
	const int is_ready = READ_ONCE(ready);
	const int value = READ_ONCE(data);

	WARN_ON(is_ready && !value);
}

LFBENCH_TEST(flag, .threads = { writer, reader });
