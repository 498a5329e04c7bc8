# SPDX-License-Identifier: GPL-2.0
#
# Medians and rounding for bench/explore.

def median: sort | .[(length - 1) / 2 | floor];
def fixed($places): pow(10; $places) as $unit | (. * $unit | round) as $n |
	"\($n / $unit | floor).\($n % $unit + $unit | tostring | .[1:])";
