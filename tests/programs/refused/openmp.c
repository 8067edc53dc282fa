// SPDX-License-Identifier: GPL-2.0
// refused:
// says @pragma
/* Compiled as plain C, this would run in one thread and pass. */
int main(void)
{
	int total = 0;

/* clang-format off */
#  pragma omp parallel for /* @pragma */
	/* clang-format on */
	for (int i = 0; i < 4; i++)
		total += i;
	return !total;
}
