# SPDX-License-Identifier: GPL-2.0
# Replays each counterexample of "syncdemo check --json" on a memory of its own, and
# gives true for one whose values are consistent and that ends as its verdict says.

def view($thread; $name): ([.buffers[$thread][]? | select(.variable == $name)] | last | .value)
	// .memory[$name];

def act($step):
	($step.thread | tostring) as $thread
	| if $step.action == "flush" then
		.consistent = (.consistent and (.buffers[$thread][0] | [.variable, .value])
			== [$step.variable, $step.value])
		| .buffers[$thread] |= .[1:] | .memory[$step.variable] = $step.value
	elif $step.variable then
		.memory[$step.variable] //= $step.before
		| .consistent = (.consistent and view($thread; $step.variable) == $step.before)
		| if $step.buffered then .buffers[$thread] += [$step]
		elif $step.action != "load" then .memory[$step.variable] = $step.value
		else . end
	elif $step.text == "enters the critical section" then .inside += 1 | .entries += [$thread]
	elif $step.text == "leaves the critical section" then .inside -= 1
	else . end;

def replay($steps): reduce $steps[] as $step (.; act($step));

.results[] | .properties | to_entries[] | select(.value.counterexample)
| .key as $property | .value.detail as $detail | .value.counterexample
| (.loop_start // (.steps | length)) as $loop | .steps as $steps
| { consistent: true, inside: 0 } | replay($steps[:$loop]) as $before
| $before | .entries = [] | replay($steps[$loop:])
| .consistent and
	if $property == "exclusion" then .inside == 2
	elif $property == "fifo" then $before.entries[-1] == ($detail | scan("^thread (.)")[0])
	else
		.memory as $after | $loop < ($steps | length)
		and (($detail | test("counter moves on"))
			or ($before.memory // {} | to_entries | all($after[.key] == .value)))
		and if $property == "progress" then .entries == []
		else .entries | index($detail | scan("^thread (.)")[0]) == null end
	end
