/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The module's state: the knobs, the run in progress, the last results and the last error.
 * All of these calls may race, and may sleep.  A write that fails leaves its reason as the error.
 */
#ifndef _LFB_CONTROL_H
#define _LFB_CONTROL_H

#include "config.h"

struct lfb_run;

int __must_check lfb_control_init(void);
void lfb_control_exit(void);

int __must_check lfb_control_command(char *text);
int __must_check lfb_control_set(const struct lfb_knob *knob, const char *text);
int __must_check lfb_control_check_length(const char *name, size_t length);
void lfb_control_set_error(const struct lfb_error *error);
void lfb_control_get_error(struct lfb_error *error);

int lfb_control_format_knob(const struct lfb_knob *knob, char *buffer, size_t size);
void lfb_control_show_knob(const struct lfb_knob *knob, struct seq_file *seq);
void lfb_control_show_status(struct seq_file *seq);
struct lfb_run *__must_check lfb_control_last_run(void);

#endif /* _LFB_CONTROL_H */
