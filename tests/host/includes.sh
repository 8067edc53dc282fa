#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# scripts/lint-includes, on trees with and without a circle.

. tests/lib/tap.sh

# lint_tree FILE:INCLUDE...: makes a clone of those files, and runs the script on it.
lint_tree() {
	local tree=$scratch/tree entry

	rm -rf "$tree"
	git init -q "$tree"
	for entry; do
		mkdir -p "$tree/$(dirname "${entry%%:*}")"
		echo "#include ${entry#*:}" >>"$tree/${entry%%:*}"
	done
	run scripts/lint-includes "$tree"
}

lint_tree 'user/a/a.c:"b/b.h"' 'user/a/a.h:<stdio.h>' 'user/b/b.h:"c/c.h"' 'user/c/c.h:<stdio.h>'
is "a chain passes" "$status" 0
lint_tree 'user/a/a.c:"b/b.h"' 'user/a/a.h:<stdio.h>' 'user/b/b.h:"c/c.h"' 'user/c/c.h:<stdio.h>' \
	'user/c/deep/d.c:"../../a/a.h"'
like "a circle of three folders is shown" "$status $stdout" '^1 .*a.c:1 .*b.h:1 .*d.c:1 includes user/a/a.h'
lint_tree 'user/a/x.h:"y.h"' 'user/a/y.h:"x.h"'
is "so is one of two headers" "$status" 1
lint_tree 'module/m.c:"a/a.h"' 'module/uapi/abi.h:<stdio.h>' 'user/a/a.h:<abi.h>'
is "and the module's use of user code" "$status" 1

finish
