// SPDX-License-Identifier: GPL-2.0
/* Writes the history of a simulated stack or queue. The same arguments give the same bytes. */
#include <err.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USAGE                                                                               \
	"usage: generate stack|queue OPS [deep] [violating] [by-time|shuffled] [fastlin]\n" \
	"                [values=N] [threads=N] [pending=N] [seed=N]"
#define DEFAULT_THREADS 8
#define MAX_THREADS 64
#define MIN_OPS 100
#define MAX_OPS (1U << 28)
#define MAX_STEP_NS 20
#define SHALLOW_DEPTH 16
#define GOLDEN 0x9e3779b97f4a7c15ULL

struct recipe {
	uint32_t nr_ops;
	uint32_t nr_threads;
	uint32_t nr_values; /* to draw from, or 0 for distinct ones */
	uint32_t nr_pending;
	uint32_t seed;
	bool stack;
	bool deep; /* fill for half of the run, then drain */
	bool violating;
	bool by_time;
	bool shuffled;
	bool fastlin;
};

struct line {
	uint64_t call;
	uint64_t ret;
	uint32_t value; /* 0 for empty */
	uint8_t thread;
	bool inserts;
	bool pending;
};

struct simulation {
	const struct recipe *recipe;
	struct line *lines; /* in order of call */
	uint32_t *cells;
	uint32_t head;
	uint32_t tail;
	uint32_t nr_values;
	uint32_t nr_effects;
	uint64_t seed;
};

static uint32_t below(struct simulation *sim, uint32_t limit)
{
	uint64_t bits = sim->seed += GOLDEN;

	bits = (bits ^ bits >> 31) * GOLDEN;
	bits = (bits ^ bits >> 29) * GOLDEN;
	return (bits >> 32) * limit >> 32;
}

static uint32_t insert_percent(const struct simulation *sim)
{
	if (sim->recipe->deep)
		return sim->nr_effects < sim->recipe->nr_ops / 2 ? 90 : 10;
	return sim->tail - sim->head < SHALLOW_DEPTH ? 55 : 40;
}

static void take_effect(struct simulation *sim, struct line *line)
{
	line->inserts = below(sim, 100) < insert_percent(sim);
	if (line->inserts) {
		line->value = sim->recipe->nr_values ? 1 + below(sim, sim->recipe->nr_values)
						     : ++sim->nr_values;
		sim->cells[sim->tail++] = line->value;
	} else if (sim->head != sim->tail) {
		line->value = sim->cells[sim->recipe->stack ? --sim->tail : sim->head++];
	}
	sim->nr_effects++;
}

/* At each step one thread calls, takes effect or returns. */
static void simulate(struct simulation *sim)
{
	struct line *running[MAX_THREADS] = { 0 };
	bool effected[MAX_THREADS] = { 0 };
	uint32_t nr_called = 0, nr_returned = 0;

	for (uint64_t now = 0; nr_returned < sim->recipe->nr_ops;) {
		const uint32_t thread = below(sim, sim->recipe->nr_threads);

		now += 1 + below(sim, MAX_STEP_NS);
		if (effected[thread]) {
			running[thread]->ret = now;
			running[thread] = NULL;
			effected[thread] = false;
			nr_returned++;
		} else if (running[thread]) {
			take_effect(sim, running[thread]);
			effected[thread] = true;
		} else if (nr_called < sim->recipe->nr_ops) {
			running[thread] = &sim->lines[nr_called++];
			*running[thread] = (struct line){ .call = now, .thread = thread };
		}
	}
}

/* The first removal of a value from @from on that is called after @time. */
static struct line *removal_after(const struct simulation *sim, struct line *from, uint64_t time)
{
	for (; from < sim->lines + sim->recipe->nr_ops; from++) {
		if (!from->inserts && from->value && from->call > time)
			return from;
	}
	return NULL;
}

static const struct line *insertion_of(const struct simulation *sim, const struct line *removal)
{
	const struct line *line = sim->lines;

	while (!line->inserts || line->value != removal->value)
		line++;
	return line;
}

/*
 * Swaps the results of two late removals, one wholly after the other, whose insertions are also
 * apart and over by then. Every value still pairs up, so only the test of order can see it.
 */
static void violate(const struct simulation *sim)
{
	struct line *first = sim->lines + sim->recipe->nr_ops / 4 * 3;

	while ((first = removal_after(sim, first + 1, 0))) {
		struct line *second = removal_after(sim, first, first->ret);
		const struct line *x, *y;

		if (!second)
			break;
		x = insertion_of(sim, first);
		y = insertion_of(sim, second);
		if (x->ret < first->call && y->ret < first->call &&
		    (x->ret < y->call || y->ret < x->call)) {
			first->value = y->value;
			second->value = x->value;
			return;
		}
	}
	errx(2, "too few operations to plant a violation");
}

/* Exchanging copies may do no harm, so append two values that leave in the wrong order. */
static void violate_at_end(const struct simulation *sim, struct recipe *recipe)
{
	const uint32_t inside = recipe->stack ? 0 : sim->tail - sim->head;
	uint64_t now = 0;

	for (uint32_t i = 0; i < recipe->nr_ops; i++)
		now = sim->lines[i].ret > now ? sim->lines[i].ret : now;
	for (uint32_t i = 0; i < inside + 4; i++, now += 2) {
		struct line line = { .call = now + 1, .ret = now + 2 };

		if (i < inside) {
			line.value = sim->cells[sim->head + i];
		} else {
			line.inserts = i < inside + 2;
			line.value = 1 + (i - inside + (!line.inserts && !recipe->stack)) % 2;
		}
		sim->lines[recipe->nr_ops++] = line;
	}
}

