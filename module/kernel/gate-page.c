// SPDX-License-Identifier: GPL-2.0
/*
 * The page that a mapped lock shares with processes. It holds the gate and nothing
 * else. A mapping keeps the object's file open, and so the object and the module too.
 */
#include <linux/mm.h>

#include "files.h"

struct syncdemo_gate *machine_gate_alloc(void)
{
	return (struct syncdemo_gate *)get_zeroed_page(GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
}

/* Drops our reference; whoever has pinned the page keeps it until they let go. */
void machine_gate_free(struct syncdemo_gate *gate)
{
	if (gate)
		put_page(virt_to_page(gate));
}

/* Filling the mapping on demand lets it survive fork(), mremap() and MADV_DONTNEED. */
static vm_fault_t gate_fault(struct vm_fault *vmf)
{
	const struct runtime_object *runtime = vmf->vma->vm_private_data;

	if (vmf->pgoff)
		return VM_FAULT_SIGBUS;
	vmf->page = virt_to_page(runtime->gate);
	get_page(vmf->page);
	return 0;
}

static const struct vm_operations_struct gate_vm_ops = {
	.fault = gate_fault,
};

int syncdemo_gate_mmap(struct file *file, struct vm_area_struct *vma)
{
	struct runtime_object *runtime = file->private_data;

	if (!runtime->gate)
		return -ENODEV;
	/* A private copy of the gate would let everybody in. */
	if (!(vma->vm_flags & VM_SHARED) || vma->vm_pgoff || vma_pages(vma) != 1)
		return -EINVAL;
	vma->vm_private_data = runtime;
	vma->vm_ops = &gate_vm_ops;
	return 0;
}
