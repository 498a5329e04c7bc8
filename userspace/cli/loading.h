/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LFBENCH_CLI_LOADING_H
#define LFBENCH_CLI_LOADING_H

#include <jansson.h>

/* Reads result files, of which "-" is standard input. Returns their points, or NULL with the reason printed. */
json_t *load_points(char *const *paths, int count) __attribute__((warn_unused_result));

#endif
