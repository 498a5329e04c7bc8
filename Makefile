# SPDX-License-Identifier: GPL-2.0

BUILD ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
CFLAGS ?= -O2 -g

export BUILD

USER_CPPFLAGS := -D_GNU_SOURCE -Iuserspace
USER_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-Wstrict-prototypes -Wformat=2
USER_LIBS := -ljansson -lm

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

TOOL_SOURCES := $(wildcard userspace/*/*.c)
UNIT_SOURCES := $(wildcard selftests/unit/*.c)
UNIT_MAINS := $(filter selftests/unit/test_%,$(UNIT_SOURCES))
UNIT_SHARED := $(filter-out $(UNIT_MAINS) userspace/cli/main.c,$(UNIT_SOURCES) $(TOOL_SOURCES))
UNIT_TESTS := $(patsubst selftests/%.c,$(BUILD)/%,$(UNIT_MAINS))

FILES ?= $(shell find module userspace selftests -name '*.[ch]')

.PHONY: all module tool unit-tests format

# The tool comes first, so that it is there even if the kernel's headers are not.
all: tool module

module:
	+@scripts/build-module '$(KDIR)'

tool: $(BUILD)/lfbench
unit-tests: $(UNIT_TESTS)

$(BUILD)/lfbench: $(call objects,$(TOOL_SOURCES))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(USER_LIBS)

$(UNIT_TESTS): $(BUILD)/unit/%: $(BUILD)/obj/selftests/unit/%.o $(call objects,$(UNIT_SHARED))
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(USER_LIBS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

format:
	clang-format -i $(FILES)

-include $(patsubst %.o,%.d,$(call objects,$(TOOL_SOURCES) $(UNIT_SOURCES)))
