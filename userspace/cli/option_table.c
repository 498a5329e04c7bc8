// SPDX-License-Identifier: GPL-2.0
/*
 * The tables of subcommands and options. This file is also compiled for the build machine, to make
 * the manual page, so it holds data only and refers to no function.
 */
#include "cli/option_table.h"

#include "backend/topology.h"
#include "cli/options.h"
#include "explore/exploration.h"
#include "history/read.h"

/* clang-format off */
const struct command commands[NR_COMMANDS] = {
	[COMMAND_NEW] = {
		.name = "new",
		.summary = "write a small, correct plug-in to start your own from",
		.usage = "MODEL NAME",
		.description =
			"Write NAME.c: a plug-in that registers one target, for you to put your own "
			"structure in. MODEL is stack, queue, words, set, multiset, mutex, pool, map, snapshot or "
			"rwlock. NAME may be a "
			"path, and the target is named after its last part. No file is ever overwritten.",
		.examples = "lfbench new queue mine",
		.operands = WORD_TEMPLATE,
	},
	[COMMAND_LIST] = {
		.name = "list",
		.summary = "list the data structures that can be run",
		.usage = "[FILE.c]... [OPTION]...",
		.description =
			"List the targets: the data structures that are registered with the lfbench "
			"module. Each is shown with its model (stack, queue and so on), its progress "
			"guarantee and the kinds of evidence for it. With source files, list only the "
			"targets that they register.",
		.examples = "lfbench list --native\n"
			    "lfbench list mine.c --guest 6.12",
		.operands = WORD_FILE,
	},
	[COMMAND_RUN] = {
		.name = "run",
		.summary = "benchmark data structures, and optionally check their correctness",
		.usage = "TARGET|FILE.c... [OPTION]...",
		.description =
			"Run each target in turn on worker threads that are bound to CPUs, and print its "
			"throughput and latency. With --check, also record a history of every operation "
			"and check that it is linearizable. Source files are built as one module, which "
			"--guest or --insmod loads, and stand for the targets that it registers.",
		.exit_status =
			"1 if a target lost or duplicated a value or its history is not linearizable, "
			"and 3 if the check ran out of time or memory",
		.examples = "lfbench run treiber ms --duration 5s\n"
			    "lfbench run --native ms --ops 20000 --jitter --check\n"
			    "lfbench run mine.c --guest 6.12 --ops 20000 --jitter --check",
		.operands = WORD_TARGET | WORD_FILE,
	},
	[COMMAND_SWEEP] = {
		.name = "sweep",
		.summary = "benchmark them over a range of thread counts and other settings",
		.usage = "TARGET|FILE.c... [OPTION]...",
		.description =
			"Measure how targets scale. Run each one several times at every combination of "
			"thread count, workload and varied knob, and print the median throughput. Every "
			"run is saved in a results file, for 'lfbench report' and 'lfbench compare'. "
			"Source files stand for the targets that they register, as for 'lfbench run'.",
		.exit_status =
			"1 if a target lost or duplicated a value or its history is not linearizable, "
			"and 3 if a check ran out of time or memory",
		.examples = "lfbench sweep treiber ms --output results.jsonl\n"
			    "lfbench sweep ms --workload pairs,burst --vary backoff=0,1024\n"
			    "lfbench sweep mine.c ms --insmod",
		.operands = WORD_TARGET | WORD_FILE,
	},
	[COMMAND_REPORT] = {
		.name = "report",
		.summary = "plot the results of a sweep on an HTML page",
		.usage = "FILE... [OPTION]...",
		.description =
			"Plot the results files that 'lfbench sweep' wrote, on one self-contained HTML "
			"page.",
		.examples = "lfbench report results.jsonl --output results.html",
		.operands = WORD_FILE,
	},
	[COMMAND_COMPARE] = {
		.name = "compare",
		.summary = "look for a performance regression between two sweeps",
		.usage = "OLD NEW [OPTION]...",
		.description =
			"Compare two results files that 'lfbench sweep' wrote. Show how throughput "
			"changed, and whether the change is statistically significant.",
		.exit_status = "1 for a regression, and 3 if there are too few runs to tell",
		.examples = "lfbench compare before.jsonl after.jsonl --threshold 10",
		.operands = WORD_FILE,
	},
	[COMMAND_PROFILE] = {
		.name = "profile",
		.summary = "profile a data structure with perf",
		.usage = "TARGET [OPTION]...",
		.description =
			"Find out where a target spends its time. Run it under perf, with the events "
			"enabled only while the workers are being timed, and print the profile.",
		.exit_status = "1 if the target lost or duplicated a value",
		.examples = "lfbench profile ms --duration 5s --call-graph",
		.operands = WORD_TARGET,
	},
	[COMMAND_CHECK] = {
		.name = "check",
		.summary = "check that recorded histories are linearizable",
		.usage = "FILE... [OPTION]...",
		.description =
			"Check that each history is linearizable: that every operation appears to take "
			"effect atomically, at some moment between its call and its return. If not, print "
			"a counterexample. The FILE '-' is standard input.",
		.exit_status =
			"1 if a history is not linearizable, and 3 if the check ran out of time or memory",
		.examples = "lfbench run ms --ops 20000 --history ms.txt && lfbench check ms.txt",
		.operands = WORD_FILE,
	},
	[COMMAND_EXPLORE] = {
		.name = "explore",
		.summary = "model-check your C source, or the library's, under all thread interleavings",
		.usage = "FILE.c... [OPTION]...\n"
			 "TARGET... [OPTION]...\n"
			 "MODEL.lfm... [OPTION]...\n"
			 "[FILE.c]... --replay STRING",
		.description =
			"Look for races in the source files of a kernel module, which are compiled unmodified "
			"against the kernel's headers, or in a target of the library. Run small scenarios in "
			"userspace under every interleaving of their threads, up to a bound on the number of "
			"preemptions, first with sequential consistency and then under the kernel's memory "
			"model. A failure is printed step by step, with a string that replays it and any "
			"barrier that is missing. A model in the language of 'lfbench prove' is run under "
			"every interleaving, against its specification, and needs no proof.",
		.exit_status =
			"1 if an execution failed, and 3 if the time ran out before the bound was reached",
		.examples = "lfbench explore mine.c --param bug=1\n"
			    "lfbench explore ms\n"
			    "lfbench explore mine.lfm\n"
			    "lfbench explore treiber --scenario 'push 1; pop | pop, push 2 | pop'",
		.operands = WORD_LIBRARY_TARGET | WORD_FILE,
	},
	[COMMAND_TORTURE] = {
		.name = "torture",
		.summary = "hunt for races in a data structure, in a real kernel",
		.usage = "TARGET|FILE.c... [OPTION]...",
		.description =
			"Make many short runs of each target, with different workloads, thread counts "
			"and interleavings, and check every history. Source files are built with a race "
			"window at each marked access and atomic update. Stop at the first violation, "
			"kernel warning, oops or stuck thread, save the evidence, and print a command "
			"that repeats the run.",
		.exit_status =
			"1 if a target failed, and 3 if a history could not be checked or no operations "
			"overlapped",
		.examples = "lfbench torture mine.c --guest 6.12\n"
			    "lfbench torture --native ms --time 10s",
		.operands = WORD_TARGET | WORD_FILE,
	},
	[COMMAND_PROVE] = {
		.name = "prove",
		.summary = "prove an algorithm linearizable for any number of threads",
		.usage = "MODEL... [OPTION]...",
		.description =
			"Prove that a model of an algorithm is linearizable for any number of threads, "
			"using the Z3 solver. MODEL is a .lfm file, or the name of a model that is shipped "
			"with lfbench. The algorithm is also run on small instances, to find a deadlock, or the "
			"schedule that makes a proof fail.",
		.exit_status = "1 if a proof failed or the algorithm can deadlock, and 3 if the solver could not decide",
		.examples = "lfbench prove treiber --method simulation",
		.operands = WORD_FILE | WORD_SHIPPED_MODEL,
	},
};

