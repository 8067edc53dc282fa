#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# On arm64, stress tells right from wrong, and check gives the host's verdicts.
# Emulation on x86 does not show Arm's reorderings: this tests the port, not the fences.

. tests/lib/tap.sh
. tests/lib/catalogue.sh
. tests/lib/verdicts.sh

is "the guest is arm64" "$(guest uname -m)" aarch64

for route in ioctl uring user; do
	run guest syncdemo stress ticket mcs semaphore counter --via $route --duration 1s --json
	sound "stress --via $route"
done
run guest syncdemo stress nolock --json
caught "stress catches a lock that does nothing"

mapfile -t names < <(syncdemo list --json | jq -r '.results[].name')
same_verdicts "the catalogue" 'guest syncdemo' "${names[@]}"
same_verdicts "with store buffers" 'guest syncdemo' --memory tso peterson peterson-nofence dekker
same_verdicts_on_files arm64 'guest syncdemo'

# A variable is found by the layout of its frame, which differs there.
for row in join:1 local:1 global:1 fits:0; do
	run guest syncdemo check tests/programs/wrong/overruns.c -- "${row%:*}"
	is "overruns: ${row%:*}" "$status" "${row#*:}"
done

finish
