/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What doctor checks. Where it can, a check does the very thing that it vouches for,
 * with the code of the command that will do it later.
 */
#ifndef SYNCDEMO_DOCTOR_CHECKS_H
#define SYNCDEMO_DOCTOR_CHECKS_H

/**
 * struct machine_check - one line of doctor
 * @name: as it is shown and typed
 * @run: returns if all is well, and otherwise calls fail() with the cause and the fix
 * @preface: goes before that message, if it is another command's or a tool's
 */
struct machine_check {
	const char *name;
	void (*run)(void);
	const char *preface;
};

/* The device comes first, and an entry of zeros last. */
extern const struct machine_check machine_checks[];

/* Runs it in a process of its own. Gives NULL, or advice to free(). */
char *run_machine_check(const struct machine_check *check);

#endif /* SYNCDEMO_DOCTOR_CHECKS_H */
