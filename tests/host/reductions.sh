#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each reduction of the checker's states leaves every verdict as it is, on seeded random locks.
# LOCKS="FIRST LAST" chooses the seeds; "scripts/sweep reductions" runs hundreds.
# It only computes, and so may run beside others.
# shellcheck disable=SC2016 # jq's variables

. tests/lib/tap.sh

read -r first last <<<"${LOCKS:-1 12}"
for ((seed = first; seed <= last; seed++)); do
	build/tools/random-lock "$seed" >"$scratch/random.c"
	case $((seed % 3)) in
	0) options=(--threads 2 --memory tso) ;;
	*) options=(--threads $((1 + seed % 3))) ;;
	esac
	for reduction in none locals steps all; do
		syncdemo check "$scratch/random.c" "${options[@]}" --reduce "$reduction" --json
	done | jq -sc 'map(.results[0] | {states, verdicts: ({overtaking_bounded, worst_overtaking}
		+ (.properties | map_values(.verdict)))})' >"$scratch/results"
	is "lock $seed has the same verdicts under each reduction, with ${options[*]}" \
		"$(jq -c 'map(.verdicts)' "$scratch/results")" \
		"$(jq -c '[.[0].verdicts | ., ., ., .]' "$scratch/results")"
	cat "$scratch/results" >>"$scratch/all"
done

run jq -s . "$scratch/all"
json "each reduction has saved states in some" \
	'(1, 2) as $reduction | any(.[$reduction].states < .[0].states)'
json "liveness and order both hold and fail among them" '
	("progress", "starvation-freedom", "fifo") as $property
	| map(.[0].verdicts[$property]) | contains(["ok", "violated"])'

finish
