/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_COMMAND_H
#define SYNCDEMO_COMMAND_H

#include "common/gathered.h"

/**
 * struct command - a subcommand
 * @name: as typed
 * @summary: its line in "syncdemo --help"
 * @run: gets the arguments from the name on, and gives an &enum exit_status
 */
struct command {
	const char *name;
	const char *summary;
	int (*run)(int argc, char *argv[]);
};

/* Defines one. The linker gathers them, so there is no list to keep. */
#define COMMAND(id) static const struct command id##_command GATHERED_IN(commands)

#endif /* SYNCDEMO_COMMAND_H */
