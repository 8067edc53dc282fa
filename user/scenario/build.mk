# SPDX-License-Identifier: GPL-2.0

# A problem includes "problem.h" and "parts/NAME.h" wherever its file is.
USER_CPPFLAGS += -Iuser/problems
command-sources += $(call sources-in,user/scenario)
libexec-headers += user/scenario/problem-calls.h

# The checker has its own build of each problem.
checked-problems := $(patsubst %.c,$(OBJ)/checked/%.o,$(call sources-in,user/problems user/problems/flawed))
$(checked-problems): override CFLAGS = -g $(CHECKED_CFLAGS)
$(BUILD)/libexec/syncdemo/check: $(checked-problems) \
	$(call objects-of,$(call sources-in,user/scenario) user/lib/errors.c)
