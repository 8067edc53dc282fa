/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lists that the linker gathers from many files, so that nobody keeps one.
 */
#ifndef SYNCDEMO_GATHERED_H
#define SYNCDEMO_GATHERED_H

/* Under LTO, gcc would otherwise shuffle the entries. */
#if __has_attribute(__no_reorder__)
#define IN_LINK_ORDER __no_reorder__
#else
#define IN_LINK_ORDER
#endif

/*
 * Makes a variable an entry between __start_syncdemo_LIST and __stop_syncdemo_LIST.
 * Nothing refers to an entry, so --gc-sections must be told to retain it. The prefix
 * keeps the section's name from meeting a static variable's under LTO.
 */
#define GATHERED_IN(list)                                                 \
	__attribute__((__used__, __retain__, __aligned__(sizeof(void *)), \
		       __section__("syncdemo_" #list), IN_LINK_ORDER))

#endif /* SYNCDEMO_GATHERED_H */
