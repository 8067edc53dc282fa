// SPDX-License-Identifier: GPL-2.0
/*
 * Objects by name. A name holds no reference to its object, and so goes with it.
 *
 * The names are in a tree, which unlike a hash table no choice of names can slow
 * down. Nothing is allocated under its lock, so no user can keep another waiting.
 */
#include <linux/cred.h>
#include <linux/file.h>
#include <linux/ipc_namespace.h>
#include <linux/nsproxy.h>
#include <linux/proc_ns.h>
#include <linux/rbtree.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "files.h"

struct name_key {
	struct ns_common *ipc; /* NULL on a kernel with no IPC namespaces */
	kuid_t user;
	char text[SYNCDEMO_LABEL_SIZE];
};

/* Only node changes once it is in the tree. */
struct name {
	struct rb_node node;
	struct name_key key;
	struct syncdemo_create recipe; /* as normalize() leaves it */
	struct kernel_object *kernel;
};

static DEFINE_SPINLOCK(names_lock); /* guards the tree; nests inside nothing */
static struct rb_root names = RB_ROOT;

static struct ns_common *current_ipc(void)
{
	return IS_ENABLED(CONFIG_IPC_NS) ? &current->nsproxy->ipc_ns->ns : NULL;
}

static int compare(const void *wanted, const struct rb_node *node)
{
	const struct name_key *a = wanted, *b = &rb_entry(node, struct name, node)->key;

	if (a->ipc != b->ipc)
		return a->ipc < b->ipc ? -1 : 1;
	if (!uid_eq(a->user, b->user))
		return uid_lt(a->user, b->user) ? -1 : 1;
	return strcmp(a->text, b->text);
}

static bool comes_before(struct rb_node *a, const struct rb_node *b)
{
	return compare(&rb_entry(a, struct name, node)->key, b) < 0;
}

static void unlist(struct name *name)
{
	lockdep_assert_held(&names_lock);
	if (RB_EMPTY_NODE(&name->node))
		return;
	rb_erase(&name->node, &names);
	RB_CLEAR_NODE(&name->node);
}

/*
 * Gives the name with a reference to its object, or else lists @fresh, if there is
 * one, and gives that. An object that has lost its last reference has lost its name.
 */
static struct name *find_or_list(const struct name_key *key, struct name *fresh)
{
	struct name *name;

	spin_lock(&names_lock);
	name = rb_entry_safe(rb_find(key, &names, compare), struct name, node);
	if (name && (!runtime_has_name(&name->kernel->runtime) ||
		     !kref_get_unless_zero(&name->kernel->refs))) {
		unlist(name);
		name = NULL;
	}
	if (!name && fresh)
		rb_add(&fresh->node, &names, comes_before);
	spin_unlock(&names_lock);
	return name ?: fresh;
}

/* Its object has no references left, but has not been freed. */
void syncdemo_name_free(struct name *name)
{
	spin_lock(&names_lock);
	unlist(name);
	spin_unlock(&names_lock);
	if (name->key.ipc)
		name->key.ipc->ops->put(name->key.ipc);
	kfree(name);
}

/* Gives a name that is not listed, with a reference to a new object, or an ERR_PTR(). */
static struct name *name_new(const struct name_key *key, const struct syncdemo_create *recipe)
{
	struct name *name = kzalloc(sizeof(*name), GFP_KERNEL_ACCOUNT);
	struct syncdemo_create request = *recipe;
	struct kernel_object *kernel;

	if (!name)
		return ERR_PTR(-ENOMEM);
	memcpy(request.label, key->text, sizeof(request.label));
	kernel = syncdemo_object_new(&request);
	if (IS_ERR(kernel)) {
		kfree(name);
		return ERR_CAST(kernel);
	}
	kernel->runtime.named = true;
	kernel->name = name;

	*name = (struct name){ .key = *key, .recipe = *recipe, .kernel = kernel };
	RB_CLEAR_NODE(&name->node);
	/*
	 * Pin the namespace, or a later one at its address would inherit the name. Its
	 * operations serve on every kernel; put_ipc_ns() is exported only by some.
	 */
	if (key->ipc)
		key->ipc->ops->get(current);
	return name;
}

/* Checks @recipe, and rewrites it so that two which ask for the same thing are equal. */
static int normalize(struct syncdemo_create *recipe)
{
	struct object object;
	int err = recipe->label[0] ? -EINVAL : runtime_configure(&object, recipe);

	if (err)
		return err;
	strscpy_pad(recipe->algorithm, object.algorithm->name, sizeof(recipe->algorithm));
	memset(recipe->label, 0, sizeof(recipe->label));
	recipe->max_value = object.setup.max_value;
	return 0;
}

static int check_request(struct syncdemo_named *request)
{
	if (!memchr(request->name, 0, sizeof(request->name)))
		return -ENAMETOOLONG;
	if (!request->name[0] || request->flags & ~SYNCDEMO_NAMED_CREATE ||
	    !ALL_ZERO(request->reserved))
		return -EINVAL;
	if (request->flags & SYNCDEMO_NAMED_CREATE)
		return normalize(&request->create);
	return memchr_inv(&request->create, 0, sizeof(request->create)) ? -EINVAL : 0;
}

/* Gives the name with a reference to its object, or an ERR_PTR(). */
static struct name *find_or_create(struct syncdemo_named *request)
{
	struct name_key key = { .ipc = current_ipc(), .user = current_euid() };
	struct name *name, *fresh;

	strscpy(key.text, request->name, sizeof(key.text));
	request->created = false;
	name = find_or_list(&key, NULL);
	if (name || !(request->flags & SYNCDEMO_NAMED_CREATE))
		return name ?: ERR_PTR(-ENOENT);

	fresh = name_new(&key, &request->create);
	if (IS_ERR(fresh))
		return fresh;
	name = find_or_list(&key, fresh);
	request->created = name == fresh;
	if (request->created)
		syncdemo_trace_create(&name->kernel->runtime);
	else
		syncdemo_object_put(&fresh->kernel->runtime);
	return name;
}

/* Gives the object's file, or an ERR_PTR(). */
static struct file *open_named(struct syncdemo_named *request, struct syncdemo_named __user *arg)
{
	struct name *name = find_or_create(request);
	int err = 0;

	if (IS_ERR(name))
		return ERR_CAST(name);
	if (request->flags & SYNCDEMO_NAMED_CREATE &&
	    memcmp(&request->create, &name->recipe, sizeof(name->recipe)))
		err = -EEXIST;
	request->create = name->recipe;
	if (copy_to_user(arg, request, sizeof(*request)))
		err = -EFAULT;
	if (err) {
		syncdemo_object_put(&name->kernel->runtime);
		return ERR_PTR(err);
	}
	return syncdemo_object_file(&name->kernel->runtime);
}

int syncdemo_named_ioctl(struct syncdemo_named __user *arg)
{
	struct syncdemo_named request;
	int ret;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	/* The likeliest failure comes first: a maker that fails later leaves others no maker. */
	ret = check_request(&request) ?: get_unused_fd_flags(O_CLOEXEC);
	return ret < 0 ? ret : syncdemo_install(ret, open_named(&request, arg));
}
