// SPDX-License-Identifier: GPL-2.0
/*
 * Writes the history of a simulated object that has a contract, or is neither a stack nor a queue.
 * The same arguments give the same bytes.
 */
#include <err.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USAGE "usage: simulate OBJECT OPS [pair|crowd] [stalled] [timeouts] [violating]"
#define THREADS 8
#define MAX_THREADS 64
#define TIMEOUTS 30
#define MIN_OPS 10000
#define MAX_OPS (1U << 28)
#define CAPACITY 64
#define ITEMS 8
#define BATCH 16
#define KEYS 64
#define ACTION_SIZE 48
#define GOLDEN 0x9e3779b97f4a7c15ULL

/* Thread 0 of a stalled run makes its calls last up to this share of the run. */
#define STALLS 20

struct thread {
	enum {
		IDLE,
		CALLED,
		EFFECTED
	} phase;
	uint64_t call;
	uint64_t stalled_until;
	bool timed_out;
	uint32_t held; /* a bit for each item; or 1 for a read lock and 2 for a write lock */
	uint32_t nr_lines;
	char lines[BATCH][ACTION_SIZE];
	FILE *out;
	char *text;
	size_t len;
};

struct simulation {
	uint32_t nr_ops;
	uint32_t nr_threads;
	bool stalled;
	bool timeouts;
	bool violating;
	bool misbehave; /* the next operation that can go wrong does */
	uint32_t nr_lines;
	uint32_t nr_values;
	uint32_t cells[CAPACITY];
	uint32_t count;
	uint32_t old[KEYS]; /* what each key held long ago */
	uint64_t seed;
	struct thread threads[MAX_THREADS];
};

static uint32_t below(struct simulation *sim, uint32_t limit)
{
	uint64_t bits = sim->seed += GOLDEN;

	bits = (bits ^ bits >> 31) * GOLDEN;
	bits = (bits ^ bits >> 29) * GOLDEN;
	return (bits >> 32) * limit >> 32;
}

static __attribute__((format(printf, 2, 3))) void say(struct thread *thread, const char *format,
						      ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(thread->lines[thread->nr_lines++], ACTION_SIZE, format, args);
	va_end(args);
}

/* Goes wrong once, and only if the operation @can. */
static bool misbehaves(struct simulation *sim, bool can)
{
	if (!sim->misbehave || !can)
		return false;
	sim->misbehave = false;
	sim->violating = false;
	return true;
}

static uint32_t take(struct simulation *sim, uint32_t index)
{
	const uint32_t value = sim->cells[index];

	memmove(sim->cells + index, sim->cells + index + 1, (--sim->count - index) * sizeof(value));
	return value;
}

static void insert(struct simulation *sim, struct thread *thread, const char *name)
{
	if (sim->count == CAPACITY)
		say(thread, "%s 0 -> full", name);
	else
		say(thread, "%s %" PRIu32, name, sim->cells[sim->count++] = ++sim->nr_values);
}

static void step_pool(struct simulation *sim, struct thread *thread)
{
	if (below(sim, 2))
		insert(sim, thread, "put");
	else if (!sim->count || misbehaves(sim, sim->count > CAPACITY / 2))
		say(thread, "get -> empty");
	else
		say(thread, "get -> %" PRIu32, take(sim, below(sim, sim->count)));
}

/* A violation is an item that is lost, which only an "empty" shows. */
static void step_allocator(struct simulation *sim, struct thread *thread)
{
	for (; sim->nr_values < ITEMS; sim->nr_values++)
		sim->cells[sim->count++] = sim->nr_values;
	if (thread->held && below(sim, 3)) {
		const uint32_t item = __builtin_ctz(thread->held);

		thread->held &= thread->held - 1;
		if (!misbehaves(sim, true))
			sim->cells[sim->count++] = item;
		say(thread, "put %" PRIu32, item);
	} else if (sim->count) {
		const uint32_t item = take(sim, below(sim, sim->count));

		thread->held |= 1U << item;
		say(thread, "get -> %" PRIu32, item);
	} else {
		say(thread, "get -> empty");
	}
}

static void step_bounded(struct simulation *sim, struct thread *thread)
{
	if (misbehaves(sim, sim->count < CAPACITY / 2))
		say(thread, "enqueue 0 -> full");
	else if (below(sim, 2))
		insert(sim, thread, "enqueue");
	else if (sim->count)
		say(thread, "dequeue -> %" PRIu32, take(sim, 0));
	else
		say(thread, "dequeue -> empty");
}

