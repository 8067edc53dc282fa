# SPDX-License-Identifier: GPL-2.0
#
# The portable sources, for every build that uses them. Set $(module-dir) first.

portable-in = $(patsubst $(module-dir)/%,%,$(sort $(wildcard $(module-dir)/$(1)/*.c)))

algorithm-sources := $(foreach dir,locks barriers blocking flawed,$(call portable-in,algo/$(dir)))
object-sources := $(call portable-in,object)
runtime-sources := $(call portable-in,runtime)

# Prints catalogue-entries.h for the algorithm files in $(1).
descriptors-of = $(addsuffix _algorithm,$(subst -,_,$(basename $(notdir $(1)))))
hash := \#
print-catalogue = { printf 'extern const struct algorithm %s;\n' $(call descriptors-of,$(1)); \
	printf '$(hash)define CATALOGUE_ENTRIES'; printf ' &%s,' $(call descriptors-of,$(1)); echo; }
