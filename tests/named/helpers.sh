# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# For the scenes of this directory, which run in the guest with sh.

work=$(mktemp -d /run/named.XXXXXX) && cd "$work" || exit
trap 'rm -r "$work"' EXIT

# Commands that are to stay a while read a line from descriptor 3, which let_go writes.
mkfifo gate
exec 3<>gate
: >log

# let_go [COUNT]
let_go() {
	printf "%${1-1}s" | tr ' ' '\n' >&3
}

# until_true COMMAND...: ends the scene if that takes too long.
until_true() {
	tries=0
	until "$@"; do
		[ $((tries += 1)) -lt 200 ] || { echo "never true: $*" && exit 1; }
		# Ever more rarely, since looking takes the CPU from what is awaited.
		sleep "$((tries * 2))e-2"
	done
}

has_waiters() {
	[ "$(syncdemo ps | grep -c 'has waited')" = "$1" ]
}

has_lines() {
	[ "$(wc -l <log)" -ge "$1" ]
}

no_objects() {
	syncdemo ps | grep -q '^no objects'
}

# stay WORD ARGUMENT...: starts "syncdemo lock ARGUMENT..." on a command that logs its
# WORD, then waits to be let go. A "!" after the word means that it was told of a death.
stay() {
	word=$1
	shift
	# shellcheck disable=SC2016 # for the command's shell
	syncdemo lock "$@" -- sh -c 'echo $$ >"$0.pid"; echo "$0${SYNCDEMO_OWNER_DIED:+!}" >>log
		read -r _ <&3' "$word" &
}

# party NAME PARTIES WORD: logs the word once it has passed that barrier.
party() {
	syncdemo barrier "$1" --parties "$2" --timeout 200s && echo "$3" >>log
}
