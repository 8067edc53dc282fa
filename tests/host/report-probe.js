// SPDX-License-Identifier: GPL-2.0
// report.sh appends this to a page. It replaces the page with what it saw there.

const all = selector => [...document.querySelectorAll(selector)];

// The share of each colour in the first timeline's lanes, from one column of pixels.
function measureLanes() {
	const canvas = all("canvas")[0], style = getComputedStyle(canvas);
	const { data } = canvas.getContext("2d").getImageData(canvas.width >> 1, 0, 1, canvas.height);
	const colourAt = y => `#${[0, 1, 2].map(i => data[4 * y + i].toString(16).padStart(2, 0)).join("")}`;
	const names = ["held", "waited", "overtaken"], lanes = [];
	let lane = [];

	for (let y = 0; y < canvas.height; y++) {
		const name = names.find(each => style.getPropertyValue(`--${each}`).trim() === colourAt(y));

		if (name) {
			lane.push(name);
		} else if (lane.length) {
			lanes.push(Object.fromEntries(
				names.map(each => [each, lane.filter(seen => seen === each).length / lane.length])));
			lane = [];
		}
	}
	return lanes;
}

// The share of a close-up's columns that have a span in them, and whether any is `colour`.
function measureCloseUp(section, colour) {
	const canvas = all(`${section} canvas`)[1], style = getComputedStyle(canvas), { width, height } = canvas;
	const { data } = canvas.getContext("2d").getImageData(0, 0, width, height), columns = new Set();
	const colours = new Set(), wanted = ["held", colour].map(
		name => parseInt(style.getPropertyValue(`--${name}`).trim().slice(1), 16));

	for (let at = 0; at < width * height; at++) {
		const seen = data[4 * at] << 16 | data[4 * at + 1] << 8 | data[4 * at + 2];

		if (wanted.includes(seen))
			columns.add(at % width), colours.add(seen);
	}
	return { filled: columns.size / width, [colour]: colours.has(wanted[1]) };
}

// What a section's first counterexample shows after each of the buttons.
function stepThrough(section, buttons) {
	const texts = selector => all(`${section} details:first-of-type ${selector}`).map(each => each.textContent);

	return buttons.map(title => {
		all(`${section} button`).find(button => button.textContent.includes(title)).click();
		return {
			position: texts(".position")[0],
			line: texts(".listing .present")[0],
			marks: texts(".listing .thread"),
			state: all(`${section} details:first-of-type .state tr:not(:first-child)`).map(
				row => [...row.cells].map(cell => cell.textContent).filter(Boolean).join("|")),
		};
	});
}

function countOverflowing(page) {
	return [...page.querySelectorAll("body, .scroll")].filter(each => each.scrollWidth > each.clientWidth).length;
}

// A frame has media queries of its own, which saves starting the browser again.
function copyAtWidth(selector, width) {
	const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { width }));

	frame.contentDocument.body.append(...all(`style, ${selector}`).map(each => each.cloneNode(true)));
	return frame.contentDocument;
}

all("button").find(button => button.textContent === "Longest wait").click();

const seen = {
	damaged: all("section > span.warning").map(warning => warning.parentNode.id),
	strays: all("b").length,
	fetched: performance.getEntriesByType("resource").length + all("[src], link").length,
	texts: all("section").map(section => all(`#${section.id} h3`).map(title => title.textContent).join()),
	lanes: measureLanes(),
	longest: all(".readout")[0].textContent,
	stress: {
		verdicts: all("#input-3 h3 .verdict").map(badge => badge.textContent),
		shares: all("#input-3 .track").length,
		histograms: all("#input-3 .histogram").length,
	},
	steps: all("#input-4 .steps td.number").length,
	closeUp: measureCloseUp("#input-8", "aside"),
	program: stepThrough("#input-9", ["First", "Forward", "Forward", "Last", "Back"]),
	programText: all("#input-9")[0].textContent,
	buffers: stepThrough("#input-10", ["Last"])[0].state,
	forks: stepThrough("#input-11", ["First", "Forward", "Last"]).map(({ state }) => state.slice(0, 6)),
	overflowing: countOverflowing(document),
	overflowingOnPhone: countOverflowing(copyAtWidth("#input-9, #input-10, #input-11", 420)),
	points: all("#input-5 circle").length,
};
const output = document.createElement("output");

output.textContent = btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(seen))));
document.body.replaceChildren(output);
