#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# scripts/kernel against made-up archives, shaped like those of several systems.

. tests/lib/tap.sh

if [[ ! -f /etc/debian_version ]]; then
	skip "kernels from apt" "this system does not use apt"
	finish
fi

arch=$(dpkg --print-architecture)
export APT_CONFIG=$scratch/apt.conf SYNCDEMO_CACHE SYNCDEMO_STALL_SECONDS=1
mkdir "$scratch/empty"
cat >"$APT_CONFIG" <<END
Dir::Etc::SourceList "$scratch/sources.list";
Dir::Etc::SourceParts "$scratch/empty";
Dir::Etc::Parts "$scratch/empty";
Acquire::http::Proxy "DIRECT";
Acquire::Retries::Delay "false";
END

# system NAME: starts an empty archive, as apt's only source, and an empty cache.
system() {
	archive=$scratch/$1 SYNCDEMO_CACHE=$scratch/$1-cache
	mkdir "$archive"
	echo "deb [trusted=yes] copy:${archive// /%20} ./" >"$scratch/sources.list"
}

# package NAME DEPENDS [PATH CONTENT]...
package() {
	local tree=$scratch/packages/${archive##*/}/$1 deb=$archive/$1.deb

	install -d "$tree/DEBIAN"
	printf '%s\n' "Package: $1" 'Version: 1' "Architecture: $arch" 'Maintainer: none' 'Description: made up' \
		${2:+"Depends: $2"} >"$tree/DEBIAN/control"
	for ((i = 3; i < $#; i += 2)); do
		install -Dm 600 /dev/stdin "$tree/${!i}" <<<"${*:i+1:1}"
	done
	dpkg-deb -Znone --build "$tree" "$deb" >/dev/null
	printf '%s\nFilename: ./%s\nSize: %s\nSHA256: %s\n\n' "$(<"$tree/DEBIAN/control")" "${deb##*/}" \
		"$(stat -c %s "$deb")" "$(sha256sum <"$deb" | cut -c-64)" >>"$archive/Packages"
}

# kernel FLAVOUR RELEASE: its modules are in a package of their own.
kernel() {
	package "linux-headers-$1" "linux-headers-$2"
	package "linux-headers-$2" '' "usr/src/linux-headers-$2/Makefile" '' \
		"usr/src/linux-headers-$2/.config" '' \
		"usr/src/linux-headers-$2/include/generated/utsrelease.h" "#define UTS_RELEASE \"$2\""
	package "linux-image-$2" "linux-modules-$2" "boot/vmlinuz-$2" "image $2"
	package "linux-modules-$2" '' "lib/modules/$2/kernel/fs/9p/9p.ko.zst" '' "lib/modules/$2/kernel/other.ko.zst" ''
}

system debian-13
kernel "$arch" "6.12.9+deb13-$arch"
is "where the distribution's kernel is 6.12, that is the default" "$(scripts/kernel --default)" 6.12
run scripts/kernel 6.12
is "it is unpacked" "$(cat "$stdout/vmlinuz") $(ls "$stdout/modules")" "image 6.12.9+deb13-$arch 9p.ko.zst"
like "each step is shown" "$stderr" 'downloading linux-image.* MB.*unpacking linux-image.*is ready'
run scripts/kernel 6.1
like "it does not pass for 6.1" "$status $stderr" "^77 .*no kernel '6.1'.*'stock' is 6.12.9"
run scripts/test --kernel 6.1 tests/guest/stress.sh
like "the tests skip that, with the reason" "$stdout" "skipped: .*no kernel '6.1'.*0 passed, 0 failed, 1 skipped"
rm "$archive"/*.deb
ok "no package is fetched twice" scripts/kernel stock

system ubuntu
kernel generic 5.15.0-9-generic
kernel generic-hwe-22.04 6.8.0-9-generic
is "elsewhere the default is the distribution's" "$(scripts/kernel --default)" stock
run scripts/kernel latest
like "latest needs Debian's archive" "$status $stderr" "^77 .*Debian's archive"

coproc server { exec env -C "$archive" "$PWD/tests/lib/stalling-server"; }
# shellcheck disable=SC2154 # coproc sets it
server_pid=$server_PID
read -r -u "${server[0]}" port
echo "deb [trusted=yes] http://127.0.0.1:$port ./" >"$scratch/sources.list"

SYNCDEMO_CACHE=$scratch/stalled-cache
run scripts/kernel stock
read -r -t 1 -u "${server[0]}" event
is "a stalled download is retried, and a kernel that is too old passed over" \
	"$event $(cat "$stdout/vmlinuz")" "stalled image 6.8.0-9-generic"

system stopped
kernel generic 6.8.0-10-generic
cp "$archive"/* "$scratch/ubuntu/"
echo "deb [trusted=yes] http://127.0.0.1:$port ./" >"$scratch/sources.list"
SYNCDEMO_STALL_SECONDS=100 scripts/kernel stock 2>/dev/null &
read -r -t 100 -u "${server[0]}" event
kill $!
wait $!
is "told to stop, it leaves no download running and no part of an entry" \
	"$? $(pgrep -cf "$SYNCDEMO_CACHE") $(find "$SYNCDEMO_CACHE" -name 'stock*' -type d)" "143 0 "

kill "$server_pid"
wait "$server_pid"
SYNCDEMO_CACHE=$scratch/offline-cache
run scripts/kernel 6.1
like "an archive that does not answer is a failure, not a skip" "$status $stderr" '^1 .*is the network up'

finish
