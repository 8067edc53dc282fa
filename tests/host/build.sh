#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The build on other people's systems: their linkers, kernels and package managers.
# tests/release/toolchains.sh compiles everything with their compilers too.

. tests/lib/tap.sh

unset MAKEFLAGS
PATH=$PATH:/usr/sbin

for linker in lld bfd; do
	command=${scratch#"$PWD"/}/$linker/bin/syncdemo
	run make -s BUILD="${command%/bin/*}" OBJ=build/obj \
		LDFLAGS="-fuse-ld=$linker -Wl,--gc-sections,-z,start-stop-gc" "$command"
	is "$linker with --gc-sections keeps the subcommands and the problems" \
		"$("$command" --help && "$command" list)" "$(syncdemo --help && syncdemo list)"
done

# headers RELEASE [OPTION...]: makes $kdir, whose Kbuild only says what it was given.
headers() {
	kdir=$(mktemp -d "$SYNCDEMO_CACHE/headers.XXXXXX")
	mkdir -p "$kdir"/include/{config,generated}
	echo "#define UTS_RELEASE \"$1\"" >"$kdir/include/generated/utsrelease.h"
	printf 'CONFIG_%s=y\n' "${@:2}" >"$kdir/include/config/auto.conf"
	printf 'modules:\n\t@echo "CC=$(CC) LLVM=$(LLVM)" >&2\n\t@touch $(M)/syncdemo.ko\n' >"$kdir/Makefile"
	touch "$kdir/Module.symvers"
}

# Kbuild needs a plain path, which the checkout's may not be.
SYNCDEMO_CACHE=$(mktemp -d /tmp/syncdemo-build.XXXXXX)
trap 'rm -rf "$scratch" "$SYNCDEMO_CACHE"' EXIT
export SYNCDEMO_CACHE MODULE_OUTPUT=$SYNCDEMO_CACHE/module
unset CC LLVM

headers 6.12.0 CC_IS_CLANG LD_IS_LLD
run scripts/build-module "$kdir"
like "a kernel from clang and lld gets a module from them" "$status $stderr" '^0 .*CC=clang LLVM=1$'
headers 6.12.0 CC_IS_CLANG
run scripts/build-module "$kdir"
like "one from clang and GNU ld keeps its linker" "$status $stderr" '^0 .*CC=clang LLVM=$'

# The build and DKMS draw the line at the same place.
exclusive=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' packaging/dkms.conf)
for release in 4.19.0-27-amd64 5.10.0-33-amd64 5.19.17 6.0.0-6-amd64; do
	headers $release
	run scripts/build-module "$kdir"
	is "$release gets one sentence" "$status $stderr" \
		"1 build-module: syncdemo needs Linux 6.1 or later, and these are the headers of $release"
	unlike "DKMS passes over $release" $release "$exclusive"
done
for release in 6.1.0-9-arm64 6.10.0-rc1 7.0.0 10.0.1; do
	headers $release
	run scripts/build-module "$kdir"
	like "$release is built for" "$status $stderr" '^0 .*CC=cc'
	like "DKMS builds for $release" $release "$exclusive"
done

mkdir "$SYNCDEMO_CACHE"/{dkms,modules}
DESTDIR=$SYNCDEMO_CACHE packaging/install add dkms
dkms=(dkms --dkmstree "$SYNCDEMO_CACHE/dkms" --sourcetree "$SYNCDEMO_CACHE/usr/src"
	--installtree "$SYNCDEMO_CACHE/modules")
headers 5.10.0
run "${dkms[@]}" build "syncdemo/$(<VERSION)" -k 5.10.0 --kernelsourcedir "$kdir"
like "DKMS itself takes that for no failure" "$status $stdout$stderr" '^(77|9) .*BUILD_EXCLUSIVE'

# A system with a shell and a package manager, and nothing else.
mkdir "$scratch/bare"
for name in awk dirname grep realpath sed; do
	ln -s "$(command -v $name)" "$scratch/bare/"
done
for installer in 'dnf install .*json-c-devel' 'pacman -S --needed .*json-c ' 'zypper install .*libjson-c-devel'; do
	ln -s /bin/false "$scratch/bare/${installer%% *}"
	run env PATH="$scratch/bare" scripts/setup
	like "with ${installer%% *}, setup prints the one command" "$status ${stderr##*$'\n'}" "^1   sudo $installer.*qemu"
	rm "$scratch/bare/${installer%% *}"
done

finish
