/* SPDX-License-Identifier: GPL-2.0 */
/* Reading JSON objects as the EDN maps that they were made from. */
#ifndef LFBENCH_HISTORY_FORMATS_EDN_JSON_H
#define LFBENCH_HISTORY_FORMATS_EDN_JSON_H

#include "history/formats/edn.h"

/* Whether the text, which starts with '{', is a JSON object and not an EDN map. */
bool edn_starts_json(const char *text);

/* As edn_parse(), for the object whose '{' is next. It drops the forms parsed so far. */
__must_check int edn_parse_json(struct edn *edn, const struct edn_form **form);

#endif /* LFBENCH_HISTORY_FORMATS_EDN_JSON_H */
