#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Merging a program's steps changes no verdict and no output, on seeded random programs.
# MERGING="FIRST LAST" chooses the seeds; "scripts/sweep programs" runs thousands.
# It only computes, and so may run beside others.
# shellcheck disable=SC2016 # jq's variables

. tests/lib/tap.sh

read -r first last <<<"${MERGING:-1 26}"
memories=(c11 c11 c11 tso sc)

# Prints each program's name, and its results with and without merging.
check_all() {
	local seed memory reduction

	for ((seed = first; seed <= last; seed++)); do
		build/tools/random-threads "$seed" >"$scratch/random.c"
		memory=${memories[seed % ${#memories[@]}]}
		echo "[\"program $seed, under $memory\""
		for reduction in '' none; do
			echo ,
			syncdemo check "$scratch/random.c" --outputs --json --memory "$memory" \
				--max-states 30000 ${reduction:+--reduce "$reduction"} |
				grep . || echo null
		done
		echo ']'
	done
}

# A search stops soon after a violation, and leaves the other properties inconclusive. One
# that has too many states says nothing.
differences() {
	jq -r --unbuffered '.[0] as $name | .[1:] | map(.results[0] | {verdict, states,
		outputs: (.outputs // [] | sort), properties: (.properties // {} | map_values(.verdict))})
	| . as [$merged, $plain] | [$name, (map(del(.outputs)) | tojson),
	if any(.verdict == null) then "it is refused"
	elif $plain.verdict == "inconclusive" then ""
	elif $merged.verdict != $plain.verdict or any($plain.properties | keys[];
		[$merged.properties[.], $plain.properties[.]] | sort == ["ok", "violated"])
	then "merged: \($merged.properties); not merged: \($plain.properties)"
	elif $plain.verdict == "ok" and $merged.outputs != $plain.outputs
	then "hidden: \($plain.outputs - $merged.outputs); invented: \($merged.outputs - $plain.outputs)"
	else "" end] | join("\t")'
}

while IFS=$'\t' read -r name results difference; do
	is "$name, has the same results" "$difference" ''
	echo "$results" >>"$scratch/all"
done < <(check_all | differences)

run jq -s . "$scratch/all"
json "each seed has a result" 'length == $count' --argjson count $((last - first + 1))
json "nearly all searches come to a verdict" \
	'(map(select(.[1].verdict == "inconclusive")) | length) * 10 <= length'
json "merging has saved states in some" 'any(.[0].states < .[1].states)'
json "race freedom and progress both hold and fail among them" '
	("race-freedom", "progress") as $property
	| map(.[1].properties[$property]) | contains(["ok", "violated"])'

finish
