// SPDX-License-Identifier: GPL-2.0
// Building the page. Text only ever becomes a text node, never markup.

function fill(element, attributes, children) {
	for (const [name, value] of Object.entries(attributes)) {
		if (typeof value === "function")
			element.addEventListener(name, value);
		else
			element.setAttribute(name, value);
	}
	for (const child of children.flat(Infinity))
		if (child !== undefined && child !== null && child !== false)
			element.append(child);
	return element;
}

// A function among the attributes is a listener for the event of that name.
function html(tag, attributes = {}, ...children) {
	return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
	return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const card = (...children) => html("div", { class: "card" }, children);
const faint = (...children) => html("p", { class: "faint" }, children);
const heading = (tag, title, aside) => html(tag, {}, title, aside && html("small", {}, aside));
const joined = (...parts) => parts.filter(Boolean).join(" · ");
const sum = numbers => numbers.reduce((total, each) => total + each, 0);
const largest = numbers => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
const smallest = numbers => numbers.reduce((a, b) => Math.min(a, b), Infinity);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function groupBy(items, keyOf) {
	const groups = new Map();

	for (const item of items) {
		const key = keyOf(item);

		if (!groups.has(key))
			groups.set(key, []);
		groups.get(key).push(item);
	}
	return groups;
}

function scaled(value, units) {
	let unit = 0;

	if (!Number.isFinite(value))
		return "–";
	for (; value >= 999.5 && unit + 1 < units.length; unit++)
		value /= 1000;
	return Number(value.toPrecision(3)) + units[unit];
}

const formatTime = ns => scaled(ns, [" ns", " µs", " ms", " s"]);
const formatRate = rate => scaled(rate, ["", "k", "M", "G"]);
const formatCount = count => Number.isFinite(count) ? count.toLocaleString("en-US") : "–";
const formatShare = share => Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : "–";
const plural = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

// A column is [title, cell of an item], with "number" after them to align it right.
function table(columns, items, classOf = () => "") {
	const row = item => html("tr", { class: classOf(item) },
		columns.map(([, cell, style = ""]) => html("td", { class: style }, cell(item))));
	const titles = columns.map(([title, , style = ""]) => html("th", { class: style }, title));

	return html("div", { class: "scroll" },
		html("table", {}, html("tr", {}, titles), items.map(row)));
}

// In rising order of gravity.
const VERDICTS = ["ok", "inconclusive", "violated"];

function verdictBadge(verdict, text = verdict) {
	return html("span", { class: `verdict ${VERDICTS.includes(verdict) ? verdict : "faint"}` }, text);
}
