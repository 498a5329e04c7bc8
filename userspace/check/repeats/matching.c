// SPDX-License-Identifier: GPL-2.0
/*
 * A depth-first search for a pairing. A step does one removal, as early as it can be done, and only
 * then chooses its insertion. So the order of the values inside is never guessed, which is what
 * makes the general search exponential in their number.
 *
 * The search is free to miss a pairing: it remembers states by their hashes alone, considers only
 * so many operations at once, and jumps back when it makes no progress.
 */
#include <stdlib.h>
#include <string.h>

#include "check/repeats/copies.h"

#define GOLDEN 0x9e3779b97f4a7c15ULL
#define MAX_CHOICES 48
#define MAX_MOVES 32
#define NR_SUSPECTS 32
#define SEEN_SLOTS 131072

/* The effort, in steps. A small history gets little, because the general search is quick on it. */
#define STEPS_BASE 5000000
#define STEPS_PER_OP 8
#define WORK_PER_STEP 16
#define MAX_STEPS_PER_OP 1000

/* The steps at one dead end, which may be a violation. The general search finds an early one fast. */
#define STALL_BASE 100000
#define STALL_PER_DEPTH 1000
#define MAX_STALL 1200000

/* The steps without progress, or in a stack the steps back, after which the search jumps back. */
#define PATIENCE 500
#define JUMPS_PER_PATIENCE 8
#define MAX_RETREAT 16

/* Where a jump lands, and for how many steps past the dead end it may allow pending operations. */
#define BLIND_ONE_IN 16
#define FIRST_SUSPECTS 12
#define NEARBY 64
#define RUN_UP 12
#define NR_SCALES 4
#define PENDING_STEPS 4

#define RANK_NEW (1ULL << 62)
#define RANK_PENDING (2ULL << 62)
#define COST_OF_RETURNED 20
#define NOISE 50

/* A removal, the insertion whose copy it takes or %NO_OP, and its rank: the lowest is tried first. */
struct move {
	uint32_t removal;
	uint32_t insertion;
	uint64_t rank;
};

/* The state before a step, the move that it made, and where its untried moves start. */
struct level {
	uint64_t hash;
	uint32_t now;
	uint32_t nr_changes;
	uint32_t first_move;
	uint32_t top_call; /* the call of the push on top of the stack, or 0 */
	uint32_t removal;
	uint32_t insertion;
};

struct change {
	uint32_t *word;
	uint32_t old;
};

/* After the operations come the heads of three circular lists, each in order of call. */
enum list {
	INSERTIONS, /* not yet paired. In a stack, those that have returned move to @top */
	REMOVALS,
	PENDING_REMOVALS,
	NR_LISTS
};

/**
 * struct node - an operation
 * @prev: its neighbour in a list
 * @next: the other; or in the stack, the push below it
 * @latest: a push in the stack must take effect before this position. It is 0 for any other
 * @paired: it is an insertion that has been paired
 * @favourite: the insertion that a removal took when it was last done
 * @favourite_depth: and at which step, or 0 if it has no favourite
 */
struct node {
	uint32_t prev;
	uint32_t next;
	uint32_t latest;
	uint32_t paired;
	uint32_t favourite;
	uint32_t favourite_depth;
};

/**
 * struct matching - the state of the search
 * @c: the history
 * @spans: its spans
 * @budget: what pays for it
 * @lifo: it is a stack
 * @nodes: the operations, and the heads of the lists
 * @top: the unpaired push that returned last before @now, or %NO_OP
 * @now: the position of the latest call of an operation that has been done
 * @hash: of the operations that have been done and the limits that they have set
 * @levels: the steps so far
 * @depth: how many there are
 * @changes: the words that they overwrote
 * @nr_changes: how many there are
 * @changes_room: how many fit
 * @moves: the untried moves of each step, the best last
 * @nr_moves: how many there are
 * @moves_room: how many fit
 * @seen: the hashes of recent states
 * @random: the state of the random generator, which is the same on every run
 * @salt: changed to forget @seen
 * @noise: how much chance may add to the cost of a move
 * @pending_until: pending operations may be put to a new use in the steps before this one
 * @suspects: the pushes that may have caused the latest dead end, the likeliest first, or %NO_OP
 * @banned: a move that is not tried until the next jump back
 */
