# SPDX-License-Identifier: GPL-2.0
# The table of scripts/bench-targets, from the files that it has measured.

([inputs | {key: (input_filename | sub(".*/"; "") | sub("\\.json$"; "")), value: .results}]
	| from_entries) as $runs |

# The results of $run that pass the filter. A run that was left out has none, and so no row.
def results($run; $threads; filter): $runs[$run] // [] | .[] | select(.threads_count == $threads and filter);
def best($run; $threads; filter): [results($run; $threads; filter).rate.median] | max // empty;
def rate($run; $threads; $name): best($run; $threads; .name == $name);
def best_call($run; $threads): best($run; $threads; .name | IN("sysv", "eventfd", "flock"));

def rounded: if . >= 20 then round elif . < 0.02 then . * 10000 | round / 10000 else . * 100 | round / 100 end;
def row($work; $against; $target; $ratio):
	"| \($work) | \($against) | \($target // "none") | \($ratio | rounded) | " +
	(if $target == null then "" elif $ratio >= $target then "met " else "**missed** " end) + "|";
def threads($count): "\($count) thread\(if $count > 1 then "s" else "" end)";

def heading: "| Work | Rate, relative to | Target | Measured | |", "|---|---|---|---|---|";

def mapped_rows($place; $prefix):
	def run($name): "mapped-\($place)-\($name)";
	def ratio($name; $threads; $peer): rate(run($name); $threads; "ticket") / rate(run($name); $threads; $peer);
	def longest($name): results(run("longest"); 8; .name == $name).wait_ns.median_max / 1e6;
	def fairness($threads; $name): results(run("empty"); $threads; .name == $name).fairness;

	(([1, 1.5], [2, 2], [8, 2]) as [$threads, $target] |
		row($prefix + threads($threads); "pthread mutex"; $target; ratio("empty"; $threads; "pthread-mutex")),
		row($prefix + threads($threads); "robust pthread mutex"; null; ratio("empty"; $threads; "pthread-robust"))),
	((2, 8) as $threads | row("\($prefix)\($threads) threads, fairness index";
		"(no rate; the pthread mutex has \(fairness($threads; "pthread-mutex") | rounded))"; 0.95;
		fairness($threads; "ticket"))),
	((2, 8) as $threads | row("\($prefix)\($threads) threads, 500 spins inside and outside"; "pthread mutex"; 1;
		ratio("busy"; $threads; "pthread-mutex"))),
	row("\($prefix)8 threads, longest wait in a second: \(longest("ticket") | rounded) ms";
		"(no rate; times shorter than the pthread mutex's)"; 1; longest("pthread-mutex") / longest("ticket")),
	row("\($prefix)8 threads, `park`: strict order"; "priority-inheriting mutex"; 1; ratio("strict"; 8; "pthread-pi")),
	row("\($prefix)8 threads, `park`: strict order"; "pthread mutex, which keeps none"; null;
		ratio("strict"; 8; "pthread-mutex"));

(select($runs.one) | heading),
(("ttas", "ticket") as $name | rate("one"; 1; $name) as $ours |
	row("`\($name)`, 1 thread"; "two empty ioctls"; 0.85; $ours / rate("one"; 1; "empty-ioctls")),
	row("`\($name)`, 1 thread"; "best of SysV, eventfd, flock"; 1; $ours / best_call("one"; 1))),
row("`ttas`, 1 thread"; "pthread mutex"; null; rate("one"; 1; "ttas") / rate("one"; 1; "pthread-mutex")),
(("ttas", "ticket") as $name | row("`\($name)`, 2 threads"; "best of SysV, eventfd, flock"; 3;
	rate("two"; 2; $name) / best_call("two"; 2))),
row("`ttas`, 8 threads"; "best of SysV, eventfd, flock"; 1.5; rate("eight"; 8; "ttas") / best_call("eight"; 8)),
(("ticket", "anderson", "clh", "mcs", "semaphore") as $name |
	row("`\($name)`, 8 threads, stepping aside"; "SysV"; 1.5; rate("eight"; 8; $name) / rate("eight"; 8; "sysv")),
	row("`\($name)`, 8 threads, `park`: strict order"; "SysV"; null; rate("strict"; 8; $name) / rate("strict"; 8; "sysv"))),
(("ticket", "mcs", "semaphore") as $name | (64, 640) as $threads |
	row("`\($name)`, `park`, \($threads) threads"; "itself, 8 threads"; 0.5;
		rate("many"; $threads; $name) / rate("many"; 8; $name))),
((64, 640) as $threads | row("`ticket`, `adaptive`, \($threads) threads"; "itself, 8 threads"; 0.5;
	rate("crowds"; $threads; "ticket") / rate("crowds"; 8; "ticket"))),
row("`ticket`, 2 threads, an object each"; "itself, 1 thread"; 1.8;
	rate("separate"; 2; "ticket") / rate("separate"; 1; "ticket")),
row("empty ioctls, 2 threads"; "themselves, 1 thread"; null;
	rate("separate"; 2; "empty-ioctls") / rate("separate"; 1; "empty-ioctls")),
row("`ticket`, io_uring, batches of 64"; "ioctl"; 1.5;
	best("uring"; 1; .via == "uring") / best("uring"; 1; .via == "ioctl")),
(([2, 3], [8, 1]) as [$threads, $target] | row("best barrier, \($threads) threads"; "pthread barrier"; $target;
	best("barriers"; $threads; .peer | not) / rate("barriers"; $threads; "pthread-barrier"))),
(("ttas", "ticket", "mcs") as $name |
	row("`\($name)`, `--via kernel`, 2 threads"; "the kernel's spinlock"; null;
		rate("kernel"; 2; $name) / rate("kernel"; 2; "kernel-spinlock"))),
(("ttas", "ticket", "mcs") as $name | (1, 2) as $threads |
	row("host: `\($name)`, `spin`, \(threads($threads))"; "Concurrency Kit's"; 0.9;
		rate("spin"; $threads; $name) / rate("spin"; $threads; "ck-" + $name))),
(("ticket", "mcs") as $name | row("host: `\($name)`, 8 threads"; "Concurrency Kit's"; 2;
	rate("crowd"; 8; $name) / ([rate("crowd"; 8; "ck-" + $name), 1] | max))),
(select($runs.one) | ""),
heading,
mapped_rows("guest"; ""),
mapped_rows("host"; "host: ")
