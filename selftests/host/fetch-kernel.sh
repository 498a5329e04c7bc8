#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/fetch-kernel, on archives in the states that Debian's passes through.

# shellcheck source=selftests/host/scripts.bash
. "$(dirname "$0")/scripts.bash"

fetch=$top/scripts/fetch-kernel

enter_archive()
{
	cd "$(mktemp -d -p "$tmp")" || exit 1
	touch Packages status
	mkdir parts
	write sources.list "deb [trusted=yes] file:$PWD ./"
	write apt.conf "Dir::Etc::SourceList \"$PWD/sources.list\";" \
		"Dir::Etc::SourceParts \"$PWD/parts\";" "Dir::Etc::Parts \"$PWD/parts\";" \
		"Dir::State::status \"$PWD/status\";"
	export APT_CONFIG=$PWD/apt.conf XDG_CACHE_HOME=$PWD/cache
}

# publish NAME DEPENDS [FILE]...: a package, each of whose files holds its name.
publish()
{
	local file

	write "$1/DEBIAN/control" "Package: $1" 'Version: 1' 'Architecture: all' \
		'Maintainer: lfbench' 'Description: a test' ${2:+"Depends: $2"}
	for file in "${@:3}"; do
		write "$1/$file" "$1"
	done
	chmod 755 "$1/DEBIAN"
	dpkg-deb --root-owner-group -Znone -b "$1" >/dev/null || fail "cannot build $1"
	cat "$1/DEBIAN/control" >>Packages
	printf 'Filename: ./%s\nSize: %d\nSHA256: %.64s\n\n' "$1.deb" "$(stat -c %s "$1.deb")" \
		"$(sha256sum "$1.deb")" >>Packages
}

# publish_image RELEASE [-unsigned]
publish_image()
{
	publish "linux-image-$1${2-}" '' "boot/vmlinuz-$1" \
		"lib/modules/$1/kernel/drivers/"{virtio/virtio.ko,char/virtio_console.ko}
}

publish_headers()
{
	publish "linux-headers-$1-common" ''
	publish "linux-kbuild-$1" ''
	publish "linux-headers-$1" "linux-headers-$1-common (= 1), linux-kbuild-$1" \
		"usr/src/linux-headers-$1/"{Makefile,include/config/auto.conf}
}

# fetches NAME RELEASE [-unsigned]
fetches()
{
	exits 0 "$fetch" "$1"
	printf '%s\n' "linux-image-$2${3-}" "linux-headers-$2" |
		diff - <(cat "$(<"$tmp/out")"/{vmlinuz,build/Makefile}) || fail "$1 is not $2${3-}"
}

each_name_gets_its_newest_kernel()
{
	local release

	enter_archive
	for release in 6.1.0-{9,10}-{,rt-}amd64 6.12.{9,10}+deb12-{,rt-}amd64 \
		6.12.11+deb12-cloud-amd64; do
		publish_headers "$release"
		publish_image "$release"
	done
	publish_image 6.12.10+deb12-amd64 -unsigned
	fetches 6.1 6.1.0-10-amd64
	fetches 6.12 6.12.10+deb12-amd64
	fetches rt 6.12.10+deb12-rt-amd64
}

update_that_is_not_signed_yet()
{
	enter_archive
	publish linux-image-6.12-amd64 linux-image-6.12.9+deb12-amd64
	publish linux-headers-6.12-amd64 linux-headers-6.12.9+deb12-amd64
	publish_image 6.12.9+deb12-amd64
	publish_headers 6.12.10+deb12-amd64
	publish_image 6.12.10+deb12-amd64 -unsigned
	fetches 6.12 6.12.10+deb12-amd64 -unsigned
}

missing_kernel_is_named()
{
	enter_archive
	publish_headers 6.12.10+deb12-amd64
	exits 2 "$fetch" rt
	has err 'APT knows no headers of the rt kernel'
	exits 2 "$fetch" 6.12
	has err 'could not download linux-image-6.12.10+deb12-amd64'
	[[ ! $(ls cache/lfbench/kernels) ]] || fail "half a kernel is left in the cache"
}

run_cases each_name_gets_its_newest_kernel update_that_is_not_signed_yet missing_kernel_is_named