struct matching {
	const struct copies *c;
	const struct span *spans;
	struct budget *budget;
	bool lifo;
	struct node *nodes;
	uint32_t top;
	uint32_t now;
	uint64_t hash;
	struct level *levels;
	uint32_t depth;
	struct change *changes;
	uint32_t nr_changes;
	uint32_t changes_room;
	struct move *moves;
	uint32_t nr_moves;
	uint32_t moves_room;
	uint64_t *seen;
	uint64_t random;
	uint64_t salt;
	uint32_t noise;
	uint32_t pending_until;
	uint32_t suspects[NR_SUSPECTS];
	struct move banned;
};

static uint64_t mix(uint64_t bits)
{
	bits = (bits + GOLDEN) * GOLDEN;
	bits = (bits ^ bits >> 31) * GOLDEN;
	return bits ^ bits >> 29;
}

static uint32_t random_below(struct matching *m, uint32_t limit)
{
	return (mix(m->random++) >> 32) * limit >> 32;
}

/* No one distance suits every dead end. */
static uint32_t random_scale(struct matching *m, uint32_t least)
{
	return least << random_below(m, NR_SCALES);
}

static uint32_t later(uint32_t a, uint32_t b)
{
	return a > b ? a : b;
}

static uint32_t head(const struct matching *m, enum list list)
{
	return m->c->history->nr_ops + list;
}

static void set(struct matching *m, uint32_t *word, uint32_t value)
{
	if (m->nr_changes == m->changes_room) {
		struct change *more = budget_grow(m->budget, m->changes, &m->changes_room,
						  sizeof(*more));

		if (!more)
			return;
		m->changes = more;
	}
	m->changes[m->nr_changes++] = (struct change){ .word = word, .old = *word };
	*word = value;
}

static void unlink_op(struct matching *m, uint32_t id)
{
	const struct node *node = &m->nodes[id];

	set(m, &m->nodes[node->prev].next, node->next);
	set(m, &m->nodes[node->next].prev, node->prev);
}

/* Restores the state before the step at @m->depth. */
static void undo(struct matching *m)
{
	const struct level *level = &m->levels[m->depth];

	while (m->nr_changes > level->nr_changes) {
		m->nr_changes--;
		*m->changes[m->nr_changes].word = m->changes[m->nr_changes].old;
	}
	m->hash = level->hash;
	m->now = level->now;
}

/* Lists the operations that are called before *@deadline, and lowers it to their first return. */
static uint32_t list_ready(const struct matching *m, enum list list, uint32_t *deadline,
			   uint32_t *ids)
{
	uint32_t count = 0;

	for (uint32_t id = m->nodes[head(m, list)].next;
	     id != head(m, list) && m->spans[id].call < *deadline && count < MAX_CHOICES;
	     id = m->nodes[id].next) {
		if (m->spans[id].ret < *deadline && !(m->lifo && list == INSERTIONS))
			*deadline = m->spans[id].ret;
		ids[count++] = id;
	}
	return count;
}

/* Lists the pushes that have returned and that can be on top. */
static uint32_t list_tops(const struct matching *m, uint32_t *ids)
{
	uint32_t count = 0, last_call = 0;

	for (uint32_t id = m->top;
	     id != NO_OP && m->nodes[id].latest > last_call && count < MAX_CHOICES;
	     id = m->nodes[id].next) {
		last_call = later(last_call, m->spans[id].call);
		ids[count++] = id;
	}
	return count;
}

static bool is_pending(const struct matching *m, uint32_t id)
{
	return op_pending(&m->c->history->ops[id]);
}

/*
 * A push that returns soon, or is short, has the least freedom to lie elsewhere in the stack, so it
 * is the best to take. The weights were tuned on simulated runs, and affect only the speed.
 */
