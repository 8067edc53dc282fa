# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that hold another build of the checker against this one.

# verdicts COMMAND...: a line for each property that the command's JSON judges. The
# numbers of states are left out: they follow the compiler's use of the stack.
verdicts() {
	"$@" --json | jq -r '.results[] | .name as $name | .properties | to_entries[] |
		"\($name) \(.key) \(.value.verdict)"'
}

# same_verdicts NAME 'OTHER_COMMAND...' ARGUMENT...: "check ARGUMENT..." gives the
# same verdicts from the other command as from syncdemo.
same_verdicts() {
	local expected actual

	expected=$(verdicts syncdemo check "${@:3}")
	# shellcheck disable=SC2086 # a command and its arguments
	actual=$(verdicts $2 check "${@:3}")
	if [[ -n $expected && $actual == "$expected" ]]; then
		pass "$1: $(wc -l <<<"$expected") verdicts"
	else
		fail "$1" "$(diff <(echo "$expected") <(echo "$actual"))"
	fi
}

# same_verdicts_on_files NAME 'OTHER_COMMAND...': the same, for what needs a compiler.
same_verdicts_on_files() {
	local order

	same_verdicts "$1: a user's algorithm" "$2" tests/release/my_lock.c
	for order in release relaxed; do
		same_verdicts "$1: a program with a $order store" "$2" \
			tests/release/mailbox.c -D ORDER=memory_order_$order
	done
}
