#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each judge of check and of stress, against a mistake that it must find.

. tests/lib/tap.sh
. tests/lib/catalogue.sh

while IFS='|' read -r file script name property; do
	mutate "$file" "$script" "$name"
	for command in check 'stress --via user --duration 120s --mode jitter'; do
		# shellcheck disable=SC2086 # a list of arguments
		run syncdemo $command "$mutant" --json
		json "${command%% *} finds $property violated in $file after $script" \
			".results[0].properties[\"$property\"].verdict == \"violated\""
	done
done <<'MISTAKES'
locks/tas.c|s/!exchange(&lock->held, true)/!load(\&lock->held) \&\& (store(\&lock->held, true), true)/||exclusion
locks/ttas.c|s/SHARED,/SHARED, .claims = SYNCDEMO_FIFO,/||fifo
barriers/counter.c|s/return await_value.*/return 0;/||no-early-exit
barriers/counter.c|s/return false/return true/||one-leader
barriers/counter.c|s/return true/return false/||one-leader
blocking/semaphore-weak.c|s/value, 1)/value, 2)/||conservation
blocking/rwlock.h|s/!load(&lock->readers) && //|rwlock-fair.c|exclusion
blocking/monitor.h|s/if (load(&monitor->occupied))/if (false)/|monitor-urgent.c|exclusion
blocking/monitor.h|s/(all .. !moved)/true/|monitor-continue.c|exclusion
blocking/monitor.h|s/put_behind(monitor, seat, first - 1, line, ahead);//|monitor-continue.c|progress
blocking/channel.h|s/&box->kept.at.);/\&box->kept[wanted == SYNCDEMO_ANY_SEAT ? (at = count - 1) : at]);/|channel-async.c|fifo
blocking/channel.h|s/store(&hand->sender, seat->index)/store(\&hand->sender, 1)/|channel-sync.c|conservation
MISTAKES

# Two with one number get in together, or leave a number that nobody calls.
mutate locks/ticket.c \
	's/number = fetch_inc(&lock->next)/store(\&lock->next, wrap((number = load(\&lock->next)) + 1))/'
run syncdemo check "$mutant"
is "check finds a ticket drawn in two steps" "$status" 1
run syncdemo stress "$mutant" --via user --duration 120s --mode jitter
is "and so does stress" "$status" 1

finish
