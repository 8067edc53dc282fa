// SPDX-License-Identifier: GPL-2.0
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "choose.h"
#include "common/usage.h"
#include "ring.h"

const char *const via_names[VIA_COUNT] = { "ioctl", "uring",  "kernel",
					   "user",  "mapped", "user-mapped" };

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

/* A module from before mapped locks takes their flag for a mistake. */
static const struct route *open_mapped_route(void)
{
	const struct route *route = mapped_route();
	struct syncdemo_create request = { .algorithm = "ticket", .seats = 1 };
	struct handle object;
	int err = route->create(&request, &object);

	if (err == -EINVAL)
		fail("the loaded module has no mapped locks; load the one that came with this command");
	if (!err)
		route->destroy(&object);
	return route;
}

const struct route *open_route(enum via via)
{
	int err;

	if (!via_needs_module(via))
		return via == VIA_USER ? &user_route : user_mapped_route();
	err = via == VIA_URING ? ring_probe() : 0;
	if (err)
		fail("cannot use --via uring: %s", uring_advice(err));
	err = ioctl_route.open();
	if (err)
		fail("%s.\n  --via %s needs no module; 'syncdemo doctor' checks this machine",
		     device_advice(err), via_names[via == VIA_MAPPED ? VIA_USER_MAPPED : VIA_USER]);
	allow_many_descriptors();
	if (via == VIA_MAPPED)
		return open_mapped_route();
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
