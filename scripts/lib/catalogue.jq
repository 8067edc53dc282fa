# SPDX-License-Identifier: GPL-2.0
# From three runs of the checker (as it comes, locks at 3 threads, tso) to docs/catalogue.md.

map(.results | INDEX(.name)) as [$checked, $tso] |

def verdict($property):
	.properties[$property] as $found
	| if $found.verdict == "ok" then "ok"
	elif $found.verdict != "violated" then "-"
	elif $found.claimed then "**\($found.failure // "violated")**"
	else "violated" end;

def overtaking: .worst_overtaking // if .overtaking_bounded == false then "unbounded" else "-" end;

def bounds: "\(.bounds.threads)" + if any(.properties[]; .bounded) then ", bounded"
	elif .bounds.rounds == 1 then ", 1 round" else "" end;

def row: "| \(join(" | ")) |";

def table($title; wanted; $properties):
	($list | map(select(wanted))) as $entries
	| ($entries[0].kind == "problem") as $problems
	| ($properties | index("fifo") and $entries[0].kind != "channel") as $ordered
	| (["Name", "Idea", "Threads"] + $properties + if $ordered then ["overtaking"] else [] end
		+ if $problems then [] else ["tso"] end) as $head
	| "", "## \($title)", "", ($head | row), ($head | map("---") | row),
	($entries[] | $checked[.name] as $result
		| ["`\(.name)`", .summary, ($result | bounds)] + ($properties | map(. as $p | $result | verdict($p)))
		+ if $ordered then [$result | overtaking] else [] end
		+ if $problems then [] else [$tso[.name].verdict] end | row);

["progress", "starvation-freedom", "fifo"] as $fair |

"# The catalogue

Each verdict below is a result of [`syncdemo check`](check.md), under sequential consistency and weak
fairness. `scripts/catalogue >docs/catalogue.md` writes this page, and a test keeps it current.

A **bold** verdict breaks a property that the entry sets out to have. A dash is a property that was not
examined, or that was left open when the search stopped at another violation. `overtaking` is the most
times that a waiter can be passed. `tso` is the verdict on all the entry's claims with two threads and
store buffers. A number grows without end in the entries that are `bounded`; `check` says how far it searched.
`fischer` is checked under its timing assumption.

The module has three more locks, which only [`--via kernel`](stress.md#routes) can use and the checker
cannot: `irqoff` (interrupts off, which is right on one CPU alone), `kernel-spinlock` and `kernel-mutex`.

`syncdemo list --json` has `from_module` and `results`, each with `name`, `kind`, `summary`, `min_seats`,
`max_seats`, `claims`, `flaws` and `traits`.",
table("Locks"; .kind == "lock" and .flaws == []; ["exclusion"] + $fair),
table("Flawed locks"; .kind == "lock" and .flaws != []; ["exclusion", "progress"]),
table("Barriers"; .kind == "barrier"; ["no-early-exit", "one-leader", "progress"]),
table("Semaphores"; .kind == "semaphore"; ["conservation"] + $fair),
table("Monitors"; .kind == "monitor"; ["exclusion"] + $fair),
table("Reader-writer locks"; .kind == "rwlock"; ["exclusion"] + $fair[:2]),
table("Channels"; .kind == "channel"; ["conservation", "fifo", "progress"]),
table("Problems"; .kind == "problem"; ["invariant", "agreement", "validity"] + $fair[:2])
