/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the parts of the parser share. It makes one pass, and resolves names and types as it goes.
 * A define, an inline or a part is kept as tokens, which are parsed again wherever it is used.
 */
#ifndef LFBENCH_PROVE_PARSE_PARSER_H
#define LFBENCH_PROVE_PARSE_PARSER_H

#include <setjmp.h>

#include "prove/model.h"
#include "util/compiler.h"

enum token_kind {
	TOKEN_END,
	TOKEN_NAME,
	TOKEN_NUMBER,
	TOKEN_STRING,
	TOKEN_MARK,
};

/* @source is the rest of the file from there. */
struct token {
	enum token_kind kind;
	const char *text;
	const char *source;
	struct explore_site site;
};

enum binding_kind {
	BINDING_TYPE,
	BINDING_VARIABLE,
	BINDING_FIELD,
	BINDING_VALUE,
	BINDING_DEFINE,
	BINDING_INLINE,
	BINDING_PART,
	BINDING_SYSTEM,
};

/* What a name stands for. @tokens start just after the name of a define, an inline or a part. */
struct binding {
	enum binding_kind kind;
	const char *name;
	union {
		const struct type *type;
		const struct variable *variable;
		const struct expr *value;
		const struct token *tokens;
		struct system *system;
	};
	const struct binding *next;
};

enum scope {
	SCOPE_LOCAL,
	SCOPE_PROOF,
	SCOPE_SYSTEM,
	SCOPE_FILE,
	NR_SCOPES,
};

/* What kind of statements are being read. */
enum mode {
	MODE_CODE,
	MODE_ATOMIC,
	MODE_GHOST,
	/* What a reduction puts in an action's place. It is checked, so it may do anything. */
	MODE_SCRIPT,
};

/* The scopes that break, continue and return leave; 0 where there is none. */
struct exits {
	unsigned int loop;
	unsigned int iteration;
	unsigned int call;
	bool in_inline;
};

struct parser {
	struct model *model;
	jmp_buf escape;
	const char *error;
	const struct token *token;
	LIST(const char *) files;
	const struct binding *scopes[NR_SCOPES];
	/* In a define or an inline: the first of its user's locals, which it cannot see, and its use. */
	const struct binding *fence;
	struct explore_site use;

	/* The one that is written, if any, and whether an algorithm has done without. */
	struct system *spec;
	bool lacks_spec;
	struct system *system;
	struct method *method;
	struct proof *proof;
	enum mode mode;
	/* Whether old() can be used, and whether the abstract system's variables can. */
	bool two_states;
	bool two_systems;
	/* How many ghost ifs we are inside. */
	unsigned int ghost_tests;
	struct exits exits;
	const char *label_prefix;

	unsigned int serial;
	unsigned int depth;
	unsigned int nr_names;
	unsigned int nr_statements;
	unsigned long nr_tokens;
};

/* lex.c */
__printf(3, 4) __noreturn
	void parse_fail(struct parser *parser, struct explore_site site, const char *format, ...);
const struct token *lex(struct parser *parser, const char *file, const char *source);
const struct token *next_token(struct parser *parser);
bool token_is(const struct token *token, const char *text);
bool accept_token(struct parser *parser, const char *text);
void expect_token(struct parser *parser, const char *text);
__noreturn void parse_expected(struct parser *parser, const char *what);
const struct token *expect_name(struct parser *parser);
/* Passes over everything up to and including the next ';' or the next pair of braces. */
void skip_item(struct parser *parser);
/* Call these two before and after anything that can nest. */
void descend(struct parser *parser);
void ascend(struct parser *parser);
void count_statement(struct parser *parser);

/* scope.c */
const struct binding *lookup(const struct parser *parser, const char *name);
const struct binding *lookup_or_fail(struct parser *parser, const struct token *name);
const struct variable *lookup_field(const struct parser *parser, const struct type *type,
				    const char *name);
struct record *lookup_record(const struct parser *parser, const struct type *type);
/* Only a parameter of a define or an inline, or a bound variable, may hide another name. */
void bind_hiding(struct parser *parser, enum scope scope, struct binding binding);
void bind_name(struct parser *parser, enum scope scope, const struct token *name,
	       struct binding binding);
/* The scope of the block that is being read, leaving methods aside. */
enum scope block_scope(const struct parser *parser);
struct variable *variable_new(struct parser *parser, struct variable fields);
struct variable *declare(struct parser *parser, enum scope scope, const struct token *name,
			 struct variable fields);
const struct type *declare_type(struct parser *parser, const struct token *name);
bool at_type(const struct parser *parser);
const struct type *parse_type(struct parser *parser);
/* The "[TYPE]" of a map, or NULL. */
const struct type *parse_key(struct parser *parser);
/* If a define, an inline or a part comes next, takes note of it. */
bool parse_macro(struct parser *parser);
/* Calls @item up to a closing brace, and for what is in the parts that are used on the way. */
void parse_items(struct parser *parser, void (*item)(struct parser *parser, void *context),
		 void *context);

/* Where to go on once the tokens of a define or an inline have been parsed. */
struct call {
	const struct token *resume;
	const struct binding *locals;
	const struct binding *fence;
	struct explore_site use;
	const char *text;
};

/* expr.c. @type is NULL if any will do. */
const struct expr *parse_expr(struct parser *parser, const struct type *type);
/* Reads a call's arguments, binds them, and moves to the macro's body. */
struct call enter_macro(struct parser *parser, const struct binding *macro);
void leave_macro(struct parser *parser, const struct call *call);

/* builtin.c. Returns NULL if @name is not one. */
const struct expr *parse_builtin(struct parser *parser, const struct token *name);
const struct expr *parse_abstract(struct parser *parser, const struct system *system);

/* simple.c */
struct condition {
	/* What must hold for the test and the CAS not to dereference a null pointer. */
	const struct stmt *checks;
	const struct expr *test;
	/* What a CAS does if @test holds. */
	const struct stmt *on_success;
	bool negated;
};

struct condition parse_condition(struct parser *parser);
const struct stmt *branch(const struct condition *condition, const struct stmt *then,
			  const struct stmt *otherwise);
/* A statement with no other inside it, without its semicolon. */
const struct stmt *parse_simple(struct parser *parser);
const struct stmt *parse_assigned(struct parser *parser, const struct expr *target);

/* stmt.c */
const struct stmt *parse_block(struct parser *parser);
struct label *label_new(struct parser *parser, const char *name, struct explore_site site);
const struct label *lookup_label(const struct system *system, const char *name);

/* flow.c: fills in the edges of the current method. */
void find_edges(struct parser *parser, const struct stmt *body);

/* system.c */
const struct system *parse_system(struct parser *parser, const struct token *name);

/* atomic.c: completes the abstraction of the current proof, whose algorithm has no spec. */
void relate_to_atomic(struct parser *parser);

/* notes.c */
/* Adds a note for each label that a list of them selects. */
void parse_selection(struct parser *parser, enum note_kind kind, struct notes *notes);
/* Reads what comes next once for each of @selected, in that label's scope, and adds the results. */
void parse_for_each(struct parser *parser, const struct notes *selected,
		    void (*parse)(struct parser *parser, struct note *note), struct notes *notes);
void parse_fact(struct parser *parser, struct note *note);
void parse_ghost_code(struct parser *parser, struct note *note);
void parse_global_note(struct parser *parser, enum note_kind kind, struct notes *notes);
struct varset parse_ghosts(struct parser *parser);
void parse_note(struct parser *parser, void *notes);

/* script.c */
void parse_step(struct parser *parser, void *unused);

#endif