static int64_t stack_cost(struct matching *m, struct span out, uint32_t push)
{
	const struct span in = m->spans[push];
	const int64_t now = m->now, when = later(m->now, later(out.call, in.call));
	const int64_t latest = m->nodes[push].latest ?: in.ret;
	const int64_t top = m->top == NO_OP ? 0 : m->nodes[m->top].latest;
	const int64_t cost = (out.ret - now) + (when - now) + 2 * (int64_t)(in.ret - in.call) +
			     random_below(m, m->noise);

	if (in.ret > when)
		return cost + 4 * (in.ret - now);
	return cost + COST_OF_RETURNED + (top > latest ? top - latest : 0);
}

/* What worked last time comes first, and a pending operation is the last resort. */
static uint64_t rank_of(struct matching *m, uint32_t removal, uint32_t insertion)
{
	const struct node *node = &m->nodes[removal];
	const struct span out = m->spans[removal], in = m->spans[insertion];
	const uint64_t urgency = (uint64_t)out.ret << 31 | in.ret;

	if (node->favourite_depth && node->favourite == insertion)
		return node->favourite_depth;
	if (is_pending(m, removal) || is_pending(m, insertion))
		return RANK_PENDING + urgency;
	return RANK_NEW + (m->lifo ? (uint64_t)stack_cost(m, out, insertion) : urgency);
}

/* Keeps the best moves of the present step, in descending order of rank. */
static void offer(struct matching *m, struct move move)
{
	struct move *moves = m->moves + m->levels[m->depth].first_move;
	uint32_t at = m->moves + m->nr_moves - moves;

	if (move.removal == m->banned.removal && move.insertion == m->banned.insertion)
		return;
	if (at == MAX_MOVES) {
		if (move.rank >= moves[0].rank)
			return;
		memmove(moves, moves + 1, --at * sizeof(*moves));
		m->nr_moves--;
	}
	for (; at && moves[at - 1].rank < move.rank; at--)
		moves[at] = moves[at - 1];
	moves[at] = move;
	m->nr_moves++;
}

/* Of like operations that can be done now, the one that returns first leaves the most freedom. */
static uint32_t keep_urgent(const struct matching *m, uint32_t *ids, uint32_t count)
{
	uint32_t kept = 0;

	for (uint32_t i = 0; i < count; i++) {
		const uint32_t id = ids[i];
		uint32_t like = 0;

		if (m->lifo && m->spans[id].call > m->now)
			like = kept;
		while (like < kept && m->c->values[ids[like]] != m->c->values[id])
			like++;
		if (like == kept)
			ids[kept++] = id;
		else if (m->spans[id].ret < m->spans[ids[like]].ret)
			ids[like] = id;
	}
	return kept;
}

/* Pending operations are few, so they are saved for dead ends, and then used at the same place. */
static bool is_allowed(const struct matching *m, uint32_t removal, uint32_t insertion)
{
	const struct node *node = &m->nodes[removal];

	if (m->depth < m->pending_until || !(is_pending(m, removal) || is_pending(m, insertion)))
		return true;
	return node->favourite == insertion && node->favourite_depth &&
	       node->favourite_depth <= m->depth + 2 * PENDING_STEPS;
}

