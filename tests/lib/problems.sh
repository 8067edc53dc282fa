# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Stress verdicts on the problems, expected from their descriptors. Source tap.sh first.

# problems FILTER: the names of the problems whose entry satisfies the jq filter.
problems() {
	syncdemo list --json | jq -r ".results[] | select(.kind == \"problem\" and ($1)) | .name"
}

# stress_problems NAME DURATION COMMAND...: COMMAND is "syncdemo stress" by some route.
stress_problems() {
	local correct catchable flaws

	mapfile -t correct < <(problems '.flaws == []')
	mapfile -t catchable < <(problems '.flaws - ["starvation-freedom"] != []')
	flaws=$(syncdemo list --json | jq '.results | map({(.name): .flaws}) | add')

	# A starved machine may let no two threads meet, which the run then says.
	run "${@:3}" "${correct[@]}" --duration "$2" --json
	json "$1: no correct problem is violated, and most are ok" \
		".results | length == ${#correct[@]} and all(.verdict != \"violated\")
			and (map(select(.verdict == \"ok\")) | length) * 2 > length"

	# Each run ends at its violation.
	run "${@:3}" "${catchable[@]}" --duration 120s --json
	# shellcheck disable=SC2016 # jq's variables
	json "$1: each flaw that a run can show is caught" \
		'.results[] | .properties[$flaws[.name][]].verdict == "violated"' --argjson flaws "$flaws"
	json "$1: the philosophers' cycle of five is shown" \
		'.results[] | select(.name == "philosophers-symmetric") | .properties.progress.detail
			| test("a cycle of 5") and test("thread 4 holds fork 4 and wants fork 0")'

	run "${@:3}" priority-printer --duration "$2" --json
	json "$1: starvation is inconclusive, never ok" \
		'.results[0].properties["starvation-freedom"].verdict == "inconclusive"'
}
