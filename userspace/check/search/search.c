// SPDX-License-Identifier: GPL-2.0
/*
 * The depth-first search of Wing and Gong, with Lowe's cache and his just-in-time linearization.
 *
 * A cursor moves along the timeline. An operation that has been called waits, and is placed in the
 * order only when the cursor is stopped by the return of a waiting operation. Everything that
 * returned before the cursor has been placed, so the cursor and one bit for each operation in
 * progress say what is done, however long the history is.
 *
 * Four things keep the search small, and none can change the verdict:
 *
 * - An observer is placed as soon as the state suits it, since waiting gains nothing.
 * - The choices at a stop are a stubborn set, in Valmari's sense: see collect_choices().
 * - Of waiting operations that are exactly alike, only the one that must return soonest is tried.
 * - The cursor never moves back along a path, so a configuration can be met again only after it
 *   has failed. Only failures are cached, and a history that passes has few.
 */
#include "check/search/search.h"

#include <stdlib.h>
#include <string.h>

#include "check/search/cache.h"
#include "check/search/register.h"
#include "check/search/slots.h"

/* With more operations than this in progress at once, a register gets its own search. */
#define NARROW 8

/*
 * A stop with one choice needs no frame, but only frames are cached. Pushing one at least every so
 * many events lets the search notice soon that two paths have converged.
 */
#define STRETCH 64

/* A stop to come back to. */
struct frame {
	uint32_t cursor;
	uint32_t trail_len;
	uint32_t nr_order;
	uint32_t next_choice;
	uint32_t nr_choices;
	uint64_t waiting[];
};

struct search {
	const struct history *history;
	const struct timeline *timeline;
	const struct model *model;
	struct budget *budget;
	struct search_path *path;
	uint32_t end; /* the horizon, or where the returns of pending operations start */

	/*
	 * Operations that overlap have different slots, and a mask has a bit for each slot. Pending
	 * ones have the last words of a mask to themselves.
	 */
	uint32_t *slot_of;
	uint32_t nr_slots;
	uint32_t nr_used; /* without the gap before the pending ones */
	uint32_t mask_words;

	/* The configuration. The mask is the tail of @key, whose head is set by current_key(). */
	uint32_t cursor;
	uint64_t *key;
	uint64_t *waiting;
	uint32_t *op_in;
	struct state state;

	/* Room for collect_choices(). */
	uint64_t *outside;
	uint32_t *members;
	uint32_t *choices;

	char *frames;
	uint32_t nr_frames;
	uint32_t frames_room;

	struct cache failed;
	uint32_t furthest_failed;
};

static uint32_t next_slot(const struct search *s, const uint64_t *mask, uint32_t slot)
{
	return first_slot_from(mask, s->nr_slots, slot);
}

static size_t mask_size(const struct search *s)
{
	return s->mask_words * sizeof(uint64_t);
}

static const struct op *op_in(const struct search *s, uint32_t slot)
{
	return &s->history->ops[s->op_in[slot]];
}

static bool accepted(const struct search *s, const struct op *op)
{
	const uint32_t id = op - s->history->ops;

	/* The lines of a batch return together, so the one before still has its slot. */
	if (op_continues_batch(s->history, id) && test_slot(s->waiting, s->slot_of[id - 1]))
		return false;
	return s->model->accepts(s->state.cells, s->history, op);
}

static bool satisfied(const struct search *s, const struct op *op)
{
	return s->model->observes(s->history, op) && accepted(s, op);
}

static void record(struct search *s, uint32_t slot)
{
	if (s->path->order)
		s->path->order[s->path->nr_order++] = s->op_in[slot];
}

