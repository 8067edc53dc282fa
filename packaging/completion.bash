# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for syncdemo. It asks the command, so it has no lists to keep.

_syncdemo() {
	local program=$1 current=$2 subcommand=${COMP_WORDS[1]} words

	if ((COMP_CWORD == 1)); then
		words="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
	elif [[ $current == -* ]]; then
		words=$("$program" "$subcommand" --help | grep -oe '--[a-z][a-z-]*')
	elif [[ $subcommand =~ ^(stress|check|bench|trace)$ && $3 != -* ]]; then
		words=$("$program" list --json | grep -o '"name": *"[a-z0-9_-]*"' | cut -d '"' -f 4)
	fi 2>/dev/null
	mapfile -t COMPREPLY < <(compgen -W "${words-}" -- "$current" | sort -u)
}

complete -o default -F _syncdemo syncdemo
