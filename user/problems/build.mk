# SPDX-License-Identifier: GPL-2.0

# A problem includes "problem.h" and "parts/NAME.h" wherever its file is.
USER_CPPFLAGS += -Iuser/problems

# The checker has its own build of each problem, and of all but the real threads.
checked-problems := $(patsubst %.c,$(OBJ)/checked/%.o,$(call sources-in,user/problems user/problems/flawed))
$(checked-problems) $(OBJ)/user/check/problem.o: override CFLAGS = -g $(CHECKED_CFLAGS)
$(BUILD)/libexec/syncdemo/check: $(checked-problems) \
	$(call objects-of,$(addprefix user/problems/run/,calls.c catalogue.c declare.c outcomes.c) user/lib/errors.c)
