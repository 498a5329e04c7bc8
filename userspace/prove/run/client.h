/* SPDX-License-Identifier: GPL-2.0 */
/* The scenarios of a model: which calls each thread makes. */
#ifndef LFBENCH_PROVE_RUN_CLIENT_H
#define LFBENCH_PROVE_RUN_CLIENT_H

#include "prove/model.h"

#define CLIENT_MAX_THREADS 4
#define CLIENT_MAX_CALLS 16
#define CLIENT_MAX_ARGUMENT 15

/**
 * struct client_call - one call of a scenario
 * @method: what is called
 * @arguments: one for each parameter
 * @thread: the caller, from 0. The first thread also runs the setup and the epilogue
 * @after: the calls that must have returned before it starts, a bit for each
 */
struct client_call {
	const struct method *method;
	const int8_t *arguments;
	int thread;
	unsigned int after;
};

struct client {
	const char *text;
	struct client_call calls[CLIENT_MAX_CALLS];
	int nr_calls;
	int nr_threads;
};

struct clients {
	const struct client **items;
	size_t count;
};

/* Reads "SETUP; THREAD | THREAD; EPILOGUE". Returns NULL, and sets @error, if @text is bad. */
__must_check const struct client *client_parse(const struct system *system, const char *text,
					       const char **error);
/* Scenarios of 2 and 3 threads, small ones first: about @samples of each shape, always the same. */
struct clients clients_generate(const struct system *system, unsigned int samples);

/* What @algorithm is judged against: the specification, or else its own methods, run atomically. */
const struct system *system_spec(const struct system *algorithm);

/* A value as a scenario spells it. */
const char *client_value_text(const struct type *type, int value);
const char *client_call_text(const struct client_call *call);

#endif
