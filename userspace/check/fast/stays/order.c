// SPDX-License-Identifier: GPL-2.0
/* Picks the test of order for a model. */
#include "check/fast/stays/order.h"

#include <errno.h>
#include <stdlib.h>

#include "check/scratch.h"

int order_exists(const struct stays *s, struct schedule *schedule)
{
	uint32_t *order;
	int found;

	if (s->history->model == MODEL_QUEUE)
		return order_in_line(s, schedule);
	if (s->history->model == MODEL_PRIORITY_QUEUE)
		return order_in_layers(s, NULL, schedule);

	order = scratch_alloc(s->nr_values, sizeof(*order));
	found = order ? order_find_layers(s, order) : -ENOMEM;
	if (found > 0)
		found = order_in_layers(s, order, schedule);
	free(order);
	return found;
}
