#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The statistics and verdicts of bench/peers, on made-up rounds. Nothing is timed.

exec python3 -B "$(dirname "$0")/../bench/bench_peers.py"
