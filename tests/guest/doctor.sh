#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# doctor says ok only for what will then work for this user, and names the fix for the rest.

. tests/lib/tap.sh

cat >"$scratch/troubles" <<'SCRIPT'
cp build/bin/syncdemo /run/syncdemo
cd "$1" || exit
as_user() { setpriv --reuid 65534 --regid 65534 --clear-groups /run/syncdemo "$@"; }
apart() { unshare -m sh -c "$1"; }
paranoid=/proc/sys/kernel/perf_event_paranoid
was=$(cat $paranoid)

syncdemo doctor device headers signing io_uring perf >root
as_user doctor device >permission
echo -1 >$paranoid
as_user doctor perf >tracefs
echo "$was" >$paranoid
setpriv --bounding-set -sys_admin,-perfmon syncdemo doctor perf >capability
"$OLDPWD/build/tools/no-uring" syncdemo doctor io_uring >uring
apart 'mount --bind /dev/null /dev/syncdemo && syncdemo doctor device' >impostor
apart 'mount -t tmpfs none /dev/shm && build=/dev/shm/modules/$(uname -r)/build &&
	mkdir -p "$build" && touch "$build/Makefile" &&
	mount -t overlay -o lowerdir=/dev/shm:/lib overlay /lib && syncdemo doctor headers' >headers

rmmod syncdemo
syncdemo doctor device >absent
syncdemo lock name -- true 2>lock
apart 'mount -t tmpfs none /sys/kernel && mkdir /sys/kernel/security &&
	echo "none [integrity]" >/sys/kernel/security/lockdown && syncdemo doctor signing' >locked
apart 'mount -t tmpfs none /proc/sys/kernel && echo 1 >/proc/sys/kernel/modules_disabled &&
	syncdemo doctor signing' >disabled
insmod "$SYNCDEMO_MODULE"
rm /run/syncdemo
SCRIPT
run guest sh "$scratch/troubles" "$scratch"

said() {
	like "$1" "$(<"$scratch/$2")" "$3"
}

said "root has the device and perf" root '^device +ok.*signing +ok.*perf +ok$'
if guest build/tools/scripted-holder uring probe >/dev/null 2>&1; then
	said "and io_uring" root 'io_uring +ok'
else
	said "but io_uring does not work, and is not ok" root 'io_uring +[^o ]'
fi
said "the headers are missed" root 'no headers.*install linux-headers-'
said "and a bare Makefile does not stand for them" headers 'incomplete headers'
said "no permission for the device has its fix" permission "no permission.*group 'syncdemo'"
said "perf is not ok while tracefs cannot be read" tracefs 'no permission to read /sys/kernel/tracing'
said "nor for a root without the capability" capability 'CAP_PERFMON'
said "a filter on io_uring is seen" uring 'io_uring is disabled'
said "a device that is not ours is not ok" impostor "is not the module's device"
said "no module has its fix" absent 'there is no /dev/syncdemo.*insmod'
said "which lock gives too" lock 'there is no /dev/syncdemo.*insmod'
said "and so has lockdown" locked 'rejects unsigned modules.*mokutil'
said "and a kernel that loads no modules" disabled 'loads no modules'

finish
