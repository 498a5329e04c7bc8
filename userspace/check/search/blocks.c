// SPDX-License-Identifier: GPL-2.0
/*
 * The search of search.c, with what can be known about a register.
 *
 * A legal order is a sequence of blocks. Each is a write, then a chain of successful CASes, with
 * observers in between. A whole block can go just before any write without disturbing anything, so
 * the search need not guess which waiting writes another one overwrites. It remembers when it last
 * placed a write, and inserts a block there once the return of a member forces it to.
 *
 * So only the block of the operation that stops the cursor is ever started, either now or in the
 * past. Three more rules cut the choices, and none can change the verdict:
 *
 * - A value is not overwritten if an operation still needs it and no other can store it. With
 *   distinct values, this keeps the clusters of Gibbons and Korach together.
 * - An operation that need not take effect is placed only if another makes use of it.
 * - Of operations that are alike, only the one that must return soonest is tried.
 */
#include "check/search/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "check/search/cache.h"
#include "check/search/slots.h"
#include "check/sort.h"

/* The value at the start of a window, which passes every test. */
#define ANYTHING UINT32_MAX

/* A move is a slot, perhaps with this flag to start a block in the past, or one of the next two. */
#define IN_THE_PAST (1U << 31)
#define END_BLOCK (IN_THE_PAST - 1)
#define LEAVE_OUT (IN_THE_PAST - 2) /* what stopped the cursor came before the window */

/* As in search.c. */
#define STRETCH 64

#define for_each_waiting(slot, b)                                                                \
	for (uint32_t slot = first_slot_from((b)->waiting, (b)->nr_slots, 0); (slot) != NO_SLOT; \
	     (slot) = first_slot_from((b)->waiting, (b)->nr_slots, (slot) + 1))

/* What has been done since the cursor stopped. */
enum phase {
	STOPPED,
	EXTENDING, /* the last block has got another CAS */
	OPENING,   /* a block has been started, which must take in the operation that stopped it */
	INSERTING, /* likewise, in the past */
};

/**
 * struct point - a configuration, but for its waiting operations
 * @cursor: as in search.c
 * @value: what the register holds
 * @written: where the cursor was when the last block was started, other than in the past
 * @present: while %INSERTING, the value to come back to
 * @phase: the phase
 * @idle: the last operation was optional, and nothing has made use of it yet
 * @visited: while @idle, those of the values below 64 that it would be futile to come back to
 */
struct point {
	uint32_t cursor;
	uint32_t value;
	uint32_t written;
	uint32_t present;
	enum phase phase;
	bool idle;
	uint64_t visited;
};

#define POINT_WORDS 4

struct frame {
	struct point at;
	uint32_t nr_placed;
	uint32_t next_move;
	uint32_t nr_moves;
	uint64_t waiting[];
};

/**
 * struct tally - about one value
 * @needs: how many operations that are still to be placed must find it
 * @sources: how many could store it
 * @leads: equal to &blocks.round if waiting CASes lead from it to what the stop needs
 */
struct tally {
	uint32_t needs;
	uint32_t sources;
	uint64_t leads;
};

struct blocks {
	const struct register_history *reg;
	const struct attempt *attempt;
	const struct use *uses;
	const struct span *spans;
	const uint32_t *events;
	struct budget *budget;

	/* Optional operations have the last words of a mask to themselves. */
	uint32_t *slot_of;
	uint32_t nr_slots;
	uint32_t first_optional;
	uint32_t mask_words;

	struct point at;
	uint64_t *key;
	uint64_t *waiting; /* the tail of @key */
	uint32_t *op_in;
	struct tally *tallies;
	uint32_t nr_starved; /* the values with needs but no sources */
	uint64_t round;

	/* The operations, each under a key that sorts it into its block. */
	uint64_t *placed;
	uint32_t nr_placed;

	uint64_t *moves; /* each under its rank */
	uint32_t nr_moves;

	char *frames;
	uint32_t nr_frames;
	uint32_t frames_room;

	struct cache failed;
	uint32_t furthest;
	uint64_t stalled;
};

static bool stores(const struct use *use)
{
	return use->stored != NOT_STORED;
}

static bool passes(const struct use *use, uint32_t value)
{
	return !use->test || value == ANYTHING ||
	       (value == use->tested) == (use->test == TEST_EQUALS);
}

static const struct use *use_in(const struct blocks *b, uint32_t slot)
{
	return &b->uses[b->op_in[slot]];
}

static bool is_optional(const struct blocks *b, uint32_t id)
{
	return b->spans[id].call < b->attempt->from || b->spans[id].ret >= b->attempt->horizon;
}

