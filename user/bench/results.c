// SPDX-License-Identifier: GPL-2.0
/*
 * A sweep's results, as a table, JSON or CSV.
 */
#include <inttypes.h>
#include <math.h>
#include <sys/utsname.h>

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

#include "common/output.h"
#include "results.h"

/* QEMU signs the hypervisor leaf this way when it translates instead of using KVM. */
static bool is_emulated(void)
{
#if defined(__x86_64__) || defined(__i386__)
	unsigned int leaves, signature[3];

	__cpuid(0x40000000, leaves, signature[0], signature[1], signature[2]);
	return !memcmp(signature, "TCGTCGTCGTCG", sizeof(signature));
#else
	return false;
#endif
}

static bool is_peer(const struct contender *contender)
{
	return !strcmp(contender->via, "peer");
}

static const char *wait_name(const struct contender *contender)
{
	return is_peer(contender) ? "own" : policy_names[contender->policy];
}

static double cpu_per_op(const struct point *point)
{
	return point->ops ? (double)point->cpu_ns / (double)point->ops : NAN;
}

static double fairness(const struct point *point)
{
	return point->fairness / point->repeats;
}

static double median_rate(const struct point *point)
{
	return median(point, point->rates);
}

static double fastest(const struct point *point)
{
	return point->rates[point->repeats - 1];
}

static struct figure format_wait(const struct point *point, double percent)
{
	if (!point->waits.count)
		return (struct figure){ "-" };
	return format_ns((double)histogram_percentile(&point->waits, percent));
}

static void print_row(const struct point *point)
{
	const struct contender *contender = point->contender;
	double rate = median_rate(point);

	printf("  %-18s %-11s %-8s %12s %5.0f%% %8s %8s %8s %8.2f %8s\n", contender->name,
	       contender->via, wait_name(contender), format_count((u64)rate).text,
	       rate ? (fastest(point) - point->rates[0]) * 100 / rate : 0,
	       format_wait(point, 50).text, format_wait(point, 99).text,
	       format_wait(point, 100).text, fairness(point),
	       point->ops ? format_ns(cpu_per_op(point)).text : "-");
}

void print_bench_table(const struct sweep *sweep)
{
	struct utsname system;

	if (!sweep->count) {
		puts("Interrupted before anything was measured.");
		return;
	}
	uname(&system);
	printf("Linux %s, %u %sCPU%s; median of %u run%s of %s\n", system.release,
	       sweep->cpus.count, is_emulated() ? "emulated " : "",
	       sweep->cpus.count == 1 ? "" : "s", sweep->points->repeats,
	       sweep->points->repeats == 1 ? "" : "s", format_ns((double)sweep->duration_ns).text);

	for (unsigned int i = 0; i < sweep->count; i++) {
		const struct point *point = &sweep->points[i];

		if (!i || point->threads != point[-1].threads ||
		    point->load.inside != point[-1].load.inside) {
			printf("\n%u thread%s, %u turns inside\n", point->threads,
			       point->threads == 1 ? "" : "s", point->load.inside);
			printf("  %-18s %-11s %-8s %12s %6s %8s %8s %8s %8s %8s\n", "NAME", "VIA",
			       "WAIT", "OPS/S", "SPREAD", "P50", "P99", "MAX", "FAIRNESS",
			       "CPU/OP");
		}
		print_row(point);
	}
	if (sweep->interrupted)
		puts("\nInterrupted: rows may be missing, or have fewer or shorter runs.");
}

static void add_point(struct json_object *result, const struct point *point)
{
	const struct contender *contender = point->contender;
	struct json_object *rate, *waits;

	json_set_text(result, "name", contender->name);
	json_set_text(result, "kind", kind_name(contender->kind));
	json_set_text(result, "via", contender->via);
	json_set_text(result, "wait", wait_name(contender));
	json_set_bool(result, "peer", is_peer(contender));
	json_set_int(result, "threads_count", point->threads);
	json_set_int(result, "inside", point->load.inside);
	json_set_int(result, "outside", point->load.outside);
	json_set_bool(result, "separate", point->separate);
	json_set_bool(result, "every_wait", point->every_wait);
	json_set_int(result, "batch", contender->batch);
	json_set_int(result, "repeats", point->repeats);

	rate = json_set_object(result, "rate");
	json_set_real(rate, "median", median_rate(point));
	json_set_real(rate, "min", point->rates[0]);
	json_set_real(rate, "max", fastest(point));

	waits = json_set_object(result, "wait_ns");
	json_set_int(waits, "samples", (int64_t)point->waits.count);
	json_set_int(waits, "p50", (int64_t)histogram_percentile(&point->waits, 50));
	json_set_int(waits, "p99", (int64_t)histogram_percentile(&point->waits, 99));
	json_set_int(waits, "max", (int64_t)point->waits.max);
	json_set_int(waits, "median_max", (int64_t)median(point, point->longest_waits));

	json_set_real(result, "fairness", fairness(point));
	json_set_real(result, "cpu_ns_per_op", cpu_per_op(point));
}

void print_bench_json(const struct sweep *sweep)
{
	struct json_object *document = json_new_document("bench");
	struct json_object *machine = json_set_object(document, "machine"), *results;
	struct utsname system;

	uname(&system);
	json_set_text(machine, "kernel", system.release);
	json_set_int(machine, "cpus", sweep->cpus.count);
	json_set_bool(machine, "emulated", is_emulated());
	json_set_real(document, "seconds", (double)sweep->duration_ns / 1e9);
	if (sweep->interrupted)
		json_set_bool(document, "interrupted", true);

	results = json_set_array(document, "results");
	for (unsigned int i = 0; i < sweep->count; i++)
		add_point(json_append_object(results), &sweep->points[i]);
	json_print_document(document);
}

/* A user's algorithm can have any name, even one that a spreadsheet would run. */
static void put_csv_text(const char *text)
{
	fputs(strchr("=+-@\t\r", *text) ? "\"'" : "\"", stdout);
	for (; *text; text++) {
		if (*text == '"')
			putchar('"');
		putchar(*text);
	}
	putchar('"');
}

void print_bench_csv(const struct sweep *sweep)
{
	puts("schema,name,kind,via,wait,threads,inside,outside,separate,batch,repeats,emulated,"
	     "rate_median,rate_min,rate_max,wait_p50_ns,wait_p99_ns,wait_max_ns,fairness,"
	     "cpu_ns_per_op");
	for (unsigned int i = 0; i < sweep->count; i++) {
		const struct point *point = &sweep->points[i];
		const struct contender *contender = point->contender;

		printf("%d,", JSON_SCHEMA);
		put_csv_text(contender->name);
		printf(",%s,%s,%s,%u,%u,%u,%d,%u,%u,%d", kind_name(contender->kind), contender->via,
		       wait_name(contender), point->threads, point->load.inside,
		       point->load.outside, point->separate, contender->batch, point->repeats,
		       is_emulated());
		printf(",%.0f,%.0f,%.0f,%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%.3f,",
		       median_rate(point), point->rates[0], fastest(point),
		       histogram_percentile(&point->waits, 50),
		       histogram_percentile(&point->waits, 99), point->waits.max, fairness(point));
		if (point->ops)
			printf("%.1f", cpu_per_op(point));
		putchar('\n');
	}
}
