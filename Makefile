# SPDX-License-Identifier: GPL-2.0

BUILD ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy

export BUILD

USER_CPPFLAGS := -D_GNU_SOURCE -Iuserspace
USER_CFLAGS := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes \
	-Wstrict-prototypes -Wformat=2
HOOKS := userspace/shim/hooks.list
HISTORY_LIBS := -lz -lzstd
USER_LIBS := -ljansson -lurcu-memb -lurcu-common $(HISTORY_LIBS) -lm -ldl -pthread \
	$(if $(wildcard $(HOOKS)),-Xlinker --dynamic-list=$(HOOKS))

# $(call below,DIRECTORIES,PATTERN): the files that match, at any depth.
below = $(sort $(foreach path,$(wildcard $(addsuffix /*,$(1))),$(filter $(2),$(path)) $(call below,$(path),$(2))))

# Kernel code is built for userspace against a back end of the shim.
SHIM_CPPFLAGS := -D_GNU_SOURCE -Iuserspace/shim/include -Iuserspace/shim/native/include \
	-Iuserspace -Imodule -Imodule/include
SHIM_CFLAGS := $(USER_CFLAGS) -Wno-sign-compare -fno-strict-aliasing -fno-delete-null-pointer-checks
LIBRARY_SOURCES := $(wildcard module/lib/*.c module/targets/*.c)

# The explorer supplies the hooks that -fsanitize=thread calls, and so sees plain accesses too.
SUBJECT_SOURCES := $(LIBRARY_SOURCES) $(wildcard userspace/shim/subject.c)
SUBJECT_OBJECTS := $(patsubst %.c,$(BUILD)/obj/subject/%.o,$(SUBJECT_SOURCES))
# These call kernel code for the explorer, and are not explored themselves.
ADAPTER_OBJECTS := $(patsubst %.c,$(BUILD)/obj/subject/%.o,$(filter-out $(SUBJECT_SOURCES), \
	$(wildcard userspace/shim/*.c)))
SUBJECT := $(if $(filter userspace/%,$(SUBJECT_SOURCES)),$(BUILD)/obj/subject.o) $(ADAPTER_OBJECTS)
SUBJECT_CFLAGS := -O2 -g -fno-builtin -fno-optimize-sibling-calls -fsanitize=thread --param tsan-instrument-func-entry-exit=0

# --native has the harness too, but for the parts that face the kernel.
KERNEL_ONLY := $(patsubst %,module/harness/%.c,control debugfs interrupts params profile stress/watchdog)
NATIVE_SOURCES := $(LIBRARY_SOURCES) $(filter-out $(KERNEL_ONLY),$(call below,module/harness,%.c)) \
	$(wildcard module/baselines/spin_*.c module/baselines/floor.c userspace/backend/native/*.c \
	userspace/shim/native/*.c)
NATIVE_OBJECTS := $(patsubst %.c,$(BUILD)/obj/native/%.o,$(NATIVE_SOURCES))
NATIVE := $(if $(filter userspace/%,$(NATIVE_SOURCES)),$(BUILD)/obj/native.o)

# With NO_LIBDW=1, the explorer's reports lack the lines and names of a user's source.
DEBUGINFO := userspace/explore/debuginfo
ifeq ($(NO_LIBDW),1)
LEFT_OUT := $(filter-out %/call_stack.c %/no_libdw.c,$(wildcard $(DEBUGINFO)/*.c))
else
LEFT_OUT := $(DEBUGINFO)/no_libdw.c
USER_LIBS += -ldw
endif

TOOL_SOURCES := $(filter-out $(LEFT_OUT) userspace/shim/% userspace/backend/native/%,$(call below,userspace,%.c))
UNIT_SOURCES := $(wildcard selftests/unit/*.c)
UNIT_MAINS := $(filter selftests/unit/test_%,$(UNIT_SOURCES))
UNIT_SHARED := $(filter-out $(UNIT_MAINS) userspace/cli/main.c,$(UNIT_SOURCES) $(TOOL_SOURCES))
UNIT_TESTS := $(patsubst selftests/%.c,$(BUILD)/%,$(UNIT_MAINS))

BENCH_SOURCES := $(wildcard bench/*.c)
BENCH_TOOLS := $(patsubst %.c,$(BUILD)/%,$(BENCH_SOURCES))
PUBLISHED_OBJECTS := $(patsubst %.c,$(BUILD)/obj/native/%.o,$(wildcard bench/published/*.c))
PEER_OBJECTS := $(patsubst %,$(BUILD)/obj/native/%.o,$(basename $(wildcard bench/libraries/*.c*))) \
	$(PUBLISHED_OBJECTS)
BENCHES ?= $(notdir $(filter-out %.c %.h %.jq %.py %/libraries %/published,$(wildcard bench/*)))

FILES ?= $(shell find bench examples module packaging userspace selftests survey -name '*.[ch]' -o -name '*.cc')

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# As in the kernel, V=1 shows the commands.
Q := $(if $(filter 1,$(V)),,@)
silent := $(findstring s,$(firstword -$(MAKEFLAGS)))
step = $(if $(silent),,$(if $(Q),@printf '  %-7s %s\n' $(1) $@))

.PHONY: all module tool unit-tests demo test test-debug test-packages survey fuzz bench-tools bench \
	lint format clean help user-flags shim-flags

# The tool comes first, so that it is there even if the kernel's headers are not.
all: tool module

module:
	+$(Q)scripts/build-module '$(KDIR)'

tool: $(BUILD)/lfbench

unit-tests: $(UNIT_TESTS)

demo:
	$(Q)scripts/install-deps build guest
	$(Q)scripts/demo all '$(BUILD)'

# Some of the tests are tests of the linters.
test:
	$(Q)scripts/install-deps
	$(Q)set -f; scripts/run-tests $(TESTS)

test-debug:
	$(Q)scripts/install-deps build guest test debug survey
	$(Q)scripts/test-debug $(CHECKS)

# KDIR has a default, which is for "make module".
SURVEY_KERNELS = $(if $(filter file,$(origin KDIR)),$(KERNELS:%=--kernel %),--kdir '$(KDIR)')

survey:
	$(Q)scripts/install-deps build survey $(if $(filter 0,$(TORTURE)),,guest)
	$(Q)$(MAKE) --no-print-directory -s -j$$(nproc) tool
	$(Q)env -u KDIR -u MAKEFLAGS scripts/survey $(SURVEY_KERNELS) $(TORTURE:%=--torture %) \
		$(if $(filter 0,$(UNDO)),--no-undo) $(STRUCTURES)

test-packages:
	$(Q)scripts/install-deps build guest package test-packages
	$(Q)selftests/packages.bash

FUZZ_SECONDS ?= 30

fuzz:
	$(Q)scripts/install-deps build fuzz
	$(Q)$(MAKE) --no-print-directory $(BUILD)/obj/fuzz/read
	$(Q)selftests/fuzz/run $(BUILD)/obj/fuzz/read $(BUILD)/obj/fuzz $(FUZZ_SECONDS)

$(BUILD)/obj/fuzz/read: selftests/fuzz/fuzz_read.c $(call below,userspace/history,%.c %.h) \
		userspace/util/suggest.c Makefile
	$(call step,CLANG)
	@mkdir -p $(@D)
	$(Q)clang $(USER_CPPFLAGS) $(USER_CFLAGS) -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -DEDN_MAX_BYTES=1024U -DEDN_MAX_FORMS=256U \
		-DDECOMPRESS_FREE_MIB=0 -o $@ $(filter %.c,$^) $(HISTORY_LIBS) -ljansson

bench-tools: $(BENCH_TOOLS)

bench:
	$(Q)scripts/install-deps build guest bench
	$(Q)$(MAKE) --no-print-directory tool bench-tools
	$(Q)set -e; $(foreach name,$(BENCHES),bench/$(name);)

lint:
	$(Q)scripts/install-deps build test lint
	$(Q)scripts/lint $(CHECKS)

format:
	$(Q)clang-format -i $(FILES)

# BUILD can name any directory, so only what a build puts there is removed.
clean:
	$(Q)rm -rf $(addprefix $(BUILD)/,lfbench bench deb demo.html demo.jsonl demo.log obj unit logs survey .source .vm-lock) \
		$(dir $(wildcard $(BUILD)/*/.kbuild-lock))

help:
	@echo 'make           the tool and the modules'
	@echo 'make tool      $(BUILD)/lfbench'
	@echo 'make module    $(BUILD)/<kernel release>/*.ko, for KDIR or the running kernel'
	@echo 'make demo      find the bug in a C file, then run and check the structures in a guest'
	@echo 'make test      the tests, the slowest too with THOROUGH=1, or those that match TESTS="unit 6.12/test-run"'
	@echo 'make test-debug the kselftests on arm64 and under KASAN and KCSAN, litmus tests, checkpatch, i386'
	@echo "make survey    explore and torture the kernel's own structures, in KERNELS or KDIR"
	@echo 'make lint      every check, or some of CHECKS="format shell layout userspace module headers runtime"'
	@echo 'make fuzz      fuzz each history reader for FUZZ_SECONDS, under ASan and UBSan'
	@echo 'make bench     every benchmark, or some of BENCHES="$(BENCHES)"'
	@echo 'make install   the tool, its data, headers, manual and selftests, under DESTDIR and PREFIX'
	@echo 'make uninstall remove them again'
	@echo 'make deb       the packages lfbench and lfbench-dkms, in $(BUILD)/deb'
	@echo 'make format    reformat the C code, or only FILES'
	@echo 'make clean     remove what was built'
	@echo 'demo, deb, the tests, linters and benchmarks install missing packages. See docs/reference/make.md.'

# For scripts/lint, so that clang-tidy sees the code as the compiler does.
user-flags:
	@echo $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS)

shim-flags:
	@echo $(SHIM_CPPFLAGS) $(SHIM_CFLAGS)

$(BUILD)/lfbench: $(call objects,$(TOOL_SOURCES)) $(SUBJECT) $(NATIVE)
	$(call step,LD)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(USER_LIBS)
	$(Q)ln -sfn '$(CURDIR)' $(BUILD)/.source

$(UNIT_TESTS): $(BUILD)/unit/%: $(call objects,selftests/unit/%.c $(UNIT_SHARED)) $(SUBJECT) $(NATIVE)
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lcmocka $(USER_LIBS)

# It includes a file of the library.
$(BUILD)/obj/selftests/unit/test_backoff.o: USER_CPPFLAGS := $(SHIM_CPPFLAGS) -include shim/native.h

# It is built as a user's source is, whatever CFLAGS says.
FIXTURE := selftests/unit/debuginfo
$(BUILD)/unit/test_debuginfo: | $(BUILD)/unit/test_debuginfo.so
$(BUILD)/unit/test_debuginfo.so: $(call below,$(FIXTURE),%.c %.h) Makefile
	$(call step,CC)
	@mkdir -p $(@D)
	$(Q)cd $(FIXTURE) && $(CC) $(USER_CFLAGS) -O2 -g -fPIC -shared -fno-optimize-sibling-calls \
		'-ffile-prefix-map=kernel=<kernel>' '-ffile-prefix-map=runtime=<lfbench>' \
		-o '$(abspath $@)' fixture.c runtime/runtime.c

# The tool again, with the packaged libraries and the published queues as further native targets.
$(BUILD)/bench/lfbench-peers: $(call objects,$(TOOL_SOURCES)) $(SUBJECT) $(NATIVE) $(PEER_OBJECTS)
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CXX) $(CFLAGS) $(LDFLAGS) -o $@ $^ -l:libcds-s.a -lck $(USER_LIBS)

