#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The scenes of "syncdemo lock" and "syncdemo barrier" that start too many processes for CI.

. tests/lib/tap.sh

names=() expected=()

# scene NAME EXPECTED SCRIPT [ARGUMENT...]: all share one guest.
scene() {
	names+=("$1") expected+=("$2")
	echo "${PWD@Q}/tests/named/$3 $(printf '%q ' "${@:4}")| paste -sd ';'" >>"$scratch/scenes"
}

scene "200 commands meet on one object, and never overlap" \
	"objects 1, holders 1;ran 200, at most 1;nothing left" crowd 200 1
scene "with --slots 3, three of 200 run and no more" \
	"objects 1, holders 3;ran 200, at most 3;nothing left" crowd 200 3 --slots 3
scene "readers share" "objects 1, holders 8;ran 8, at most 8;nothing left" crowd 8 8 --read
scene "waiters are served in order" "1 2 3 4 5 6" order "" "" "" "" "" ""
scene "a writer among overlapping readers waits for one phase" "1 2 3" order --read "" --read
scene "a death is told with --slots too" "killed told! last;nothing left" deaths --slots 1
scene "kills at any moment leave nothing stale" "nothing left" kills 20
scene "nor any unit" "nothing left" kills 10 --slots 1
scene "a barrier's name can be used again at once" \
	"rounds: 9 passed, 0 early;pairs: 6 passed;nothing left" meetings

run scripts/vm -- bash "$scratch/scenes"
mapfile -t lines <<<"$stdout"
for i in "${!names[@]}"; do
	is "${names[i]}" "${lines[i]-}" "${expected[i]}"
done
is "the kernel has no complaint" "$status" 0

finish
