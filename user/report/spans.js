// SPDX-License-Identifier: GPL-2.0
// The spans of a stored trace, which user/trace/stored.c writes and has checked.

const HELD = 0, GAVE_UP = 2, STILL_WAITING = 3, SPAN_STATES = 4;
const FIRST_DIGIT = "0".charCodeAt(0), MORE = 32;

// One typed array for each field, so that a million spans are not a million objects.
function decodeSpans({ count, spans: digits }) {
	const spans = { count, start: new Float64Array(count), end: new Float64Array(count) };
	let at = 0, start = 0;

	function next() {
		for (let number = 0, weight = 1; ; weight *= MORE) {
			const digit = digits.charCodeAt(at++) - FIRST_DIGIT;

			number += digit % MORE * weight;
			if (!(digit >= MORE))
				return number;
		}
	}

	for (const field of ["object", "seat", "thread", "cause", "op", "state", "turns"])
		spans[field] = new Int32Array(count);
	for (let i = 0; i < count; i++) {
		spans.start[i] = start += next();
		spans.end[i] = start + next();
		spans.object[i] = next();
		spans.seat[i] = next();
		spans.thread[i] = next();
		spans.cause[i] = next() - 1;

		const opAndState = next();

		spans.op[i] = opAndState / SPAN_STATES;
		spans.state[i] = opAndState % SPAN_STATES;
	}
	return spans;
}

// The first position in `indexes` whose entry of `times` is past `time`.
function firstAfter(indexes, times, time) {
	let low = 0, high = indexes.length;

	while (low < high) {
		const middle = (low + high) >> 1;

		if (times[indexes[middle]] > time)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

// For each object, the indexes of its holds and waits, and the same for each seat's lane.
function groupSpans(spans, objectCount) {
	const groups = Array.from({ length: objectCount },
		(_, object) => ({ object, holds: [], waits: [], lanes: [] }));

	for (let i = 0; i < spans.count; i++) {
		const group = groups[spans.object[i]], seat = spans.seat[i];
		const lane = group.lanes[seat] ??= { seat, holds: [], waits: [], threads: new Set() };
		const list = spans.state[i] === HELD ? "holds" : "waits";

		group[list].push(i);
		lane[list].push(i);
		lane.threads.add(spans.thread[i]);
	}
	for (const group of groups) {
		group.lanes = group.lanes.filter(Boolean);
		for (const i of group.waits)
			spans.turns[i] = firstAfter(group.holds, spans.start, spans.end[i] - 1) -
				firstAfter(group.holds, spans.start, spans.start[i]);
	}
	return groups;
}

// In a fair queue, each other seat has one turn during a wait. This allows twice that.
function wasOvertaken(spans, i, group) {
	return spans.turns[i] > 2 * group.lanes.length;
}
