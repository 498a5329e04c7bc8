# SPDX-License-Identifier: GPL-2.0
#
# For use as tools/testing/selftests/lfbench in a kernel tree. LFBENCH_MODULES may name the
# directory of lfbench's built modules, which are then installed beside the tests.

ifeq ($(wildcard ../lib.mk),)
$(error Copy this directory to a kernel's tools/testing/selftests/lfbench, or use 'make test')
endif

TEST_PROGS := $(sort $(wildcard test-*.sh))
TEST_PROGS_EXTENDED := lib.sh
TEST_FILES := settings $(if $(LFBENCH_MODULES),$(wildcard $(LFBENCH_MODULES)/lfbench*.ko))

include ../lib.mk