#define NEW		(1U << COMMAND_NEW)
#define LIST		(1U << COMMAND_LIST)
#define RUN		(1U << COMMAND_RUN)
#define SWEEP		(1U << COMMAND_SWEEP)
#define REPORT		(1U << COMMAND_REPORT)
#define COMPARE		(1U << COMMAND_COMPARE)
#define PROFILE		(1U << COMMAND_PROFILE)
#define CHECK		(1U << COMMAND_CHECK)
#define EXPLORE		(1U << COMMAND_EXPLORE)
#define TORTURE		(1U << COMMAND_TORTURE)
#define PROVE		(1U << COMMAND_PROVE)
#define MEASURE		(RUN | SWEEP | PROFILE)
#define LOAD		(LIST | RUN | SWEEP | TORTURE)
#define COMPILE		(EXPLORE | LOAD)
#define ALL		((1U << NR_COMMANDS) - 1)

/* Stores the value in @member of struct options. Does not compile unless that is a @c_type. */
#define STORE(value_type, c_type, member) \
	.type = (value_type), \
	.offset = _Generic(((struct options *)0)->member, \
			   __typeof__(c_type): offsetof(struct options, member))

#define FLAG(member)		STORE(VALUE_FLAG, bool, member)
#define TEXT(member)		STORE(VALUE_TEXT, const char *, member)
#define PATH(member)		TEXT(member), .names = WORD_FILE
#define TEXTS(member, most)	STORE(VALUE_TEXTS, struct option_texts, member), .max = (most)
#define NUMBER(member, lo, hi)	STORE(VALUE_NUMBER, uint64_t, member), .min = (lo), .max = (hi)
#define TIME(member)		STORE(VALUE_MILLISECONDS, uint64_t, member)
#define MEBIBYTES(member)	STORE(VALUE_MEBIBYTES, size_t, member)
#define PERCENT(member)		STORE(VALUE_PERCENT, double, member)
#define CHOICE(member, list)	STORE(VALUE_CHOICE, struct option_choice, member), .choices = (list)