/* Whether the operation was in progress already when the last block was started. */
static bool is_old(const struct blocks *b, uint32_t slot)
{
	return b->spans[b->op_in[slot]].call < b->at.written;
}

static uint32_t stop_slot(const struct blocks *b)
{
	return b->slot_of[event_op(b->events[b->at.cursor])];
}

static bool starved(const struct blocks *b, uint32_t value)
{
	return b->tallies[value].needs && !b->tallies[value].sources;
}

static void count(struct blocks *b, uint32_t value, int needs, int sources)
{
	b->nr_starved -= starved(b, value);
	b->tallies[value].needs += needs;
	b->tallies[value].sources += sources;
	b->nr_starved += starved(b, value);
}

static void count_op(struct blocks *b, uint32_t id, int change)
{
	const struct use *use = &b->uses[id];

	if (use->test == TEST_EQUALS && !is_optional(b, id))
		count(b, use->tested, change, 0);
	if (stores(use))
		count(b, use->stored, 0, change);
}

static bool doomed(const struct blocks *b)
{
	const struct point *at = &b->at;
	const bool other = at->phase == INSERTING && at->present != at->value;

	if (at->value == ANYTHING)
		return false;
	return b->nr_starved > (uint32_t)starved(b, at->value) + (other && starved(b, at->present));
}

static void take(struct blocks *b, uint32_t slot)
{
	const uint32_t block = 2 * b->at.written + (b->at.phase != INSERTING);

	flip_slot(b->waiting, slot);
	count_op(b, b->op_in[slot], -1);
	b->placed[b->nr_placed++] = item_make(block, b->op_in[slot]);
}

static bool satisfied(const struct blocks *b, uint32_t slot)
{
	return !stores(use_in(b, slot)) && passes(use_in(b, slot), b->at.value) &&
	       (b->at.phase != INSERTING || is_old(b, slot));
}

/* Moves the cursor to the next return of a waiting operation. */
static void advance(struct blocks *b)
{
	struct point *at = &b->at;

	at->phase = STOPPED;
	at->present = 0;
	for (; at->cursor < b->attempt->until; at->cursor++) {
		const uint32_t event = b->events[at->cursor];
		const uint32_t slot = b->slot_of[event_op(event)];

		if (slot == NO_SLOT)
			continue;
		if (!event_is_return(event)) {
			b->op_in[slot] = event_op(event);
			flip_slot(b->waiting, slot);
			if (satisfied(b, slot))
				take(b, slot);
		} else if (test_slot(b->waiting, slot)) {
			break;
		}
	}
	if (at->cursor > b->furthest) {
		b->furthest = at->cursor;
		b->stalled = 0;
	}
}

static uint64_t value_bit(uint32_t value)
{
	return value < 64 ? 1ULL << value : 0;
}

static void place(struct blocks *b, uint32_t slot)
{
	const struct use *use = use_in(b, slot);
	const uint32_t before = b->nr_placed;
	struct point *at = &b->at;

	at->visited |= value_bit(use->stored) | (use->test ? value_bit(at->value) : 0);
	at->value = use->stored;
	take(b, slot);
	for_each_waiting(other, b)
	{
		if (other >= b->first_optional)
			break;
		if (satisfied(b, other))
			take(b, other);
	}
	at->idle = slot >= b->first_optional && slot != stop_slot(b) && b->nr_placed == before + 1;
	if (!at->idle)
		at->visited = 0;
}

/* Returns false if the move leaves a value needed that can never come back. */
static bool make_move(struct blocks *b, uint32_t move)
{
	const uint32_t slot = move & ~IN_THE_PAST;
	struct point *at = &b->at;

	b->stalled++;
	if (move == END_BLOCK) {
		at->value = at->present;
	} else if (move == LEAVE_OUT) {
		take(b, stop_slot(b));
	} else if (move & IN_THE_PAST) {
		at->phase = INSERTING;
		at->present = at->value;
	} else if (!use_in(b, slot)->test) {
		at->phase = OPENING;
		at->written = at->cursor;
	} else if (at->phase == STOPPED) {
		at->phase = EXTENDING;
	}
	if (move != END_BLOCK && move != LEAVE_OUT)
		place(b, slot);
	if (doomed(b))
		return false;
	if (move == END_BLOCK || (at->phase != INSERTING && !test_slot(b->waiting, stop_slot(b))))
		advance(b);
	return true;
}

static bool leads_to(const struct blocks *b, uint32_t value, const struct use *stop)
{
	return passes(stop, value) || b->tallies[value].leads == b->round;
}

