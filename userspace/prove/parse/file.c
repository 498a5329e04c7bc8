// SPDX-License-Identifier: GPL-2.0
/* Finding a model's files, and what is at their top level. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "prove/parse/parser.h"
#include "prove/print.h"
#include "prove/shipped.h"
#include "util/suggest.h"

#define MAX_FILE_BYTES (1 << 20)
#define MAX_FILES 32

static void parse_file(struct parser *parser, const char *path, const char *name,
		       struct explore_site site);

static const char *read_source(struct parser *parser, const char *path, struct explore_site site)
{
	char *source = arena_alloc(MAX_FILE_BYTES + 1);
	FILE *in = fopen(path, "re");
	const size_t size = in ? fread(source, 1, MAX_FILE_BYTES + 1, in) : 0;
	const int err = !in || ferror(in) ? errno : 0;

	if (in)
		fclose(in);
	if (err)
		parse_fail(parser, site, "%s: %s", printable(path), strerror(err));
	if (size > MAX_FILE_BYTES)
		parse_fail(parser, site, "%s: a model is at most 1 MiB", printable(path));
	if (strlen(source) != size)
		parse_fail(parser, site, "%s: this is not text", printable(path));
	return source;
}

static void parse_import(struct parser *parser, const char *importer)
{
	const struct token *name = parser->token;
	const char *slash = importer ? strrchr(importer, '/') : NULL;
	const int directory = slash ? slash + 1 - importer : 0;

	if (name->kind != TOKEN_STRING)
		parse_expected(parser, "a name in double quotes");
	next_token(parser);
	expect_token(parser, ";");
	parse_file(parser,
		   importer ? arena_printf("%.*s%s.lfm", directory, importer, name->text) : NULL,
		   name->text, name->site);
}

static void parse_constants(struct parser *parser)
{
	const struct type *type = parse_type(parser);

	do {
		const struct token *name = expect_name(parser);

		declare(parser, SCOPE_FILE, name,
			(struct variable){ .type = type, .key = parse_key(parser), .fixed = true });
	} while (accept_token(parser, ","));
	expect_token(parser, ";");
}

static void parse_enum(struct parser *parser)
{
	long number = 0;

	expect_token(parser, "{");
	do {
		const struct token *name = expect_name(parser);
		const struct expr *value = expr_new((struct expr){
			EXPR_NAMED, name->site, &int_type,
			expr_literal(name->site, &int_type, number++), .name = name->text });

		bind_name(parser, SCOPE_FILE, name,
			  (struct binding){ BINDING_VALUE, .value = value });
	} while (accept_token(parser, ","));
	expect_token(parser, "}");
}

static void parse_axiom(struct parser *parser)
{
	struct notes axiom = {};

	parse_global_note(parser, NOTE_INVARIANT, &axiom);
	list_add(parser->model->axioms, axiom.items->expr);
}

static struct system *parse_system_name(struct parser *parser)
{
	const struct token *name = expect_name(parser);
	const struct binding *binding = lookup_or_fail(parser, name);

	if (binding->kind != BINDING_SYSTEM)
		parse_fail(parser, name->site, "'%s' is not an algorithm", name->text);
	return binding->system;
}

/* Turns the locals of all of a system's threads into shared state, for a gluing invariant. */
static void expose_threads(struct parser *parser, struct system *system)
{
	struct variable map = { "place", &int_type, &thread_type, .system = system, .ghost = true };

	if (system->place)
		return;
	system->place = variable_new(parser, map);
	list_each(method, system->methods) {
		list_each(local, (*method)->locals) {
			map.name = arena_printf("%s.%s", (*method)->name, (*local)->name);
			map.type = (*local)->type;
			if (!(*local)->proof)
				(*local)->by_thread = variable_new(parser, map);
		}
	}
}

