// SPDX-License-Identifier: GPL-2.0
// ok: -I tests/programs/account -D OPENING=5 --source tests/programs/account/account.c
#include <account.h>
#include "../together.h"

static void *pay_in(void *unused)
{
	deposit(10);
	return NULL;
}

int main(void)
{
	TOGETHER(pay_in, pay_in);
	assert(deposit(0) == 25);
}
