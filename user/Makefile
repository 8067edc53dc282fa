# SPDX-License-Identifier: GPL-2.0
#
# All user code. The top Makefile includes this, so paths start at the root.
# A directory with a program of its own has a build.mk that adds to
# $(user-programs); the others are found by wildcard.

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

# The library.
lib-objects := $(call objects-of,$(call sources-in,user/lib))
$(lib-objects): USER_CFLAGS += -fPIC
$(BUILD)/lib/libsyncdemo.a: $(lib-objects)
	$(archive)
$(BUILD)/lib/libsyncdemo.so.1: USER_LDFLAGS := -shared -Wl,-soname,libsyncdemo.so.1
$(BUILD)/lib/libsyncdemo.so.1: USER_LDLIBS :=
$(BUILD)/lib/libsyncdemo.so.1: $(lib-objects)
	$(link)
$(BUILD)/lib/libsyncdemo.so: $(BUILD)/lib/libsyncdemo.so.1
	@ln -sf $(<F) $@

# The portable code in a process, and the routes to it and to the device.
portable-sources := $(addprefix module/,$(algorithm-sources) $(object-sources))
native-objects := $(call objects-of,$(portable-sources) $(addprefix module/,$(runtime-sources)) \
	$(call sources-in,user/native user/route))

# What the command and the checker share. An archive, so each takes only what it uses.
$(OBJ)/common.a: $(call objects-of,$(call sources-in,user/common))
	$(archive)

# The command. It exports its symbols to the algorithm files that users give it.
command-objects := $(call objects-of,$(call sources-in,$(addprefix user/,cli stress stress/* \
	problems problems/* bench bench/* ps trace report)))
$(BUILD)/bin/syncdemo: USER_LDFLAGS := -rdynamic
$(BUILD)/bin/syncdemo: $(command-objects) $(native-objects) $(OBJ)/common.a $(lib-objects)
	$(link)
user-programs := $(BUILD)/bin/syncdemo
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

# The checker compares stacks, so what it runs is compiled to leave little stale data on them.
CHECKED_CFLAGS := -Os -fno-stack-protector -fcf-protection=none -fomit-frame-pointer
USER_CPPFLAGS += -DCHECKED_CFLAGS=\"$(subst $() ,\ ,$(CHECKED_CFLAGS))\"

# What it takes to compile a user's file, beside the command, as it will be when installed.
user-programs += $(addprefix $(BUILD)/libexec/syncdemo/include/,$(wildcard module/uapi/*.h \
	module/algo/*.h module/runtime/environment.h module/runtime/seat.h user/common/kernel-like.h \
	user/native/machine-types.h user/native/list.h user/check/environment.h user/problems/*.h \
	user/problems/parts/*.h))
$(BUILD)/libexec/syncdemo/include/%.h: %.h
	@install -Dm644 $< $@

include $(wildcard user/*/build.mk)

.PHONY: user user-tests FORCE
user: $(user-programs) $(BUILD)/lib/libsyncdemo.a $(BUILD)/lib/libsyncdemo.so ## Build the command, the library and the examples
user-tests: $(user-test-programs)

.SECONDARY:
-include $(shell find $(OBJ) -name '*.d' 2>/dev/null)
