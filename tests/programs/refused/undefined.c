// SPDX-License-Identifier: GPL-2.0
// refused:
// says helper
// says @call
// says --source
void helper(void);

int main(void)
{
	helper(); /* @call */
}
