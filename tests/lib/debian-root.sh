# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154 # common.sh sets the variables
# A minimal Debian to run commands in, for a test that has a mount namespace of
# its own. It lies in a tmpfs and has nothing of the host's that it can write, so
# it ends with the test, and nothing is ever removed.

# shellcheck source=scripts/lib/common.sh
. scripts/lib/common.sh
# shellcheck source=scripts/lib/apt.sh
. scripts/lib/apt.sh

memory=$build/debian-root
top=$memory/top

# inside USER SCRIPT: runs it in a login shell. No process outlives it.
inside() {
	unshare --pid --fork --kill-child --mount-proc="$top/proc" \
		setpriv --bounding-set -sys_module,-sys_boot,-sys_time,-net_admin chroot "$top" \
		sh -ec 'mount -o bind,ro /proc/sys /proc/sys
			runuser --login --whitelist-environment=http_proxy,https_proxy,no_proxy "$0" -c "$1"' \
		"$1" "set -e; $2" </dev/null
}

# The cache's packages can be read at $memory/debs, and what is written there
# stays in memory.
mount_memory() {
	mkdir -p "$memory" "$cache/debs" &&
		mount -t tmpfs -o size=8G,mode=755 debian-root "$memory" &&
		mkdir "$top" "$memory"/{debs,old-debs,new-debs,work} &&
		mount -o bind,ro "$cache/debs" "$memory/old-debs" &&
		chmod 777 "$memory/new-debs" &&
		env -C "$memory" mount -t overlay -o lowerdir=old-debs,upperdir=new-debs,workdir=work debs debs
}

keep_downloads() {
	find "$memory/new-debs" -maxdepth 1 -type f -name '*.deb' ! -name 'syncdemo*' \
		-exec flock "$cache/debs" cp -t "$cache/debs" {} +
}

# Fills $top with suite $1 from mirror $2, and what it takes to clone and run make.
bootstrap() {
	local archive=$cache/$1-$arch.tar mirror=$2

	if [[ -f $archive ]]; then
		tar -xpf "$archive" --numeric-owner -C "$top"
		return
	fi
	# debootstrap cannot read apt's lists of mirrors.
	[[ $mirror != mirror+file:* ]] || mirror=${mirror%/} mirror=$(grep -om1 '^[^#[:space:]]*' "${mirror#*:}")
	debootstrap --variant=minbase --include=ca-certificates,git,make,sudo --cache-dir="$memory/debs" \
		"$1" "$top" "$mirror" &&
		tar -cf "$archive.$$" --one-file-system --exclude='*.deb' -C "$top" . &&
		mv "$archive.$$" "$archive"
}

# Gives suite $1 the host's way to its mirrors, and a user called student.
furnish() {
	local security

	mount -t devpts -o newinstance,ptmxmode=666 devpts "$top/dev/pts" &&
		mount -t tmpfs shm "$top/dev/shm" &&
		mount -o bind "$memory/debs" "$top/var/cache/apt/archives" || return
	cp --remove-destination /etc/{hosts,resolv.conf} "$top/etc/"
	if security=$(debian_mirror Debian-Security) && [[ $security == http* ]]; then
		echo "deb $security $1-security main" >>"$top/etc/apt/sources.list"
	fi
	apt-config dump Acquire | grep -iE '::(proxy|check-)' >"$top/etc/apt/apt.conf.d/50host"
	printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$top/usr/sbin/policy-rc.d"
	inside root '
		useradd -m -s /bin/bash student
		echo "student ALL=(ALL) NOPASSWD: ALL" >/etc/sudoers.d/student
		echo "Defaults env_keep += \"http_proxy https_proxy no_proxy\", !fqdn" >>/etc/sudoers.d/student
		git config --system safe.directory "*"' || return
	for user in root student; do
		inside $user 'mkdir -p .cache/syncdemo; ln -s /var/cache/apt/archives .cache/syncdemo/debs' || return
	done
}
