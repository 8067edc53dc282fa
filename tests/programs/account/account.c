// SPDX-License-Identifier: GPL-2.0
#include <account.h>
#include <pthread.h>

static pthread_mutex_t mutex;
static int balance;

__attribute__((constructor)) static void open_account(void)
{
	pthread_mutex_init(&mutex, NULL);
	balance = OPENING;
}

int deposit(int amount)
{
	pthread_mutex_lock(&mutex);
	balance += amount;
	amount = balance;
	pthread_mutex_unlock(&mutex);
	return amount;
}
