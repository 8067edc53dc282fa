#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make install" stages a product that works where it lands, and "make
# uninstall" takes all of it away.

. tests/lib/tap.sh

unset MAKEFLAGS
destdir="$scratch/a stage"
prefix=$destdir/opt/sd
where=(DESTDIR="$destdir" PREFIX=/opt/sd)

ok "make install succeeds" make install "${where[@]}"
is "the command runs" "$("$prefix/bin/syncdemo" --version)" "syncdemo $(<VERSION)"
like "a subcommand has a manual page" "$(<"$prefix/share/man/man1/syncdemo-stress.1")" '\\-\\-threads'
is "so has every other" "$(grep -l SYNOPSIS "$prefix"/share/man/man1/syncdemo-*.1 | wc -l)" \
	"$(syncdemo --help | grep -c '^  [a-z]')"

run env PKG_CONFIG_PATH="$prefix/lib/pkgconfig" pkg-config --cflags --libs syncdemo
is "pkg-config names the final place" "${stdout% }" "-I/opt/sd/include -L/opt/sd/lib -lsyncdemo"
ok "an example builds from the installed files alone" \
	cc -o "$scratch/example" "$prefix/share/doc/syncdemo/examples/shared-lock.c" \
	-I"$prefix/include" -L"$prefix/lib" -lsyncdemo

for compiler in gcc clang; do
	run env -C / PATH=/usr/bin:/bin CC=$compiler "$prefix/bin/syncdemo" check \
		"$PWD/tests/programs/wrong/philosophers.c"
	like "a program is checked with $compiler" "$status $stdout" \
		'^1 .*deadlock.*forks\[2\].*philosophers\.c:'
done

# Prints what bash offers for the last of the words.
complete_words() (
	# shellcheck source=packaging/completion.bash
	. "$prefix/share/bash-completion/completions/syncdemo"
	COMP_WORDS=("$prefix/bin/syncdemo" "$@") COMP_CWORD=$#
	_syncdemo "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
)
is "subcommands complete" "$(complete_words str)" stress
is "options complete" "$(complete_words stress --dur)" --duration
is "algorithms complete" "$(complete_words stress semaph | cut -d ' ' -f 1)" semaphore

run make install DESTDIR="$destdir" PREFIX=relative
like "a relative PREFIX is refused" "$status $stderr" '^2 .*absolute'

touch "$prefix/bin/neighbour"
ok "make uninstall succeeds" make uninstall "${where[@]}"
is "only others' files are left" "$(find "$destdir" ! -type d)" "$prefix/bin/neighbour"

finish
