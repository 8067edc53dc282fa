// SPDX-License-Identifier: GPL-2.0
// Draws a stretch of time on a canvas: a lane for each seat, under its object's queue.
//
// Each column of pixels is filled by how much of its time went to holding and to
// waiting. So the one method gives bars close up, and true proportions from afar.

const AXIS_HEIGHT = 20, TITLE_HEIGHT = 22, QUEUE_HEIGHT = 26, GROUP_GAP = 8, TEXT_HEIGHT = 12;
const LAYERS = ["held", "overtaken", "abandoned", "waited", "aside"]; // from the floor up

function cover(columns, from, to) {
	from = Math.max(from, 0);
	to = Math.min(to, columns.length);
	for (let x = Math.floor(from); x < to; x++)
		columns[x] += Math.min(to, x + 1) - Math.max(from, x);
}

// Fills from floors[x] up by heights[x], one rectangle for each level stretch.
function paintColumns(context, left, floors, heights) {
	for (let x = 0, from = 0; x < heights.length; x++) {
		if (heights[x + 1] === heights[x] && floors[x + 1] === floors[x])
			continue;
		if (heights[x])
			context.fillRect(left + from, floors[x] - heights[x], x + 1 - from, heights[x]);
		from = x + 1;
	}
}

class LaneView {
	// `names` gives the titles of groups and lanes.
	constructor(spans, groups, names, tallestLane) {
		const laneCount = sum(groups.map(group => group.lanes.length));
		const laneHeight = clamp(Math.floor(520 / laneCount), 2, tallestLane);
		let y = AXIS_HEIGHT;

		Object.assign(this, { spans, names, laneHeight, rows: [] });
		this.blocks = groups.map(group => {
			const top = y, lanesTop = top + TITLE_HEIGHT + QUEUE_HEIGHT + 3;
			const rows = group.lanes.map((lane, i) => ({ group, lane, top: lanesTop + i * laneHeight }));

			y = lanesTop + rows.length * laneHeight + GROUP_GAP;
			this.rows.push(...rows);
			return { group, top, rows };
		});
		this.height = y;
		this.canvas = html("canvas", { style: `height: ${y}px`, tabindex: 0, role: "img",
			"aria-label": "Who held and who waited, over time" });
	}

	timeAt(x) {
		return this.from + (x - this.left) / this.width * (this.to - this.from);
	}

	xOf(time) {
		return (time - this.from) / (this.to - this.from) * this.width;
	}

	// The span under a point, or one that is within two pixels of it.
	spanAt(x, y) {
		const row = this.rows.find(({ top }) => y >= top && y < top + this.laneHeight);

		for (const slack of row && x >= this.left ? [0, 2] : []) {
			for (const list of [row.lane.waits, row.lane.asides, row.lane.holds]) {
				const i = list[firstAfter(list, this.spans.end, this.timeAt(x - slack))];

				if (this.spans.start[i] <= this.timeAt(x + slack))
					return i;
			}
		}
		return undefined;
	}

	draw(from, to) {
		const { canvas } = this, ratio = devicePixelRatio, style = getComputedStyle(canvas);
		const context = canvas.getContext("2d");

		this.left = Math.min(190, canvas.clientWidth >> 2);
		this.width = Math.max(1, canvas.clientWidth - this.left);
		Object.assign(this, { from, to, context });
		this.use = colour => context.fillStyle = style.getPropertyValue(`--${colour}`);
		canvas.width = canvas.clientWidth * ratio;
		canvas.height = this.height * ratio;
		context.scale(ratio, ratio);
		context.textBaseline = "middle";
		this.drawAxis();
		for (const block of this.blocks)
			this.drawBlock(block);
	}

	text(text, x, y, room, colour, weight = 400) {
		const { context } = this;

		context.font = `${weight} ${TEXT_HEIGHT}px system-ui, sans-serif`;
		while (text.length > 2 && context.measureText(text).width > room)
			text = `…${text.slice(2)}`;
		this.use(colour);
		context.fillText(text, x, y);
	}

	// Marks count from the left edge, so that they stay short at any depth of zoom.
	drawAxis() {
		const least = (this.to - this.from) * 90 / this.width;
		const decade = 10 ** Math.floor(Math.log10(least));
		const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= least);

		this.text(`from ${formatTime(this.from)}`, 0, 9, this.left - 8, "faint");
		for (let offset = 0; offset < this.to - this.from; offset += step) {
			const x = this.left + Math.round(this.xOf(this.from + offset));

			this.use("rule");
			this.context.fillRect(x, 2, 1, this.height - GROUP_GAP - 2);
			if (x + 60 < this.left + this.width)
				this.text(offset ? `+${formatTime(offset)}` : "0", x + 4, 9, 80, "faint");
		}
	}

	drawBlock({ group, top, rows }) {
		const queue = new Float32Array(this.width), floor = top + TITLE_HEIGHT + QUEUE_HEIGHT;

		for (const row of rows)
			this.drawLane(row, queue);
		this.text(this.names.group(group), 0, top + TITLE_HEIGHT / 2, this.left + this.width, "ink", 600);
		this.text(`waiting, out of ${rows.length}`, 0, floor - QUEUE_HEIGHT / 2, this.left - 8, "faint");
		this.use("queue");
		paintColumns(this.context, this.left, new Int32Array(this.width).fill(floor),
			queue.map(waiting => Math.round(waiting / rows.length * QUEUE_HEIGHT)));
	}

	layerOf(i, group) {
		if (this.spans.state[i] === HELD)
			return "held";
		if (this.spans.state[i] === ASIDE)
			return "aside";
		if (wasOvertaken(this.spans, i, group))
			return "overtaken";
		return this.spans.state[i] === GAVE_UP ? "abandoned" : "waited";
	}

	measureLane({ group, lane }) {
		const { start, end } = this.spans;
		const layers = Object.fromEntries(LAYERS.map(name => [name, new Float32Array(this.width)]));

		for (const list of [lane.holds, lane.waits, lane.asides]) {
			for (let at = firstAfter(list, end, this.from); start[list[at]] < this.to; at++) {
				const i = list[at];

				cover(layers[this.layerOf(i, group)], this.xOf(start[i]), this.xOf(end[i]));
			}
		}
		return layers;
	}

	drawLane(row, queue) {
		const { context, left, width, laneHeight } = this, { top } = row;
		const height = laneHeight - Math.round(laneHeight / 7), layers = this.measureLane(row);
		const floors = new Int32Array(width).fill(top + height);

		if (laneHeight >= TEXT_HEIGHT)
			this.text(this.names.lane(row.lane), 0, top + height / 2, left - 8, "ink");
		this.use("lane");
		context.fillRect(left, top, width, height);
		for (const name of LAYERS) {
			// Rounding up keeps the briefest span in sight.
			const heights = layers[name].map((part, x) =>
				Math.min(Math.ceil(part * height), floors[x] - top));

			this.use(name);
			paintColumns(context, left, floors, heights);
			for (let x = 0; x < width; x++) {
				floors[x] -= heights[x];
				queue[x] += name === "held" || name === "aside" ? 0 : layers[name][x];
			}
		}
	}
}