static void list_moves(struct matching *m)
{
	const uint32_t pending = m->nodes[head(m, PENDING_REMOVALS)].next;
	uint32_t outs[MAX_CHOICES + 1], ins[2 * MAX_CHOICES];
	uint32_t deadline = UINT32_MAX, nr_outs, nr_ins, first_return = UINT32_MAX;
	bool use_removal;

	nr_outs = list_ready(m, REMOVALS, &deadline, outs);
	use_removal = pending != head(m, PENDING_REMOVALS) && m->spans[pending].call < deadline;
	nr_ins = list_ready(m, INSERTIONS, &deadline, ins);
	nr_ins = m->lifo ? nr_ins + list_tops(m, ins + nr_ins) : keep_urgent(m, ins, nr_ins);
	for (uint32_t i = 0; i < nr_ins; i++) {
		if (m->spans[ins[i]].ret < first_return)
			first_return = m->spans[ins[i]].ret;
	}

	/* An empty removal that can be done stands in the way of nothing. */
	for (uint32_t i = 0; i < nr_outs; i++) {
		if (m->c->roles[outs[i]] == ROLE_EMPTY &&
		    later(m->now, m->spans[outs[i]].call) < first_return) {
			offer(m, (struct move){ .removal = outs[i], .insertion = NO_OP });
			return;
		}
	}
	nr_outs = keep_urgent(m, outs, nr_outs);
	if (use_removal)
		outs[nr_outs++] = pending;
	for (uint32_t i = 0; i < nr_outs; i++) {
		for (uint32_t j = 0; j < nr_ins; j++) {
			const uint32_t out = outs[i], in = ins[j];

			if ((out == pending || m->c->values[out] == m->c->values[in]) &&
			    is_allowed(m, out, in))
				offer(m, (struct move){ out, in, rank_of(m, out, in) });
		}
	}
}

/* Moves on to @when, if that is later. The unpaired pushes that return by then go on the stack. */
static void advance(struct matching *m, uint32_t when)
{
	if (when <= m->now)
		return;
	budget_work(m->budget, when - m->now);
	for (uint32_t at = m->now + 1; m->lifo && at < when; at++) {
		const uint32_t id = event_op(m->c->timeline->events[at]);
		struct node *node = &m->nodes[id];

		if (m->c->roles[id] != ROLE_INSERTION || at != m->spans[id].ret || node->paired)
			continue;
		unlink_op(m, id);
		set(m, &node->latest, at);
		set(m, &node->next, m->top);
		set(m, &m->top, id);
	}
	m->now = when;
}

static void open_level(struct matching *m)
{
	const uint32_t first = m->nodes[head(m, REMOVALS)].next;

	if (first != head(m, REMOVALS))
		advance(m, m->spans[first].call);
	m->levels[m->depth] = (struct level){
		.hash = m->hash,
		.now = m->now,
		.nr_changes = m->nr_changes,
		.first_move = m->nr_moves,
		.top_call = m->top == NO_OP ? 0 : m->spans[m->top].call,
	};
	while (m->nr_moves + MAX_MOVES > m->moves_room) {
		struct move *more = budget_grow(m->budget, m->moves, &m->moves_room, sizeof(*more));

		if (!more)
			return;
		m->moves = more;
	}
	if (!m->budget->spent && first != head(m, REMOVALS))
		list_moves(m);
}

static uint64_t limit_hash(const struct matching *m, uint32_t id)
{
	const uint64_t latest = m->nodes[id].latest;

	return latest == m->spans[id].ret ? 0 : mix(latest << 32 | id);
}

/* The pushes that returned after this one must have taken effect before it. */
static bool take_from_stack(struct matching *m, uint32_t push)
{
	const uint32_t latest = m->nodes[push].latest;
	uint32_t *link = &m->top;

	for (; *link != push; link = &m->nodes[*link].next) {
		if (m->spans[*link].call > latest || m->budget->spent)
			return false;
		m->hash ^= limit_hash(m, *link);
		set(m, &m->nodes[*link].latest, latest);
		m->hash ^= limit_hash(m, *link);
		budget_work(m->budget, 1);
	}
	m->hash ^= limit_hash(m, push);
	set(m, link, m->nodes[push].next);
	return true;
}

/* Returns false if the move is illegal, or leads to a state that has been tried. */
static bool make_move(struct matching *m, struct move move)
{
	const uint32_t in = move.insertion;
	uint64_t *slot;

	advance(m, m->spans[move.removal].call);
	if (in != NO_OP) {
		advance(m, m->spans[in].call);
		if (!m->nodes[in].latest)
			unlink_op(m, in);
		else if (m->budget->spent || !take_from_stack(m, in))
			return false;
		set(m, &m->nodes[in].paired, true);
		m->hash ^= mix(in);
	}
	unlink_op(m, move.removal);
	m->hash ^= mix(move.removal);

	slot = &m->seen[m->hash % SEEN_SLOTS];
	if (*slot == m->hash + m->salt)
		return false;
	*slot = m->hash + m->salt;
	m->levels[m->depth].removal = move.removal;
	m->levels[m->depth].insertion = in;
	m->nodes[move.removal].favourite = in;
	m->nodes[move.removal].favourite_depth = m->depth + 1;
	return true;
}

