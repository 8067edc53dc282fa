// SPDX-License-Identifier: GPL-2.0
// Shares and distributions.

// One bar for each [name, count], with a mark at the even share.
function shareChart(entries) {
	const counts = entries.map(([, count]) => count), total = sum(counts);
	const percent = count => `${100 * count / (largest(counts) || 1)}%`;

	return html("div", { class: "scroll" }, html("div", { class: "shares" },
		entries.map(([name, count]) => [
			html("span", {}, name),
			html("div", { class: "track", title: formatCount(count) },
				html("div", { style: `width: ${percent(count)}` }),
				html("div", { class: "fair", style: `left: calc(${percent(total / counts.length)} - 1px)` })),
			html("span", { class: "number" }, formatShare(count / total)),
		])));
}

const BINS_PER_DECADE = 5;

// Counts durations in bins of equal width on a logarithmic axis.
class Distribution {
	bins = [];

	add(ns, count = 1) {
		const bin = Math.floor(Math.log10(Math.max(ns, 1)) * BINS_PER_DECADE);

		this.bins[bin] = (this.bins[bin] ?? 0) + count;
	}
}

// Counts are logarithmic too: the rare long waits are the ones that matter.
function histogramChart({ bins }) {
	const width = 480, height = 130, left = 40, right = 22, top = 8, floor = height - 20;

	if (!bins.length)
		return faint("Nothing waited.");

	const firstDecade = Math.floor(bins.findIndex(Boolean) / BINS_PER_DECADE);
	const lastDecade = Math.ceil(bins.length / BINS_PER_DECADE);
	const step = (width - left - right) / ((lastDecade - firstDecade) * BINS_PER_DECADE);
	const x = bin => left + (bin - firstDecade * BINS_PER_DECADE) * step;
	const powers = Math.max(1, Math.ceil(Math.log10(largest(bins))));
	const y = count => floor - (floor - top) * (Math.log10(count) + 0.4) / (powers + 0.4);
	const edge = bin => formatTime(10 ** (bin / BINS_PER_DECADE));
	const marks = [];

	for (let power = 0; power <= powers; power += Math.ceil(powers / 4)) {
		const at = y(10 ** power);

		marks.push(svg("line", { class: "grid", x1: left, x2: width - right, y1: at, y2: at }),
			svg("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, formatRate(10 ** power)));
	}
	for (let decade = firstDecade; decade <= lastDecade; decade++)
		marks.push(svg("text", { x: x(decade * BINS_PER_DECADE), y: height - 4, "text-anchor": "middle" },
			formatTime(10 ** decade)));

	return svg("svg", { class: "histogram", viewBox: `0 0 ${width} ${height}`, role: "img",
		"aria-label": "How many waits had each length" }, marks,
	bins.map((count, bin) => count > 0 && svg("rect",
		{ class: "bar", x: x(bin), y: y(count), width: step - 1, height: floor - y(count) },
		svg("title", {}, `${formatCount(count)} from ${edge(bin)} to ${edge(bin + 1)}`))));
}
