// SPDX-License-Identifier: GPL-2.0
// ok:
#include <string.h>
#include "../together.h"

struct task {
	void (*run)(int *cell);
	int *cell;
	struct task *next;
};

static struct pool {
	pthread_mutex_t lock;
	pthread_cond_t work;
	struct task *tasks;
	bool closing;
} * pool;

static void twice(int *cell)
{
	*cell *= 2;
}

static void *worker(void *unused)
{
	for (;;) {
		struct task *task;

		pthread_mutex_lock(&pool->lock);
		while (!pool->tasks && !pool->closing)
			pthread_cond_wait(&pool->work, &pool->lock);
		task = pool->tasks;
		if (task)
			pool->tasks = task->next;
		pthread_mutex_unlock(&pool->lock);
		if (!task)
			return NULL;
		task->run(task->cell);
		free(task);
	}
}

static void *client(void *unused)
{
	static int cells[2] = { 1, 2 };

	for (int i = 0; i < 2; i++) {
		struct task *task = malloc(sizeof(*task));

		pthread_mutex_lock(&pool->lock);
		*task = (struct task){ twice, &cells[i], pool->tasks };
		pool->tasks = task;
		pthread_mutex_unlock(&pool->lock);
		pthread_cond_signal(&pool->work);
	}
	pthread_mutex_lock(&pool->lock);
	pool->closing = true;
	pthread_cond_broadcast(&pool->work);
	pthread_mutex_unlock(&pool->lock);
	return NULL;
}

int main(void)
{
	pool = malloc(sizeof(*pool));
	memset(pool, 0, sizeof(*pool));
	pthread_mutex_init(&pool->lock, NULL);
	pthread_cond_init(&pool->work, NULL);
	TOGETHER(worker, worker, client);
	assert(!pool->tasks);
	free(pool);
}
