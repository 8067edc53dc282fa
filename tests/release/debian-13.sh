#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# In a minimal Debian 13, the README's commands work for root and for a user with
# sudo, and the packages install, work with no checkout in reach, and go away.
# This tests the last commit, not the working tree.
#
# "make test" runs a sample there. DEBIAN_13_TESTS names others, or none for all.

if ((EUID)) || ! unshare --mount true; then
	echo "1..0 # SKIP a chroot takes root, and a mount namespace"
	exit
fi
[[ ${1-} == --unshared ]] || exec unshare --mount --propagation private bash "$0" --unshared

. tests/lib/tap.sh
. tests/lib/debian-root.sh

# must NAME COMMAND...: a step without which the rest cannot run.
must() {
	ok "$@"
	((tap_failures == 0)) || finish
}

# works NAME USER SCRIPT: it succeeds in that user's clone.
works() {
	local started=$SECONDS

	run inside "$2" "cd syncdemo; $3"
	is "$1" "$status" 0
	((status == 0)) || note "$(tail -n 150 <<<"$stdout")" "$(tail -n 30 <<<"$stderr")"
	note "that took $((SECONDS - started)) s"
}

run uses_apt
((status)) || run debian_mirror Debian
if ((status == unavailable_status)) || ! uses_apt; then
	skip "Debian 13" "apt's sources here do not include Debian's archive"
	finish
fi
mirror=$stdout version=$(<VERSION)

must "debootstrap is installed" scripts/setup release
must "there is memory for a root" mount_memory
trap 'stop_children; keep_downloads; rm -rf "$scratch"' EXIT
must "debootstrap makes a root" bootstrap trixie "$mirror"
must "the root gets its mounts and a user" furnish trixie
must "the repository clones" git clone --bare --depth 1 "file://$PWD" "$top/srv/syncdemo.git"
run inside root 'cat /etc/debian_version; command -v cc qemu-system-x86_64 || true'
like "it is Debian 13, with no compiler and no QEMU" "$stdout" '^13\.[0-9]+$'

mkdir "$top/noexec"
must "root's TMPDIR is noexec" mount -t tmpfs -o noexec tmp "$top/noexec"
echo 'export TMPDIR=/noexec' >>"$top/root/.profile"

# The user is first, and so installs what "make run" needs; root installs the rest.
for user in student root; do
	ok "$user clones" inside $user 'git clone /srv/syncdemo.git'
	works "make run works for $user" $user 'make run'
	like "it stresses the module" "$stdout" 'ticket: lock via ioctl.*counter: barrier via ioctl'
	like "it says what it is doing" "$stderr" 'unpacking linux-image-6\.12.*building the module'
	run inside $user 'cd syncdemo; build/bin/syncdemo check check-then-set'
	like "check finds a counterexample" "$status $stdout" '^1 .*Why exclusion fails.*wants\[1\]'
done
works "make test works for root" root 'make test TESTS="tests/host/runner.sh tests/guest/problems.sh"'
works "make test works for student" student \
	"make test TESTS='${DEBIAN_13_TESTS-tests/host/install.sh selftests/abi}'"
like "6.1, which Debian 13 lacks, is skipped" "$stdout" "skipped: .*no kernel '6\.1'"

for compiler in gcc clang; do
	run inside student "cd syncdemo; for order in release relaxed; do CC=$compiler \
		build/bin/syncdemo check tests/release/mailbox.c -D ORDER=memory_order_\$order; done"
	like "check judges a program with its $compiler" "$status $stdout" '^1 .*race-freedom +ok.*race-freedom +violated'
done

works "the packages build" root 'make deb'
like "the command's libraries are dependencies" \
	"$(dpkg-deb -f "$top"/root/syncdemo/build/deb/syncdemo_*.deb Depends)" libjson-c
# No initramfs: the guest has its own.
works "they install" root "DEBIAN_FRONTEND=noninteractive INITRD=No apt-get install -y \
	--no-install-recommends linux-headers-$arch ./build/deb/*.deb"
works "so does the source" root 'make install && cp tests/release/my_lock.c /srv/'
run inside root 'getent group syncdemo; dkms status'
like "there is the group, and DKMS has installed the module" "$stdout" \
	"^syncdemo:.*syncdemo/$version, 6\.12.*: installed"

works "the installed kernel loads it" root 'scripts/vm --kernel /boot/vmlinuz-* --no-module -- sh -ec "
	cd /srv
	mount -t tmpfs hidden /root
	modprobe syncdemo
	for prefix in /usr /usr/local; do
		\$prefix/bin/syncdemo stress ticket --via ioctl --duration 1s >&2
		echo \$prefix
	done"'
is "both installations stress it with the checkouts hidden" "$(xargs <<<"$stdout")" "/usr /usr/local"
run inside root 'mount -t tmpfs hidden /root; mount -t tmpfs hidden /home; cd /srv
	/usr/bin/syncdemo check my_lock.c && /usr/local/bin/syncdemo check my_lock.c'
is "and check a user's file" "$status" 0

works "the package replaces one whose removal script fails" root '
	echo exit 3 >/var/lib/dpkg/info/syncdemo-dkms.prerm
	touch /tmp/before
	dpkg -i build/deb/syncdemo-dkms_*.deb
	find /usr/lib/modules -name "syncdemo.ko*" -newer /tmp/before | grep .'

works "all of it uninstalls" root 'make uninstall && apt-get purge -y syncdemo syncdemo-dkms'
run inside root 'dkms status; find /usr /etc /var/lib/dkms -name "*syncdemo*"'
is "and nothing is left" "$status $stdout" "0 "

finish
