// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["1 2 3 |a|bc| 0x1f 002.50 ABC%\n"]
// clang ok:
/* The C library gives its real results. */
#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

static int ascending(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

static void say(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vfprintf(stdout, format, arguments);
	va_end(arguments);
}

int main(int argc, char **argv)
{
	int *numbers = calloc(2, sizeof(int)), wanted = 3;
	char text[32], *rest, *aligned = aligned_alloc(64, 64);
	struct timespec before, after;
	double real;
	void *block;

	setvbuf(stdout, NULL, _IONBF, 0);
	numbers[0] = 3;
	numbers = realloc(numbers, 3 * sizeof(int));
	assert(numbers[0] == 3 && !numbers[1]);
	numbers[1] = abs(-argc);
	numbers[2] = 2;
	qsort(numbers, 3, sizeof(int), ascending);
	assert(bsearch(&wanted, numbers, 3, sizeof(int), ascending) == numbers + 2);
	for (int i = 0; i < 3; i++)
		say("%d ", numbers[i]);

	strcat(strcpy(text, "a,"), "bc");
	for (char *word = strtok_r(text, ",", &rest); word; word = strtok_r(NULL, ",", &rest))
		printf("|%s", word);
	fputs("| ", stdout);
	sprintf(text, "%#" PRIx64 " %06.2f", (uint64_t)strtoul("31", &rest, 0),
		strtod("2.5", NULL));
	fwrite(text, 1, strlen(text), stdout);
	strncpy(text, "abc", sizeof(text));
	memmove(text + 1, text, 4);
	*text = ' ';
	for (char *c = text; *c; c++)
		putchar(isalpha(*c) ? toupper(*c) : *c);
	fflush(stdout);
	assert(write(STDOUT_FILENO, "%\n", 2) == 2);
	assert(strstr(text, "bc") == strrchr(text, 'b') && !strcasecmp(text, " ABC"));
	assert(memcmp(text, " abd", 4) < 0 && strspn(text, " a") == 2 && !memchr(text, 'z', 4));

	assert(sscanf("ab 12% ]x,3.5 z", "%7s %*1d%d%% %[]x]%n,%lf %d", text, &wanted, text + 8,
		      numbers, &real, (int *)NULL) == 4);
	assert(!strcmp(text, "ab") && wanted == 2 && !strcmp(text + 8, "]x") && *numbers == 9);
	assert(real == 3.5 && sscanf(" ", "%d", &wanted) == EOF && sscanf("xyz", "%2c", text) == 1);
	assert(sscanf("1", "%*dx") == EOF && !sscanf("1y", "%*dx"));
	assert(!strcmp(text, "xy") && !strerror_r(0, text, sizeof(text)) && *text == 'S');

	assert(!posix_memalign(&block, 128, 8) && !((uintptr_t)block % 128));
	assert(!((uintptr_t)aligned % 64) && getpid() > 0 && sysconf(_SC_NPROCESSORS_ONLN) > 0);
	clock_gettime(CLOCK_MONOTONIC, &before);
	nanosleep(&(struct timespec){ .tv_sec = 1 }, NULL);
	clock_gettime(CLOCK_MONOTONIC, &after);
	assert(after.tv_sec > before.tv_sec && clock() != (clock_t)-1);
	free(NULL);
	free(block);
	free(aligned);
	free(numbers);
}
