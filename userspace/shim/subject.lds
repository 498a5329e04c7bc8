/* SPDX-License-Identifier: GPL-2.0 */
/* Gathers the variables of the explored code, so that they can be saved and put back. */
SECTIONS
{
	subject_variables : ALIGN(8) {
		*(.data .data.rel .data.rel.local .sdata .sbss .bss COMMON)
		. = ALIGN(8);
	}
}