static void mark_leads(struct blocks *b, const struct use *stop)
{
	b->round++;
	for (bool more = stop->test; more && !b->budget->spent;) {
		more = false;
		for_each_waiting(slot, b)
		{
			const struct use *use = use_in(b, slot);

			if (use->test && stores(use) && leads_to(b, use->stored, stop) &&
			    !leads_to(b, use->tested, stop)) {
				b->tallies[use->tested].leads = b->round;
				more = true;
			}
		}
		budget_work(b->budget, b->mask_words);
	}
}

/*
 * Whether a legal order that starts with @worse gives one that starts with @better, when the two
 * trade places. If only @better is old, it may be wanted for a block in the past.
 */
static bool dominates(const struct blocks *b, uint32_t better, uint32_t worse)
{
	const uint32_t x = better & ~IN_THE_PAST, y = worse & ~IN_THE_PAST;

	return (better & IN_THE_PAST) == (worse & IN_THE_PAST) &&
	       !memcmp(use_in(b, x), use_in(b, y), sizeof(struct use)) &&
	       b->spans[b->op_in[x]].ret < b->spans[b->op_in[y]].ret &&
	       (x < b->first_optional || y >= b->first_optional) &&
	       (!use_in(b, x)->test || !is_old(b, x) || is_old(b, y));
}

/*
 * The order of the moves is the greedy guess. Optional operations are saved for when nothing else
 * will do. A CAS takes its chance while it has one, and then comes whatever ends the stop at once.
 */
static void offer(struct blocks *b, uint32_t move, const struct use *stop)
{
	const uint32_t slot = move & ~IN_THE_PAST;
	const struct use *use = use_in(b, slot);
	const bool direct = passes(stop, use->stored) && stop->test;
	const uint32_t class = slot >= b->first_optional ? 4 + 2 * !direct + !use->test
			       : use->test		 ? 0
							 : 2 - direct;
	const uint32_t rank = class << (HISTORY_INDEX_BITS + 1) | b->spans[b->op_in[slot]].ret;
	uint32_t kept = 0;

	budget_work(b->budget, b->nr_moves);
	for (uint32_t i = 0; i < b->nr_moves; i++) {
		if (dominates(b, item_tag(b->moves[i]), move))
			return;
	}
	for (uint32_t i = 0; i < b->nr_moves; i++) {
		if (!dominates(b, move, item_tag(b->moves[i])))
			b->moves[kept++] = b->moves[i];
	}
	b->nr_moves = kept + 1;
	for (; kept && b->moves[kept - 1] > item_make(rank, move); kept--)
		b->moves[kept] = b->moves[kept - 1];
	b->moves[kept] = item_make(rank, move);
}

static void offer_before_optional(struct blocks *b, uint32_t move)
{
	uint32_t i = b->nr_moves++;

	for (; i && (item_tag(b->moves[i - 1]) & ~IN_THE_PAST) >= b->first_optional; i--)
		b->moves[i] = b->moves[i - 1];
	b->moves[i] = move;
}

static bool may_follow(const struct blocks *b, uint32_t slot, const struct use *stop)
{
	const struct use *use = use_in(b, slot);
	const struct point *at = &b->at;

	if (!passes(use, at->value) || (at->phase == INSERTING && !is_old(b, slot)) ||
	    (slot >= b->first_optional && at->visited & value_bit(use->stored)))
		return false;
	return at->phase < OPENING || use == stop || !test_slot(b->waiting, stop_slot(b)) ||
	       leads_to(b, use->stored, stop);
}

static void collect_moves(struct blocks *b)
{
	const uint32_t stopped = stop_slot(b);
	const struct use *stop = use_in(b, stopped);
	const struct point *at = &b->at;
	const bool may_start = at->phase < OPENING && !at->idle;
	uint32_t nr_waiting = 0;

	b->nr_moves = 0;
	mark_leads(b, stop);
	for_each_waiting(slot, b)
	{
		const struct use *use = use_in(b, slot);

		nr_waiting++;
		if (!stores(use))
			continue;
		if (use->test) {
			if (may_follow(b, slot, stop))
				offer(b, slot, stop);
		} else if (may_start &&
			   (stop->test ? leads_to(b, use->stored, stop) : slot == stopped)) {
			offer(b, slot, stop);
			if (at->phase == STOPPED && is_old(b, slot) && is_old(b, stopped))
				offer(b, slot | IN_THE_PAST, stop);
		}
	}
	budget_work(b->budget, nr_waiting + 1);
	if (at->phase == INSERTING && !at->idle && !test_slot(b->waiting, stopped))
		offer_before_optional(b, END_BLOCK);
	if (at->phase == STOPPED && stopped >= b->first_optional)
		offer_before_optional(b, LEAVE_OUT);
}

