#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# docs/programs-tutorial.md, followed as a reader would: its program, its changes, the
# exit status of each command, and every line that it quotes from one.
# It only computes, and so may run beside others.
# shellcheck disable=SC2317 # the follow_ functions are called by a computed name

. tests/lib/tap.sh

page=$PWD/docs/programs-tutorial.md
cd "$scratch" || exit

# Each takes the text of a block, and is named after its language.
follow_c() {
	echo "$1" >buffer.c
}

follow_diff() {
	ok "a change applies" patch --fuzz 0 buffer.c <<<"$1"
}

follow_sh() {
	local command

	while read -r -u 4 command; do
		run bash -c "$command"
		is "${command%%  *}" "$status" "${command##*# exits }"
	done 4<<<"$1"
}

# A page may narrow the columns, and leave lines out.
follow_text() {
	local line missing=() printed

	printed=$(tr -s ' \n' ' ' <<<"$stdout")
	while read -r line; do
		[[ $line == ... || $printed == *"$line"* ]] || missing+=("$line")
	done < <(tr -s ' ' <<<"$1")
	is "it prints what the page quotes" "${missing[*]}" ''
}

language='' block=''
while IFS= read -r -u 3 line; do
	case $line in
	'```'?*) language=${line#'```'} block='' ;;
	'```') "follow_$language" "${block%$'\n'}" ;;
	*) block+=$line$'\n' ;;
	esac
done 3<"$page"
is "the reader is left with a program that passes" "$status" 0

finish
