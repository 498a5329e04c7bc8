/* SPDX-License-Identifier: GPL-2.0 */
/* Facts about this machine that decide what a measurement is worth. */
#ifndef LFBENCH_BACKEND_MACHINE_H
#define LFBENCH_BACKEND_MACHINE_H

#include <stdbool.h>

/**
 * machine_is_emulated() - tell whether the CPUs are QEMU's software ones
 *
 * On x86 the CPU says so itself. Elsewhere a QEMU machine counts as emulated unless its firmware
 * names a hypervisor, so a doubt ends in a needless label rather than a missing one.
 *
 * Return: true under emulation; false on hardware, with or without virtualization.
 */
bool machine_is_emulated(void) __attribute__((warn_unused_result));

#endif