/* Tries the next move, or goes back a step. Returns false if there is neither. */
static bool step(struct matching *m)
{
	if (m->nr_moves == m->levels[m->depth].first_move) {
		if (!m->depth)
			return false;
		m->depth--;
		m->nodes[m->levels[m->depth].removal].favourite_depth = 0;
	} else if (make_move(m, m->moves[--m->nr_moves])) {
		m->depth++;
		open_level(m);
		return true;
	}
	undo(m);
	return true;
}

/* Notes the copies that are on top of the stack at a dead end, or were just before it. */
static void list_suspects(struct matching *m)
{
	uint32_t id = m->top;

	for (uint32_t i = 0; i < NR_SUSPECTS; i++) {
		const uint32_t back = i / 2 + 1;

		if (i % 2) {
			m->suspects[i] = back > m->depth ? NO_OP
							 : m->levels[m->depth - back].insertion;
		} else {
			m->suspects[i] = id;
			id = id == NO_OP ? id : m->nodes[id].next;
		}
	}
}

/*
 * Picks a step, however long ago, that could have taken the copy of @push and took another, and
 * makes it choose again. Returns that step, or the present one if there is none.
 */
static uint32_t blame(struct matching *m, uint32_t push)
{
	const struct span span = m->spans[push];
	uint32_t pick = m->depth, count = 0;

	for (uint32_t i = m->depth; i-- && m->levels[i + 1].now + NEARBY >= span.call;) {
		const struct level *level = &m->levels[i];

		budget_work(m->budget, 1);
		if (level->insertion == push) {
			pick = m->depth;
			count = 0;
		} else if (level->insertion != NO_OP &&
			   m->c->values[level->insertion] == m->c->values[push] &&
			   m->spans[level->removal].ret > span.call &&
			   (level->top_call < span.ret ||
			    m->spans[level->insertion].call < span.ret) &&
			   !random_below(m, ++count)) {
			pick = i;
		}
	}
	if (count) {
		m->banned = (struct move){ .removal = m->levels[pick].removal,
					   .insertion = m->levels[pick].insertion };
		m->nodes[m->banned.removal].favourite = push;
	}
	return pick;
}

/* Blames a random suspect, with a bias towards the likely ones. */
static uint32_t blame_suspect(struct matching *m)
{
	uint32_t target = m->depth;

	for (uint32_t i = 0; i < NR_SUSPECTS && target == m->depth; i++) {
		const uint32_t among = 1 + random_below(m, FIRST_SUSPECTS + i) % NR_SUSPECTS;
		const uint32_t push = m->suspects[random_below(m, among)];

		if (push != NO_OP)
			target = blame(m, push);
	}
	return target;
}

/* Starts afresh just before a step that is blamed, or now and then from any recent one. */
static void jump_back(struct matching *m, uint32_t reached, uint32_t nr_jumps)
{
	uint32_t target = m->depth, margin;

	m->banned.removal = NO_OP;
	if (m->lifo && (nr_jumps + 1) % BLIND_ONE_IN)
		target = blame_suspect(m);
	margin = target == m->depth ? 1 + random_below(m, NEARBY + nr_jumps)
				    : random_below(m, random_scale(m, RUN_UP));
	m->depth = margin < target ? target - margin : 0;
	for (uint32_t i = m->depth; i < target; i++)
		m->nodes[m->levels[i].removal].favourite_depth = 0;
	undo(m);
	m->nr_moves = m->levels[m->depth].first_move;
	m->salt++;
	m->noise = nr_jumps > JUMPS_PER_PATIENCE ? random_scale(m, NOISE) : NOISE;
	m->pending_until = nr_jumps > 1 && random_below(m, 2) ? reached + PENDING_STEPS : 0;
	open_level(m);
}

