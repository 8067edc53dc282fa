// SPDX-License-Identifier: GPL-2.0
// The spans of a stored trace, which user/trace/stored.c writes and has checked.

const HELD = 0, GAVE_UP = 2, STILL_WAITING = 3, STORED_STATES = 4, ASIDE = 4;
const FIRST_DIGIT = "0".charCodeAt(0), MORE = 32;

// One string of spans. `start` is that of its next span, or Infinity.
class SpanReader {
	at = 0;
	start = 0;

	constructor({ count, spans: digits }) {
		Object.assign(this, { left: count, digits });
		this.advance();
	}

	next() {
		for (let number = 0, weight = 1; ; weight *= MORE) {
			const digit = this.digits.charCodeAt(this.at++) - FIRST_DIGIT;

			number += digit % MORE * weight;
			if (!(digit >= MORE))
				return number;
		}
	}

	advance() {
		this.start += this.left-- > 0 ? this.next() : Infinity;
	}
}

// One typed array for each field, so that a million spans are not a million objects.
function decodeSpans(timeline) {
	const { asides = { count: 0 } } = timeline, count = timeline.count + asides.count;
	const spans = { count, start: new Float64Array(count), end: new Float64Array(count) };
	const main = new SpanReader(timeline), aside = new SpanReader(asides);

	for (const field of ["object", "seat", "thread", "cause", "op", "state", "turns"])
		spans[field] = new Int32Array(count);
	for (let i = 0; i < count; i++) {
		const reader = aside.start < main.start ? aside : main;

		spans.start[i] = reader.start;
		spans.end[i] = reader.start + reader.next();
		spans.object[i] = reader.next();
		spans.seat[i] = reader.next();
		spans.thread[i] = reader.next();
		spans.cause[i] = reader.next() - 1;

		const opAndState = reader.next();

		spans.op[i] = opAndState / STORED_STATES;
		spans.state[i] = reader === aside ? ASIDE : opAndState % STORED_STATES;
		reader.advance();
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

// For each object, the indexes of its spans by sort, and the same for each seat's lane.
function groupSpans(spans, objectCount) {
	const groups = Array.from({ length: objectCount },
		(_, object) => ({ object, holds: [], waits: [], asides: [], lanes: [] }));

	for (let i = 0; i < spans.count; i++) {
		const group = groups[spans.object[i]], seat = spans.seat[i];
		const lane = group.lanes[seat] ??= { seat, holds: [], waits: [], asides: [], threads: new Set() };
		const list = spans.state[i] === HELD ? "holds" : spans.state[i] === ASIDE ? "asides" : "waits";

		group[list].push(i);
		lane[list].push(i);
		lane.threads.add(spans.thread[i]);
	}
	for (const group of groups) {
		group.lanes = group.lanes.filter(Boolean);
		for (const i of group.waits.concat(group.asides))
			spans.turns[i] = firstAfter(group.holds, spans.start, spans.end[i] - 1) -
				firstAfter(group.holds, spans.start, spans.start[i]);
	}
	return groups;
}

// In a fair queue, each other seat has one turn during a wait. This allows twice that.
function wasOvertaken(spans, i, group) {
	return spans.turns[i] > 2 * group.lanes.length;
}
