// SPDX-License-Identifier: GPL-2.0
// The page: an index of the inputs, then a section for each.

const SECTIONS = { stress: stressSection, check: checkSection, bench: benchSection, trace: traceSection };

// One file that has been edited out of shape must not take the others with it.
function makeSection(content) {
	try {
		return SECTIONS[content.command](content);
	} catch (error) {
		const warning = text => html("span", { class: "warning" }, text);

		return {
			summary: warning("damaged"),
			body: warning(`This file lacks something that syncdemo ${content.command} writes: ${error.message}`),
		};
	}
}

const sections = JSON.parse(document.getElementById("inputs").textContent).map(
	({ file, document: content }, index) =>
		({ file, command: content.command, id: `input-${index + 1}`, ...makeSection(content) }));

fill(document.body, {}, [
	html("h1", {}, "syncdemo report"),
	sections.length > 1 && card(table([
		["file", section => html("a", { href: `#${section.id}` }, section.file)],
		["from", section => section.command],
		["in short", section => section.summary],
	], sections)),
	sections.map(({ id, command, file, body }) => html("section", { id }, heading("h2", command, file), body)),
]);
