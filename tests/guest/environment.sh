#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# On every kernel, the guest is what docs/guest.md says it is.

. tests/lib/tap.sh

ok "the module is loaded" guest test -d /sys/module/syncdemo

run guest nproc
is "the guest has the CPUs asked for" "$stdout" "$GUEST_CPUS"

run guest cat /proc/mounts
for type in tracefs debugfs cgroup2 devpts; do
	like "$type is mounted" "$stdout" " $type "
done

run guest find /sys/class/net -type l ! -lname '*/virtual/*'
is "there is no network card" "$status $stdout" "0 "

run guest touch Makefile
like "the checkout is read-only" "$status $stderr" '^1 .*Read-only'

echo first >"$scratch/shared"
guest cat "$scratch/shared" >/dev/null
echo second, longer >"$scratch/shared"
guest sh -c 'cat "$1" >"$1.copy"' sh "$scratch/shared"
is "host and guest see each other's writes in build/" "$(<"$scratch/shared.copy")" "second, longer"

ok "/tmp is writable" guest sh -c 'rm "$(mktemp)"'
ok "the module unloads and loads again" guest sh -c 'rmmod syncdemo && insmod "$SYNCDEMO_MODULE"'

finish