/* Moves the cursor to the next return of a waiting operation, or to the end. */
static void advance(struct search *s)
{
	for (; s->cursor < s->end; s->cursor++) {
		const uint32_t event = s->timeline->events[s->cursor];
		const uint32_t slot = s->slot_of[event_op(event)];

		if (slot == NO_SLOT)
			continue;
		if (event_is_return(event)) {
			if (test_slot(s->waiting, slot))
				break;
			continue;
		}
		s->op_in[slot] = event_op(event);
		if (satisfied(s, op_in(s, slot)))
			record(s, slot);
		else
			flip_slot(s->waiting, slot);
	}
	if (s->cursor > s->path->furthest) {
		s->path->furthest = s->cursor;
		s->budget->reached = s->cursor / 2;
	}
}

static void place(struct search *s, uint32_t chosen)
{
	const uint32_t from = s->cursor;

	s->model->apply(&s->state, s->history, op_in(s, chosen));
	flip_slot(s->waiting, chosen);
	record(s, chosen);
	for (uint32_t slot = next_slot(s, s->waiting, 0); slot != NO_SLOT;
	     slot = next_slot(s, s->waiting, slot + 1)) {
		if (satisfied(s, op_in(s, slot))) {
			flip_slot(s->waiting, slot);
			record(s, slot);
		}
	}
	advance(s);
	budget_work(s->budget, s->cursor - from);
}

static bool conflict(const struct search *s, const struct op *a, const struct op *b)
{
	const struct model *model = s->model;

	return !model->disturbs || model->disturbs(s->history, a, b) ||
	       model->disturbs(s->history, b, a);
}

static bool may_enable(const struct search *s, const struct op *op, const struct op *blocked)
{
	const struct model *model = s->model;

	if (model->enables)
		return model->enables(s->state.cells, s->history, op, blocked);
	return !model->disturbs || model->disturbs(s->history, op, blocked);
}

static bool alike(const struct search *s, const struct op *a, const struct op *b)
{
	if (a->kind != b->kind || a->outcome != b->outcome)
		return false;
	if (s->history->contract.batch && a->outcome == OUTCOME_VALUE)
		return false;
	if (op_shapes[a->kind].packed)
		return a->value == b->value;
	if (a->nr_args != b->nr_args)
		return false;
	for (uint32_t i = 0; i < a->nr_args + (a->outcome == OUTCOME_VALUE); i++) {
		if (op_args(s->history, a)[i] != op_args(s->history, b)[i])
			return false;
	}
	return true;
}

/* Pending operations go by their calls, so that those alike are always used up in one order. */
static uint32_t deadline(const struct search *s, uint32_t slot)
{
	const struct span span = s->timeline->spans[s->op_in[slot]];

	return op_pending(op_in(s, slot)) ? s->timeline->nr_events + span.call : span.ret;
}

/* What must return soonest is the likeliest to have happened first. Returns the new count. */
static uint32_t insert_choice(struct search *s, uint32_t nr_choices, uint32_t slot)
{
	const uint32_t due = deadline(s, slot);
	uint32_t at = 0;

	while (at < nr_choices && !alike(s, op_in(s, s->choices[at]), op_in(s, slot)))
		at++;
	if (at == nr_choices)
		nr_choices++;
	else if (deadline(s, s->choices[at]) < due)
		return nr_choices;

	for (; at && deadline(s, s->choices[at - 1]) > due; at--)
		s->choices[at] = s->choices[at - 1];
	s->choices[at] = slot;
	return nr_choices;
}

/*
 * Grows a set from the operation that stopped the cursor. A member that the state accepts brings
 * in every waiting operation that it conflicts with; any other brings in those that may enable it.
 *
 * Take any legal order from here, and the first member in it. Only waiting operations come before
 * it, and they are outside the set, so it is accepted already and commutes with them all. It can
 * therefore go first, and the accepted members are the only choices worth trying.
 */