/* All that matters about &point.written is which of the waiting operations are old. */
static const uint64_t *current_key(struct blocks *b)
{
	const struct point *at = &b->at;
	uint32_t written = 0;

	for_each_waiting(slot, b)
	{
		if (is_old(b, slot) && b->spans[b->op_in[slot]].call >= written)
			written = b->spans[b->op_in[slot]].call + 1;
	}
	b->key[0] = item_make(at->cursor, at->value);
	b->key[1] = item_make(written, at->present);
	b->key[2] = item_make(at->phase, at->idle << 1 | test_slot(b->waiting, stop_slot(b)));
	b->key[3] = at->visited;
	return b->key;
}

static size_t mask_size(const struct blocks *b)
{
	return b->mask_words * sizeof(uint64_t);
}

static struct frame *top_frame(const struct blocks *b)
{
	return (struct frame *)(b->frames +
				(b->nr_frames - 1) * (sizeof(struct frame) + mask_size(b)));
}

/* Returns false if this configuration is known to fail, or the budget is spent. */
static bool push_frame(struct blocks *b)
{
	struct frame *frame;

	if (b->failed.keys.count && cache_covers(&b->failed, current_key(b)))
		return false;
	if (b->nr_frames == b->frames_room) {
		char *frames = budget_grow(b->budget, b->frames, &b->frames_room,
					   sizeof(*frame) + mask_size(b));

		if (!frames)
			return false;
		b->frames = frames;
	}
	b->nr_frames++;
	frame = top_frame(b);
	frame->at = b->at;
	frame->nr_placed = b->nr_placed;
	frame->next_move = 1;
	frame->nr_moves = b->nr_moves;
	memcpy(frame->waiting, b->waiting, mask_size(b));
	return true;
}

static void restore(struct blocks *b, const struct frame *frame)
{
	budget_work(b->budget, b->at.cursor - frame->at.cursor + 1);
	while (b->at.cursor > frame->at.cursor) {
		const uint32_t event = b->events[--b->at.cursor];
		const uint32_t slot = b->slot_of[event_op(event)];

		if (slot != NO_SLOT && event_is_return(event))
			b->op_in[slot] = event_op(event);
	}
	while (b->nr_placed > frame->nr_placed)
		count_op(b, item_tag(b->placed[--b->nr_placed]), 1);
	b->at = frame->at;
	memcpy(b->waiting, frame->waiting, mask_size(b));
}

/* Makes the first move from here. Returns false at a dead end. */
static bool step(struct blocks *b)
{
	const bool new_stretch = !b->nr_frames ||
				 top_frame(b)->at.cursor / STRETCH != b->at.cursor / STRETCH;

	collect_moves(b);
	if (!b->nr_moves || ((b->nr_moves > 1 || new_stretch) && !push_frame(b)))
		return false;
	return make_move(b, item_tag(b->moves[0]));
}

/* Makes the latest move that has not been tried. Returns false if there is none. */
static bool backtrack(struct blocks *b)
{
	for (; b->nr_frames && !b->budget->spent; b->nr_frames--) {
		struct frame *frame = top_frame(b);

		restore(b, frame);
		if (frame->next_move < frame->nr_moves)
			collect_moves(b);
		while (frame->next_move < frame->nr_moves && !b->budget->spent) {
			if (make_move(b, item_tag(b->moves[frame->next_move++])))
				return true;
			restore(b, frame);
		}
		cache_add(&b->failed, current_key(b));
	}
	return false;
}

static bool takes_part(const struct blocks *b, uint32_t id)
{
	const struct use *use = &b->uses[id];

	if (b->spans[id].ret < b->attempt->from)
		return false;
	if (stores(use))
		return use->stored != UNTESTED || !is_optional(b, id) || !b->attempt->equals_only;
	return use->test && !is_optional(b, id) &&
	       (use->test == TEST_EQUALS || !b->attempt->equals_only);
}

