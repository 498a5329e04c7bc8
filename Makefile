# SPDX-License-Identifier: GPL-2.0

BUILD ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
CFLAGS ?= -O2 -g

export BUILD

USER_CPPFLAGS := -D_GNU_SOURCE -Iuserspace
USER_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-Wstrict-prototypes -Wformat=2
USER_LIBS := -ljansson -lm -pthread

TOOL_SOURCES := $(wildcard userspace/*/*.c)
UNIT_SOURCES := $(wildcard selftests/unit/*.c)
UNIT_MAINS := $(filter selftests/unit/test_%,$(UNIT_SOURCES))
UNIT_SHARED := $(filter-out $(UNIT_MAINS) userspace/cli/main.c,$(UNIT_SOURCES) $(TOOL_SOURCES))
UNIT_TESTS := $(patsubst selftests/%.c,$(BUILD)/%,$(UNIT_MAINS))

BENCH_SOURCES := $(wildcard bench/*.c)
BENCH_TOOLS := $(patsubst %.c,$(BUILD)/%,$(BENCH_SOURCES))
BENCHES ?= $(notdir $(filter-out %.c %.h %.bash,$(wildcard bench/*)))

FILES ?= $(shell find bench module userspace selftests -name '*.[ch]')

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# As in the kernel, V=1 shows the commands.
Q := $(if $(filter 1,$(V)),,@)
silent := $(findstring s,$(firstword -$(MAKEFLAGS)))
step = $(if $(silent),,$(if $(Q),@printf '  %-7s %s\n' $(1) $@))

.PHONY: fuzz all module tool unit-tests demo test lint format clean help user-flags

# The tool comes first, so that it is there even if the kernel's headers are not.
all: tool module

module:
	+$(Q)scripts/build-module '$(KDIR)'

tool: $(BUILD)/lfbench

unit-tests: $(UNIT_TESTS)

demo:
	$(Q)scripts/install-deps build guest
	$(Q)scripts/vm --file scripts/guest-demo -- ./guest-demo

# Some of the tests are tests of the linters.
test:
	$(Q)scripts/install-deps
	$(Q)set -f; scripts/run-tests $(TESTS)

FUZZ_SECONDS ?= 30

fuzz:
	$(Q)scripts/install-deps build fuzz
	$(Q)$(MAKE) --no-print-directory $(BUILD)/obj/fuzz/read
	$(Q)selftests/fuzz/run $(BUILD)/obj/fuzz/read $(BUILD)/obj/fuzz $(FUZZ_SECONDS)

$(BUILD)/obj/fuzz/read: selftests/fuzz/fuzz_read.c $(wildcard userspace/history/*) Makefile
	$(call step,CLANG)
	@mkdir -p $(@D)
	$(Q)clang $(USER_CPPFLAGS) $(USER_CFLAGS) -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -DEDN_MAX_BYTES=1024U -DEDN_MAX_FORMS=256U \
		-o $@ $(filter %.c,$^)

bench-tools: $(BENCH_TOOLS)

bench: tool bench-tools
	$(Q)set -e; $(foreach name,$(BENCHES),bench/$(name);)

lint:
	$(Q)scripts/install-deps build test lint
	$(Q)scripts/lint $(CHECKS)

format:
	$(Q)clang-format -i $(FILES)

# BUILD can name any directory, so only what a build puts there is removed.
clean:
	$(Q)rm -rf $(addprefix $(BUILD)/,lfbench bench obj unit logs .vm-lock) \
		$(dir $(wildcard $(BUILD)/*/.kbuild-lock))

help:
	@echo 'make           the tool and the modules'
	@echo 'make tool      $(BUILD)/lfbench'
	@echo 'make module    $(BUILD)/<kernel release>/*.ko, for KDIR or the running kernel'
	@echo 'make demo      run and check the structures in a guest'
	@echo 'make test      every test, or those that match TESTS="unit 6.12/test-run"'
	@echo 'make lint      every check, or some of CHECKS="format shell userspace module"'
	@echo 'make fuzz      fuzz each history reader for FUZZ_SECONDS, under ASan and UBSan'
	@echo 'make bench     every benchmark, or some of BENCHES="$(BENCHES)"'
	@echo 'make format    reformat the C code, or only FILES'
	@echo 'make clean     remove what was built'
	@echo 'demo, test and lint install missing packages. See docs/guest.md.'

# For scripts/lint, so that clang-tidy sees the code as the compiler does.
user-flags:
	@echo $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS)

$(BUILD)/lfbench: $(call objects,$(TOOL_SOURCES))
	$(call step,LD)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(USER_LIBS)

$(UNIT_TESTS): $(BUILD)/unit/%: $(call objects,selftests/unit/%.c $(UNIT_SHARED))
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(USER_LIBS)

$(BENCH_TOOLS): $(BUILD)/%: $(call objects,%.c)
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/obj/%.o: %.c Makefile
	$(call step,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# The assembler embeds these, so the compiler's lists of dependencies lack them.
$(call objects,$(wildcard userspace/report/*page.c)): $(wildcard userspace/report/page/*)

.DELETE_ON_ERROR:

-include $(patsubst %.o,%.d,$(call objects,$(TOOL_SOURCES) $(UNIT_SOURCES)))