static uint32_t collect_choices(struct search *s)
{
	uint32_t nr_members = 1;
	uint32_t nr_choices = 0;

	s->members[0] = s->slot_of[event_op(s->timeline->events[s->cursor])];
	memcpy(s->outside, s->waiting, mask_size(s));
	flip_slot(s->outside, s->members[0]);

	for (uint32_t i = 0; i < nr_members && !s->budget->spent; i++) {
		const struct op *member = op_in(s, s->members[i]);
		const bool ready = accepted(s, member);

		if (ready)
			nr_choices = insert_choice(s, nr_choices, s->members[i]);
		for (uint32_t slot = next_slot(s, s->outside, 0); slot != NO_SLOT;
		     slot = next_slot(s, s->outside, slot + 1)) {
			const struct op *op = op_in(s, slot);

			if (ready ? conflict(s, op, member) : may_enable(s, op, member)) {
				flip_slot(s->outside, slot);
				s->members[nr_members++] = slot;
			}
		}
		budget_work(s->budget, s->nr_used);
	}
	return nr_choices;
}

static const uint64_t *current_key(struct search *s)
{
	s->key[0] = (uint64_t)s->cursor << 32 | state_id(&s->state);
	return s->key;
}

static size_t frame_size(const struct search *s)
{
	return sizeof(struct frame) + mask_size(s);
}

static struct frame *top_frame(const struct search *s)
{
	return (struct frame *)(s->frames + (s->nr_frames - 1) * frame_size(s));
}

/* Returns false if this configuration is known to fail, or the budget is spent. */
static bool push_frame(struct search *s, uint32_t nr_choices)
{
	struct frame *frame;

	if (s->cursor <= s->furthest_failed && cache_covers(&s->failed, current_key(s)))
		return false;
	if (s->nr_frames == s->frames_room) {
		char *frames = budget_grow(s->budget, s->frames, &s->frames_room, frame_size(s));

		if (!frames)
			return false;
		s->frames = frames;
	}
	s->nr_frames++;
	frame = top_frame(s);
	frame->cursor = s->cursor;
	frame->trail_len = s->state.trail_len;
	frame->nr_order = s->path->nr_order;
	frame->next_choice = 1;
	frame->nr_choices = nr_choices;
	memcpy(frame->waiting, s->waiting, mask_size(s));
	return true;
}

static void restore(struct search *s, const struct frame *frame)
{
	budget_work(s->budget, s->cursor - frame->cursor + 1);
	while (s->cursor > frame->cursor) {
		const uint32_t event = s->timeline->events[--s->cursor];
		const uint32_t slot = s->slot_of[event_op(event)];

		if (slot != NO_SLOT && event_is_return(event))
			s->op_in[slot] = event_op(event);
	}
	memcpy(s->waiting, frame->waiting, mask_size(s));
	state_undo(&s->state, frame->trail_len);
	s->path->nr_order = frame->nr_order;
}

/* Takes the first choice at this stop. Returns false at a dead end. */
static bool step(struct search *s)
{
	const uint32_t nr_choices = collect_choices(s);
	const bool new_stretch = !s->nr_frames ||
				 top_frame(s)->cursor / STRETCH != s->cursor / STRETCH;

	if (!nr_choices || ((nr_choices > 1 || new_stretch) && !push_frame(s, nr_choices)))
		return false;
	place(s, s->choices[0]);
	return true;
}

/* Takes the latest choice that has not been tried. Returns false if there is none. */
static bool backtrack(struct search *s)
{
	for (; s->nr_frames && !s->budget->spent; s->nr_frames--) {
		struct frame *frame = top_frame(s);

		restore(s, frame);
		if (frame->next_choice < frame->nr_choices) {
			if (frame->next_choice >= collect_choices(s))
				return false; /* cut short by the budget */
			place(s, s->choices[frame->next_choice++]);
			return true;
		}
		cache_add(&s->failed, current_key(s));
		if (s->cursor > s->furthest_failed)
			s->furthest_failed = s->cursor;
	}
	return false;
}

