# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for syncdemo. It asks the command, so it has no lists to keep.

# _syncdemo_entries PROGRAM KINDS: the names in the catalogue whose kind matches.
_syncdemo_entries() {
	"$1" list --json |
		awk -F '"' -v kinds="^($2)\$" '$2 == "name" { name = $4 } $2 == "kind" && $4 ~ kinds { print name }'
}

# _syncdemo_choices PROGRAM SUBCOMMAND OPTION: the refusal of a value names the right ones.
_syncdemo_choices() {
	"$1" "$2" "$3" '?' 2>&1 | sed -n "s/.* takes \(.*\), not '?'.*/\1/; T; s/,\| or / /gp"
}

# Only those that are safe to type without quotes: compgen would expand the others.
_syncdemo_names() {
	"$1" ps --json | sed -n 's/^ \{6\}"name": "\([[:alnum:]_./:+-]*\)",$/\1/p'
}

# Completes what follows "--", and fails if the cursor is not there.
_syncdemo_command() {
	local i

	for ((i = 2; i < COMP_CWORD; i++)); do
		[[ ${COMP_WORDS[i]} == -- ]] || continue
		if [[ ${COMP_WORDS[1]} == check ]]; then
			COMPREPLY=()
		elif declare -F _command_offset >/dev/null; then
			_command_offset $((i + 1))
		elif ((i + 1 == COMP_CWORD)); then
			mapfile -t COMPREPLY < <(compgen -c -- "$1" | sort -u)
		else
			COMPREPLY=()
		fi
		return 0
	done
	return 1
}

_syncdemo() {
	local program=$1 current=$2 previous=$3 subcommand=${COMP_WORDS[1]} words='' before=''

	_syncdemo_command "$current" && return
	if ((COMP_CWORD == 1)); then
		words="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
	elif [[ $current == -* ]]; then
		words=$("$program" "$subcommand" --help | sed '/^Examples:/,$d' | grep -oe '--[a-z][a-z-]*')
	elif [[ $previous =~ ^--(via|wait|mode|memory|fairness|volatile|reduce)$ ]]; then
		words=$(_syncdemo_choices "$program" "$subcommand" "$previous")
		[[ $current != *,* ]] || before=${current%,*}, current=${current##*,}
	elif [[ $previous == -I ]]; then
		mapfile -t COMPREPLY < <(compgen -d -- "$current")
		return
	elif [[ $previous == --with && $subcommand == lock ]]; then
		words=$(_syncdemo_entries "$program" 'lock|rwlock|semaphore')
	elif [[ $previous == --with || ($subcommand =~ ^(stress|check|bench)$ && $previous != -*) ]]; then
		words=$(_syncdemo_entries "$program" '.*')
	elif [[ $previous =~ ^(lock|barrier)$ ]]; then
		words=$(_syncdemo_names "$program")
	elif [[ $subcommand == doctor ]]; then
		words=$("$program" doctor --help | sed -n '/^Checks:/,/^$/s/^  \([a-z_]*\) .*/\1/p')
	fi 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -P "$before" -W "$words" -- "$current" | sort -u)
}

complete -o default -F _syncdemo syncdemo
