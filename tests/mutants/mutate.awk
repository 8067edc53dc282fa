# SPDX-License-Identifier: GPL-2.0
# Usage: awk -v seed=N -f mutate.awk FILE.c
#
# Prints an algorithm with one mistake, and with the headers of its family written out.

function random(n) {
	seed = (seed * 16807 + 11) % 2147483647
	return int(seed / 64) % n
}

function pick(choices,    list) {
	return list[1 + random(split(choices, list, "#"))]
}

function take(line,    path) {
	if (line ~ /^#include "/ && line !~ /"algorithm.h"/) {
		path = "module/algo/" substr(line, 11, length(line) - 11)
		while ((getline line <path) > 0)
			take(line)
		return
	}
	lines[++count] = line
	# Nobody gives up in these runs, so a mistake in that code would never show.
	if (line ~ /^static/) {
		in_function = line !~ /withdraw|abandon|given_up|mark_absent|skip_absent|reclaim|fall|init/
		object = match(line, /struct shared \*[a-z]+/) ? substr(line, RSTART + 15, RLENGTH - 15) : ""
	} else if (line ~ /^}/) {
		in_function = 0
	} else if (in_function && line ~ /^\t/) {
		targets[++target_count] = count
		objects[count] = object
	}
}

function is_statement(at) {
	return lines[at] ~ /^\t+[a-z_]+(\(.*\)| [-+*]?= .*);( \/\*.*)?$/ && lines[at - 1] !~ /[,|&]$/
}

function replace(at, old, new,    start) {
	start = index(lines[at], old)
	if (start)
		lines[at] = substr(lines[at], 1, start - 1) new substr(lines[at], start + length(old))
	return start
}

function change(at, pairs,    pair) {
	split(pick(pairs), pair, "~")
	return replace(at, pair[1], pair[2])
}

# Wraps the statement, whose word "counted" is new.
function count_beside(at, before, after,    counted) {
	counted = "&" objects[at] "->counted"
	gsub(/@/, "\\" counted, before)
	lines[at] = "{ " before lines[at] after " }"
	return has_counter = 1
}

function mutate(at,    kind, other) {
	kind = random(8)
	if (kind == 0)
		return change(at, " == ~ != # != ~ == # < ~ <= # < ~ > # && ~ || # || ~ && # + ~ - #(!~(# !~ ")
	if (kind == 1)
		return change(at, "true~false#false~true# 1~ 2# 0~ 1# 2~ 3#[me]~[0]#[other]~[me]#wrap(~(")
	if (kind == 2)
		return change(at, "true)~true | 0x100)#false)~0x100)#, me)~, me | 0x100)#, round)~, round | 0x100)#FIRST_COUNT~0#fetch_inc(~0x100 | fetch_inc(#wrap(~0xff & (")
	if (!is_statement(at))
		return 0
	if (kind == 3)
		return lines[at] = ";"
	if (kind == 4 && is_statement(at + 1)) {
		other = lines[at + 1]
		lines[at + 1] = lines[at]
		return lines[at] = other
	}
	if (kind == 5 && objects[at] != "")
		return count_beside(at, pick("fetch_inc(@);#fetch_add(@, 1);#store(@, load(@) + 1);"))
	if (kind == 6 && objects[at] != "")
		return count_beside(at, "if (" pick("fetch_inc(@)#fetch_add(@, 1)") pick(" != # < ") \
			pick("5#33#70#300") ")")
	return 0
}

{
	take($0)
}

END {
	for (tries = 0; tries < 10000 && !mutate(targets[1 + random(target_count)]); tries++)
		;
	for (at = 1; at <= count; at++)
		print lines[at] (has_counter && lines[at] == "struct shared {" ? " word counted;" : "")
}
