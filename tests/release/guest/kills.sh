#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The long form of the selftest that kills the holders of a mapped lock.

. tests/lib/tap.sh

ok "the selftests build" env -u MAKEFLAGS flock build make -s selftests
run guest env SYNCDEMO_KILLS=1000 build/selftests/syncdemo/mapped-harm \
	-t survivors_go_on_and_hear_of_each_death_inside
like "1,000 kills leave a mapped lock usable" "$status $stdout" '^0 .*Totals: pass:[1-9]'

finish
