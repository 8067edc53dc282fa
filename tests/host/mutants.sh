#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Seeded mutants of the catalogue's locks and barriers, against tests/mutants/truth.c: none
# that fails there may be ok, and each counterexample must replay there.
# MUTANTS="FIRST LAST" chooses the seeds; "scripts/sweep mutants" runs hundreds.
# It only computes, and so may run beside others.
# shellcheck disable=SC2016 # jq's variables

. tests/lib/tap.sh

read -r first last <<<"${MUTANTS:-13 24}"
flags=(-w -D_GNU_SOURCE -DSYNCDEMO_EXTERNAL -Iuser -Iuser/check -Imodule -Imodule/algo)
ok "the truth builds" cc "${flags[@]}" -USYNCDEMO_EXTERNAL -O1 -rdynamic \
	tests/mutants/truth.c -o "$scratch/truth" -ldl

# The truth knows nothing of time, or of acquiring twice.
mapfile -t files < <(grep -L 'SYNCDEMO_TRAIT_' module/algo/{locks,barriers}/*.c)

# truth run|replay: the properties that the mutant breaks, with the threads that were checked.
truth() {
	timeout 20 "$scratch/truth" "$scratch/mutant.so" "$(jq '.results[0].bounds.threads' <<<"$stdout")" "$1"
}

# steps_of PROPERTY: its counterexample, as the truth reads it.
steps_of() {
	jq -r --arg property "$1" '.results[0].properties[$property].counterexample
		| .loop_start as $loop | .steps | to_entries[] | (select(.key == $loop) | "loop"),
		(.value | select(.variable or .action == "work" or .action == "guard-enter")
			| "\(.thread) \(.action) \(.before // 0) \(.value // 0)")' <<<"$stdout"
}

declare -A counts=([0]=0 [1]=0 [2]=0 [3]=0 [broken]=0 [replayed]=0)
for ((seed = first; seed <= last; seed++)); do
	file=${files[seed % ${#files[@]}]}
	awk -v seed="$((seed * 7919))" -f tests/mutants/mutate.awk "$file" >"$scratch/mutant.c"
	cc "${flags[@]}" -shared -fPIC "$scratch/mutant.c" -o "$scratch/mutant.so" 2>/dev/null || continue
	run syncdemo check "$scratch/mutant.c" --json
	# One that reads a variable with no value has no truth to be held against.
	[[ $stderr != *uninitialized* ]] || continue
	counts[$status]=$((counts[$status] + 1))
	if ((status == 2)); then
		like "mutant $seed, of $file, is refused with a place" "$stderr" '\.[ch]:[0-9]+'
		continue
	fi

	wrong=()
	broken=$(truth run) || wrong+=("the truth crashes or hangs")
	[[ -z ${broken/fifo/} ]] || counts[broken]=$((counts[broken] + 1))
	while read -r property verdict; do
		if [[ $verdict == ok ]] && grep -qx "$property" <<<"$broken"; then
			wrong+=("$property is ok, and fails when it is run")
		elif [[ $verdict == violated ]]; then
			shown=$(steps_of "$property" | truth replay)
			grep -qx "$property" <<<"$shown" || wrong+=("$property does not replay: $shown")
			counts[replayed]=$((counts[replayed] + 1))
		fi
	done < <(jq -r '.results[0].properties | to_entries[] | "\(.key) \(.value.verdict)"' <<<"$stdout")
	[[ $status != 0 || -z ${broken/fifo/} ]] || wrong+=("it exits 0, and breaks $broken")
	is "mutant $seed, of $file, has true verdicts" "${wrong[*]}" ""
done

note "${counts[0]} ok, ${counts[1]} violated, ${counts[2]} refused, ${counts[3]} inconclusive" \
	"${counts[broken]} fail when they are run; ${counts[replayed]} counterexamples were replayed"
ok "some mutants are right, and many fail when they are run" \
	test "${counts[0]}" -gt 0 -a $((counts[broken] * 5)) -gt $((last - first))

# The truth must be able to say no.
cc "${flags[@]}" -shared -fPIC module/algo/flawed/ticket-racy.c -o "$scratch/mutant.so"
run syncdemo check ticket-racy --json
like "the truth finds a known flaw" "$(truth run)" 'exclusion|progress'
like "and refuses a run with narrowed counters" \
	"$(steps_of exclusion | awk '{ $4 = ($4 + 1) % 4 } 1' | truth replay)" ', not '

finish