static bool run(struct matching *m)
{
	const uint64_t nr_ops = m->c->history->nr_ops;
	uint64_t steps = STEPS_BASE + STEPS_PER_OP * nr_ops;
	uint64_t stall = STALL_BASE;
	uint32_t furthest = 0, reached = 0, idle = 0, nr_jumps = 0;

	if (steps > MAX_STEPS_PER_OP * nr_ops)
		steps = MAX_STEPS_PER_OP * nr_ops;
	for (open_level(m); steps && stall && !m->budget->spent; steps--, stall--) {
		if (m->nodes[head(m, REMOVALS)].next == head(m, REMOVALS))
			return true;
		budget_work(m->budget, WORK_PER_STEP);
		if (m->depth > reached) {
			reached = m->depth;
			list_suspects(m);
			idle = 0;
		}
		if (m->depth > furthest) {
			furthest = m->depth;
			nr_jumps = 0;
			stall = STALL_BASE + (uint64_t)STALL_PER_DEPTH * furthest;
			stall = stall < MAX_STALL ? stall : MAX_STALL;
		}
		if (step(m) && !(m->lifo && m->depth + MAX_RETREAT < reached) &&
		    ++idle < PATIENCE * (1 + nr_jumps / JUMPS_PER_PATIENCE))
			continue;
		jump_back(m, reached, nr_jumps++);
		reached = m->depth;
		idle = 0;
	}
	return false;
}

static void link_ops(struct matching *m)
{
	static const enum list lists[] = {
		[ROLE_INSERTION] = INSERTIONS,
		[ROLE_REMOVAL] = REMOVALS,
		[ROLE_EMPTY] = REMOVALS,
		[ROLE_PENDING_REMOVAL] = PENDING_REMOVALS,
	};

	for (uint32_t id = head(m, 0); id < head(m, NR_LISTS); id++)
		m->nodes[id] = (struct node){ .prev = id, .next = id };
	for (uint32_t at = 0; at < m->c->timeline->nr_events; at++) {
		const uint32_t id = event_op(m->c->timeline->events[at]);
		const uint32_t end = head(m, lists[m->c->roles[id]]);

		if (at != m->spans[id].call || m->c->roles[id] == ROLE_VOID)
			continue;
		m->nodes[id] = (struct node){ .prev = m->nodes[end].prev, .next = end };
		m->nodes[m->nodes[end].prev].next = id;
		m->nodes[end].prev = id;
	}
}

bool matching_find(const struct copies *c, struct budget *budget, uint32_t *taken)
{
	const uint32_t nr_ops = c->history->nr_ops;
	const size_t bytes = budget->bytes;
	struct matching m = {
		.c = c,
		.spans = c->timeline->spans,
		.budget = budget,
		.lifo = c->history->model == MODEL_STACK,
		.top = NO_OP,
		.noise = NOISE,
		.banned.removal = NO_OP,
	};
	bool found = false;

	m.nodes = budget_alloc(budget, nr_ops + NR_LISTS, sizeof(*m.nodes));
	m.levels = budget_alloc(budget, nr_ops + 1, sizeof(*m.levels));
	m.seen = budget_alloc(budget, SEEN_SLOTS, sizeof(*m.seen));
	if (m.nodes && m.levels && m.seen) {
		link_ops(&m);
		found = run(&m);
	}
	memset(taken, 0xff, nr_ops * sizeof(*taken));
	for (uint32_t i = 0; found && i < m.depth; i++)
		taken[m.levels[i].removal] = m.levels[i].insertion;
	free(m.moves);
	free(m.changes);
	free(m.seen);
	free(m.levels);
	free(m.nodes);
	budget->bytes = bytes;
	/* The general search may need less memory. */
	if (budget->spent == REASON_MEMORY_CAP)
		budget_renew(budget, budget->quota);
	return found;
}
