#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The pages of check --html and of report, in headless Chromium. Arguments name the cases to run, and
# SCREENSHOTS=DIR keeps a picture of each.

exec node "$(dirname "$0")/page/cases.js" "$@"