/* The last thread consumes. A violation is a batch in the reverse order. */
static void step_batches(struct simulation *sim, struct thread *thread, bool lifo)
{
	const uint32_t wanted = sim->count < BATCH ? sim->count : BATCH;
	const char *name = lifo ? "pop" : "dequeue";
	bool reversed;

	if (thread != &sim->threads[sim->nr_threads - 1]) {
		insert(sim, thread, lifo ? "push" : "enqueue");
		return;
	}
	if (!wanted)
		say(thread, "%s -> empty", name);
	reversed = misbehaves(sim, wanted > sim->nr_threads && wanted == sim->count);
	for (uint32_t i = 0; i < wanted; i++)
		say(thread, "%s -> %" PRIu32, name,
		    take(sim, lifo != reversed ? sim->count - 1 : 0));
}

static void step_batching_queue(struct simulation *sim, struct thread *thread)
{
	step_batches(sim, thread, false);
}

static void step_batching_stack(struct simulation *sim, struct thread *thread)
{
	step_batches(sim, thread, true);
}

/* What a key holds; or in a violation, what it held hundreds of writes ago. */
static uint32_t read_key(struct simulation *sim, uint32_t key)
{
	if (!sim->misbehave && sim->cells[key])
		sim->old[key] = sim->cells[key];
	return misbehaves(sim, sim->nr_values > sim->old[key] + 500) ? sim->old[key]
								     : sim->cells[key];
}

static void step_key(struct simulation *sim, struct thread *thread, uint32_t key)
{
	const uint32_t choice = below(sim, 8), fresh = ++sim->nr_values;
	const uint32_t found = choice < 4 ? read_key(sim, key) : sim->cells[key];
	const char *name = choice < 4 ? "lookup" : "erase";

	if (choice == 7) {
		say(thread, "store %" PRIu32 " %" PRIu32, key, sim->cells[key] = fresh);
	} else if (choice == 6) {
		say(thread, "insert %" PRIu32 " %" PRIu32 " -> %s", key, fresh,
		    found ? "false" : "true");
		sim->cells[key] = found ?: fresh;
	} else if (found) {
		say(thread, "%s %" PRIu32 " -> %" PRIu32, name, key, found);
		sim->cells[key] = choice < 4 ? sim->cells[key] : 0;
	} else {
		say(thread, "%s %" PRIu32 " -> empty", name, key);
	}
}

static void step_map(struct simulation *sim, struct thread *thread)
{
	step_key(sim, thread, below(sim, KEYS));
}

static void step_hot_key(struct simulation *sim, struct thread *thread)
{
	step_key(sim, thread, 0);
}

static void step_snapshot(struct simulation *sim, struct thread *thread)
{
	if (below(sim, 2))
		say(thread, "update %" PRIu32, sim->cells[0] = ++sim->nr_values);
	else
		say(thread, "snapshot -> %" PRIu32, read_key(sim, 0));
}

/* Half of the writes that time out take effect. @kinds is 2, or 3 to have CAS too. */
static void step_cell(struct simulation *sim, struct thread *thread, uint32_t kinds)
{
	const uint32_t kind = below(sim, kinds), fresh = ++sim->nr_values;

	if (kind == 0) {
		say(thread, "read -> %" PRIu32, read_key(sim, 0));
	} else if (kind == 1) {
		thread->timed_out = sim->timeouts && below(sim, sim->nr_ops / kinds) < TIMEOUTS;
		say(thread, "write %" PRIu32, fresh);
		if (!thread->timed_out || below(sim, 2))
			sim->cells[0] = fresh;
	} else if (below(sim, 2)) {
		say(thread, "cas %" PRIu32 " %" PRIu32 " -> true", sim->cells[0], fresh);
		sim->cells[0] = fresh;
	} else {
		say(thread, "cas %" PRIu32 " %" PRIu32 " -> false", sim->cells[0] ^ 1, fresh);
	}
}

static void step_register(struct simulation *sim, struct thread *thread)
{
	step_cell(sim, thread, 2);
}

static void step_cas_register(struct simulation *sim, struct thread *thread)
{
	step_cell(sim, thread, 3);
}

/* A thread that has to wait says nothing. A violation is a run in which readers stop counting. */
static void step_rwlock(struct simulation *sim, struct thread *thread)
{
	uint32_t *const holders = sim->cells;
	const uint32_t side = thread->held ?: below(sim, 3) ? 1 : 2;
	const char *prefix = side == 1 ? "read_" : "";
	const bool tries = !below(sim, 8);
	const bool blind = sim->misbehave;

	if (thread->held) {
		holders[side]--;
		thread->held = 0;
		say(thread, "%sunlock", prefix);
	} else if (!holders[2] && (side == 1 || !holders[1] || blind)) {
		holders[side]++;
		thread->held = side;
		say(thread, tries ? "%strylock -> true" : "%slock", prefix);
	} else if (tries) {
		say(thread, "%strylock -> false", prefix);
	}
}

