#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# From a fresh clone, through "make install" and through the Debian packages
# alike, the product works with no checkout in reach, on a module that DKMS
# built. This tests the last commit, not the working tree.

. tests/lib/tap.sh

if ! grep -qsx ID=debian /etc/os-release; then
	skip "packages" "this is not Debian"
	finish
fi

unset MAKEFLAGS
PATH=$PATH:/usr/sbin
version=$(<VERSION)
# Outside the checkout, which the guest will hide.
work=$(mktemp -d /tmp/syncdemo-release.XXXXXX)
trap 'rm -rf "$scratch" "$work"' EXIT

ok "the repository clones" git clone "file://$PWD" "$work/clone"
ok "the clone installs and packs" make -C "$work/clone" -j"$(nproc)" deb install DESTDIR="$work/source"
for package in "$work"/clone/build/deb/*.deb; do
	ok "${package##*/} unpacks" dpkg-deb -x "$package" "$work/deb"
done
like "the command's libraries are dependencies" \
	"$(dpkg-deb -f "$work"/clone/build/deb/syncdemo_*.deb Depends)" libjson-c
cp tests/release/my_lock.c "$work/"
rm -rf "$work/clone"

# Whatever DKMS writes, it writes here; it is never asked to install.
mkdir "$work/dkms" "$work/modules"
dkms=(dkms --dkmstree "$work/dkms" --sourcetree "$work/deb/usr/src" --installtree "$work/modules")
ok "DKMS accepts the source" "${dkms[@]}" add "syncdemo/$version"

for kernel in 6.12 6.1; do
	headers=$(scripts/kernel $kernel)/build
	release=$(sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' "$headers/include/generated/utsrelease.h")
	ok "DKMS builds for $kernel" "${dkms[@]}" build "syncdemo/$version" -k "$release" --kernelsourcedir "$headers"

	run scripts/vm --kernel $kernel --no-module -- sh -ec '
		mount -t tmpfs hidden "$PWD"
		cd "$1"
		insmod dkms/syncdemo/*/"$(uname -r)"/*/module/syncdemo.ko*
		for prefix in source/usr/local deb/usr; do
			$prefix/bin/syncdemo stress ticket --threads 4 --duration 1s >&2
			[ "$SYNCDEMO_KERNEL" != 6.12 ] || $prefix/bin/syncdemo check my_lock.c >&2
			echo $prefix
		done' sh "$work"
	is "both installations work on $kernel with the checkout hidden" \
		"$status $(xargs <<<"$stdout")" "0 source/usr/local deb/usr"
done

finish
