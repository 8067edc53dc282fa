// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: random-lock SEED
 *
 * Prints a random lock: statements at random around a core that keeps exclusion, so that
 * most get as far as a verdict on liveness. They leave locals dead, and read words that
 * only one thread writes, which is what the checker's reductions act on.
 */
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof(*(array)))
#define PICK(array) ((array)[rand_r(&seed) % COUNT(array)])

static unsigned int seed;

static const char *const own_words[] = { "&l->own[me]", "&l->own[me]", "&l->common", "&l->late" };
static const char *const words[] = { "&l->own[me]", "&l->own[next]", "&l->common", "&l->late",
				     "&l->fixed" };
static const char *const values[] = { "0", "0", "1", "a", "!b", "me % 2" };

/* Each takes a word, and then a value. */
static const char *const reads[] = {
	"a = load(%s) %% 2;",
	"b = load(%s) == %s;",
	"if (load(%s) == %s) b = !a;",
};
static const char *const writes[] = {
	"store(%s, %s);",
	"if (a != b) store(%s, %s);",
	"a = exchange(%s, %s);",
};
static const char *const waits[] = {
	"await(seat, load(%s) != 1 + %s);",
	"await(seat, load(%s) == %s);",
	"await(seat, load(%s) == %s || !load(&l->held));",
	"await(seat, load(&l->own[me]) == 1 || load(%s) != %s + 1);",
	"while (load(%s) > %s && load(&l->own[next])) retry(seat);",
};

static const struct {
	const char *acquire, *release;
} cores[] = {
	{ "await(seat, !exchange(&l->held, 1));", "store(&l->held, 0);" },
	{ "guard_enter(seat); b = load(&l->next); store(&l->next, (b + 1) % 4); guard_leave(seat);"
	  " await_value(seat, &l->serving, b); b = 0;",
	  "store(&l->serving, (load(&l->serving) + 1) % 4);" },
	{ "for (unsigned int t = 0; !t;) { b = load(&l->next);"
	  " if (!(t = compare_and_swap(&l->next, b, (b + 1) % 4))) breathe(seat); }"
	  " await_value(seat, &l->serving, b); b = 0;",
	  "store(&l->serving, (load(&l->serving) + 1) % 4);" },
	{ "if (!a) await(seat, !exchange(&l->held, 1));", "store(&l->held, 0);" },
};

static void print_statements(unsigned int count, unsigned int sorts)
{
	while (count--) {
		unsigned int sort = rand_r(&seed) % sorts;
		const char *form = sort < 2 ? PICK(reads) : sort < 4 ? PICK(writes) : PICK(waits);
		const char *word = sort / 2 == 1 ? PICK(own_words) : PICK(words);

		printf(form, word, PICK(values));
		putchar('\n');
	}
}

static void begin_operation(const char *head)
{
	printf("static %s(struct shared *l, struct seat *seat) {\n", head);
	puts("unsigned int me = seat->index, next = (me + 1) % seat->count, a = 0, b = 0;");
	puts("(void)next; (void)a; (void)b;");
}

int main(int argc, char *argv[])
{
	unsigned int core;

	if (argc != 2)
		return 2;
	seed = strtoul(argv[1], NULL, 10);
	core = seed % COUNT(cores);
	puts("#include \"algorithm.h\"");
	puts("struct shared { word held, next, serving, common, late, fixed, own[3]; };");
	begin_operation("int take");
	print_statements(1 + rand_r(&seed) % 5, 6);
	puts(cores[core].acquire);
	print_statements(rand_r(&seed) % 2, 5);
	puts("return 0; }");
	begin_operation("void give");
	print_statements(rand_r(&seed) % 3, 4);
	puts(cores[core].release);
	print_statements(rand_r(&seed) % 2, 4);
	printf("}\nALGORITHM(random) = { .name = \"random-%s\", .max_seats = 3, SHARED,\n",
	       argv[1]);
	puts(".kind = SYNCDEMO_KIND_LOCK, .lock.acquire = take, .lock.release = give };");
	return 0;
}
