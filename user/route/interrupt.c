// SPDX-License-Identifier: GPL-2.0
/*
 * Ending another thread's wait. The kernel sees the signal itself; the runtime
 * in this process hears of it from the handler.
 */
#include <signal.h>

#include "native/machine.h"
#include "route.h"

static void on_interrupt(int signal)
{
	machine_interrupt();
}

static void install_handler(void)
{
	/* Without SA_RESTART, so that the call returns. */
	struct sigaction action = { .sa_handler = on_interrupt };

	sigaction(SIGUSR1, &action, NULL);
}

void route_interrupt(pthread_t thread)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, install_handler);
	pthread_kill(thread, SIGUSR1);
}
