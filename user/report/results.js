// SPDX-License-Identifier: GPL-2.0
// The sections of stress and check: verdicts, and the evidence for them.

// A property that an algorithm never set out to have does not count against it.
const isClaimed = property => property.claimed !== false;

function propertyTable({ properties }) {
	return table([
		["property", ([name]) => name],
		["verdict", ([, property]) => isClaimed(property) ? verdictBadge(property.verdict) :
			verdictBadge("unclaimed", `${property.verdict}, not claimed`)],
		["", ([, property]) => property.detail],
	], Object.entries(properties));
}

function resultCard(result, aside, ...children) {
	return card(html("h3", {}, result.name, verdictBadge(result.verdict), html("small", {}, aside)),
		propertyTable(result), children);
}

function verdictSummary(results) {
	return [...VERDICTS].reverse().map(verdict => {
		const names = results.filter(result => result.verdict === verdict).map(result => result.name);

		return names.length > 0 && html("div", {}, verdictBadge(verdict), " ", names.join(", "));
	});
}

function stressCard(result) {
	const { wait_ns: waits, threads } = result, distribution = new Distribution();
	const threadName = (thread, i) => `${thread.role ?? "thread"} ${i}, CPU ${thread.cpu}`;

	for (const bucket of waits.histogram ?? [])
		distribution.add(bucket.up_to, bucket.count);
	return resultCard(result,
		joined(result.kind, `via ${result.via}`, result.wait,
			plural(result.ops, "operation"), `${formatRate(result.rate)} a second`),
		html("div", { class: "columns" },
			html("div", {}, heading("h4", "Share of operations", "the mark is an even share"),
				shareChart(threads.map((thread, i) => [threadName(thread, i), thread.ops]))),
			html("div", {}, heading("h4", "Waits by length", joined(`median ${formatTime(waits.p50)}`,
				`p99 ${formatTime(waits.p99)}`, `longest ${formatTime(waits.max)}`)),
			histogramChart(distribution))),
		result.repeat && faint("To repeat: ", html("code", {}, result.repeat)));
}

function stressSection({ results }) {
	return { summary: verdictSummary(results), body: results.map(stressCard) };
}

// One column for each thread; the steps that repeat for ever are shaded.
function counterexampleTable({ threads, steps, loop_start: loopStart }) {
	const repeats = step => step.index >= loopStart;

	return [
		table([
			["step", step => `${repeats(step) ? "↻ " : ""}${step.step}`, "number"],
			...threads.map((name, thread) => [name, step => step.thread === thread && step.text, "code"]),
			["effect", effectOf, "code faint"],
			["source", step => step.file && `${step.file}:${step.line}`, "faint"],
		], steps.map((step, index) => ({ ...step, index })), step => repeats(step) ? "cycle" : ""),
		loopStart < steps.length && faint("The steps marked ↻ repeat for ever."),
	];
}

function effectOf({ variable, before, value, buffered }) {
	if (variable === undefined)
		return "";
	return `${variable} ${before === value ? "is" : "becomes"} ${value}${buffered ? " (buffered)" : ""}`;
}

function checkCard(result) {
	const { bounds } = result;

	return resultCard(result,
		joined(result.kind, plural(bounds.threads, "thread"), `${bounds.memory} memory`,
			`${bounds.fairness} fairness`, bounds.rounds && plural(bounds.rounds, "round"),
			plural(result.states, "state"), !result.complete && "search not complete"),
		Object.entries(result.properties).map(([name, property]) => property.counterexample &&
			html("details", isClaimed(property) ? { open: "" } : {},
				html("summary", {}, `Counterexample to ${name}`),
				counterexampleTable(property.counterexample))));
}

function checkSection({ results }) {
	return { summary: verdictSummary(results), body: results.map(checkCard) };
}
