# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What every script needs: where things are, and how to complain.

root=$(realpath -- "${BASH_SOURCE[0]%/*}/../..")
# shellcheck disable=SC2034 # used by the scripts that source this file
build=$root/build
cache=$(realpath -m -- "${SYNCDEMO_CACHE:-${XDG_CACHE_HOME:-${HOME:-/var}/.cache}/syncdemo}")
export SYNCDEMO_CACHE=$cache
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

# Exits with $failure_status, for scripts where 1 means something else.
die() {
	say "$@"
	exit "${failure_status:-1}"
}

# A script's help is the comment that it opens with.
usage() {
	sed -n '3,/^$/s/^# \?//p' "$0"
}

have() {
	command -v "$1" >/dev/null
}

is_debian() {
	grep -qsx 'ID=debian' /etc/os-release
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	elif have sudo; then
		sudo "$@"
	else
		die "there is no sudo here; run this as root: $*"
	fi
}

# Prints the release of the kernel whose headers are in directory $1.
kernel_release() {
	sed -n 's/^#define UTS_RELEASE "\(.*\)"/\1/p' "$1/include/generated/utsrelease.h"
}

# Builds the targets quietly, one script at a time.
make_targets() {
	mkdir -p "$build"
	env -u MAKEFLAGS -u MAKELEVEL flock "$build" make -s -j"$(nproc)" -C "$root" "$@" >/dev/null
}
