/* SPDX-License-Identifier: GPL-2.0 */
/* The words of module/lib/casn.c as casn.lfm sees them, which is without RDCSS's descriptors. */
#ifndef LFBENCH_TEST_CASN_WORDS_H
#define LFBENCH_TEST_CASN_WORDS_H

#include "events.h"

/* These are for a &struct part. */
uintptr_t casn_tag(uintptr_t bits);
uintptr_t casn_value(uintptr_t bits);
uintptr_t casn_pointer(uintptr_t bits);

/* These are for a &struct tie. */
bool casn_is_constant(const struct event *access);
bool casn_abstract(const struct execution *execution, size_t index, struct event *event);

#endif
