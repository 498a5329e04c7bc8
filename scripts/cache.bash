# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The cache of kernels, and getting Debian's packages into it without installing them.

cache=$(realpath -m "${XDG_CACHE_HOME:-$HOME/.cache}/lfbench")

# With package lists of our own, because the system's may be stale and only root can renew them.
own_apt()
{
	"apt-$1" -qq -o Dir::State::Lists="$cache/apt/lists" -o Dir::Cache="$cache/apt" \
		-o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Languages=none \
		-o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" "${@:2}"
}

refresh_lists()
{
	mkdir -p "$cache/apt/lists/partial"
	own_apt get update || say "apt-get update failed; trying the package lists as they are"
}

check_cache()
{
	command -v apt-get >/dev/null ||
		die "Debian's kernels need APT; give scripts/vm a kernel of your own with --kernel"
	[[ $(uname -m) == x86_64 ]] || die "the guest's kernels need an x86-64 host"
	[[ $cache != *[[:space:]:\|\&#]* ]] ||
		die "Kbuild cannot work under '$cache'; set XDG_CACHE_HOME to a plainer path"
	mkdir -p "$cache/kernels"
}
