// SPDX-License-Identifier: GPL-2.0
/*
 * syncdemo doctor: what this machine lacks, and what to do about it.
 */
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "command.h"
#include "common/cpus.h"
#include "common/output.h"
#include "route/choose.h"
#include "route/ring.h"

#define SECURE_BOOT "/sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"

static const char help[] =
	"Usage: syncdemo doctor [--json]\n\n"
	"Checks what the module and the subcommands need, and names the fix for whatever is\n"
	"missing. It exits 0 if the device can be used, and 2 if not.\n\n"
	"  --json  print one JSON document\n\n"
	"Examples:\n"
	"  syncdemo doctor\n";

/* Gives the number of bytes, or 0 if there is no such file. */
static size_t read_start(const char *path, char *buffer, size_t size)
{
	FILE *file = fopen(path, "re");
	size_t length = file ? fread(buffer, 1, size - 1, file) : 0;

	if (file)
		fclose(file);
	buffer[length] = '\0';
	return length;
}

static bool on_path(const char *program)
{
	char *path = xasprintf("%s", getenv("PATH") ?: ""), *rest = path;
	bool found = false;

	while (rest && !found) {
		char *file = xasprintf("%s/%s", strsep(&rest, ":"), program);

		found = !access(file, X_OK);
		free(file);
	}
	free(path);
	return found;
}

static const char *check_device(void)
{
	int err = ioctl_route.open();

	if (err == -ENOENT && !access("/sys/module/syncdemo", F_OK))
		return "the module is loaded, but " SYNCDEMO_DEVICE
		       " is missing: mount devtmpfs, or pass the device into this container";
	return err ? device_advice(err) : NULL;
}

static const char *check_headers(void)
{
	static char advice[256];
	struct utsname system;

	uname(&system);
	snprintf(advice, sizeof(advice), "/lib/modules/%s/build/Makefile", system.release);
	if (!access(advice, R_OK))
		return NULL;
	snprintf(advice, sizeof(advice),
		 "no headers to build the module for this kernel: install linux-headers-%s",
		 system.release);
	return advice;
}

static const char *check_signing(void)
{
	char text[128];
	bool enforced;

	/* The variable's value follows four bytes of attributes. */
	enforced = read_start(SECURE_BOOT, text, sizeof(text)) == 5 && text[4];
	if (read_start("/sys/module/module/parameters/sig_enforce", text, sizeof(text)))
		enforced |= text[0] == 'Y';
	if (read_start("/sys/kernel/security/lockdown", text, sizeof(text)))
		enforced |= !strstr(text, "[none]");
	if (!enforced || !access("/sys/module/syncdemo", F_OK))
		return NULL;
	return "Secure Boot or lockdown rejects unsigned modules: sign it and enrol the key with mokutil (docs/install.md), or use 'make run'";
}

static const char *check_cpus(void)
{
	struct cpu_list cpus = choose_cpus(NULL);

	free(cpus.cpus);
	return cpus.count > 1 ? NULL :
				"with one CPU, stress misses races that need two: allow more";
}

static const char *check_uring(void)
{
	int err = ring_probe();

	return err ? uring_advice(err) : NULL;
}

static const char *check_perf(void)
{
	char text[16];

	if (!on_path("perf"))
		return "'syncdemo trace' needs perf: install linux-perf";
	if (geteuid() && read_start("/proc/sys/kernel/perf_event_paranoid", text, sizeof(text)) &&
	    text[0] != '-')
		return "'syncdemo trace' may not read tracepoints: use sudo, or set kernel.perf_event_paranoid to -1";
	return NULL;
}

static const char *check_compiler(void)
{
	return getenv("CC") || on_path("cc") ? NULL :
					       "your own FILE.c needs a compiler: install gcc";
}

static const char *check_qemu(void)
{
	return on_path("qemu-system-x86_64") ? NULL :
					       "the guest needs QEMU: 'make run' installs it";
}

/* Each gives NULL, or what is wrong and its fix. */
static const struct {
	const char *name;
	const char *(*run)(void);
} checks[] = {
	{ "device", check_device },	{ "headers", check_headers }, { "signing", check_signing },
	{ "cpus", check_cpus },		{ "io_uring", check_uring },  { "perf", check_perf },
	{ "compiler", check_compiler }, { "qemu", check_qemu },
};

static int run_doctor(int argc, char *argv[])
{
	bool json = parse_only_json(argc, argv, help);
	struct json_object *document = json_new_document("doctor");
	struct json_object *results = json_set_array(document, "results");

	for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
		struct json_object *result = json_append_object(results);
		const char *advice = checks[i].run();

		json_set_text(result, "name", checks[i].name);
		json_set_bool(result, "ok", !advice);
		if (advice)
			json_set_text(result, "advice", advice);
		if (!json)
			printf("%-9s %s%s%s\n", checks[i].name,
			       colour_of(advice ? VERDICT_INCONCLUSIVE : VERDICT_OK),
			       advice ?: "ok", colour_off());
	}
	if (json)
		json_print_document(document);
	else
		json_object_put(document);
	return check_device() ? EXIT_USAGE : EXIT_OK;
}

COMMAND(doctor) = {
	.name = "doctor",
	.summary = "check this machine, and say what to fix",
	.run = run_doctor,
};