/* These set a knob instead. Its range and its default are the module's, and are not repeated. */
#define KNOB(value_type, name)	.type = (value_type), .knob = (name)
#define KNOB_NUMBER(name)	KNOB(VALUE_NUMBER, name)

static const char *const workloads[] = { "pairs", "mixed", "prodcon", "burst", NULL };
static const char *const clocks[] = { "ktime", "counter", NULL };
static const char *const kernels[] = {
	"6.1", "6.12", "rt", "latest", "arm64", "kasan", "kcsan", NULL
};
static const char *const placements[] = {
	[ORDER_CORES] = "cores", [ORDER_SMT] = "smt", [ORDER_NUMA] = "numa", NULL
};
static const char *const memory_model_names[] = { MEMORY_MODEL_NAMES, NULL };
static const char *const races[] = { [RACES_FAIL] = "fail", [RACES_WARN] = "warn", NULL };
static const char *const key_answers[] = {
	[READ_KEYS_AUTO] = "auto", [READ_KEYS_YES] = "yes", [READ_KEYS_NO] = "no", NULL
};
static const char *const methods[] = {
	[BY_SIMULATION] = "simulation", [BY_REDUCTION] = "reduction", NULL
};
static const char *const instantiations[] = {
	[INSTANTIATION_ON] = "on", [INSTANTIATION_OFF] = "off", [INSTANTIATION_BOTH] = "both", NULL
};

