// SPDX-License-Identifier: GPL-2.0
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "choose.h"
#include "common/usage.h"
#include "ring.h"

const char *const via_names[VIA_COUNT] = { "ioctl", "uring", "kernel", "user" };

const char *device_advice(int err)
{
	switch (-err) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return "there is no " SYNCDEMO_DEVICE
		       ": load the module with 'make' and 'sudo insmod', or use a guest with 'make run'";
	case EACCES:
	case EPERM:
		return "no permission to open " SYNCDEMO_DEVICE
		       ": use sudo, or install the udev rule and join the group 'syncdemo'";
	default:
		return strerror(-err);
	}
}

const char *uring_advice(int err)
{
	switch (-err) {
	case ENOSYS:
	case EPERM:
		return "io_uring is disabled: see 'sysctl kernel.io_uring_disabled' and any seccomp filter, or use --via ioctl";
	default:
		return strerror(-err);
	}
}

/* Each thread has a descriptor or two, and the usual soft limit is 1,024. */
static void allow_many_descriptors(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

const struct route *open_route(enum via via)
{
	int err;

	if (via == VIA_USER)
		return &user_route;
	err = via == VIA_URING ? ring_probe() : 0;
	if (err)
		fail("cannot use --via uring: %s", uring_advice(err));
	err = ioctl_route.open();
	if (err)
		fail("%s.\n  --via user needs no module; 'syncdemo doctor' checks this machine",
		     device_advice(err));
	allow_many_descriptors();
	return via == VIA_URING ? &uring_route : &ioctl_route;
}

bool may_use(const struct syncdemo_algorithm *entry)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {};

	if (!(entry->traits & SYNCDEMO_TRAIT_PRIVILEGED))
		return true;
	syscall(SYS_capget, &header, sets);
	return sets[CAP_TO_INDEX(CAP_SYS_ADMIN)].effective & CAP_TO_MASK(CAP_SYS_ADMIN);
}

bool find_entry(const struct route *route, const char *name, struct syncdemo_algorithm *entry)
{
	for (unsigned int i = 0; !route->list(i, entry); i++)
		if (!strcmp(entry->name, name))
			return true;
	return false;
}
