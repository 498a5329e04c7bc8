/* SPDX-License-Identifier: GPL-2.0 */
/* The reason that goes with an errno. */
#ifndef _LFB_ERROR_H
#define _LFB_ERROR_H

#include <linux/compiler.h>

/* One line of printable ASCII, or empty. */
struct lfb_error {
	char text[192];
};

__printf(2, 3) void lfb_explain(struct lfb_error *error, const char *format, ...);

/* Gives the reason, and evaluates to @err. */
#define lfb_fail(error, err, ...) (lfb_explain(error, __VA_ARGS__), (err))

#endif /* _LFB_ERROR_H */
