// SPDX-License-Identifier: GPL-2.0
#include "report/results_page.h"

#include "report/page.h"

PAGE_ASSET(results_html, "results.html");
PAGE_ASSET(results_css, "results.css");
PAGE_ASSET(curves_js, "curves.js");
PAGE_ASSET(results_js, "results.js");

void results_page_write(FILE *out, const json_t *points)
{
	static const char *const scripts[] = { curves_js, results_js, NULL };

	page_begin(out, results_css, results_html);
	page_json(out, "points", points);
	page_end(out, scripts);
}