static const struct object {
	const char *name;
	const char *header;
	void (*step)(struct simulation *sim, struct thread *thread);
} objects[] = {
	{ "pool", "pool", step_pool },
	{ "allocator", "pool\n# contract: items=8", step_allocator },
	{ "map", "map", step_map },
	{ "hot-key", "map", step_hot_key },
	{ "snapshot", "snapshot", step_snapshot },
	{ "register", "register\n# init: 0", step_register },
	{ "cas-register", "register\n# init: 0", step_cas_register },
	{ "rwlock", "rwlock", step_rwlock },
	{ "bounded-queue", "queue\n# contract: capacity=64", step_bounded },
	{ "batching-queue", "queue\n# contract: consumers=1 batch=16", step_batching_queue },
	{ "batching-stack", "stack\n# contract: consumers=1 batch=16", step_batching_stack },
	{},
};

static void finish(struct simulation *sim, struct thread *thread, uint64_t now)
{
	const int id = thread - sim->threads;
	char ret[ACTION_SIZE] = "-";

	if (!thread->timed_out)
		snprintf(ret, sizeof(ret), "%" PRIu64, now);
	thread->timed_out = false;
	for (uint32_t i = 0; i < thread->nr_lines; i++)
		fprintf(thread->out, "%d %" PRIu64 " %s %s\n", id, thread->call, ret,
			thread->lines[i]);
	if (sim->violating && sim->nr_lines > sim->nr_ops / 4 * 3)
		sim->misbehave = true;
	sim->nr_lines += thread->nr_lines;
	thread->nr_lines = 0;
	thread->phase = IDLE;
}

/* At each step one thread calls, takes effect or returns. */
static void simulate(struct simulation *sim, const struct object *object)
{
	uint64_t now = 0;

	while (sim->nr_lines < sim->nr_ops) {
		struct thread *thread = &sim->threads[below(sim, sim->nr_threads)];

		if (++now < thread->stalled_until)
			continue;
		if (thread->phase == IDLE) {
			thread->call = now;
			thread->phase = CALLED;
		} else if (thread->phase == CALLED) {
			object->step(sim, thread);
			thread->phase = thread->nr_lines ? EFFECTED : CALLED;
		} else {
			finish(sim, thread, now);
			continue;
		}
		if (sim->stalled && thread == sim->threads)
			thread->stalled_until = now + below(sim, sim->nr_ops / STALLS * 3);
	}
	for (uint32_t i = 0; i < sim->nr_threads; i++)
		finish(sim, &sim->threads[i], now + 1);
}

static const struct object *parse(struct simulation *sim, int argc, char **argv)
{
	const struct object *object = objects;
	unsigned long nr_ops;
	char *end;

	while (argc > 2 && object->name && strcmp(object->name, argv[1]))
		object++;
	if (argc < 3 || !object->name)
		errx(2, USAGE);
	nr_ops = strtoul(argv[2], &end, 10);
	if (*end || nr_ops < MIN_OPS || nr_ops > MAX_OPS)
		errx(2, "OPS is a number from %d to %u", MIN_OPS, MAX_OPS);
	sim->nr_ops = nr_ops;
	for (int i = 3; i < argc; i++) {
		if (!strcmp(argv[i], "pair"))
			sim->nr_threads = 2;
		else if (!strcmp(argv[i], "crowd"))
			sim->nr_threads = MAX_THREADS;
		else if (!strcmp(argv[i], "timeouts"))
			sim->timeouts = true;
		else if (!strcmp(argv[i], "stalled"))
			sim->stalled = true;
		else if (!strcmp(argv[i], "violating"))
			sim->violating = true;
		else
			errx(2, USAGE);
	}
	return object;
}

int main(int argc, char **argv)
{
	struct simulation sim = { .nr_threads = THREADS };
	const struct object *object = parse(&sim, argc, argv);
	struct thread *const end = sim.threads + sim.nr_threads;

	for (struct thread *thread = sim.threads; thread < end; thread++) {
		thread->out = open_memstream(&thread->text, &thread->len);
		if (!thread->out)
			err(2, "thread");
	}
	simulate(&sim, object);
	printf("# lfbench history 1\n# model: %s\n", object->header);
	for (struct thread *thread = sim.threads; thread < end; thread++) {
		if (fclose(thread->out))
			err(2, "thread");
		fputs(thread->text, stdout);
		free(thread->text);
	}
	if (fflush(stdout) || ferror(stdout))
		err(2, "standard output");
	return 0;
}