/* Counts each operation that takes part, and gives it a slot. Returns how many are optional. */
static uint32_t assign_slots(struct blocks *b, uint32_t *vacant)
{
	uint32_t nr_vacant = 0, nr_optional = 0;

	for (uint32_t at = 0; at < b->attempt->horizon; at++) {
		const uint32_t id = event_op(b->events[at]);
		uint32_t *slot = &b->slot_of[id];

		if (event_is_return(b->events[at])) {
			if (*slot != NO_SLOT && !is_optional(b, id))
				vacant[nr_vacant++] = *slot;
		} else if (!takes_part(b, id)) {
			*slot = NO_SLOT;
		} else {
			count_op(b, id, 1);
			if (is_optional(b, id))
				*slot = nr_optional++;
			else
				*slot = nr_vacant ? vacant[--nr_vacant] : b->nr_slots++;
		}
	}
	return nr_optional;
}

static bool set_up(struct blocks *b)
{
	const uint32_t nr_ops = b->reg->part->history.nr_ops;

	b->slot_of = budget_alloc(b->budget, nr_ops, sizeof(*b->slot_of));
	b->placed = budget_alloc(b->budget, nr_ops, 2 * sizeof(*b->placed));
	b->tallies = budget_alloc(b->budget, b->reg->nr_values, sizeof(*b->tallies));
	if (b->budget->spent)
		return false;
	b->failed.spare_words = (assign_slots(b, (uint32_t *)b->placed) + MASK_BITS - 1) /
				MASK_BITS;
	b->mask_words = b->nr_slots / MASK_BITS + 1;
	b->first_optional = b->mask_words * MASK_BITS;
	b->failed.keys = (struct tuples){ .budget = b->budget,
					  .width = POINT_WORDS + b->mask_words };
	b->mask_words += b->failed.spare_words;
	b->nr_slots = b->mask_words * MASK_BITS;
	budget_work(b->budget, b->attempt->horizon);

	b->key = budget_alloc(b->budget, POINT_WORDS + b->mask_words, sizeof(*b->key));
	b->op_in = budget_alloc(b->budget, b->nr_slots, sizeof(*b->op_in));
	b->moves = budget_alloc(b->budget, b->nr_slots, 2 * sizeof(*b->moves));
	if (b->budget->spent)
		return false;
	b->waiting = b->key + POINT_WORDS;
	for (uint32_t at = 0; at < b->attempt->horizon; at++) {
		const uint32_t id = event_op(b->events[at]);

		if (!event_is_return(b->events[at]) && b->slot_of[id] != NO_SLOT &&
		    is_optional(b, id))
			b->slot_of[id] += b->first_optional;
	}
	return true;
}

/* A pending write that changes nothing is left out, as a model need not accept it. */
static void write_order(struct blocks *b, struct search_path *path)
{
	const struct history *history = &b->reg->part->history;
	uint32_t value = b->reg->initial;

	for (uint32_t i = 0; i < b->nr_placed; i++) {
		b->slot_of[i] = item_tag(b->placed[i]);
		b->placed[i] = item_make(item_key(b->placed[i]), i);
	}
	sort_items(b->placed, b->placed + b->nr_placed, b->nr_placed);
	for (uint32_t i = 0; i < b->nr_placed; i++) {
		const uint32_t id = b->slot_of[item_tag(b->placed[i])];

		if (!op_pending(&history->ops[id]) || b->uses[id].stored != value)
			path->order[path->nr_order++] = id;
		if (stores(&b->uses[id]))
			value = b->uses[id].stored;
	}
}

static enum verdict explore(struct blocks *b)
{
	b->at.value = b->attempt->from ? ANYTHING : b->reg->initial;
	advance(b);
	while (b->at.cursor < b->attempt->until) {
		if (b->budget->spent || b->stalled > b->attempt->patience)
			return VERDICT_UNDECIDED;
		if (!step(b) && !backtrack(b))
			return VERDICT_NOT_LINEARIZABLE;
	}
	return VERDICT_LINEARIZABLE;
}

enum verdict blocks_search(const struct register_history *reg, const struct attempt *attempt,
			   struct budget *budget, struct search_path *path)
{
	const size_t bytes = budget->bytes;
	struct blocks b = {
		.reg = reg,
		.attempt = attempt,
		.uses = reg->uses,
		.spans = reg->part->timeline.spans,
		.events = reg->part->timeline.events,
		.budget = budget,
	};
	const enum verdict verdict = set_up(&b) ? explore(&b) : VERDICT_UNDECIDED;

	path->furthest = b.furthest;
	if (verdict == VERDICT_LINEARIZABLE && path->order)
		write_order(&b, path);
	free(b.slot_of);
	free(b.placed);
	free(b.tallies);
	free(b.key);
	free(b.op_in);
	free(b.moves);
	free(b.frames);
	cache_free(&b.failed);
	budget->bytes = bytes;
	return budget->spent ? VERDICT_UNDECIDED : verdict;
}
