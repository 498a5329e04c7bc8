/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Runs a model in lockstep with each execution of its C. Each shared access of the C must be the
 * next one that its thread makes in the model: of the same kind, to the same place, and with the
 * same values. Each result must be the model's, and each step of the model must be taken somewhere.
 *
 * Nobody says which address is which variable, or which pointer is which object. The first access
 * pairs them off, and from then on they must correspond one to one.
 */
#ifndef LFBENCH_TEST_LOCKSTEP_H
#define LFBENCH_TEST_LOCKSTEP_H

#include "events.h"

#define TIE_LIST 12

/* The model's @variable is what @extract gives of the same word of the C as the variable @word. */
struct part {
	const char *variable;
	const char *word;
	uintptr_t (*extract)(uintptr_t bits);
};

/**
 * struct tie - a model and its C. Only @model and @scenarios are required
 * @model: the name of a shipped model
 * @scenarios: as for "lfbench explore". They can have 4 objects of a type, and values up to 4
 * @large_scenarios: more, which are explored with two preemptions instead of three
 * @algorithm: the one in @model that follows the C, if not the last
 * @target: the target, if it has another name than @model
 * @only_in_model: variables that take up no memory in the C
 * @parts: variables that share a word in the C
 * @never_taken: steps that the C cannot take
 * @values: if a type has both objects and plain values, those are below this
 * @method_of: the method for a call, if that is not the operation's name; NULL skips the call
 * @abstract: for a model that has several accesses as one step. It may rewrite @event, which is a
 *	copy of the one at @index, and returns false to drop it. A failed cmpxchg() that it gives
 *	the address 0 is matched by a step that could write, but chooses to make no access
 * @is_constant: whether a plain access is to what the model has as a constant
 */
struct tie {
	const char *model;
	const char *scenarios[TIE_LIST];
	const char *large_scenarios[TIE_LIST];
	const char *algorithm;
	const char *target;
	const char *only_in_model[TIE_LIST];
	struct part parts[TIE_LIST];
	const char *never_taken[TIE_LIST];
	int values;
	const char *(*method_of)(const struct event *call);
	bool (*abstract)(const struct execution *execution, size_t index, struct event *event);
	bool (*is_constant)(const struct event *access);
};

/**
 * lockstep_compare() - compare a model with its C
 * @tie: the two
 * @file: a file to read instead of the shipped model, or NULL
 *
 * Return: the first difference, or NULL if there is none.
 */
const char *lockstep_compare(const struct tie *tie, const char *file);

#endif
