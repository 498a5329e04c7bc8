# SPDX-License-Identifier: GPL-2.0
#
# make LFBENCH=/path/to/lfbench [KDIR=...], after "make module" there for the same kernel.

ifneq ($(KERNELRELEASE),)
obj-m := my_stack.o
ccflags-y := -I$(LFBENCH)/module/include
else
KDIR ?= /lib/modules/$(shell uname -r)/build
LFBENCH ?= ../..
SYMVERS ?= $(abspath $(LFBENCH))/build/$(shell cut -d '"' -f 2 $(KDIR)/include/generated/utsrelease.h)/Module.symvers

modules clean:
	$(MAKE) -C $(KDIR) M=$(CURDIR) LFBENCH=$(abspath $(LFBENCH)) KBUILD_EXTRA_SYMBOLS=$(SYMVERS) $@
endif
