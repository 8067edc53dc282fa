# SPDX-License-Identifier: GPL-2.0
#
# The sources that counterexamples of the catalogue point into.

user-programs += $(addprefix $(BUILD)/libexec/syncdemo/source/,$(wildcard module/algo/*.h \
	module/algo/*/*.[ch] user/problems/*.c user/problems/*/*.[ch]))
$(BUILD)/libexec/syncdemo/source/%: %
	@install -Dm644 $< $@
