#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016
#
# scripts/install-deps, against stand-ins for each distribution's package manager.

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

deps=$top/scripts/install-deps

# enter_distribution OS-RELEASE-LINE...: of its packages, gcc and make are installed.
enter_distribution()
{
	local has='case " $* " in *" gcc "* | *" make "*) echo installed ;; *) exit 1 ;; esac'

	cd "$(mktemp -d -p "$tmp")" || exit 1
	write os-release "$@"
	write bin/dpkg-query '#!/bin/sh' "$has"
	write bin/rpm '#!/bin/sh' "$has"
	write bin/pacman '#!/bin/sh' "$has"
	write bin/apt-get '#!/bin/sh' 'echo "apt-get $*."'
	write bin/apt-cache '#!/bin/sh' 'case $2 in linux-headers-*) echo "Package: $2" ;; esac'
	write bin/sudo '#!/bin/sh' 'exec "$@"'
	chmod +x bin/*
	export OS_RELEASE=$PWD/os-release PATH=$PWD/bin:$PATH
}

debian_installs_what_is_missing()
{
	enter_distribution ID=debian
	exits 0 "$deps" build fuzz
	has err 'recommends libc6-dev libjansson-dev liburcu-dev libdw-dev zlib1g-dev libzstd-dev kmod zstd clang libclang-rt-dev.'
}

ubuntu_gets_the_headers_of_its_own_kernel()
{
	enter_distribution 'ID_LIKE="ubuntu debian"' ID=linuxmint
	exits 0 "$deps" guest test
	has err "zstd linux-headers-$(uname -r) libcmocka-dev chromium-browser nodejs bsdutils"
	! grep linux-perf "$tmp/err" || fail "that is Debian's name"
}

# names OS-RELEASE-LINE TEXT
names()
{
	enter_distribution "$1"
	exits 0 "$deps" build lint
	has err "$2"
	! grep apt-get "$tmp/err" || fail "APT ran on $1"
}

others_are_told_in_their_own_terms()
{
	names ID=fedora 'dnf install glibc-devel jansson-devel userspace-rcu-devel elfutils-devel zlib-devel libzstd-devel kmod clang-tools-extra S'
	names 'ID_LIKE="rhel centos fedora"' 'sudo dnf install glibc-devel'
	names ID=arch 'sudo pacman -S --needed glibc jansson liburcu libelf zlib zstd kmod clang shellcheck python-black mypy sparse'
	names ID=gentoo 'equivalents of these Debian packages: gcc libc6-dev make'
}

every_row_is_whole()
{
	! awk '!/^#/ && NF != 5' "$top/scripts/packages" | grep . || fail "a column is missing"
}

unknown_group_is_named()
{
	exits 2 "$deps" build nonesuch
	has err "no group 'nonesuch'"
	exits 2 "$deps" ''
	has err "no group ''"
}

run_cases debian_installs_what_is_missing ubuntu_gets_the_headers_of_its_own_kernel \
	others_are_told_in_their_own_terms every_row_is_whole unknown_group_is_named