static void shuffle(struct simulation *sim)
{
	for (uint32_t i = 1; i < sim->recipe->nr_ops; i++) {
		const uint32_t other = below(sim, i + 1);
		const struct line line = sim->lines[i];

		sim->lines[i] = sim->lines[other];
		sim->lines[other] = line;
	}
}

static void print_line(const struct recipe *recipe, const struct line *line)
{
	static const char *const ours[2][2] = { { "dequeue ->", "enqueue" }, { "pop ->", "push" } };
	static const char *const theirs[2][2] = { { "deq", "enq" }, { "pop", "push" } };
	const char *name = (recipe->fastlin ? theirs : ours)[recipe->stack][line->inserts];

	if (recipe->fastlin)
		printf("%s %d %" PRIu64 " %" PRIu64 "\n", name, (int)line->value ?: -1, line->call,
		       line->ret);
	else if (line->pending && line->inserts)
		printf("%d %" PRIu64 " - %s %" PRIu32 "\n", line->thread, line->call, name,
		       line->value);
	else if (line->pending)
		printf("%d %" PRIu64 " - %s\n", line->thread, line->call,
		       recipe->stack ? "pop" : "dequeue");
	else if (line->value)
		printf("%d %" PRIu64 " %" PRIu64 " %s %" PRIu32 "\n", line->thread, line->call,
		       line->ret, name, line->value);
	else
		printf("%d %" PRIu64 " %" PRIu64 " %s empty\n", line->thread, line->call, line->ret,
		       name);
}

static void print_history(const struct recipe *recipe, const struct line *lines)
{
	const bool by_thread = !recipe->by_time && !recipe->shuffled;

	printf("%s %s\n", recipe->fastlin ? "#" : "# lfbench history 1\n# model:",
	       recipe->stack ? "stack" : "queue");
	for (uint32_t thread = 0;
	     thread < (by_thread ? recipe->nr_threads + recipe->nr_pending : 1); thread++) {
		for (uint32_t i = 0; i < recipe->nr_ops; i++) {
			if (!by_thread || lines[i].thread == thread)
				print_line(recipe, &lines[i]);
		}
	}
	if (fflush(stdout) || ferror(stdout))
		err(2, "standard output");
}

static bool parse_number(const char *arg, const char *prefix, uint32_t least, uint32_t most,
			 uint32_t *number)
{
	unsigned long parsed;
	char *end;

	if (strncmp(arg, prefix, strlen(prefix)) != 0)
		return false;
	parsed = strtoul(arg + strlen(prefix), &end, 10);
	if (*end || parsed < least || parsed > most)
		errx(2, "%s takes a number from %" PRIu32 " to %" PRIu32, prefix, least, most);
	*number = parsed;
	return true;
}

static struct recipe parse_recipe(int argc, char **argv)
{
	struct recipe recipe = { .nr_threads = DEFAULT_THREADS };
	unsigned long nr_ops;
	char *end;

	if (argc < 3)
		errx(2, USAGE);
	recipe.stack = !strcmp(argv[1], "stack");
	if (!recipe.stack && strcmp(argv[1], "queue"))
		errx(2, USAGE);
	nr_ops = strtoul(argv[2], &end, 10);
	if (*end || nr_ops < MIN_OPS || nr_ops > MAX_OPS)
		errx(2, "OPS is a number from %d to %u", MIN_OPS, MAX_OPS);
	recipe.nr_ops = nr_ops;

	for (int i = 3; i < argc; i++) {
		if (!strcmp(argv[i], "deep"))
			recipe.deep = true;
		else if (!strcmp(argv[i], "violating"))
			recipe.violating = true;
		else if (!strcmp(argv[i], "by-time"))
			recipe.by_time = true;
		else if (!strcmp(argv[i], "shuffled"))
			recipe.shuffled = true;
		else if (!strcmp(argv[i], "fastlin"))
			recipe.fastlin = true;
		else if (!parse_number(argv[i], "values=", 2, MAX_OPS, &recipe.nr_values) &&
			 !parse_number(argv[i], "threads=", 1, MAX_THREADS, &recipe.nr_threads) &&
			 !parse_number(argv[i], "pending=", 0, MAX_THREADS, &recipe.nr_pending) &&
			 !parse_number(argv[i], "seed=", 0, UINT32_MAX, &recipe.seed))
			errx(2, USAGE);
	}
	if (recipe.fastlin && recipe.nr_pending)
		errx(2, "fastlin's format has no pending operations");
	return recipe;
}

int main(int argc, char **argv)
{
	struct recipe recipe = parse_recipe(argc, argv);
	struct simulation sim = {
		.recipe = &recipe,
		.seed = recipe.seed,
		.lines = calloc(2 * (size_t)recipe.nr_ops + 4, sizeof(*sim.lines)),
		.cells = calloc(recipe.nr_ops, sizeof(*sim.cells)),
	};

	if (!sim.lines || !sim.cells)
		err(2, "%" PRIu32 " operations", recipe.nr_ops);
	simulate(&sim);
	for (uint32_t i = 0; i < recipe.nr_pending; i++) {
		struct line *line = &sim.lines[below(&sim, recipe.nr_ops)];

		line->pending = true;
		line->thread = recipe.nr_threads + i;
	}
	if (recipe.violating && recipe.nr_values)
		violate_at_end(&sim, &recipe);
	else if (recipe.violating)
		violate(&sim);
	if (recipe.shuffled)
		shuffle(&sim);
	print_history(&recipe, sim.lines);
	free(sim.lines);
	free(sim.cells);
	return 0;
}
