#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Built with a packager's toolchain and flags, the product is the same product.

. tests/lib/tap.sh
. tests/lib/verdicts.sh

unset MAKEFLAGS
mapfile -t names < <(syncdemo list --json | jq -r '.results[].name')
syncdemo check ticket --json >"$scratch/results.json"
syncdemo report "$scratch/results.json" -o "$scratch/expected.html" >/dev/null

# try NAME VARIABLE=VALUE...
try() {
	local directory=${scratch#"$PWD"/}/$1 command

	command=$directory/bin/syncdemo
	run sh -c 'exec "$@" >/dev/null' sh make -s -j"$(nproc)" BUILD="$directory" "${@:2}" user
	is "$1: it builds with no warning" "$status $stderr" "0 "
	is "$1: the subcommands, in order" "$("$command" --help)" "$(syncdemo --help)"
	is "$1: the catalogue, in order" "$("$command" list)" "$(syncdemo list)"
	same_verdicts "$1: the catalogue" "$command" "${names[@]}"
	same_verdicts_on_files "$1" "$command"
	like "$1: a counterexample names its words" "$("$command" check check-then-set)" 'wants\[1\] = 1'
	run "$command" stress tests/release/my_lock.c ticket bounded-buffer --via user --duration 0.2s --json
	json "$1: stress runs a user's file, a lock and a problem" '.results | length == 3 and all(.ops > 0)'
	"$command" report "$scratch/results.json" -o "$directory/page.html" >/dev/null
	ok "$1: the page is whole" cmp "$scratch/expected.html" "$directory/page.html"
	is "$1: the library exports the same" "$(nm -Dj --defined-only "$directory/lib/libsyncdemo.so")" \
		"$(nm -Dj --defined-only build/lib/libsyncdemo.so)"
	like "$1: the hardening flags took effect" "$(readelf -Wd --dyn-syms "$command")" 'BIND_NOW.*__stack_chk_fail'
	unlike "$1: the stack is not executable" "$(readelf -Wl "$command" | grep GNU_STACK)" RWE
}

# What dpkg-buildflags gives in Debian 13 with hardening=+all, and Ubuntu's level of fortification.
hardened='-g -O2 -fstack-protector-strong -fstack-clash-protection -Wformat -Werror=format-security'
case $HOSTTYPE in
x86_64) hardened+=' -fcf-protection' ;;
aarch64) hardened+=' -mbranch-protection=standard' ;;
esac
hardened+=' -ffunction-sections -fdata-sections'
fortified='-Wdate-time -D_FORTIFY_SOURCE=3'
linking=-Wl,-z,relro,-z,now,--gc-sections

try gcc CC=gcc CPPFLAGS="$fortified" CFLAGS="$hardened -flto=auto -ffat-lto-objects" \
	LDFLAGS="$linking,-z,start-stop-gc"
try clang CC=clang CPPFLAGS="$fortified" CFLAGS="$hardened -flto=thin" LDFLAGS="$linking -fuse-ld=lld"

finish
