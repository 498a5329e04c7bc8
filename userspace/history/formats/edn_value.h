/* SPDX-License-Identifier: GPL-2.0 */
/* The value of an EDN form, which is the same for equal forms however they were spelled. */
#ifndef LFBENCH_HISTORY_FORMATS_EDN_VALUE_H
#define LFBENCH_HISTORY_FORMATS_EDN_VALUE_H

#include "history/formats/edn.h"

/* Returns 0, or a negative errno with the failure described. */
__must_check int edn_value(struct reader *reader, const struct edn_form *form, uint64_t *value);

#endif /* LFBENCH_HISTORY_FORMATS_EDN_VALUE_H */