# With the published queues alone, for their test.
$(BUILD)/bench/lfbench-published: bench/libraries/targets.c $(call objects,$(TOOL_SOURCES)) $(SUBJECT) \
		$(NATIVE) $(PUBLISHED_OBJECTS)
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CC) $(SHIM_CPPFLAGS) -DPEERS=PUBLISHED_PEERS -include shim/native.h $(SHIM_CFLAGS) $(CFLAGS) \
		$(LDFLAGS) -o $@ $^ $(USER_LIBS)

$(BUILD)/obj/native/%.o: %.cc bench/libraries/peers.h Makefile
	$(call step,CXX)
	@mkdir -p $(@D)
	$(Q)$(CXX) -std=gnu++17 -Wall -DNDEBUG $(CFLAGS) -O3 -c -o $@ $<

$(BENCH_TOOLS): $(BUILD)/%: $(call objects,%.c)
	$(call step,LD)
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/obj/%.o: %.c Makefile
	$(call step,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

# Only its entry points stay global, so that the library can be linked in twice.
$(BUILD)/obj/subject.o: userspace/shim/subject.lds $(SUBJECT_OBJECTS)
	$(call step,LD)
	$(Q)$(LD) -r -o $@ -T $^
	$(Q)$(OBJCOPY) --wildcard -G 'subject_*' $@

$(BUILD)/obj/subject/%.o: %.c Makefile
	$(call step,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(SHIM_CPPFLAGS) -include shim/explore.h $(SHIM_CFLAGS) $(SUBJECT_CFLAGS) \
		$(filter -W%,$(CFLAGS)) -MMD -MP -c -o $@ $<

$(ADAPTER_OBJECTS): SUBJECT_CFLAGS := $(CPPFLAGS) $(CFLAGS)
$(patsubst %,$(BUILD)/obj/subject/module/lib/%.o,pool backlog): SHIM_CPPFLAGS += -DEXPLORE_IN_POOL=true

$(BUILD)/obj/native.o: $(NATIVE_OBJECTS)
	$(call step,LD)
	$(Q)$(LD) -r -o $@ $^
	$(Q)$(OBJCOPY) --wildcard -G 'native_*' -G shim_slot -G shim_nr_slots -G '*lf_race_window*' $@

$(BUILD)/obj/native/%.o: %.c Makefile
	$(call step,CC)
	@mkdir -p $(@D)
	$(Q)$(CC) $(SHIM_CPPFLAGS) $(CPPFLAGS) -include shim/native.h $(SHIM_CFLAGS) $(CFLAGS) \
		-MMD -MP -c -o $@ $<

$(BUILD)/obj/native/module/harness/%.o: SHIM_CPPFLAGS += -DIN_HARNESS

# The assembler embeds these, so the compiler's lists of dependencies lack them.
$(call objects,$(wildcard userspace/report/*page.c)): $(wildcard userspace/report/page/*)
$(BUILD)/obj/userspace/cli/templates.o: $(wildcard examples/templates/*)
$(BUILD)/obj/userspace/prove/shipped.o: $(wildcard userspace/prove/models/*)

-include packaging/install.mk

.DELETE_ON_ERROR:

-include $(patsubst %.o,%.d,$(call objects,$(TOOL_SOURCES) $(UNIT_SOURCES)) $(SUBJECT_OBJECTS) \
	$(ADAPTER_OBJECTS) $(NATIVE_OBJECTS) $(PEER_OBJECTS))
