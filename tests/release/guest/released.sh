#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Programs of the last release keep working: its examples and selftests, built
# from its commit, run against today's module and today's shared library.

. tests/lib/tap.sh

commit=71c217d
old=build/released-$commit

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
	skip "the programs of $commit" "this checkout lacks that commit's history"
	finish
fi

# The release links its examples statically, and compiles the library into a
# selftest. With the library's source gone, both must use a shared one.
# shellcheck disable=SC2317 # called by ok
build_release() (
	unset MAKEFLAGS
	KSELFTEST_DIR=${KSELFTEST_DIR:-$(scripts/kernel tools)/tools/testing/selftests}
	export KSELFTEST_DIR
	rm -rf "$old"
	mkdir -p "$old"
	git archive "$commit" | tar -x -C "$old"
	cd "$old" || exit
	make -j"$(nproc)" build/lib/libsyncdemo.so build/examples/{contention,event-loop,shared-lock} || exit
	for name in contention event-loop shared-lock; do
		cc -o "build/examples/$name-shared" "build/obj/user/examples/$name.o" -Lbuild/lib -lsyncdemo -luring || exit
	done
	rm user/lib/*.c
	LDLIBS='-Wl,--as-needed -L../build/lib -lsyncdemo' make -j"$(nproc)" selftests || exit
	rm -r build/lib
	touch built
)

[[ -e $old/built ]] || ok "the release builds" build_release
today=(env LD_LIBRARY_PATH="$PWD/build/lib")

for program in examples/shared-lock-shared selftests/syncdemo/uring; do
	like "$program loads today's library" "$("${today[@]}" ldd "$old/build/$program")" \
		"=> [^ ]*/build/lib/libsyncdemo.so.1"
done

for linked in '' -shared; do
	run guest "${today[@]}" "$old/build/examples/shared-lock$linked"
	like "shared-lock$linked" "$status $stdout" '^0 counted to 20000; the child died'
	run guest "${today[@]}" "$old/build/examples/event-loop$linked"
	is "event-loop$linked" "$status $(grep -c ' ends$' <<<"$stdout")" "0 8"
	ok "contention$linked" guest "${today[@]}" "$old/build/examples/contention$linked" 100
done

while IFS=: read -r collection program; do
	run guest "${today[@]}" sh -c 'cd "$1" && { "./$2"; echo "exit $?"; } 2>&1 | cat' sh \
		"$old/build/selftests/$collection" "$program"
	if [[ $stdout != *'# Totals: '*$'\nexit 0' ]]; then
		fail "selftest $program" "$(grep -vE '^(ok |# +(RUN|OK) )' <<<"$stdout")"
	elif [[ $stdout != *'# Totals: pass:0 '* ]]; then
		pass "selftest $program"
	fi
	while read -r name reason; do
		skip "selftest $name" "$reason"
	done < <(sed -n 's/^ok [0-9]* \(.*\) # SKIP /\1 /p' <<<"$stdout")
done <"$old/build/selftests/kselftest-list.txt"

finish
