#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# ps finds a deadlock whatever the shape of the process that has it.
# shellcheck disable=SC2016 # the guest's shell has variables of its own

. tests/lib/tap.sh

cat >"$scratch/look" <<'SCRIPT'
build/tools/deadlock "$@" | {
	read -r _ || exit 2
	pid=$(pidof -z deadlock)
	[ "$1" != main-ends ] || until grep -q zombie "/proc/$pid/status"; do sleep 0.05; done
	syncdemo ps --json
	status=$?
	kill "$pid"
	exit $status
}
SCRIPT

for forms in main-ends "own-tables odd-names" mapped; do
	# shellcheck disable=SC2086 # one word for each form
	run guest sh "$scratch/look" $forms
	json "$forms: ps finds the cycle, and exits 1" '$status == 1 and
		(.cycles | map(length)) == [2] and (.objects | map(.pids | length)) == [1, 1]' \
		--argjson status "$status"
done
json "the holders of mapped locks are named, though no operation has ended in the module" \
	'(.objects | map(.mapped and .operations == 0)) == [true, true] and
	([.objects[].holders[].tid] | sort) == ([.cycles[0][].tid] | sort)'

finish
