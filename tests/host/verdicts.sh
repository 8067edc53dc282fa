#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Algorithms that do not follow the catalogue's habits. Each line "check OPTIONS: STATUS
# REGEX" at the top of a file in tests/algorithms is a test, and so are its variations here.
# It only computes, and so may run beside others.
# shellcheck disable=SC2016 # sed's and jq's own $

. tests/lib/tap.sh

for file in tests/algorithms/*.c; do
	while IFS=: read -r options expected; do
		# shellcheck disable=SC2086 # a list of options
		run syncdemo check "$file" $options
		like "${file##*/}$options:$expected" "$status $stdout$stderr" \
			"^${expected:1:2}.*${expected:3}"
	done < <(sed -n 's/^ \* check//p' "$file")
done

# varied NAME SED_SCRIPT EXPECTED OPTION...
varied() {
	sed "$2" "tests/algorithms/$1.c" >"$scratch/$1.c"
	run syncdemo check "$scratch/$1.c" "${@:4}"
	like "${CC:+with $CC, }$1 after $2: $3" "$status $stdout$stderr" "^${3:0:2}.*${3:2}"
}

varied long-buffer 's/12/20/' '1 exclusion +violated' --memory tso
varied long-buffer 's/12/50/' '1 exclusion +violated' --memory tso

while IFS='|' read -r statement expected; do
	varied builtin-fence "s|__sync_synchronize()|$statement|" "$expected" --memory tso
done <<'FENCES'
atomic_thread_fence(memory_order_seq_cst)|0 exclusion +ok
atomic_thread_fence(memory_order_acq_rel)|1 exclusion +violated
__asm__ volatile("mfence" ::: "memory")|0 exclusion +ok
asm volatile("" ::: "memory")|1 exclusion +violated
asm("cpuid")|2 builtin-fence.c:[0-9]+: .*uses assembly
int own = 0; __sync_fetch_and_or(\&own, 0)|2 builtin-fence.c:[0-9]+: .*uses __sync_fetch_and_or
FENCES

varied strays 's/&l->nodes.seat->index./l->nodes + seat->index/' '2 out of range for nodes' --threads 3
varied strays 's/nodes.seat->index./nodes[(int)seat->index - 1]/' '2 strays.c:[0-9]+: .*out of range'
varied strays 's/nodes.2./nodes[3]/; $a _Static_assert(sizeof(struct shared) == 36, "");' '0 3 threads'
varied strays 's/nodes.2./nodes[2][2]/; s/struct node .mine.*//; s/mine->flag/l->nodes[0][seat->index].flag/' \
	'2 strays.c:[0-9]+: .*out of range' --threads 3
varied late-hang 's/, releases/&, own[3]/; s/.*699/fetch_add(\&l->own[seat->index], 1); &/' \
	'1 progress +violated'
varied hands-over 's/% 64 != 63/% 65536 != 65535/' '3 starvation-freedom +inconclusive'
varied restless 's/load(&l->held) ? 0 : //' '2 restless.c:[0-9]+: .*has read no shared word'
varied restless 's/) == 50 &&/) \&\&/' '0 exclusion +ok' --threads 2
varied counted-readers 's/= read_/= write_/; /^static int read_take/,/^}/d' '0 readers overlap +never'
varied two-of-three 's/thread_index()/0/' '0 progress +ok for' --with tas
varied counts-spins 's/delay(seat, spins)/fetch_add(\&l[0].tries, 1)/; s/word held/&, tries/' \
	'3 tries, written at counts-spins.c:[0-9]+, keeps growing' --max-states 50000
varied short-ticket 's/short mine/int mine/' '0 threads loop for ever' --threads 2
varied short-ticket 's/short mine/int mine/; s/return await/if (mine == 1 << 20) return 0; &/' \
	'0 exclusion +ok for.*set forward to 1,048,572, it fails' --threads 2
varied short-ticket 's/mine = fetch/mine; fetch/' '2 short-ticket.c:[0-9]+:.*uninitialized'

if command -v clang >/dev/null; then
	CC=clang varied strays '' '2 strays.c:[0-9]+: .*out of range for nodes' --threads 3
	CC=clang varied builtin-fence 's/__sync_synchronize()/atomic_thread_fence(5)/' '0 ' --memory tso
	CC=clang varied two-of-three '' '1 acquire\(locks\[1\]\)' --with tas
else
	skip "files compiled by clang" "clang is not installed"
fi

run syncdemo check tests/algorithms/plain-ticket.c --threads 2 --json
json "a bound stands on each property in the JSON" \
	'.results[0] | .bounds.turns >= 1000 and all(.properties[]; .bounded)'
run syncdemo check ticket --threads 2 --json
json "for ever needs real arithmetic to agree" \
	'.results[0] | .bounds.real_turns >= 1000 and all(.properties[]; .bounded | not)'

run syncdemo check tests/algorithms/racy-up.c --json
json "a violation says how many units it needs" '.results[0].units == 2'

run syncdemo check tests/programs/wrong/flag.c --json
json "a search that a race cut short is not complete" '.results[0].complete == false'

run syncdemo check philosophers-symmetric --json
json "a counterexample names the object, numbers its steps as shown, and brings its source" '
	.results[0] | .sources as $sources | .properties.progress.counterexample.steps
	| any(.text == "acquire(forks[3])") and (map(.step) | unique == [range(1; max + 1)])
		and ($sources[.[0].file][.[0].line - 1] | test("acquire"))'

run bash -c 'ulimit -v 150000; syncdemo check dijkstra --threads 5 --reduce none'
like "the default limit on memory follows what there is" "$status $stdout" '^3 .*--max-memory'

finish
