// SPDX-License-Identifier: GPL-2.0
/* The table of models, and the callbacks that several of them share. */
#include "check/models/model.h"

#include <assert.h>

static const struct model *const models[] = {
	[MODEL_STACK] = &stack_model,
	[MODEL_QUEUE] = &queue_model,
	[MODEL_WORDS] = &words_model,
	[MODEL_SET] = &set_model,
	[MODEL_MULTISET] = &multiset_model,
	[MODEL_MUTEX] = &mutex_model,
	[MODEL_REGISTER] = &register_model,
	[MODEL_MULTI_REGISTER] = &multi_register_model,
	[MODEL_KV] = &kv_model,
	[MODEL_POOL] = &pool_model,
	[MODEL_MAP] = &map_model,
	[MODEL_SNAPSHOT] = &snapshot_model,
	[MODEL_RWLOCK] = &rwlock_model,
	[MODEL_PRIORITY_QUEUE] = &priority_queue_model,
};

static_assert(sizeof(models) == NR_MODELS * sizeof(void *), "a model has no table");

const struct model *model_of(const struct history *history)
{
	return models[history->model];
}

bool model_start(const struct history *history, struct state *state, struct budget *budget)
{
	const struct model *model = model_of(history);

	if (!state_init(state, model->nr_cells(history), budget))
		return false;
	if (model->start)
		model->start(state, history);
	return !budget->spent;
}

uint32_t model_one_cell(const struct history *history)
{
	return 1;
}

uint32_t model_cell_per_key(const struct history *history)
{
	return history->nr_words;
}

void model_start_at_init(struct state *state, const struct history *history)
{
	const uint32_t nr_cells = model_of(history)->nr_cells(history);

	for (uint32_t cell = 0; history->init && cell < nr_cells; cell++)
		state_set(state, cell, history->init);
}

bool model_first_is_key(const struct op *op, uint32_t arg)
{
	return !arg;
}