static void parse_proof(struct parser *parser, enum proof_kind kind, struct explore_site site)
{
	struct system *system = parse_system_name(parser);
	struct proof *proof = arena_new(proof, kind, site, system, .abstract = system->spec);

	if (system == parser->spec)
		parse_fail(parser, site, "the specification needs no proof");
	if (!parser->spec)
		bind_hiding(parser, SCOPE_PROOF,
			    (struct binding){ BINDING_SYSTEM, "spec", .system = system->spec });
	if (kind == PROOF_REFINEMENT) {
		struct system *abstract;

		expect_token(parser, "of");
		abstract = parse_system_name(parser);
		if (abstract->spec != system->spec)
			parse_fail(parser, site, "%s and %s need a spec in common", system->name,
				   abstract->name);
		if (abstract != system->spec && !abstract->proof)
			parse_fail(parser, site,
				   "%s needs a simulation or a refinement earlier in this file",
				   abstract->name);
		if (abstract == system)
			parse_fail(parser, site, "%s cannot refine itself", system->name);
		expose_threads(parser, abstract);
		proof->abstract = abstract;
	}
	parser->proof = proof;
	parser->system = system;
	parser->scopes[SCOPE_SYSTEM] = system->scope;
	parse_items(parser, kind == PROOF_REDUCTION ? parse_step : parse_note, &proof->notes);
	if (proof->abstract->original)
		relate_to_atomic(parser);
	parser->scopes[SCOPE_SYSTEM] = parser->scopes[SCOPE_PROOF] = NULL;
	parser->system = NULL;
	parser->proof = NULL;

	if (kind != PROOF_REDUCTION && !system->proof)
		system->proof = proof;
	list_add(parser->model->proofs, proof);
}

/* @path is NULL in a shipped model. The proofs of an @imported file are left out. */
static void parse_declaration(struct parser *parser, const char *path, bool imported)
{
	static const char *const proofs[] = { [PROOF_SIMULATION] = "simulation",
					      [PROOF_REFINEMENT] = "refinement",
					      [PROOF_REDUCTION] = "reduction" };
	const struct token *token = parser->token;

	for (enum proof_kind kind = 0; kind <= PROOF_REDUCTION; kind++) {
		if (accept_token(parser, proofs[kind])) {
			imported ? skip_item(parser) : parse_proof(parser, kind, token->site);
			return;
		}
	}
	if (accept_token(parser, "import")) {
		parse_import(parser, path);
	} else if (accept_token(parser, "type")) {
		declare_type(parser, expect_name(parser));
		expect_token(parser, ";");
	} else if (accept_token(parser, "const")) {
		parse_constants(parser);
	} else if (accept_token(parser, "enum")) {
		parse_enum(parser);
	} else if (accept_token(parser, "axiom")) {
		parse_axiom(parser);
	} else if (accept_token(parser, "spec")) {
		parse_system(parser, token);
	} else if (accept_token(parser, "algorithm")) {
		const struct system *algorithm = parse_system(parser, expect_name(parser));

		if (!imported)
			list_add(parser->model->algorithms, algorithm);
	} else if (!parse_macro(parser)) {
		parse_expected(parser, "a declaration, the spec, an algorithm or a proof");
	}
}

static __noreturn void no_such_model(struct parser *parser, const char *name,
				     struct explore_site site)
{
	struct suggestion suggestion = { .typed = name };

	for (const struct shipped *model = shipped_models; model->name; model++)
		suggest(&suggestion, "", model->name);
	parse_fail(parser, site, "there is no file or shipped model '%s'%s", printable(name),
		   suggestion.text);
}

/* Reads the file @path if there is one, and else the shipped model @name, unless it has been read. */
static void parse_file(struct parser *parser, const char *path, const char *name,
		       struct explore_site site)
{
	const struct shipped *shipped = shipped_find(name);
	const struct token *resume = parser->token;
	const bool imported = parser->files.count;
	struct stat status;
	const char *file;

	if (path && (stat(path, &status) ? errno == ENOENT : shipped && S_ISDIR(status.st_mode)))
		path = NULL;
	if (!path && !shipped)
		no_such_model(parser, name, site);
	file = path ? printable(path) : arena_printf("<%s>", name);
	list_each(known, parser->files)
		if (!strcmp(*known, file))
			return;
	if (parser->files.count == MAX_FILES)
		parse_fail(parser, site, "a model has at most %d files", MAX_FILES);
	list_add(parser->files, file);

	parser->token = lex(parser, file, path ? read_source(parser, path, site) : shipped->source);
	while (parser->token->kind != TOKEN_END)
		parse_declaration(parser, path, imported);
	parser->token = resume;
}

const struct model *model_read(const char *name, const char **error)
{
	static const struct type *const types[] = { &bool_type, &int_type, &thread_type };
	struct parser *const parser = arena_new(parser, .label_prefix = "");

	parser->model = arena_alloc(sizeof(*parser->model));
	list_add(parser->model->types, &thread_type);
	for (size_t i = 0; i < sizeof(types) / sizeof(*types); i++)
		bind_hiding(parser, SCOPE_FILE,
			    (struct binding){ BINDING_TYPE, types[i]->name, .type = types[i] });
	if (setjmp(parser->escape)) {
		*error = parser->error;
		return NULL;
	}
	parse_file(parser, name, name, (struct explore_site){});
	return parser->model;
}
