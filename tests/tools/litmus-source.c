// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: litmus-source <PROGRAMS
 *
 * Prints a C program that runs any one of the litmus programs, and prints its outcome.
 * Results stay in locals until a thread's last access, since an access in between
 * would be an event of its own, and could order two seq_cst accesses. Each program has
 * words of its own, since the checker remembers what it has learned of an address.
 */
#include "litmus.h"

static const char *const orders[ORDERS] = {
	[RELAXED] = "__ATOMIC_RELAXED", [CONSUME] = "__ATOMIC_CONSUME",
	[ACQUIRE] = "__ATOMIC_ACQUIRE", [RELEASE] = "__ATOMIC_RELEASE",
	[ACQ_REL] = "__ATOMIC_ACQ_REL", [SEQ_CST] = "__ATOMIC_SEQ_CST",
};

static const char head[] =
	"#include <pthread.h>\n"
	"#include <stdio.h>\n"
	"unsigned __VERIFIER_nondet_range(unsigned);\n"
	"int seen[%d];\n"
	"struct litmus { int threads; unsigned reads; int *words; void *(*start[%d])(void *); };\n";

static const char tail[] =
	"int main(void)\n"
	"{\n"
	"\tunsigned n = __VERIFIER_nondet_range(sizeof(all) / sizeof(*all));\n"
	"\tpthread_t threads[%d];\n"
	"\tfor (int t = 0; t < all[n]->threads; t++)\n"
	"\t\tpthread_create(&threads[t], NULL, all[n]->start[t], NULL);\n"
	"\tfor (int t = 0; t < all[n]->threads; t++)\n"
	"\t\tpthread_join(threads[t], NULL);\n"
	"\tprintf(\"%%u:\", n + 1);\n"
	"\tfor (int i = 0; all[n]->reads >> i; i++)\n"
	"\t\tif (all[n]->reads >> i & 1)\n"
	"\t\t\tprintf(\" %%d\", seen[i]);\n"
	"\tint *last = all[n]->words;\n"
	"\tprintf(\" | %%d %%d %%d %%d\\n\", last[0], last[1], last[2], last[3]);\n"
	"}\n";

static void print_statement(const struct instruction *in, int i, int number)
{
	const char *order = orders[in->order];
	char name[32];

	snprintf(name, sizeof(name), "words_%d[%d]", number, in->location);
	switch (in->opcode) {
	case LOAD:
		if (in->spins)
			printf("while (!(r%d = __atomic_load_n(&%s, %s)));", i, name, order);
		else if (order)
			printf("r%d = __atomic_load_n(&%s, %s);", i, name, order);
		else
			printf("r%d = %s;", i, name);
		break;
	case STORE:
		if (order)
			printf("__atomic_store_n(&%s, %d, %s);", name, in->value, order);
		else
			printf("%s = %d;", name, in->value);
		break;
	case EXCHANGE:
		printf("r%d = __atomic_exchange_n(&%s, %d, %s);", i, name, in->value, order);
		break;
	case ADD:
		printf("r%d = __atomic_fetch_add(&%s, %d, %s);", i, name, ADDEND, order);
		break;
	case CAS:
		printf("{ r%d = %d; __atomic_compare_exchange_n(&%s, &r%d, %d, 0, %s, %s); }", i,
		       in->expected, name, i, in->value, order, orders[in->failure_order]);
		break;
	case FENCE:
		printf("__atomic_thread_fence(%s);", order);
		break;
	}
}

static void print_thread(const struct litmus *litmus, int thread)
{
	int first = litmus->start[thread], end = litmus->start[thread + 1];

	printf("static void *thread_%d_%d(void *unused)\n{\n", litmus->number, thread);
	for (int i = first; i < end; i++)
		if (reads(&litmus->code[i]))
			printf("\tint r%d = %d;\n", i, NOT_RUN);
	for (int i = first; i < end; i++) {
		const struct instruction *in = &litmus->code[i];

		printf("\t");
		if (in->guard >= 0)
			printf("if (r%d == %d) ", in->guard, in->guard_value);
		print_statement(in, i, litmus->number);
		printf("\n");
	}
	for (int i = first; i < end; i++)
		if (reads(&litmus->code[i]))
			printf("\tseen[%d] = r%d;\n", i, i);
	printf("\treturn NULL;\n}\n");
}

int main(void)
{
	struct litmus litmus = {};

	printf(head, MAX_INSTRUCTIONS, MAX_THREADS);
	while (read_litmus(&litmus)) {
		unsigned int mask = 0;

		printf("static int words_%d[%d];\n", litmus.number, LOCATIONS);
		for (int thread = 0; thread < litmus.threads; thread++)
			print_thread(&litmus, thread);
		for (int i = 0; i < litmus.count; i++)
			mask |= reads(&litmus.code[i]) << i;
		printf("static const struct litmus litmus_%d = { %d, %#x, words_%d, {",
		       litmus.number, litmus.threads, mask, litmus.number);
		for (int thread = 0; thread < litmus.threads; thread++)
			printf(" thread_%d_%d,", litmus.number, thread);
		printf(" } };\n");
	}
	printf("static const struct litmus *const all[] = {\n");
	for (int number = 1; number <= litmus.number; number++)
		printf("\t&litmus_%d,\n", number);
	printf("};\n");
	printf(tail, MAX_THREADS);
	return 0;
}
