/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Things that would outlive the process: files, a running tool, System V sets.
 * The janitor is a second process that clears them away however this one ends.
 * It has finished before this one has gone, unless SIGKILL or a crash ended it.
 *
 * Only one thread may use these functions.
 */
#ifndef SYNCDEMO_JANITOR_H
#define SYNCDEMO_JANITOR_H

/* A private directory under TMPDIR, the same until janitor_dismiss(). */
const char *scratch_directory(void);

/*
 * Runs a tool such as the compiler, with scratch_directory() as its TMPDIR. Gives
 * its status as waitpid() does, or a negative errno if it could not be started.
 */
int run_tool(const char *const argv[]);

/*
 * A descriptor of a copy of a file, with no name. It can be loaded or executed as
 * /proc/self/fd/N even if TMPDIR is mounted noexec. dlopen() tells libraries apart
 * by their paths, so keep it open for as long as the library is loaded.
 */
int copy_to_memory(const char *path);

/* A System V set of one semaphore, or -1 and errno. */
int semaphore_set_create(void);
void semaphore_set_remove(int id);

/* Clears everything away now. exit() does so too. */
void janitor_dismiss(void);

#endif /* SYNCDEMO_JANITOR_H */