const struct option_row option_table[] = {
	{ LIST, "--native", NULL,
	  "list the targets that can run in userspace, without the module", FLAG(native) },
	{ MEASURE | TORTURE, "--native", NULL,
	  "run in userspace, which needs neither the module nor root", FLAG(native) },

	{ SWEEP, "--threads", "LIST",
	  "thread counts to measure (default 1,2,4... up to the number of CPUs)",
	  KNOB(VALUE_AXIS, "threads") },
	{ SWEEP, "--workload", "LIST",
	  "workloads to measure, from pairs, mixed, prodcon and burst",
	  KNOB(VALUE_AXIS, "workload"), .choices = workloads },
	{ SWEEP, "--vary", "KNOB=LIST",
	  "measure at each of these values of a module knob; may be repeated", .type = VALUE_AXIS },
	{ SWEEP, "--cpus", "LIST",
	  "CPUs that the workers may be bound to, such as 0-3,8", TEXT(cpus) },
	{ SWEEP, "--placement", "NAME",
	  "order in which CPUs are added: cores for one thread of each core first, smt for SMT "
	  "siblings first, or numa to alternate between nodes",
	  CHOICE(placement, placements), .preset = "cores" },
	/* Six is the fewest runs that give a median a 95% confidence interval. */
	{ SWEEP, "--repeats", "N",
	  "number of runs of each combination", NUMBER(repeats, 1, 1000), .preset = "6" },
	{ SWEEP, "--output", "FILE",
	  "save the runs in FILE (default lfbench-DATE-TIME.jsonl)", PATH(output) },
	{ SWEEP, "--csv", "FILE",
	  "also save the runs as CSV", PATH(csv) },
	{ SWEEP, "--append", NULL,
	  "append to the output files if they exist", FLAG(append) },

	{ PROFILE, "--stat", NULL,
	  "count events with perf stat, instead of sampling with perf record", FLAG(stat) },
	{ PROFILE, "--event", "EVENT",
	  "event to pass to perf -e, such as lfbench:failed_swap; may be repeated",
	  TEXTS(events, 16) },
	{ PROFILE, "--call-graph", NULL,
	  "record call graphs, as perf record -g does", FLAG(call_graph) },
	{ PROFILE, "--output", "FILE",
	  "save the samples in FILE", PATH(output), .preset = "perf.data" },

	{ RUN | PROFILE, "--cpus", "LIST",
	  "CPUs to bind the workers to, such as 0-3,8", KNOB(VALUE_TEXT, "cpus") },
	{ RUN | PROFILE, "--threads", "N",
	  "number of worker threads (default one per CPU)", KNOB_NUMBER("threads") },
	{ RUN | PROFILE, "--workload", "NAME",
	  "what the workers do: pairs (insert, then remove), mixed (either, at random), prodcon "
	  "(producers and consumers) or burst (many insertions, then as many removals)",
	  KNOB(VALUE_TEXT, "workload"), .choices = workloads },
	{ RUN, "--repeats", "N",
	  "number of runs of each target, taken in turns (default 6 runs of 200ms to compare the speed "
	  "of several targets in a table, and otherwise 1)", NUMBER(repeats, 1, 1000) },
	{ RUN, "--verbose", NULL,
	  "also print each run, with a row for each worker and all its counters", FLAG(verbose) },
	{ MEASURE, "--duration", "TIME",
	  "length of a run, such as 500ms, 30s or 2m", KNOB(VALUE_MILLISECONDS, "duration_ms") },
	{ MEASURE, "--ops", "N",
	  "stop after N operations per worker, such as 10k or 1M, instead of after a time",
	  KNOB_NUMBER("ops"), .min = 1 },
	{ MEASURE, "--prefill", "N",
	  "number of values to insert before the run starts", KNOB_NUMBER("prefill") },
	{ MEASURE, "--think", "TIME",
	  "busy-wait after each operation, such as 200ns or 1us; a bare number is in nanoseconds", KNOB_NUMBER("think_ns") },
	{ MEASURE, "--ratio", "PERCENT",
	  "percentage of insertions in the mixed workload", KNOB_NUMBER("ratio") },
	{ MEASURE, "--burst", "N",
	  "number of consecutive insertions in the burst workload", KNOB_NUMBER("burst") },
	{ MEASURE, "--keys", "N",
	  "number of keys of a set, or of slots of a multiset", KNOB_NUMBER("keys") },
	{ MEASURE, "--words", "N",
	  "number of memory words that RDCSS and CASN operate on", KNOB_NUMBER("words") },
	{ MEASURE, "--width", "N",
	  "number of words that one CASN updates", KNOB_NUMBER("width") },
	{ MEASURE, "--disjoint", NULL,
	  "give each worker its own words, so that workers do not contend for them",
	  KNOB(VALUE_FLAG, "disjoint") },
	{ MEASURE, "--backoff", "N",
	  "most cpu_relax() calls that one operation spends in backoff; 0 disables backoff",
	  KNOB_NUMBER("backoff") },
	{ MEASURE, "--jitter", NULL,
	  "inject random delays into operations, to provoke races", KNOB(VALUE_FLAG, "jitter") },
	{ MEASURE, "--seed", "N",
	  "random seed for the workload and for --jitter", KNOB_NUMBER("seed") },
	{ MEASURE, "--stall", "TIME",
	  "stall worker 0 once in the middle of an operation, to see whether the others still make "
	  "progress", KNOB(VALUE_MILLISECONDS, "stall_ms") },
	{ MEASURE, "--irq", "TIME",
	  "also run an operation from a timer interrupt with this period, such as 100us; a bare number "
	  "is in microseconds",
	  KNOB_NUMBER("irq_us") },
	{ MEASURE, "--counters", NULL,
	  "read performance counters: cycles, instructions, cache misses and context switches",
	  KNOB(VALUE_FLAG, "counters") },
	{ MEASURE, "--set", "KNOB=VALUE",
	  "set any knob of the module; may be repeated", .type = VALUE_SETTING },

	{ RUN | PROFILE, "--check", NULL,
	  "record the history and check that it is linearizable", FLAG(check), .hidden = PROFILE },
	{ SWEEP, "--check", NULL,
	  "also check each combination for linearizability, in an extra run with --jitter",
	  FLAG(check) },
	{ RUN, "--history", "FILE",
	  "record the history and save it in FILE, where %t stands for the target's name",
	  PATH(history) },
	{ MEASURE, "--clock", "NAME",
	  "source of a history's timestamps: ktime, or counter (a shared atomic counter)",
	  KNOB(VALUE_TEXT, "clock"), .choices = clocks },
	{ MEASURE, "--trace-ops", "N",
	  "size of each worker's history buffer, in operations", KNOB_NUMBER("trace_ops") },

	{ CHECK, "--model", "NAME",
	  "sequential model to check against, instead of the one that the file names",
	  STORE(VALUE_MODEL, unsigned int, model) },
	{ CHECK, "--init", "VALUE",
	  "initial value of each word, register or key, such as 0 or nil", TEXT(init) },
	{ CHECK, "--independent", "ANSWER",
	  "whether the values of a Jepsen history are [KEY VALUE], each key being an object of its "
	  "own: yes, no, or auto to refuse a file whose verdict depends on that",
	  CHOICE(independent, key_answers), .preset = "auto" },
	{ MEASURE | CHECK, "--timeout", "TIME",
	  "time limit of each linearizability search",
	  TIME(timeout_ms), .preset = "60s", .hidden = PROFILE },
	{ MEASURE | CHECK, "--memory", "MIB",
	  "memory limit of each linearizability search (default 1024, or half of the available "
	  "memory if that is less)", MEBIBYTES(max_bytes), .hidden = PROFILE },
	{ CHECK, "--search", NULL,
	  "use the general search even if the model has a faster algorithm",
	  FLAG(search) },
	{ CHECK, "--witness", NULL,
	  "if a history is linearizable, print a valid order of its operations",
	  FLAG(witness) },
	{ CHECK, "--html", "FILE",
	  "draw the history as a timeline on an HTML page; %f in FILE stands for the history "
	  "file's name", PATH(html) },

	{ REPORT, "--output", "PAGE",
	  "write the page to PAGE, or to standard output if that is '-'",
	  PATH(output), .preset = "lfbench-report.html" },
	{ REPORT, "--html", "PAGE",
	  "the same as --output", PATH(output) },

	{ COMPARE, "--threshold", "PERCENT",
	  "count a significant loss of throughput as a regression if it is larger than this",
	  PERCENT(threshold), .preset = "5" },

	{ EXPLORE, "--all", NULL,
	  "explore every target of the library", FLAG(all) },
	{ EXPLORE, "--list", NULL,
	  "list the targets that can be explored, or the targets and tests of the files", FLAG(list) },
	{ EXPLORE, "--scenario", "TEXT",
	  "explore this scenario instead of the generated ones; may be repeated",
	  TEXTS(scenarios, OPTION_MAX_TEXTS) },
	{ EXPLORE, "--variant", "NAME",
	  "explore only this variant of the environment; may be repeated",
	  STORE(VALUE_VARIANT, unsigned int, variants) },
	{ EXPLORE, "--memory-model", "NAME",
	  "explore only under sc, which is sequential consistency, or lkmm, the Linux kernel memory "
	  "model (default both, sc first)", CHOICE(memory_model, memory_model_names) },
	{ EXPLORE, "--barriers", NULL,
	  "after a pass under lkmm, weaken each barrier in turn, and list those that some scenario "
	  "needs", FLAG(barriers) },
	{ EXPLORE, "--races", "ACTION",
	  "what a data race in a source file does: fail, or warn to list each race once, treat its "
	  "accesses as marked and go on", CHOICE(races, races), .preset = "fail" },
	{ EXPLORE, "--preemptions", "N",
	  "explore all schedules with at most N preemptions, and no others; under lkmm, an access out "
	  "of order counts as one",
	  NUMBER(preemptions, 0, UNBOUNDED - 1) },
	{ EXPLORE, "--deep", NULL,
	  "explore larger scenarios, on all CPUs, until the time limit", FLAG(deep) },
	{ EXPLORE, "--timeout", "TIME",
	  "time limit for each target and memory model (default 2m, or 10m with --deep)", TIME(timeout_ms) },
	{ EXPLORE, "--jobs", "N",
	  "number of processes to use (default 1, or one per CPU with --deep)",
	  NUMBER(jobs, 1, EXPLORATION_MAX_WORKERS) },
	{ EXPLORE, "--no-reduction", NULL,
	  "also run the schedules that are equivalent to one already run", FLAG(no_reduction) },
	{ EXPLORE, "--replay", "STRING",
	  "run the one schedule that a replay string describes, and print its steps",
	  TEXT(replay) },
	{ EXPLORE, "--verbose", NULL,
	  "show the coverage of each scenario in each variant, and every step of a failure", FLAG(verbose) },

	{ TORTURE, "--time", "TIME",
	  "how long to go on with each target", TIME(time_ms), .preset = "60s" },
	{ TORTURE, "--seed", "N",
	  "selects the sequence of runs", NUMBER(seed, 0, UINT64_MAX - 1), .preset = "1" },
	{ TORTURE, "--cpus", "LIST",
	  "CPUs that the workers may be bound to, such as 0-3,8", KNOB(VALUE_TEXT, "cpus") },
	{ TORTURE, "--threads", "N",
	  "use this many worker threads in every run", KNOB_NUMBER("threads"), .min = 1 },
	{ TORTURE, "--workload", "NAME",
	  "use this workload in every run: pairs, mixed, prodcon or burst",
	  KNOB(VALUE_TEXT, "workload"), .choices = workloads },
	{ TORTURE, "--set", "KNOB=VALUE",
	  "give a knob of the module this value in every run; may be repeated",
	  .type = VALUE_SETTING },
	{ TORTURE, "--replay", "STRING",
	  "make only the run that a failure printed, until it fails or the time is up",
	  TEXT(replay) },
	{ TORTURE, "--timeout", "TIME",
	  "time limit of each linearizability search", TIME(timeout_ms), .preset = "20s" },
	{ TORTURE, "--output", "DIR",
	  "save a failure in a new directory under DIR (default the current one)",
	  TEXT(output), .names = WORD_DIRECTORY },

	{ PROVE, "--method", "NAME",
	  "run only the proofs by simulation, or only those by reduction", CHOICE(method, methods) },
	{ PROVE, "--steps", NULL,
	  "print the program after each step of a reduction", FLAG(steps) },
	{ PROVE, "--list", NULL,
	  "list the shipped models", FLAG(list), .final = true },
	{ PROVE, "--show", "NAME",
	  "print the source of a shipped model",
	  TEXT(show), .names = WORD_SHIPPED_MODEL, .final = true },
	{ PROVE, "--instantiation", "HOW",
	  "equality-driven instantiation of quantifiers: on, off, or both to compare the two",
	  CHOICE(instantiation, instantiations), .preset = "on" },
	{ PROVE, "--timeout", "TIME",
	  "time limit for each query to the solver", TIME(timeout_ms), .preset = "20s" },
	{ PROVE, "--smt", "DIR",
	  "also save each query in DIR, in SMT-LIB format", TEXT(smt), .names = WORD_DIRECTORY },

	{ LOAD, "--guest", "KERNEL",
	  "boot this kernel in QEMU, and work there: 6.1, 6.12, rt, latest, arm64, kasan, kcsan, or "
	  "the path of a built tree or an image", PATH(guest), .choices = kernels },
	{ LOAD, "--insmod", NULL,
	  "load the source files, and lfbench if need be, into the running kernel, and unload them "
	  "afterwards", FLAG(insmod) },
	{ COMPILE, "--target", "NAME",
	  "use only this one of the targets and tests that the source files register, or of a "
	  "model's algorithms", TEXT(target) },
	{ COMPILE, "--param", "NAME=VALUE",
	  "set a module_param() of the source files; may be repeated",
	  TEXTS(params, OPTION_MAX_TEXTS) },
	{ COMPILE, "--kdir", "DIR",
	  "compile against these kernel headers, or this built tree (default the guest's, else the "
	  "running kernel's, else a cached one's)", TEXT(kdir), .names = WORD_DIRECTORY },
	{ COMPILE, "-D", "MACRO[=VALUE]",
	  "define a macro, as for the compiler", TEXTS(defines, OPTION_MAX_TEXTS) },
	{ COMPILE, "-I", "DIR",
	  "search DIR for headers, as for the compiler",
	  TEXTS(includes, OPTION_MAX_TEXTS), .names = WORD_DIRECTORY },

	{ RUN | SWEEP | COMPARE, "--markdown", NULL,
	  "print the table as Markdown, within 75 columns and with the kernel, the CPU and the command, "
	  "for a commit message", FLAG(markdown) },
	{ ALL & ~(NEW | REPORT), "--json", NULL,
	  "print each result as a JSON object on one line", FLAG(json), .hidden = PROFILE },
	{ ALL, "--help", NULL,
	  "describe the command and its options; -h does the same", FLAG(help), .final = true },
	{}
};
/* clang-format on */
