#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What a process inherits changes no result. Real-time policies are in guest/stress.sh.

. tests/lib/tap.sh

# A deadlock ends only by a signal, and a file needs the compiler's exit status.
stuck=(syncdemo stress module/algo/flawed/set-then-check.c --via user --mode jitter
	--duration 120s --json)
finds_deadlock() {
	json "$1" ".results[0].properties.progress.verdict == \"violated\" and $status == 1"
}

run env --block-signal "${stuck[@]}"
finds_deadlock "stress finds a deadlock with every signal blocked"
run env --ignore-signal "${stuck[@]}"
finds_deadlock "and with every signal ignored"
run env --block-signal=USR1 perl -e 'kill USR1 => $$; exec @ARGV' "${stuck[@]}"
finds_deadlock "and with one that is blocked and pending"
run sh -c 'exec "$@" <&- 2>&-' sh "${stuck[@]}"
finds_deadlock "and with stdin and stderr closed"

echo 'not C' >"$scratch/wrong.c"
for command in 'stress --via user' check; do
	# shellcheck disable=SC2086 # a list of arguments
	run env --ignore-signal=CHLD syncdemo $command "$scratch/wrong.c"
	like "${command%% *} hears of the compiler's failure though SIGCHLD is ignored" \
		"$status $stderr" '^2 .*does not compile'
done

run sh -c 'exec syncdemo bench eventfd --threads 1 --duration 1ms >&-'
like "results for a closed stdout are an error" "$status $stderr" '^2 .*could not be written: Bad file'

mkdir "$scratch/noexec"
# shellcheck disable=SC2016 # expanded by the shell that runs it
noexec=(unshare -rm sh -c 'mount -t tmpfs -o noexec none "$0" && TMPDIR=$0 exec "$@"' "$scratch/noexec")
if "${noexec[@]}" true 2>/dev/null; then
	run "${noexec[@]}" "${stuck[@]}"
	finds_deadlock "stress loads a file though TMPDIR is noexec"
	ok "and so does check" "${noexec[@]}" syncdemo check module/algo/locks/tas.c
else
	skip "files load though TMPDIR is noexec" "mounting one takes a user namespace"
fi

cpu=$(awk -F '[\t,-]' '/^Cpus_allowed_list/ { print $2 }' /proc/self/status)
run taskset -c "$cpu" "${stuck[@]}"
finds_deadlock "stress finds a deadlock on one CPU"
run taskset -c "$cpu" syncdemo stress peterson --via user --mode jitter --duration 100ms
like "and says what one CPU cannot show" "$stdout" 'operations on one CPU.*missing fence cannot show'

finish
