// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/syncdemo: lists the algorithms and creates objects.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "files.h"
#include "uring-area.h"

static int device_list(struct syncdemo_algorithm __user *arg)
{
	struct syncdemo_algorithm entry;
	int err;

	if (copy_from_user(&entry, arg, sizeof(entry)))
		return -EFAULT;
	err = catalogue_list(&entry);
	if (err)
		return err;
	return copy_to_user(arg, &entry, sizeof(entry)) ? -EFAULT : 0;
}

static long device_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	switch (command) {
	case SYNCDEMO_IOC_LIST:
		return device_list((void __user *)arg);
	case SYNCDEMO_IOC_CREATE:
		return syncdemo_object_create((void __user *)arg);
	case SYNCDEMO_IOC_OPEN_NAMED:
		return syncdemo_named_ioctl((void __user *)arg);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations device_fops = {
	.owner = THIS_MODULE,
	.open = nonseekable_open,
	.unlocked_ioctl = device_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "syncdemo",
	.fops = &device_fops,
	.mode = 0600,
};

static int __init syncdemo_init(void)
{
	int err;
#ifdef HAVE_EXTERNAL_ALGORITHM
	const char *defect = algorithm_defect(&external_algorithm);

	if (defect) {
		pr_err("the descriptor of your algorithm is incomplete: %s\n", defect);
		return -EINVAL;
	}
	catalogue_set_external(&external_algorithm);
#endif
	err = syncdemo_uring_area_init();
	if (err)
		return err;
	err = misc_register(&device);
	if (err)
		syncdemo_uring_area_exit();
	return err;
}
module_init(syncdemo_init);

static void __exit syncdemo_exit(void)
{
	misc_deregister(&device);
	syncdemo_uring_area_exit();
}
module_exit(syncdemo_exit);

MODULE_DESCRIPTION("Classical synchronization algorithms behind a device");
MODULE_LICENSE("GPL");
