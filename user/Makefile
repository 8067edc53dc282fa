# SPDX-License-Identifier: GPL-2.0
#
# All user code. The top Makefile includes this, so paths start at the root.
# A directory under user/, or one level further down, may have a build.mk with
# rules of its own. It can add to these lists:
#
#   command-sources   C files of the command
#   common-sources    C files that the command and the checker share
#   lib-sources       C files of libsyncdemo
#   libexec-headers   headers for compiling a user's file, which are installed
#                     under libexec/syncdemo/include/ with their paths
#   user-programs     anything else that "make user" builds. All that is in
#                     $(BUILD)/libexec/syncdemo is installed

module-dir := module
include module/catalogue.mk

OBJ := $(BUILD)/obj
CFLAGS ?= -O2 -g
USER_CFLAGS := -std=gnu11 -pthread -Wall -Wextra -Wno-unused-parameter -Wstrict-prototypes \
	-Wmissing-prototypes -Wshadow
USER_CPPFLAGS := -D_GNU_SOURCE -Iuser -Iuser/lib -Imodule -Imodule/uapi -Imodule/algo -I$(OBJ)
USER_CPPFLAGS += -DSYNCDEMO_VERSION=\"$(file <VERSION)\"
USER_LDLIBS := -pthread -ljson-c -luring -ldl -lm

# Which <environment.h> the vocabulary gets.
NATIVE_CPPFLAGS := -Imodule/runtime -Iuser/native
ENVIRONMENT = $(NATIVE_CPPFLAGS)

objects-of = $(patsubst %.c,$(OBJ)/%.o,$(1))
sources-in = $(sort $(wildcard $(addsuffix /*.c,$(1))))

define compile
	@mkdir -p $(@D)
	@echo '  CC      $@'
	@$(CC) $(ENVIRONMENT) $(USER_CPPFLAGS) $(CPPFLAGS) $(USER_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
endef

define link
	@mkdir -p $(@D)
	@echo '  LD      $@'
	@$(CC) $(CFLAGS) $(LDFLAGS) $(USER_LDFLAGS) -o $@ $(filter %.o %.a,$^) $(USER_LDLIBS) $(LDLIBS)
endef

define archive
	@mkdir -p $(@D)
	@rm -f $@
	@$(AR) rcs $@ $(filter %.o,$^)
endef

$(OBJ)/%.o: %.c
	$(compile)

# Rewritten only when the set of algorithm files changes.
$(OBJ)/catalogue-entries.h: FORCE
	@mkdir -p $(@D)
	@$(call print-catalogue,$(algorithm-sources)) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
$(OBJ)/module/object/catalogue.o: $(OBJ)/catalogue-entries.h

# The checker compares stacks, so what it runs is compiled to leave little stale data on them.
CHECKED_CFLAGS := -Os -fno-stack-protector -fcf-protection=none -fomit-frame-pointer
USER_CPPFLAGS += -DCHECKED_CFLAGS=\"$(subst $() ,\ ,$(CHECKED_CFLAGS))\"

portable-sources := $(addprefix module/,$(algorithm-sources) $(object-sources))
lib-sources := $(call sources-in,user/lib)
common-sources := $(call sources-in,user/common)
command-sources := $(call sources-in,$(addprefix user/,cli stress stress/* problems problems/* \
	bench bench/* ps trace report))
libexec-headers := $(wildcard module/uapi/*.h module/algo/*.h module/runtime/environment.h \
	module/runtime/seat.h user/common/kernel-like.h user/native/machine-types.h \
	user/native/list.h user/check/environment.h user/problems/*.h user/problems/parts/*.h)
user-programs := $(BUILD)/bin/syncdemo

lib-objects = $(call objects-of,$(lib-sources))
command-objects = $(call objects-of,$(command-sources))
# The portable code in a process, and the routes to it and to the device.
native-objects := $(call objects-of,$(portable-sources) $(addprefix module/,$(runtime-sources)) \
	$(call sources-in,user/native user/route))

include $(sort $(wildcard user/*/build.mk)) $(sort $(wildcard user/*/*/build.mk))

# The library.
$(lib-objects): USER_CFLAGS += -fPIC
$(BUILD)/lib/libsyncdemo.a: $(lib-objects)
	$(archive)
$(BUILD)/lib/libsyncdemo.so.1: USER_LDFLAGS := -shared -Wl,-soname,libsyncdemo.so.1
$(BUILD)/lib/libsyncdemo.so.1: USER_LDLIBS :=
$(BUILD)/lib/libsyncdemo.so.1: $(lib-objects)
	$(link)
$(BUILD)/lib/libsyncdemo.so: $(BUILD)/lib/libsyncdemo.so.1
	@ln -sf $(<F) $@

# An archive, so that the command and the checker each take only what they use.
$(OBJ)/common.a: $(call objects-of,$(common-sources))
	$(archive)

# The command. It exports its symbols to the algorithm files that users give it.
$(BUILD)/bin/syncdemo: USER_LDFLAGS := -rdynamic
$(BUILD)/bin/syncdemo: $(command-objects) $(native-objects) $(OBJ)/common.a $(lib-objects)
	$(link)
$(OBJ)/user/cli/main.o: VERSION

$(BUILD)/examples/%: USER_LDLIBS := -Wl,--as-needed -luring
$(BUILD)/examples/%: $(OBJ)/user/examples/%.o $(BUILD)/lib/libsyncdemo.a
	$(link)
user-programs += $(patsubst user/%.c,$(BUILD)/%,$(call sources-in,user/examples))

# Each tests/unit/NAME.c is a test that speaks TAP, and each tests/tools/NAME.c a
# program that test scripts run. Both can call all that the command can.
$(OBJ)/command.a: $(filter-out %/cli/main.o,$(command-objects))
	$(archive)
test-links := $(OBJ)/command.a $(native-objects) $(OBJ)/common.a $(lib-objects)
$(BUILD)/tests/%: $(OBJ)/tests/unit/%.o $(test-links)
	$(link)
$(BUILD)/tools/%: $(OBJ)/tests/tools/%.o $(test-links)
	$(link)
user-test-programs := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(call sources-in,tests/unit)) \
	$(patsubst tests/tools/%.c,$(BUILD)/tools/%,$(call sources-in,tests/tools))

user-programs += $(addprefix $(BUILD)/libexec/syncdemo/include/,$(libexec-headers))
$(BUILD)/libexec/syncdemo/include/%.h: %.h
	@install -Dm644 $< $@

.PHONY: user user-tests FORCE
user: $(user-programs) $(BUILD)/lib/libsyncdemo.a $(BUILD)/lib/libsyncdemo.so ## Build the command, the library and the examples
user-tests: $(user-test-programs)

.SECONDARY:
-include $(shell find $(OBJ) -name '*.d' 2>/dev/null)
