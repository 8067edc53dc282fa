#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The gate of mapped locks under the checker, and mistakes in it that must be found.
# It only computes, and so may run beside others.

. tests/lib/tap.sh

protocol=module/uapi/syncdemo-gate.h

# check DIRECTORY OPTION...: with the protocol that is in DIRECTORY.
check() {
	run syncdemo check tests/programs/gate.c --fairness strong --max-states 20000000 --json -I "$@"
}

# planted NAME PROPERTY SED_SCRIPT OPTION...
planted() {
	sed "$3" $protocol >"$scratch/syncdemo-gate.h"
	check "$scratch" "${@:4}"
	# shellcheck disable=SC2016 # a variable of jq's
	json "$1 violates $2" '.results[0].properties[$name].verdict == "violated"' --arg name "$2"
}

for strict in 0 1; do
	check "${protocol%/*}" --memory c11 -D STRICT=$strict
	json "STRICT=$strict: every property holds for ever under c11" '.results[0].properties |
		has("starvation-freedom") and all(.verdict == "ok" and (.bounded | not))'
done

planted "entering with no acquire" race-freedom 's/__ATOMIC_ACQUIRE/__ATOMIC_RELAXED/'
planted "exiting with no release" race-freedom 's/__ATOMIC_RELEASE/__ATOMIC_RELAXED/'
planted "handing over with no ordering" race-freedom 's/__ATOMIC_ACQ_REL/__ATOMIC_RELAXED/'
planted "passing a claim" assertions 's/seen & ~GATE_DIED ||/seen \& GATE_HOLDER ||/' -D TURNS=1
planted "a death that is not told" assertions 's/news - number/-number/' -D TURNS=1
planted "a killed waiter that forgets a death" assertions 's/result ? GATE_DIED : 0/0/' -D TURNS=1
planted "a claim that is left behind" assertions '/give up \*\//s/-GATE_CLAIM/0/' -D TURNS=1
planted "a release that rings no bell" progress 's/^\t\tbell_ring(seat);/\t\t;/' -D TURNS=1
planted "a head that never claims" starvation-freedom \
	's/while ((more = linger(seat)))/while ((more = 1))/' --memory sc

finish
