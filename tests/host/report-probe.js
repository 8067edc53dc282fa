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
	steps: all("#input-4 details td.number").length,
	points: all("#input-5 circle").length,
};
const output = document.createElement("output");

output.textContent = btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(seen))));
document.body.replaceChildren(output);
