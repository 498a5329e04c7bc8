/* SPDX-License-Identifier: GPL-2.0 */
/* perf_event_open(2), for code that is built against the shim and so cannot see its header. */
#ifndef LFBENCH_BACKEND_COUNTER_H
#define LFBENCH_BACKEND_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

/* @kind is an &enum lfb_counter_kind. Returns a file descriptor, or -1. */
int counter_open(unsigned int kind);
bool counter_close(int fd, uint64_t *count);

#endif
