/* SPDX-License-Identifier: GPL-2.0 */
/* The files of prove/models/, which the build embeds. */
#ifndef LFBENCH_PROVE_SHIPPED_H
#define LFBENCH_PROVE_SHIPPED_H

/* One with no @summary has no proof, and is for the others to import. */
struct shipped {
	const char *name;
	const char *source;
	const char *summary;
};

/* It ends with one that has no name. */
extern const struct shipped shipped_models[];

/* Returns NULL if there is none. */
const struct shipped *shipped_find(const char *name);

#endif
