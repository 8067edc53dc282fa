#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The gate of mapped locks with three seats: a holder, a head, and one that queues or passes.

. tests/lib/tap.sh

for strict in 0 1; do
	run syncdemo check tests/programs/gate.c -I module/uapi --memory sc --max-states 20000000 \
		-D SEATS=3 -D TURNS=1 -D STRICT=$strict --json
	json "STRICT=$strict: three seats take a turn each" \
		'.results[0] | .complete and all(.properties[]; .verdict == "ok")'
done

finish
