# SPDX-License-Identifier: GPL-2.0

module-dir := $(src)/module
include $(module-dir)/catalogue.mk

obj-m := syncdemo.o
syncdemo-sources := $(call portable-in,kernel) $(runtime-sources) $(object-sources) \
	$(algorithm-sources) $(call portable-in,algo/external)
syncdemo-y := $(addprefix module/,$(syncdemo-sources:.c=.o))

ccflags-y := -I$(obj) $(addprefix -I$(module-dir)/,. algo runtime kernel)

# The probes behind module/kernel/compat.h.
if-exported = $(shell grep -sqw '$(1)' $(objtree)/Module.symvers && echo -D$(2))
ccflags-y += $(call if-exported,__tracepoint_contention_begin,HAVE_CONTENTION_TRACEPOINTS)

CFLAGS_module/algo/external/external.o := -DSYNCDEMO_EXTERNAL
CFLAGS_module/kernel/device.o := $(if $(call portable-in,algo/external),-DHAVE_EXTERNAL_ALGORITHM)

filechk_catalogue = $(call print-catalogue,$(algorithm-sources))
$(obj)/catalogue-entries.h: FORCE
	$(call filechk,catalogue)
$(obj)/module/object/catalogue.o: $(obj)/catalogue-entries.h
clean-files := catalogue-entries.h
