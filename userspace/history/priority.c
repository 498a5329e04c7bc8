// SPDX-License-Identifier: GPL-2.0
/* Orders the values of a priority queue. */
#include "history/priority.h"

#include <errno.h>
#include <stdlib.h>

/* Each integer has one spelling, so that values of equal priority are equal. */
bool priority_is_valid(const struct history *history, uint64_t value)
{
	size_t len;
	const char *text = value_text(&history->texts, value, &len);
	char *end;

	if (!text)
		return value <= INT64_MAX;
	if (text[0] != '-' || text[1] < '1' || text[1] > '9')
		return false;
	errno = 0;
	return strtoll(text, &end, 10) && !errno && end == text + len;
}

static int64_t integer_of(const struct history *history, uint64_t value)
{
	size_t len;
	const char *text = value <= INT64_MAX ? NULL : value_text(&history->texts, value, &len);

	return text ? strtoll(text, NULL, 10) : (int64_t)value;
}

int priority_compare(const struct history *history, uint64_t a, uint64_t b)
{
	if (a == b)
		return 0;
	return (integer_of(history, a) < integer_of(history, b)) == history->contract.least_first
		       ? 1
		       : -1;
}