/* Finds the end, and gives a slot to each operation before it that matters and returned. */
static uint32_t assign_slots(struct search *s, uint32_t horizon, uint32_t *vacant)
{
	uint32_t nr_vacant = 0, nr_pending = 0;

	for (; s->end < s->timeline->nr_events && s->end < horizon; s->end++) {
		const uint32_t event = s->timeline->events[s->end];
		const struct op *op = &s->history->ops[event_op(event)];
		uint32_t *slot = &s->slot_of[event_op(event)];

		if (event_is_return(event) && op_pending(op))
			break;
		if (!model_matters(s->model, s->history, op))
			*slot = NO_SLOT;
		else if (op_pending(op))
			*slot = nr_pending++;
		else if (event_is_return(event))
			vacant[nr_vacant++] = *slot;
		else
			*slot = nr_vacant ? vacant[--nr_vacant] : s->nr_slots++;
	}
	return nr_pending;
}

static void move_pending_slots(struct search *s, uint32_t nr_pending)
{
	const uint32_t first = s->mask_words * MASK_BITS;

	for (uint32_t at = 0; at < s->end; at++) {
		const uint32_t id = event_op(s->timeline->events[at]);

		if (op_pending(&s->history->ops[id]) && s->slot_of[id] != NO_SLOT)
			s->slot_of[id] += first;
	}
	s->nr_slots = first + nr_pending;
	s->failed.spare_words = (nr_pending - 1) / MASK_BITS + 1;
	s->mask_words += s->failed.spare_words;
}

static bool set_up(struct search *s, uint32_t horizon)
{
	const uint32_t nr_ops = s->history->nr_ops;
	uint32_t nr_pending;

	s->slot_of = budget_alloc(s->budget, nr_ops, 2 * sizeof(*s->slot_of));
	if (!s->slot_of)
		return false;
	nr_pending = assign_slots(s, horizon, s->slot_of + nr_ops);
	s->nr_used = s->nr_slots + nr_pending;
	s->mask_words = s->nr_slots / MASK_BITS + 1;
	s->failed.keys = (struct tuples){ .budget = s->budget, .width = 1 + s->mask_words };
	if (nr_pending)
		move_pending_slots(s, nr_pending);
	budget_work(s->budget, s->end + s->history->nr_words / 8);

	/* One block, in which two slots take a word. */
	s->key = budget_alloc(s->budget, 1 + (size_t)2 * s->mask_words + (size_t)2 * s->nr_slots,
			      sizeof(*s->key));
	if (!s->key)
		return false;
	s->waiting = s->key + 1;
	s->outside = s->waiting + s->mask_words;
	s->op_in = (uint32_t *)(s->outside + s->mask_words);
	s->members = s->op_in + s->nr_slots;
	s->choices = s->members + s->nr_slots;
	return model_start(s->history, &s->state, s->budget);
}

static enum verdict explore(struct search *s)
{
	advance(s);
	while (s->cursor < s->end && !s->budget->spent) {
		if (!step(s) && !backtrack(s))
			break;
	}
	return s->cursor == s->end ? VERDICT_LINEARIZABLE : VERDICT_NOT_LINEARIZABLE;
}

static void tear_down(struct search *s)
{
	free(s->slot_of);
	free(s->key);
	free(s->frames);
	state_free(&s->state);
	cache_free(&s->failed);
}

enum verdict search_part(const struct part *part, uint32_t horizon, struct budget *budget,
			 struct search_path *path)
{
	const size_t bytes = budget->bytes;
	struct search s = {
		.history = &part->history,
		.timeline = &part->timeline,
		.model = model_of(&part->history),
		.budget = budget,
		.path = path,
	};
	enum verdict verdict = VERDICT_UNDECIDED;

	*path = (struct search_path){ .order = path->order };
	if (!budget->spent && set_up(&s, horizon)) {
		if (s.nr_used > NARROW)
			verdict = search_register(part, horizon, budget, path);
		if (verdict == VERDICT_UNDECIDED && !budget->spent)
			verdict = explore(&s);
	}
	tear_down(&s);
	budget->bytes = bytes;

	/* Once memory has run out, the last step may have gone wrong in either direction. */
	return budget->spent ? VERDICT_UNDECIDED : verdict;
}
